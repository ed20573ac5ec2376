"""Charts of catch, trips and species by month, and the list of all charts of an estimate.

Marks differ in shape or darkness, so that they can be told apart when printed in grey.
"""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeGuard

from django.utils.translation import gettext as _

from cedrs.common.display import value_and_limits
from cedrs.common.drawing import DARK, LIGHT, MID
from cedrs.reports.charts.lengths import lengths_chart
from cedrs.reports.charts.meshes import meshes_chart
from cedrs.reports.charts.parts import (
    HALF_WIDTH,
    HATCHED,
    DescribedChart,
    month_axes,
    or_nan,
    width_inches,
)
from cedrs.reports.charts.water import water_chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.catch import MonthEstimateJson
    from cedrs.estimates.shapes import ReservoirEstimateJson, ReservoirFiguresJson

__all__ = ["HALF_WIDTH", "DescribedChart", "figure_charts"]

_Figure = Literal["catch_kg", "trips", "cpue_kg"]
_FULL_WIDTH = (6.7, 2.2)
_WORDS_PER_INCH = 5.5
_TALLEST_LIMIT = 2.0
_SPECIES_FILLS: list[dict[str, Any]] = [{"color": DARK}, {"color": MID}, HATCHED]


def figure_charts(figures: ReservoirEstimateJson) -> dict[str, DescribedChart]:
    """The charts that the JSON of ``reservoir_figures``, or a bare estimate, has data for.

    The names are ``catch``, ``trips``, ``cpue``, ``species``, ``meshes``, ``lengths`` and
    ``water``. All but the first are half a page wide.
    """
    charts = {
        "catch": _monthly(figures, "catch_kg", _FULL_WIDTH),
        "trips": _monthly(figures, "trips", HALF_WIDTH),
        "cpue": _monthly(figures, "cpue_kg", HALF_WIDTH),
        "species": _species(figures),
    }
    if _has_details(figures):
        charts |= {
            "meshes": meshes_chart(figures["meshes"]) if figures.get("meshes") else None,
            "lengths": lengths_chart(figures["lengths"][0]) if figures.get("lengths") else None,
            "water": water_chart(figures) if figures.get("water") else None,
        }
    return {name: chart for name, chart in charts.items() if chart}


def _has_details(figures: ReservoirEstimateJson) -> TypeGuard[ReservoirFiguresJson]:
    return any(key in figures for key in ("meshes", "lengths", "water"))


def _monthly(
    estimate: ReservoirEstimateJson, key: _Figure, size: tuple[float, float]
) -> DescribedChart | None:
    months = estimate["months"]
    if not (shown := [month for month in months if month[key]["value"]]):
        return None
    label, caption = {
        "catch_kg": (_("Catch, kg"), _("Catch by month, with a band for its 95% limits.")),
        "trips": (_("Trips"), _("Trips by month, with a band for their 95% limits.")),
        "cpue_kg": (
            _("Kg per trip"),
            _("Catch per trip by month, with a band for its 95% limits."),
        ),
    }[key]
    ranked = sorted(shown, key=lambda month: month[key]["value"] or 0)
    top = 1.05 * min(
        max(month[key]["upper"] or month[key]["value"] or 0 for month in shown),
        _TALLEST_LIMIT * (ranked[-1][key]["value"] or 0),
    )
    sentences = [caption]
    if any(_filled_in(month, key) for month in shown):
        sentences.append(_("An open circle is imputed or rests on a frame survey."))
    if any((month[key]["upper"] or 0) > top for month in shown):
        sentences.append(_("An arrow marks a limit above the chart."))
    if any(month[key]["upper"] is None for month in shown):
        sentences.append(_("A point without a band has unknown limits."))
    description = _(
        "%(label)s by month: from %(least)s in %(low_month)s to %(most)s in %(high_month)s. The "
        "table by month gives every figure."
    ) % {
        "label": label,
        "least": value_and_limits(ranked[0][key])[0],
        "low_month": ranked[0]["month"],
        "most": value_and_limits(ranked[-1][key])[0],
        "high_month": ranked[-1]["month"],
    }
    draw = partial(_draw_monthly, months=months, key=key, label=label, top=top)
    return DescribedChart(" ".join(sentences), draw, size, description)


