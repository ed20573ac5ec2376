"""What several charts share."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from django.utils.formats import date_format

from assessment.months import Month
from cedrs.common.drawing import DARK, Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Result = TypeVar("_Result")
HALF_WIDTH = (3.3, 2.0)
_LABELS_PER_INCH = 1.85
HATCHED: dict[str, Any] = {
    "facecolor": "white",
    "hatch": "/////",
    "edgecolor": DARK,
    "linewidth": 0.5,
}


@dataclass(frozen=True)
class DescribedChart(Chart):
    """``description`` stands in for the picture, for those who cannot see it."""

    description: str = ""


def present(result: _Result | None) -> _Result:
    """A stored result that may be null, in a chart that is offered only where it is not."""
    if result is None:
        raise LookupError("The run lacks a result that this chart draws.")
    return result


def or_nan(number: float | None) -> float:
    """Matplotlib draws nothing where a number is NaN."""
    return math.nan if number is None else number


def width_inches(axes: Axes) -> float:
    return axes.figure.bbox.width / axes.figure.dpi


def month_axes(axes: Axes, months: list[str], label: str) -> None:
    step = math.ceil(len(months) / int(_LABELS_PER_INCH * width_inches(axes)))
    ticks = range(0, len(months), step if step <= 4 else 6 * math.ceil(step / 6))
    days = [Month.parse(months[tick]).first_day for tick in ticks]
    axes.set_xticks(ticks, [f"{date_format(day, 'M')}\n{day.year}" for day in days])
    axes.set(xlim=(-0.5, len(months) - 0.5))
    value_axis(axes, label)


def value_axis(axes: Axes, label: str) -> None:
    axes.set(ylabel=label)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
