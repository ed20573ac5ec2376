"""What `assess` and `assess_file` print and save."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from cedrs.common.problems import InputError
from cedrs.stocks import advice_tables
from cedrs.stocks.tables import headline, parameters, status_words, stock_name

if TYPE_CHECKING:
    from assessment.stock import StockJson
    from cedrs.stocks.shapes import RunResultJson


CSV_HEADER = ["species", "status", "fish_measured", "quantity", "value", "se", "lower", "upper"]


def stock_as_text(stock: StockJson) -> str:
    head = f"{stock_name(stock)}: {status_words(stock).lower()}, {stock['fish_measured']:,} fish"
    tables = (table.as_text() for table in (headline(stock), parameters(stock)) if table)
    return "\n".join(filter(None, [head, stock["summary"], *tables, stock.get("comparison")]))


def advice_as_text(result: RunResultJson) -> str:
    """The advice, and then what each saved scenario would do."""
    advice = result["advice"]
    lines = [f"Advice: {advice['headline']}", *advice_tables.paragraphs(advice)]
    parts = ["\n".join(lines)]
    if meshes := advice_tables.meshes(advice, result["stocks"]):
        parts.append(meshes.as_text())
    for saved in result["scenarios"]:
        outcome, reason = saved["outcome"], saved["reason"]
        sentences = [*outcome["sentences"], *outcome["warnings"]] if outcome else [reason]
        head = f"Scenario {saved['name']}: {advice_tables.scenario_words(saved['scenario'])}."
        parts.append(f"{head}\n{' '.join(one['message'] for one in sentences if one)}")
    return "\n\n".join(parts)


def check_pdf_path(path: Path) -> None:
    """Refuse before the work, not after it."""
    if not path.parent.is_dir():
        raise InputError(
            f"The folder {path.parent} does not exist.", remedy="Make it, or choose another."
        )
    if path.is_file() and path.stat().st_size:
        with path.open("rb") as file:
            if file.read(5) != b"%PDF-":
                raise InputError(f"{path} exists and is not a PDF.", remedy="Choose another name.")


def save_pdf(path: Path, pdf: bytes) -> None:
    try:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(pdf)
    except OSError as error:
        cause = f"{path} cannot be written: {error.strerror}."
        raise InputError(cause, remedy="Choose another.") from error
