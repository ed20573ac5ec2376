"""A year's summary as unrounded rows for a spreadsheet."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from assessment.results import Quantity, QuantityJson
from cedrs.yearbook.shapes import CatchChangeJson, ReservoirYearJson, YearSummaryJson, YearTotalJson

_Row = dict[str, object]
"""Cells by the name of their column."""
_KG_PER_TONNE = 1000


def sheet_rows(summary: YearSummaryJson, name: str) -> list[list[object]]:
    """Every row says what kind of figure it holds, since rows get copied out of their file."""
    context: _Row = {
        "year": summary["year"],
        "figures": summary["figures"],
        "simulated": summary["simulated"],
        "updating": summary["updating"],
    }
    rows = [
        row | {key: value for key, value in context.items() if key not in row}
        for row in SHEETS[name](summary)
    ]
    return [[*(rows[0] if rows else context)], *([*map(_cell, row.values())] for row in rows)]


def _cell(value: object) -> object:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _spread(name: str, quantity: QuantityJson) -> _Row:
    return {
        name: quantity["value"],
        f"{name}_se": quantity["se"],
        f"{name}_lower": quantity["lower"],
        f"{name}_upper": quantity["upper"],
    }


def _figures(one: YearTotalJson | ReservoirYearJson) -> _Row:
    return {
        **_spread("catch_kg", one["catch_kg"]),
        **_spread("yield_kg_per_ha", one["yield_kg_per_ha"]),
        **_spread("trips", one["trips"]),
    }


def _coverage(total: YearTotalJson) -> _Row:
    return {
        "reservoirs_covered": total["reservoirs_covered"],
        "reservoirs": total["reservoirs"],
        "area_covered_ha": total["area_covered_ha"],
        "area_ha": total["area_ha"],
    }


def _change(change: CatchChangeJson | None) -> _Row:
    return {
        **_spread("change_kg", change["difference_kg"] if change else Quantity().to_json()),
        "change_share": change and change["share"],
        "change_exceeds_error": change and change["exceeds_error"],
    }


def _districts(summary: YearSummaryJson) -> Iterator[_Row]:
    named = [(one["name"] or "(none)", one["total"]) for one in summary["districts"]]
    for name, total in named if summary["district"] else [*named, ("(all)", summary["total"])]:
        yield {"district": name, **_figures(total), **_coverage(total)}


def _reservoirs(summary: YearSummaryJson) -> Iterator[_Row]:
    for entry in summary["reservoirs"]:
        report = entry["report"]
        yield {
            "reservoir": entry["name"],
            "district": entry["district"],
            "rank": entry["rank"],
            "area_ha": entry["area_ha"],
            **_figures(entry),
            **_change(entry["change"]),
            "reasons": " ".join(reason["message"] for reason in entry["reasons"]),
            "report": report and report["state"],
            "released_by": report and report["released_by"],
            "released_at": report and report["released_at"],
            "simulated": entry["simulated"],
            "left_out": entry["left_out"],
            "outdated": entry["outdated"],
            "updating": entry["updating"],
        }


def _trend(summary: YearSummaryJson) -> Iterator[_Row]:
    for year in summary["trend"]["years"]:
        yield {
            "year": year["year"],
            **_spread("catch_kg", year["catch_kg"]),
            "reservoirs_covered": year["reservoirs_covered"],
            "area_covered_ha": year["area_covered_ha"],
            "reservoirs_compared": year["change"] and year["change"]["reservoirs"],
            **_change(year["change"]),
        }


def _months(summary: YearSummaryJson) -> Iterator[_Row]:
    coverage = _coverage(summary["total"])
    for month in summary["months"]:
        yield {"month": month["month"], **_spread("catch_kg", month["catch_kg"]), **coverage}


def _species(summary: YearSummaryJson) -> Iterator[_Row]:
    for one in summary["species"]:
        yield {
            "asfis_code": one["code"],
            "scientific_name": one["scientific_name"],
            "catch_t": (one["catch_kg"]["value"] or 0) / _KG_PER_TONNE,
            **_spread("catch_kg", one["catch_kg"]),
            "share": one["share"],
            **_coverage(summary["total"]),
        }


def _sampling(summary: YearSummaryJson) -> Iterator[_Row]:
    for entry in sorted(summary["reservoirs"], key=lambda entry: entry["name"]):
        flags = {"simulated": entry["simulated"], "updating": entry["updating"]}
        for month in entry["sampling"] or []:
            yield {"reservoir": entry["name"], **month, **flags}


def _notes(summary: YearSummaryJson) -> Iterator[_Row]:
    for warning in summary["warnings"]:
        yield {"code": warning["code"], "message": warning["message"]}
    yield {"code": "attention_rule", "message": summary["attention_rule"]}


SHEETS: dict[str, Callable[[YearSummaryJson], Iterator[_Row]]] = {
    "districts": _districts,
    "reservoirs": _reservoirs,
    "trend": _trend,
    "months": _months,
    "species": _species,
    "sampling": _sampling,
    "notes": _notes,
}
