"""The chart of one species' measured lengths."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from cedrs.common.drawing import DARK, MID
from cedrs.reports.charts.parts import (
    HALF_WIDTH,
    DescribedChart,
    value_axis,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cedrs.estimates.shapes import MeasuredFishJson


def lengths_chart(species: MeasuredFishJson) -> DescribedChart | None:
    if not species["fish"]:
        return None
    caption = _("Measured fish of %(scientific_name)s.") % species
    if species["maturity_cm"]:
        caption += " " + _("The dashed line is the length at maturity.")
    description = _(
        "Lengths of %(scientific_name)s, from %(shortest_cm)g to %(longest_cm)g cm with a median "
        "of %(median_cm)g cm. The table of classes gives every figure."
    )
    draw = partial(_draw_lengths, species=species)
    return DescribedChart(caption, draw, HALF_WIDTH, description % species)


def _draw_lengths(axes: Axes, *, species: MeasuredFishJson) -> None:
    starts_cm = [one["from_cm"] for one in species["classes"]]
    fish = [one["fish"] for one in species["classes"]]
    axes.bar(starts_cm, fish, 0.9, align="edge", color=MID)
    if species["maturity_cm"]:
        axes.axvline(species["maturity_cm"], color=DARK, linestyle="--", linewidth=1)
    axes.set(xlabel=_("Total length, cm"))
    axes.locator_params(integer=True)
    value_axis(axes, _("Fish measured"))
