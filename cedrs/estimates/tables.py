"""An estimate laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR
from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.common.recognising import translated
from cedrs.estimates.columns import FigureTable, figure_table, number, percent, quantity, words
from cedrs.estimates.figure_columns import FIGURE_KEYS, figure_labels, parts_table, with_figures
from cedrs.estimates.reading import SIMULATED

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

_Json = dict[str, Any]
_MOST_SPECIES_LISTED = 12
_NO_LIMITS = {"se": None, "lower": None, "upper": None}


class Headline(NamedTuple):
    label: str
    value: str
    detail: str


def headlines(estimate: _Json) -> list[Headline]:
    labels = figure_labels()
    if not estimate.get("filter", {}).get("site"):
        labels["yield_kg_per_ha"] = _("Yield, kg per ha")
    figures = []
    for key, label in labels.items():
        value, limits = value_and_limits(estimate["total"][key])
        detail = _("not estimated") if value == UNKNOWN else _("limits not known")
        figures.append(Headline(label, value, detail if limits == UNKNOWN else f"95%: {limits}"))
    return figures


def notes(estimate: _Json) -> list[str]:
    """The warnings, less the one about simulated records, which heads every page anyway."""
    return [translated(w["message"]) for w in estimate["warnings"] if w["code"] != SIMULATED.code]


def filter_words(estimate: _Json) -> list[str]:
    """Such as ``gear: gillnet``, for each filter that the estimate was made with."""
    chosen = estimate.get("filter", {})
    site, gear, species = (chosen.get(key) for key in ("site", "gear", "species"))
    named = [
        (_("site: %(name)s"), site),
        (_("gear: %(name)s"), _("not recorded") if gear == NO_GEAR else gear),
        (_("species: %(name)s"), estimate["species_names"].get(species, species)),
    ]
    return [phrase % {"name": name} for phrase, name in named if name]


def estimate_tables(estimate: _Json) -> list[Table]:
    """By month, by species, by site, and the ratios that go with the total."""
    return list(catch_tables(estimate).values())


def catch_tables(
    estimate: _Json, most_species: int | None = _MOST_SPECIES_LISTED
) -> dict[str, FigureTable]:
    """``months``, ``species``, ``sites`` and ``yield``, where they have rows."""
    sites = [
        site["total"] | {"name": site["site"], "behind": {"site": site["site"]}}
        for site in estimate["sites"]
    ]
    tables = {
        "months": _months(estimate),
        "species": _species(estimate, most_species),
        "sites": parts_table(
            _("By landing site, with 95% limits"),
            _("Site"),
            sites if len(sites) > 1 else [],
            estimate["total"] | {"name": _("All sites")},
        ),
        "yield": _ratios(estimate),
    }
    return {name: table for name, table in tables.items() if table.rows}


def long_rows(estimate: _Json) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, site, period, basis, quantity, species and the four numbers."""
    for part in (estimate, *estimate["sites"]):
        for figures in (*part["months"], part["total"]):
            place = [estimate["reservoir"], part.get("site", "")]
            place += [figures.get("month", "total"), figures.get("basis", "")]
            for name in (*FIGURE_KEYS, "yield_kg_per_ha"):
                yield [*place, name, "", *figures[name].values()]
            for name, key in (("catch_kg", "species"), ("cpue_kg", "species_cpue_kg")):
                for species, numbers in figures[key].items():
                    yield [*place, name, species, *numbers.values()]


def month_table(estimate: _Json, month: str) -> FigureTable:
    """One month of an estimate, by landing site."""
    wholes: list[_Json] = [estimate | {"site": _("All sites")}] * (len(estimate["sites"]) != 1)
    rows = [
        one | {"site": part["site"], "basis": _basis_words(one)}
        for part in (*estimate["sites"], *wholes)
        for one in part["months"]
        if one["month"] == month
    ]
    labels = [words(_("Site"), "site"), words(_("Basis"), "basis")]
    table = with_figures(
        _("%(month)s by landing site, with 95%% limits") % {"month": month},
        [*labels, number(_("Fishing days"), "fishing_days")],
        rows,
        _("A site's catch is trips per day × catch per trip × the month's fishing days."),
    )
    return replace(table, ends_with_total=bool(wholes))


def _basis_words(month: _Json) -> str:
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


def _months(estimate: _Json) -> FigureTable:
    months, total = estimate["months"], estimate["total"]
    rows = [one | {"basis": _basis_words(one), "behind": {"month": one["month"]}} for one in months]
    rows.append(total | {"month": _("Period"), "basis": "", "behind": {}})
    anything = any(one["basis"] != "no_data" or one["days_sampled"] for one in months)
    partial = total["catch_kg"]["value"] is None and any(m["catch_kg"]["value"] for m in months)
    return with_figures(
        _("By month, with 95% limits"),
        [words(_("Month"), "month"), words(_("Basis"), "basis")],
        rows if anything else [],
        _("The months are not added up, because too much of the period is unknown.") * partial,
    )


def _species(estimate: _Json, most: int | None) -> FigureTable:
    total = estimate["total"]
    catches, rates = total["species"], total["species_cpue_kg"]
    whole_kg = sum(rate["value"] or 0 for rate in rates.values())
    rows = [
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
            {"name": _("%(count)s more") % {"count": len(rest)}}
            | {
                key: {"value": sum(row[key]["value"] or 0 for row in rest), **_NO_LIMITS}
                for key in ("catch_kg", "cpue_kg")
            }
        ]
    if several := len(rows) > 1:
        rows.append(total | {"name": _("All species"), "behind": {}})
    # The share of a species that was picked alone would always be the whole.
    picked = estimate.get("filter", {}).get("species")
    for row in rows:
        row["share"] = (row["cpue_kg"]["value"] or 0) / whole_kg if whole_kg else None
    labels = figure_labels()
    columns = [
        words(_("Species"), "name"),
        percent(_("Share"), "share"),
        *[quantity(labels["catch_kg"], "catch_kg")] * (total["catch_kg"]["value"] is not None),
        quantity(labels["cpue_kg"], "cpue_kg"),
    ]
    title = _("By species, with 95% limits")
    return figure_table(title, columns, [] if picked else rows, ends_with_total=several)


def _ratios(estimate: _Json) -> FigureTable:
    total = estimate["total"]
    rows = [
        {"name": label % {"area": f"{total[area]:,.0f}"}, "figure": total[key], "behind": {}}
        for label, area, key in [
            (
                _("Yield on the mean water area (%(area)s ha), kg per ha"),
                "mean_area_ha",
                "yield_kg_per_ha",
            ),
            (
                _("Yield on the area at full supply (%(area)s ha), kg per ha"),
                "full_supply_area_ha",
                "yield_kg_per_full_supply_ha",
            ),
        ]
        if total[area] and total[key]["value"] is not None
    ]
    if ratio := estimate["register_ratio"]:
        name = _("Effort by the boat register, against that estimated")
        times = _("%(ratio).1f times") % {"ratio": ratio}
        rows.append({"name": name, "figure": {"value": ratio, "text": times, **_NO_LIMITS}})
    figure = quantity(_("Figure"), "figure", lambda one: one.get("text") or format_quantity(one))
    columns = [words(_("For the period"), "name"), figure]
    return figure_table(_("Yield and the boat register"), columns, rows)
