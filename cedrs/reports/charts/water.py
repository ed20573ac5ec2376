"""The chart of the water's level or area by month."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from cedrs.common.drawing import DARK
from cedrs.reports.charts.parts import (
    HALF_WIDTH,
    DescribedChart,
    month_axes,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cedrs.estimates.shapes import ReservoirFiguresJson


def water_chart(figures: ReservoirFiguresJson) -> DescribedChart | None:
    levels_m = {one["month"]: one["level_m"] for one in figures["water"]}
    areas_ha = {one["month"]: one["area_ha"] for one in figures["water"]}
    for means, label, caption in [
        (levels_m, _("Level, m"), _("Mean water level by month.")),
        (areas_ha, _("Area, ha"), _("Mean water area by month.")),
    ]:
        if read := {month: mean for month, mean in means.items() if mean is not None}:
            description = _(
                "%(label)s by month: lowest in %(low)s and highest in %(high)s. The table of water "
                "gives every figure."
            ) % {
                "label": label,
                "low": min(read, key=read.__getitem__),
                "high": max(read, key=read.__getitem__),
            }
            series = {one["month"]: read.get(one["month"], math.nan) for one in figures["months"]}
            draw = partial(_draw_water, series=series, label=label, from_zero=means is areas_ha)
            return DescribedChart(caption, draw, HALF_WIDTH, description)
    return None


def _draw_water(axes: Axes, *, series: dict[str, float], label: str, from_zero: bool) -> None:
    axes.plot(list(series.values()), "o-", color=DARK, linewidth=1, markersize=3.5)
    axes.set_ylim(bottom=0 if from_zero else None)
    month_axes(axes, list(series), label)
