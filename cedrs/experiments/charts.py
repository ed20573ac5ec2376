"""Charts of ``habitat_json`` and ``water_json``. Shapes tell series apart, so they read in grey."""

from __future__ import annotations

import math
import re
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Literal

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from assessment.months import Month
from assessment.selectivity import GillnetCurve
from cedrs.common.drawing import ACCENT, DARK, MID, Chart
from cedrs.experiments.habitat_labels import groups_of, selection_of, size_words

if TYPE_CHECKING:
    from assessment.habitat import FishGroupJson, PanelSelectionJson
    from cedrs.experiments.reading import HabitatJson
    from cedrs.experiments.water import WaterJson, WaterMonthJson

__all__ = ["electivity_charts", "selection_charts", "water_charts"]

_Measure = Literal["level_m", "area_ha", "volume_mcm"]
_MOST_LABELS = 12
_MOST_NAMED_ZONES = 7


def electivity_charts(habitat: HabitatJson, species: str) -> list[Chart]:
    """By day and by night, where any size class was caught often enough."""
    zones, key = habitat["zones"], ""
    labels = zones
    if len(zones) > _MOST_NAMED_ZONES or not all(
        re.fullmatch(r"[A-Za-z0-9 -]{1,16}", zone) for zone in zones
    ):
        labels = [str(number) for number in range(1, len(zones) + 1)]
        key = " " + "; ".join(f"{n}: {zone}" for n, zone in zip(labels, zones, strict=True))
    captions = {
        "day": _("Preference for each zone by day (Jacobs' index), with 95% limits."),
        "night": _("Preference for each zone at night (Jacobs' index), with 95% limits."),
    }
    known = [group for group in groups_of(habitat, species) if group["zones"]]
    shown = [group for group in known if group["size_cm"]] or known
    markers = dict(zip(dict.fromkeys(map(size_words, shown)), cycle("os^DvP*X")))
    return [
        Chart(
            caption + key,
            partial(_electivity, groups=groups, zones=zones, labels=labels, markers=markers),
        )
        for time_of_day, caption in captions.items()
        if (groups := [group for group in shown if group["time_of_day"] == time_of_day])
    ]


def selection_charts(habitat: HabitatJson, species: str) -> list[Chart]:
    if not (fit := selection_of(habitat, species)["fit"]):
        return []
    caption = _("The lengths that each mesh catches. The figure over a curve is its mesh in mm.")
    return [Chart(caption, partial(_selection, fit=fit))]


def water_charts(water: WaterJson) -> list[Chart]:
    """Level, area and volume by month, where any is known."""
    series: tuple[tuple[_Measure, str, str], ...] = (
        ("level_m", _("Level, m"), _("Mean water level by month.")),
        ("area_ha", _("Area, ha"), _("Mean water area by month.")),
        ("volume_mcm", _("Million m³"), _("Mean volume by month.")),
    )
    charts = []
    for key, label, caption in series:
        if any(month[key] is not None for month in water["months"]):
            full_ha = water["full_supply_area_ha"] if key == "area_ha" else None
            if full_ha:
                caption = _("Mean water area by month. The dashed line is full supply.")
            draw = partial(_by_month, months=water["months"], key=key, label=label, line=full_ha)
            charts.append(Chart(caption, draw, (6.7, 1.6)))
    return charts


def _electivity(
    axes: Axes,
    *,
    groups: list[FishGroupJson],
    zones: list[str],
    labels: list[str],
    markers: dict[str, str],
) -> None:
    for number, group in enumerate(groups):
        shift = 0.7 * ((number + 0.5) / len(groups) - 0.5)
        places = [zones.index(zone) + shift for zone in group["zones"]]
        indices = [use["electivity"] for use in group["zones"].values()]
        for place, index in zip(places, indices, strict=True):
            if index["lower"] is not None and index["upper"] is not None:
                axes.plot([place] * 2, [index["lower"], index["upper"]], color=MID, linewidth=1.2)
        axes.plot(
            places,
            np.array([index["value"] for index in indices], dtype=float),
            markers[size_words(group)],
            color=DARK,
            markerfacecolor="white" if list(markers).index(size_words(group)) % 2 else DARK,
            markersize=5,
            label=size_words(group),
        )
    axes.axhline(0, color="#666666", linewidth=0.7, zorder=0)
    axes.set_xticks(range(len(zones)), labels)
    axes.set_xticks(np.arange(len(zones) - 1) + 0.5, minor=True)
    axes.set_yticks([-1, -0.5, 0, 0.5, 1], [_("Avoids"), "-0.5", "0", "0.5", _("Prefers")])
    axes.set(xlim=(-0.5, len(zones) - 0.5), ylim=(-1.08, 1.08))
    axes.tick_params(axis="x", which="both", length=0)
    axes.grid(axis="x", which="minor")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def _selection(axes: Axes, *, fit: PanelSelectionJson) -> None:
    curve = GillnetCurve(**fit["curve"])
    for mesh_mm, style in zip(fit["meshes_mm"], cycle(["-", "--"])):
        best_cm = curve.factor * mesh_mm
        lengths_cm = np.maximum(best_cm * (1 + curve.spread * np.linspace(-3.3, 3.3, 67)), 0)
        axes.plot(lengths_cm, curve.probability(lengths_cm, mesh_mm), style, color=DARK, lw=1)
        axes.text(best_cm, 1.03, f"{mesh_mm:g}", ha="center")
    axes.set(xlabel=_("Length, cm"), ylabel=_("Relative catch"), ylim=(0, 1.15))


def _by_month(
    axes: Axes, *, months: list[WaterMonthJson], key: _Measure, label: str, line: float | None
) -> None:
    first = Month.parse(months[0]["month"])
    values = np.full(Month.parse(months[-1]["month"]) - first + 1, np.nan)
    for month in months:
        values[Month.parse(month["month"]) - first] = np.nan if month[key] is None else month[key]
    axes.plot(values, "o-", color=DARK, markersize=3, linewidth=1, clip_on=False)
    if line:
        axes.axhline(line, color=ACCENT, linestyle="--", linewidth=0.9)
    ticks = range(0, len(values), math.ceil(len(values) / _MOST_LABELS))
    axes.set_xticks(ticks, [str(first + tick) for tick in ticks], fontsize=7)
    axes.set(xlim=(-0.5, len(values) - 0.5), ylabel=label)
    if key != "level_m":
        axes.set_ylim(0, 1.1 * max(np.nanmax(values), line or 0) or 1)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
