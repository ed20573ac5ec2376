"""An estimate laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.estimates.reading import SIMULATED

__all__ = ["Headline", "estimate_tables", "headlines", "long_rows", "notes"]

_Json = dict[str, Any]
_MOST_SPECIES_LISTED = 12
_BASIS_WORDS = {"frame": "frame survey", "no_effort": "no effort count", "no_data": "no data"}
_FIGURES = {"catch_kg": "Catch, kg", "trips": "Trips", "cpue_kg": "Kg per trip"}


class Headline(NamedTuple):
    label: str
    value: str
    detail: str


def headlines(estimate: _Json) -> list[Headline]:
    total = estimate["total"]
    figures = []
    for key, label in (_FIGURES | {"yield_kg_per_ha": "Yield, kg per ha"}).items():
        value, limits = value_and_limits(total[key])
        detail = "not estimated" if value == UNKNOWN else "limits not known"
        figures.append(Headline(label, value, detail if limits == UNKNOWN else f"95%: {limits}"))
    return figures


def notes(estimate: _Json) -> list[str]:
    """The warnings, less the one about simulated records, which heads every page anyway."""
    return [w["message"] for w in estimate["warnings"] if w["code"] != SIMULATED.code]


def estimate_tables(estimate: _Json) -> list[Table]:
    """By month, by species, by site, and the ratios that go with the total."""
    tables = [_months(estimate), _species(estimate), _sites(estimate), _ratios(estimate)]
    return [table for table in tables if table.rows]


def long_rows(estimate: _Json) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, site, period, basis, quantity, species and the four numbers."""
    for part in (estimate, *estimate["sites"]):
        for figures in (*part["months"], part["total"]):
            place = [estimate["reservoir"], part.get("site", "")]
            place += [figures.get("month", "total"), figures.get("basis", "")]
            for name in (*_FIGURES, "yield_kg_per_ha"):
                yield [*place, name, "", *figures[name].values()]
            for name, key in (("catch_kg", "species"), ("cpue_kg", "species_cpue_kg")):
                for species, quantity in figures[key].items():
                    yield [*place, name, species, *quantity.values()]


def _with_figures(title: str, labels: list[str], rows: list[tuple[list[str], _Json]]) -> Table:
    """A column that is unknown throughout is left out."""
    keys = [key for key in _FIGURES if any(row[key]["value"] is not None for _, row in rows)]
    return Table(
        f"{title}, with 95% limits",
        [*labels, *(_FIGURES[key] for key in keys), "Days", "Interviews"],
        [
            [*cells, *(format_quantity(row[key]) for key in keys)]
            + [f"{row[count]:,}" for count in ("days_sampled", "trips_interviewed")]
            for cells, row in rows
        ],
        text_columns=len(labels),
        ends_with_total=True,
    )


def _basis_words(month: _Json) -> str:
    if month["basis"] == "no_data" and month["days_sampled"]:
        return "incomplete"
    return _BASIS_WORDS.get(month["basis"]) or month["basis"]


def _months(estimate: _Json) -> Table:
    rows = [([month["month"], _basis_words(month)], month) for month in estimate["months"]]
    rows.append((["Period", ""], estimate["total"]))
    anything = any(cells[1] != "no data" for cells, _ in rows[:-1])
    return _with_figures("By month", ["Month", "Basis"], rows if anything else [])


def _sites(estimate: _Json) -> Table:
    rows = [([site["site"]], site["total"]) for site in estimate["sites"]]
    rows.append((["All sites"], estimate["total"]))
    return _with_figures("By landing site", ["Site"], rows if len(estimate["sites"]) > 1 else [])


def _species(estimate: _Json) -> Table:
    total = estimate["total"]
    cpue = {key: q["value"] or 0 for key, q in total["species_cpue_kg"].items()}
    keys = sorted(cpue, key=lambda key: (-cpue[key], key))
    whole = sum(cpue.values())
    has_catch = total["catch_kg"]["value"] is not None

    def row(name: str, share: float, catch: _Json, per_trip: _Json) -> list[str]:
        percent = UNKNOWN if not whole else f"{share / whole:.1%}"
        return [name, percent, *[format_quantity(catch)] * has_catch, format_quantity(per_trip)]

    def summed(by_species: _Json, rest: list[str]) -> _Json:
        value = sum(by_species[key]["value"] or 0 for key in rest)
        return {"value": value, "se": None, "lower": None, "upper": None}

    names, catches, rates = estimate["species_names"], total["species"], total["species_cpue_kg"]
    listed, rest = keys[:_MOST_SPECIES_LISTED], keys[_MOST_SPECIES_LISTED:]
    rows = [row(names[key], cpue[key], catches[key], rates[key]) for key in listed]
    if rest:
        others = summed(rates, rest)
        rows.append(row(f"{len(rest)} more", others["value"], summed(catches, rest), others))
    header = ["Species", "Share", *["Catch, kg"] * has_catch, "Kg per trip"]
    return Table("By species, with 95% limits", header, rows)


def _ratios(estimate: _Json) -> Table:
    total = estimate["total"]
    rows = [
        [f"Yield on {label} ({total[area]:,.0f} ha), kg per ha", format_quantity(total[key])]
        for label, area, key in [
            ("the mean water area", "mean_area_ha", "yield_kg_per_ha"),
            ("the area at full supply", "full_supply_area_ha", "yield_kg_per_full_supply_ha"),
        ]
        if total[area] and total[key]["value"] is not None
    ]
    if ratio := estimate["register_ratio"]:
        rows.append(["Effort by the boat register, against that estimated", f"{ratio:.1f} times"])
    return Table("Yield and the boat register", ["For the period", "Figure"], rows)
