"""Charts of a year's summary."""

from __future__ import annotations

from datetime import date
from functools import partial

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from matplotlib.axes import Axes

from assessment.months import Month
from assessment.results import QuantityJson
from cedrs.common.drawing import DARK, MID, Chart
from cedrs.yearbook.shapes import YearSummaryJson

__all__ = ["summary_charts"]

_FEWEST_SLOTS = 5


def summary_charts(summary: YearSummaryJson) -> dict[str, Chart]:
    """Those of ``trend`` and ``months`` that have something to show."""
    charts = {}
    steady = summary["trend"]["steady"]
    if len(steady["years"]) > 1:
        caption = ngettext(
            "Catch of the one reservoir with a total in all these years, with 95%% limits.",
            "Catch of the %(count)s reservoirs with a total in all these years, with 95%% limits.",
            steady["reservoirs"],
        )
        bars: dict[date | str, QuantityJson] = {
            str(year["year"]): year["catch_kg"] for year in steady["years"]
        }
        charts["trend"] = Chart(caption % {"count": steady["reservoirs"]}, partial(_draw, bars))
    if summary["months"]:
        bars = {
            Month.parse(month["month"]).first_day: month["catch_kg"] for month in summary["months"]
        }
        caption = _("Catch of the covered reservoirs by month, with 95% limits.")
        charts["months"] = Chart(caption, partial(_draw, bars))
    return charts


def _draw(bars: dict[date | str, QuantityJson], axes: Axes) -> None:
    labels = [date_format(one, "M") if isinstance(one, date) else one for one in bars]
    heights = [bar["value"] or 0 for bar in bars.values()]
    axes.bar(range(len(bars)), heights, 0.7, color=MID, tick_label=labels)
    for position, bar in enumerate(bars.values()):
        if bar["lower"] is not None and bar["upper"] is not None:
            axes.plot([position] * 2, [bar["lower"], bar["upper"]], color=DARK, linewidth=0.9)
    margin = 0.6 + max(_FEWEST_SLOTS - len(bars), 0) / 2
    axes.set(xlim=(-margin, len(bars) - 1 + margin), ylim=(0, None), ylabel=_("Catch, kg"))
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