def _filled_in(month: MonthEstimateJson, key: _Figure) -> bool:
    return month["basis"] == "imputed" or (month["basis"] == "frame" and key != "cpue_kg")


def _draw_monthly(
    axes: Axes, *, months: list[MonthEstimateJson], key: _Figure, label: str, top: float
) -> None:
    values = [math.nan if m["basis"] == "closed" else or_nan(m[key]["value"]) for m in months]
    lowers = [or_nan(month[key]["lower"]) for month in months]
    uppers = [or_nan(month[key]["upper"]) for month in months]
    # A step for each month, so that the band promises nothing between months or across a gap.
    edges = [place + side for place in range(len(months)) for side in (-0.5, 0.5)]
    low, high = ([limit for limit in limits for _side in range(2)] for limits in (lowers, uppers))
    axes.fill_between(edges, low, high, color=LIGHT, linewidth=0)
    axes.plot(values, color=DARK, linewidth=1)
    for filled_in, face in ((False, DARK), (True, "white")):
        places = [p for p, month in enumerate(months) if _filled_in(month, key) == filled_in]
        heights = [values[place] for place in places]
        axes.plot(places, heights, "o", color=DARK, markerfacecolor=face, markersize=3.5)
    if above := [place for place, upper in enumerate(uppers) if upper > top]:
        axes.plot(above, [top] * len(above), "^", color=DARK, markersize=4, clip_on=False)
    if len(months) <= _WORDS_PER_INCH * width_inches(axes):
        gaps = {"closed": _("closed"), "no_data": _("unknown"), "no_effort": _("no count")}
        for place, month in enumerate(months):
            if not month[key]["value"] and (word := gaps.get(month["basis"])):
                axes.text(place, 0.05 * top, word, rotation=90, ha="center", color="#555555")
    axes.set(ylim=(0, top))
    month_axes(axes, [month["month"] for month in months], label)


def _species(estimate: ReservoirEstimateJson) -> DescribedChart | None:
    rates = {
        key: q["value"] for key, q in estimate["total"]["species_cpue_kg"].items() if q["value"]
    }
    if len(rates) < 2:
        return None
    main = sorted(rates, key=lambda key: (-rates[key], key))[: len(_SPECIES_FILLS)]
    names = [estimate["species_names"][key] for key in main]
    keys = [_("Dark: %(name)s."), _("Pale: %(name)s."), _("Hatched: %(name)s.")]
    sentences = [_("Shares of each month's catch.")]
    sentences += [key % {"name": name} for key, name in zip(keys, names, strict=False)]
    sentences += [_("White: all others.")] * (len(rates) > len(main))
    description = _(
        "Shares of the species by month. Over the period, %(name)s makes up %(share)s of the "
        "catch. The table by species gives the others."
    ) % {"name": names[0], "share": f"{rates[main[0]] / sum(rates.values()):.1%}"}
    draw = partial(_draw_species, months=estimate["months"], main=main)
    return DescribedChart(" ".join(sentences), draw, HALF_WIDTH, description)


def _kg_per_trip(month: MonthEstimateJson, species: str) -> float:
    rates = month["species_cpue_kg"]
    return (rates[species]["value"] or 0) if species in rates else 0


def _draw_species(axes: Axes, *, months: list[MonthEstimateJson], main: list[str]) -> None:
    fished = {place: kg for place, month in enumerate(months) if (kg := month["cpue_kg"]["value"])}
    axes.bar(list(fished), 100, 0.8, facecolor="white", edgecolor=MID, linewidth=0.5)
    bottoms = [0.0] * len(fished)
    for key, fill in zip(main, _SPECIES_FILLS, strict=False):
        shares = [100 * _kg_per_trip(months[place], key) / kg for place, kg in fished.items()]
        axes.bar(list(fished), shares, 0.8, bottoms, **fill)
        bottoms = [bottom + share for bottom, share in zip(bottoms, shares, strict=True)]
    axes.set(ylim=(0, 100))
    month_axes(axes, [month["month"] for month in months], _("Share of the catch, %"))
