"""Drawings of scenarios."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np
from django.utils.translation import gettext as _

from cedrs.common.drawing import ACCENT, DARK, LIGHT, Chart
from cedrs.reports.charts.parts import or_nan
from cedrs.stocks.advice_tables import collapsing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from assessment.forecast import DescribedOutcomeJson, IsoplethsJson
    from assessment.scenario import ScenarioJson

__all__ = ["course_charts", "isopleth_charts"]

_Figure = Literal["catch", "cpue", "biomass", "spawning_biomass"]
_HALF_WIDTH = (3.3, 2.2)


def course_charts(outcome: DescribedOutcomeJson) -> dict[str, Chart]:
    """By the figure's name. Year 0 is today."""
    captions: dict[_Figure, str] = {
        "catch": _("Catch after the change, with its 95% limits."),
        "cpue": _("Catch per trip."),
        "biomass": _("Weight of the fish in the water."),
        "spawning_biomass": _("Weight of the spawners."),
    }
    labels = _("Year"), _("% of today")
    return {
        name: Chart(
            caption, partial(_course, outcome=outcome, name=name, labels=labels), _HALF_WIDTH
        )
        for name, caption in captions.items()
    }


def isopleth_charts(
    isopleths: IsoplethsJson | None, scenario: ScenarioJson | None = None
) -> dict[str, Chart]:
    """A ring marks the scenario, if it changes no more than the minimum mesh and the effort."""
    if not isopleths:
        return {}
    captions: dict[Literal["catch", "cpue"], str] = {
        "catch": _(
            "Long-run catch, as % of today. The dot is today. Where it is shaded, a stock is "
            "below its safe limit, and the catch may be lower than shown."
        ),
        "cpue": _("Long-run catch per trip, as % of today."),
    }
    labels = _("Effort, % of today"), _("Smallest mesh, mm")
    draw = partial(_isopleths, grid=isopleths, scenario=scenario, labels=labels)
    return {
        name: Chart(text, partial(draw, name=name), (3.3, 2.7)) for name, text in captions.items()
    }


def _course(
    axes: Axes, *, outcome: DescribedOutcomeJson, name: _Figure, labels: tuple[str, str]
) -> None:
    ahead = outcome["years"]
    told = ahead[:1] if name in ("catch", "cpue") and collapsing(outcome) else ahead
    value, lower, upper = (
        [100, *(100 * or_nan(year[name][part]) for year in told)]
        for part in ("value", "lower", "upper")
    )
    years = range(len(value))
    axes.fill_between(years, lower, upper, color=LIGHT, linewidth=0)
    axes.axhline(100, color="#666666", linewidth=0.7, linestyle="--")
    axes.plot(years, value, "o-", color=DARK, markersize=3)
    axes.set(xlabel=labels[0], ylabel=labels[1], ylim=(0, 1.1 * max(upper)))
    axes.set_xticks(range(len(ahead) + 1))
    if told is not ahead:
        axes.text(0.55, 0.4, _("A stock could collapse"), transform=axes.transAxes, ha="center")
    axes.grid(axis="y")


def _isopleths(
    axes: Axes,
    *,
    grid: IsoplethsJson,
    name: Literal["catch", "cpue"],
    scenario: ScenarioJson | None,
    labels: tuple[str, str],
) -> None:
    efforts, meshes_mm = 100 * np.array(grid["effort"]), grid["min_mesh_mm"]
    if np.min(grid["spr_over_limit"]) < 1:
        axes.contourf(efforts, meshes_mm, grid["spr_over_limit"], [0, 1], colors=[LIGHT])
    lines = axes.contour(
        efforts, meshes_mm, 100 * np.array(grid[name]), 8, colors=DARK, linewidths=0.7
    )
    axes.clabel(lines, fmt="%.0f", fontsize=7)
    axes.plot(100, meshes_mm[0], "o", color=DARK, clip_on=False)
    if scenario and not (scenario["nets"] or scenario["small_mesh_mm"]):
        effort, mesh_mm = 100 * scenario["effort"], max(scenario["min_mesh_mm"] or 0, meshes_mm[0])
        if efforts[0] <= effort <= efforts[-1] and mesh_mm <= meshes_mm[-1]:
            ring = {"markersize": 10, "markerfacecolor": "none", "markeredgewidth": 1.5}
            axes.plot(effort, mesh_mm, "o", color=ACCENT, clip_on=False, **ring)  # type: ignore[arg-type]
    axes.set(xlabel=labels[0], ylabel=labels[1])
