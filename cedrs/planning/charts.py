"""Charts of the long-term yield and of the survey plan."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from assessment.surplus import SurplusFitJson
from cedrs.common.drawing import ACCENT, DARK, LIGHT, MID, Chart
from cedrs.planning.shapes import PlanJson, SeriesJson, SeriesYearJson

_HALF = (3.3, 2.2)
_LINES: dict[str, dict[str, Any]] = {
    "schaefer": {"color": ACCENT, "label": "Schaefer"},
    "fox": {"color": MID, "label": "Fox", "linestyle": "--"},
}
_COMMAS = "{x:,.10g}"


def series_charts(series: SeriesJson) -> list[Chart]:
    """For one series of ``surplus_production``. Each is half a page wide."""
    years, fits = series["years"], series["fits"]
    charts = []
    if sum(bool(year["catch_kg"]) for year in years) > 1:
        caption = _("Catch by year.")
        if any(year["catch_kg"] and year["months_missing"] for year in years):
            caption += " " + _("Hatched years have months filled in.")
        if fits and fits[0]["determined"]:
            caption += " " + _("The line is Schaefer's MSY, and the band its 95% limits.")
        charts.append(Chart(caption, partial(_catches, years=years, fits=fits), _HALF))
    if sum(bool(year["cpue_kg"]) for year in years) > 1:
        charts.append(Chart(_("Effort by year."), partial(_efforts, years=years), _HALF))
        caption = _("Catch per unit of effort. Dots are records, and any lines the best fits.")
        charts.append(Chart(caption, partial(_rates, years=years, fits=fits), _HALF))
    if fits:
        caption = _(
            "How badly each yield fits. The data allow those below the dotted line, so a yield is "
            "determined only if the curve rises above it on both sides."
        )
        charts.append(Chart(caption, partial(_profiles, fits=fits), _HALF))
    return charts


def plan_charts(plan: PlanJson) -> list[Chart]:
    caption = _(
        "The limits to expect for a year's catch. Upright lines show how far the forecast may be "
        "off, and the dotted line is the target."
    )
    return [Chart(caption, partial(_precision, plan=plan))] if plan["precision"] else []


def _by_year(axes: Axes, years: list[SeriesYearJson], label: str) -> None:
    axes.set(xlim=(years[0]["year"] - 0.7, years[-1]["year"] + 0.7), ylabel=label)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.yaxis.set_major_formatter(_COMMAS)
    axes.grid(axis="y")


def _bars(axes: Axes, years: list[SeriesYearJson], key: Literal["catch_kg", "effort"]) -> None:
    for year in years:
        if (height := year[key]) is not None:
            filled: dict[str, Any] = {
                "color": LIGHT,
                "hatch": "////",
                "edgecolor": MID,
                "linewidth": 0.5,
            }
            style: dict[str, Any] = filled if year["months_missing"] else {"color": MID}
            axes.bar(year["year"], height, 0.75, **style)


def _catches(axes: Axes, *, years: list[SeriesYearJson], fits: list[SurplusFitJson]) -> None:
    _bars(axes, years, "catch_kg")
    if fits and fits[0]["determined"]:
        msy = fits[0]["msy_kg"]
        value, lower, upper = np.array([msy["value"], msy["lower"], msy["upper"]], float)
        axes.axhline(value, color=ACCENT, linewidth=1)
        axes.axhspan(lower, upper, color=ACCENT, alpha=0.12, linewidth=0)
    _by_year(axes, years, _("Catch, kg"))


def _efforts(axes: Axes, *, years: list[SeriesYearJson]) -> None:
    _bars(axes, years, "effort")
    _by_year(axes, years, _("Effort"))


def _rates(axes: Axes, *, years: list[SeriesYearJson], fits: list[SurplusFitJson]) -> None:
    for fit in fits:
        points = np.array([[year["year"], year["cpue_kg"]] for year in fit["fitted"]])
        axes.plot(*points.T, linewidth=1.1, **_LINES[fit["model"]])
    points = np.array([[year["year"], year["cpue_kg"]] for year in years], float)
    axes.plot(*points.T, "o", color=DARK, markersize=3.5, clip_on=False)
    if fits:
        axes.legend(frameon=False, loc="lower left", ncols=2)
    _by_year(axes, years, _("Kg per unit of effort"))


def _profiles(axes: Axes, *, fits: list[SurplusFitJson]) -> None:
    for fit in fits:
        tonnes = [point["msy_kg"] / 1000 for point in fit["profile"]]
        axes.plot(tonnes, [point["misfit"] for point in fit["profile"]], **_LINES[fit["model"]])
    axes.axhline(1, color=DARK, linestyle=":", linewidth=1)
    axes.set(xscale="log", ylim=(0, 2.5), xlabel=_("MSY, tonnes a year"), ylabel=_("Misfit"))
    low, high = axes.get_xlim()
    steps = (1,) if high > 300 * low else (1, 3) if high > 8 * low else (1, 1.5, 2, 3, 5, 7)
    axes.xaxis.set_major_locator(LogLocator(subs=steps))
    axes.xaxis.set_major_formatter(_COMMAS)
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.legend(frameon=False, loc="upper right", ncols=2)


def _precision(axes: Axes, *, plan: PlanJson) -> None:
    labels = [str(row["days_per_month"]) for row in plan["precision"]]
    catches = [row["catch"] for row in plan["precision"]]
    shares = np.array([[one["value"], one["lower"], one["upper"]] for one in catches], float)
    value, lower, upper = 100 * shares.T
    axes.bar(labels, value, 0.6, color=MID, yerr=[value - lower, upper - value], ecolor=DARK)
    axes.axhline(100 * plan["target"], color=ACCENT, linestyle=":")
    axes.set(xlabel=_("Sampling days a month at each site"), ylabel=_("Limits of the catch, ±%"))
    axes.grid(axis="y")
