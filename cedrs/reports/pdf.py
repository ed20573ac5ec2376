"""What the reports say, and in which order. They are stored, and so always in English."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from django.utils import timezone
from reportlab.platypus import PageBreak

from cedrs import __version__
from cedrs.common.languages import english
from cedrs.reports import layout
from cedrs.reports.document import Document
from cedrs.reports.sections.advice import advice_and_scenarios
from cedrs.reports.sections.catch import catch_and_effort
from cedrs.reports.sections.data_quality import data_quality
from cedrs.reports.sections.fleet import fleet_and_meshes
from cedrs.reports.sections.front_page import front_page, release_words
from cedrs.reports.sections.margins import marks
from cedrs.reports.sections.methods import methods_and_references
from cedrs.reports.sections.signatures import release_and_signatures
from cedrs.reports.sections.status_table import status_table
from cedrs.reports.sections.stocks import is_assessed, stock_findings, stock_heading, the_stocks
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson, StockJson


__all__ = ["reservoir_pdf", "stock_pdf"]


def reservoir_pdf(
    run: Run,
    *,
    released_by: str | None = None,
    released_at: datetime | None = None,
    draft: bytes = b"",
) -> bytes:
    """The management report, made from the stored run alone. It is a draft unless released.

    The run's ``draft`` only saves drawing its charts again.
    """
    estimate, result, document = run.estimate, run.result, Document(draft)
    used = ["catch", *_stock_methods(result["stocks"])]
    used += ["advice"] * bool(result["advice"].get("options"))
    with english():
        standing = release_words(released_by, released_at)
        kind = "Fishery management report"
        page = front_page(estimate, result, document.drawings, kind=kind, standing=standing)
        document.add(document.bookmark(page, "Summary"), PageBreak())
        if estimate["total"]["days_sampled"] or any(map(is_assessed, result["stocks"])):
            document.contents()
        catch_and_effort(document, estimate)
        fleet_and_meshes(document, estimate)
        the_stocks(document, result["stocks"], run.diagnostics)
        advice_and_scenarios(document, result)
        data_quality(document, estimate, result["stocks"])
        methods_and_references(document, *used)
        release_and_signatures(document, run, released_by, released_at)
        return document.pdf(**marks(run), watermark=None if released_by else "DRAFT")


def stock_pdf(stock: StockJson, diagnostics: DiagnosticsJson, *, source_name: str) -> bytes:
    """The assessment of one length table."""
    document = Document()
    with english():
        document.add(layout.title("Stock assessment"))
        document.text(f"From the lengths in {source_name}", style="subtitle")
        document.add(*status_table([stock], {}))
        document.section(stock_heading(stock))
        stock_findings(document, stock, diagnostics)
        if used := _stock_methods([stock]):
            methods_and_references(document, *used)
        return document.pdf(
            title=f"Stock assessment of {source_name}",
            footer=[source_name, f"CEDRS {__version__} · {timezone.localdate()}"],
            stamp=None,
            watermark=None,
        )


def _stock_methods(stocks: Sequence[StockJson]) -> list[str]:
    used = {
        "status": any(stock.get("gear_fit") for stock in stocks),
        "classic": any(stock["classic"]["k"]["value"] for stock in stocks),
    }
    return [name for name, is_used in used.items() if is_used]
