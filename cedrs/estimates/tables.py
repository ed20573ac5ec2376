"""An estimate laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple, TypedDict

from django.utils.translation import gettext as _

from assessment.catch import FiguresJson, MonthEstimateJson, PartJson
from assessment.catch.parts import NO_GEAR, WHOLE
from assessment.messages import MessageJson
from assessment.results import QuantityJson
from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.common.wording import in_words
from cedrs.estimates.columns import FigureTable, Row, figure_table, number, percent, quantity, words
from cedrs.estimates.figure_columns import figure_labels, parts_table, with_figures
from cedrs.estimates.reading import SIMULATED
from cedrs.estimates.shapes import FilterJson, ReservoirEstimateJson

__all__ = [
    "Headline",
    "catch_tables",
    "estimate_tables",
    "filter_words",
    "headlines",
    "long_rows",
    "month_table",
    "notes",
]

_MOST_SPECIES_LISTED = 12


class _WithWarnings(TypedDict):
    """Any result that has warnings, such as an estimate, a stock or a plan."""

    warnings: list[MessageJson]


class _Filtered(FilterJson):
    """An estimate, or only its filter and the names that the filter needs."""

    species_names: dict[str, str]


class Headline(NamedTuple):
    label: str
    value: str
    detail: str


def headlines(estimate: ReservoirEstimateJson) -> list[Headline]:
    labels, quantities = figure_labels(), _main_quantities(estimate["total"])
    if not _filter(estimate)["site"]:
        labels["yield_kg_per_ha"] = _("Yield, kg per ha")
    figures = []
    for key, label in labels.items():
        value, limits = value_and_limits(quantities[key])
        detail = _("not estimated") if value == UNKNOWN else _("limits not known")
        figures.append(Headline(label, value, detail if limits == UNKNOWN else f"95%: {limits}"))
    return figures


def notes(estimate: _WithWarnings) -> list[str]:
    """The warnings, less the one about simulated records, which heads every page anyway."""
    return [in_words(w) for w in estimate["warnings"] if w["code"] != SIMULATED.code]


def filter_words(estimate: _Filtered) -> list[str]:
    """Such as ``gear: gillnet``, for each filter that the estimate was made with."""
    chosen = _filter(estimate)
    site, gear, species = chosen["site"], chosen["gear"], chosen["species"]
    named = [
        (_("site: %(name)s"), site),
        (_("gear: %(name)s"), _("not recorded") if gear == NO_GEAR else gear),
        (_("species: %(name)s"), species and estimate["species_names"].get(species, species)),
    ]
    return [phrase % {"name": name} for phrase, name in named if name]


def estimate_tables(estimate: ReservoirEstimateJson) -> list[Table]:
    """By month, by species, by site, and the ratios that go with the total."""
    return list(catch_tables(estimate).values())


def catch_tables(
    estimate: ReservoirEstimateJson, most_species: int | None = _MOST_SPECIES_LISTED
) -> dict[str, FigureTable]:
    """``months``, ``species``, ``sites`` and ``yield``, where they have rows."""
    sites = [
        {**site["total"], "name": site["site"], "behind": {"site": site["site"]}}
        for site in estimate["sites"]
    ]
    tables = {
        "months": _months(estimate),
        "species": _species(estimate, most_species),
        "sites": parts_table(
            _("By landing site, with 95% limits"),
            _("Site"),
            sites if len(sites) > 1 else [],
            {**estimate["total"], "name": _("All sites")},
        ),
        "yield": _ratios(estimate),
    }
    return {name: table for name, table in tables.items() if table.rows}


def long_rows(estimate: ReservoirEstimateJson) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, site, period, basis, quantity, species and the four numbers."""
    places = [("", estimate["months"], estimate["total"])]
    places += [(site["site"], site["months"], site["total"]) for site in estimate["sites"]]
    for site, months, total in places:
        place = [estimate["reservoir"], site]
        for month in months:
            yield from _long_rows([*place, month["month"], month["basis"]], month)
        yield from _long_rows([*place, "total", ""], total)


def _long_rows(place: list[str], figures: FiguresJson) -> Iterator[list[Any]]:
    for name, numbers in _main_quantities(figures).items():
        yield [*place, name, "", *numbers.values()]
    for species, numbers in figures["species"].items():
        yield [*place, "catch_kg", species, *numbers.values()]
    for species, numbers in figures["species_cpue_kg"].items():
        yield [*place, "cpue_kg", species, *numbers.values()]


def month_table(estimate: ReservoirEstimateJson, month: str) -> FigureTable:
    """One month of an estimate, by landing site."""
    places = [(site["site"], site["months"]) for site in estimate["sites"]]
    if with_total := len(places) != 1:
        places.append((_("All sites"), estimate["months"]))
    rows = [
        {**one, "site": site, "basis": _basis_words(one)}
        for site, months in places
        for one in months
        if one["month"] == month
    ]
    labels = [words(_("Site"), "site"), words(_("Basis"), "basis")]
    table = with_figures(
        _("%(month)s by landing site, with 95%% limits") % {"month": month},
        [*labels, number(_("Fishing days"), "fishing_days")],
        rows,
        _("A site's catch is trips per day × catch per trip × the month's fishing days."),
    )
    return replace(table, ends_with_total=with_total)


