"""Stock results laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits

__all__ = ["extra_warnings", "long_rows", "overview", "parameters", "status_words", "stock_name"]

_Json = dict[str, Any]
_QUANTITIES = {
    "linf_cm": "Asymptotic length L∞, cm",
    "k": "Growth coefficient K, per year",
    "z": "Total mortality Z, per year",
    "m": "Natural mortality M, per year",
    "f": "Fishing mortality F, per year",
    "e": "Exploitation rate E = F/Z",
    "lc_cm": "Length at first capture, cm",
}
_PLAIN_NUMBERS = {
    "e_max": "E at the greatest yield per recruit",
    "e_01": "E0.1, where more fishing adds little",
    "e_05": "E0.5, where half the biomass is left",
    "rn": "Fit of the growth curve Rn, 0 to 1",
}


def stock_name(stock: _Json) -> str:
    return stock.get("scientific_name") or stock["species"] or "Unnamed stock"


def status_words(stock: _Json) -> str:
    return stock["status"].replace("_", " ").capitalize()


def extra_warnings(stock: _Json) -> list[str]:
    """The warnings that the summary does not already give."""
    return [w["message"] for w in stock["warnings"] if w["message"] != stock["summary"]]


def _withheld(stock: _Json) -> _Json:
    """Away from its warning, a guess is shown by its limits alone."""
    return {"value": None} if _without_cohorts(stock) else {}


def overview(stocks: Sequence[_Json]) -> Table:
    return Table(
        "Status of the stocks",
        ["Species", "Status", "Fish measured", "Exploitation rate E"],
        [
            [
                stock_name(stock),
                status_words(stock),
                f"{stock['fish_measured']:,}",
                format_quantity(stock["classic"]["e"] | _withheld(stock)),
            ]
            for stock in stocks
        ],
        text_columns=2,
    )


def parameters(stock: _Json) -> Table | None:
    classic = stock["classic"]
    if classic["k"]["value"] is None:
        return None
    rows = []
    for key, label in _QUANTITIES.items():
        value, limits = value_and_limits(classic[key])
        rows.append([label, value, "given" if key in stock["given"] else limits])
    for key, label in _PLAIN_NUMBERS.items():
        value = UNKNOWN if classic[key] is None else f"{classic[key]:.2f}"
        rows.append([label, "not reached" if key != "rn" and classic[key] == 1 else value, ""])
    if (share := stock["immature_share"]) is not None:
        rows.append(["Measured fish below the length at maturity", f"{share:.0%}", ""])
    column = "Best fit, unreliable" if _without_cohorts(stock) else "Estimate"
    return Table("Growth, mortality and yield", ["Quantity", column, "95% limits"], rows)


def _without_cohorts(stock: _Json) -> bool:
    return any(warning["code"] == "no_cohorts" for warning in stock["warnings"])


def long_rows(stock: _Json) -> Iterator[list[Any]]:
    """Unrounded rows of species, status, fish measured, quantity and the four numbers."""
    head = [stock["species"], stock["status"], stock["fish_measured"]]
    for key in _QUANTITIES:
        quantity = stock["classic"][key]
        yield [*head, key, *(quantity[part] for part in ("value", "se", "lower", "upper"))]
    for key in _PLAIN_NUMBERS:
        yield [*head, key, stock["classic"][key], None, None, None]
