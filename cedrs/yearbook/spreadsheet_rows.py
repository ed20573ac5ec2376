"""A year's summary as unrounded rows for a spreadsheet."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

_Json = dict[str, Any]
_Row = dict[str, Any]
_KG_PER_TONNE = 1000
_COVERAGE = ("reservoirs_covered", "reservoirs", "area_covered_ha", "area_ha")


def sheet_rows(summary: _Json, name: str) -> list[list[Any]]:
    """Every row says what kind of figure it holds, since rows get copied out of their file."""
    context = {
        "year": summary["year"],
        "figures": summary["figures"],
        "simulated": summary["simulated"],
        "updating": summary["updating"],
    }
    rows = [
        row | {key: value for key, value in context.items() if key not in row}
        for row in SHEETS[name](summary)
    ]
    return [list(rows[0] if rows else context), *([*map(_cell, row.values())] for row in rows)]


def _cell(value: Any) -> Any:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _spread(name: str, quantity: _Json | None) -> _Row:
    return {
        name if part == "value" else f"{name}_{part}": quantity and quantity[part]
        for part in ("value", "se", "lower", "upper")
    }


def _figures(one: _Json) -> _Row:
    names = ("catch_kg", "yield_kg_per_ha", "trips")
    return {key: value for name in names for key, value in _spread(name, one[name]).items()}


def _picked(one: _Json | None, *keys: str) -> _Row:
    return {key: one and one[key] for key in keys}


def _change(change: _Json | None) -> _Row:
    return {
        **_spread("change_kg", change and change["difference_kg"]),
        **{f"change_{k}": v for k, v in _picked(change, "share", "exceeds_error").items()},
    }


def _districts(summary: _Json) -> Iterator[_Row]:
    named = [(one["name"] or "(none)", one["total"]) for one in summary["districts"]]
    for name, total in named if summary["district"] else [*named, ("(all)", summary["total"])]:
        yield {"district": name, **_figures(total), **_picked(total, *_COVERAGE)}


def _reservoirs(summary: _Json) -> Iterator[_Row]:
    for entry in summary["reservoirs"]:
        report = entry["report"]
        yield {
            "reservoir": entry["name"],
            **_picked(entry, "district", "rank", "area_ha"),
            **_figures(entry),
            **_change(entry["change"]),
            "reasons": " ".join(reason["message"] for reason in entry["reasons"]),
            "report": report and report["state"],
            **_picked(report, "released_by", "released_at"),
            **_picked(entry, "simulated", "left_out", "outdated", "updating"),
        }


def _trend(summary: _Json) -> Iterator[_Row]:
    for year in summary["trend"]["years"]:
        yield {
            "year": year["year"],
            **_spread("catch_kg", year["catch_kg"]),
            **_picked(year, "reservoirs_covered", "area_covered_ha"),
            "reservoirs_compared": year["change"] and year["change"]["reservoirs"],
            **_change(year["change"]),
        }


def _months(summary: _Json) -> Iterator[_Row]:
    coverage = _picked(summary["total"], *_COVERAGE)
    for month in summary["months"]:
        yield {"month": month["month"], **_spread("catch_kg", month["catch_kg"]), **coverage}


def _species(summary: _Json) -> Iterator[_Row]:
    for one in summary["species"]:
        yield {
            "asfis_code": one["code"],
            "scientific_name": one["scientific_name"],
            "catch_t": one["catch_kg"]["value"] / _KG_PER_TONNE,
            **_spread("catch_kg", one["catch_kg"]),
            "share": one["share"],
            **_picked(summary["total"], *_COVERAGE),
        }


def _sampling(summary: _Json) -> Iterator[_Row]:
    for entry in sorted(summary["reservoirs"], key=lambda entry: entry["name"]):
        for month in entry["sampling"] or []:
            yield {"reservoir": entry["name"], **month, **_picked(entry, "simulated", "updating")}


def _notes(summary: _Json) -> Iterator[_Row]:
    yield from summary["warnings"]
    yield {"code": "attention_rule", "message": summary["attention_rule"]}


SHEETS: dict[str, Callable[[_Json], Iterator[_Row]]] = {
    make.__name__.lstrip("_"): make
    for make in (_districts, _reservoirs, _trend, _months, _species, _sampling, _notes)
}