def _filter(estimate: FilterJson) -> PartJson:
    return estimate.get("filter") or WHOLE.to_json()


def _main_quantities(figures: FiguresJson) -> dict[str, QuantityJson]:
    return {
        "catch_kg": figures["catch_kg"],
        "trips": figures["trips"],
        "cpue_kg": figures["cpue_kg"],
        "yield_kg_per_ha": figures["yield_kg_per_ha"],
    }


def _without_limits(value: float) -> QuantityJson:
    return {"value": value, "se": None, "lower": None, "upper": None}


def _basis_words(month: MonthEstimateJson) -> str:
    if month["basis"] == "no_data" and month["days_sampled"]:
        return _("incomplete")
    return {
        "closed": _("closed"),
        "sampled": _("sampled"),
        "frame": _("frame survey"),
        "imputed": _("imputed"),
        "no_effort": _("no effort count"),
        "no_data": _("no data"),
    }[month["basis"]]


def _months(estimate: ReservoirEstimateJson) -> FigureTable:
    months, total = estimate["months"], estimate["total"]
    rows: list[Row] = [
        {**one, "basis": _basis_words(one), "behind": {"month": one["month"]}} for one in months
    ]
    rows.append({**total, "month": _("Period"), "basis": "", "behind": {}})
    anything = any(one["basis"] != "no_data" or one["days_sampled"] for one in months)
    partial = total["catch_kg"]["value"] is None and any(m["catch_kg"]["value"] for m in months)
    return with_figures(
        _("By month, with 95% limits"),
        [words(_("Month"), "month"), words(_("Basis"), "basis")],
        rows if anything else [],
        _("The months are not added up, because too much of the period is unknown.") * partial,
    )


def _species(estimate: ReservoirEstimateJson, most: int | None) -> FigureTable:
    total = estimate["total"]
    catches, rates = total["species"], total["species_cpue_kg"]
    whole_kg = sum(rate["value"] or 0 for rate in rates.values())
    rows: list[Row] = [
        {
            "name": estimate["species_names"][key],
            "catch_kg": catches[key],
            "cpue_kg": rates[key],
            "behind": {"species": key},
        }
        for key in sorted(rates, key=lambda key: (-(rates[key]["value"] or 0), key))
    ]
    if most and (rest := rows[most:]):
        rows[most:] = [
            {
                "name": _("%(count)s more") % {"count": len(rest)},
                "catch_kg": _without_limits(sum(row["catch_kg"]["value"] or 0 for row in rest)),
                "cpue_kg": _without_limits(sum(row["cpue_kg"]["value"] or 0 for row in rest)),
            }
        ]
    if several := len(rows) > 1:
        rows.append({**total, "name": _("All species"), "behind": {}})
    # The share of a species that was picked alone would always be the whole.
    picked = _filter(estimate)["species"]
    rows = [
        {**row, "share": (row["cpue_kg"]["value"] or 0) / whole_kg if whole_kg else None}
        for row in rows
    ]
    labels = figure_labels()
    columns = [
        words(_("Species"), "name"),
        percent(_("Share"), "share"),
        *[quantity(labels["catch_kg"], "catch_kg")] * (total["catch_kg"]["value"] is not None),
        quantity(labels["cpue_kg"], "cpue_kg"),
    ]
    title = _("By species, with 95% limits")
    return figure_table(title, columns, [] if picked else rows, ends_with_total=several)


def _ratios(estimate: ReservoirEstimateJson) -> FigureTable:
    total = estimate["total"]
    rows: list[Row] = [
        {"name": label % {"area": f"{area_ha:,.0f}"}, "figure": per_ha, "behind": {}}
        for label, area_ha, per_ha in [
            (
                _("Yield on the mean water area (%(area)s ha), kg per ha"),
                total["mean_area_ha"],
                total["yield_kg_per_ha"],
            ),
            (
                _("Yield on the area at full supply (%(area)s ha), kg per ha"),
                total["full_supply_area_ha"],
                total["yield_kg_per_full_supply_ha"],
            ),
        ]
        if area_ha and per_ha["value"] is not None
    ]
    if ratio := estimate["register_ratio"]:
        name = _("Effort by the boat register, against that estimated")
        times = _("%(ratio).1f times") % {"ratio": ratio}
        rows.append({"name": name, "figure": {**_without_limits(ratio), "text": times}})
    figure = quantity(_("Figure"), "figure", lambda one: one.get("text") or format_quantity(one))
    columns = [words(_("For the period"), "name"), figure]
    return figure_table(_("Yield and the boat register"), columns, rows)
