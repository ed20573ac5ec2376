"""Whether a fit determines MSY, and what to bear in mind if it does."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from assessment.messages import phrase
from assessment.results import Notice, Quantity

ROUGH_CODES = ("rough_msy", "assumes_first_biomass", "fast_growth")
_ROUGH_RATIO, _USELESS_RATIO = 2, 10
_OVERSHOOTING_RATE = 1.5


def bounded(quantity: Quantity, ratio: float = _USELESS_RATIO) -> bool:
    return (quantity.upper or math.inf) <= ratio * (quantity.lower or 0)


def why_not_determined(msy: Quantity, fitted_log_cpue: NDArray[np.float64]) -> Notice | None:
    if _is_one_way(fitted_log_cpue):
        return Notice(
            "one_way_trip",
            phrase(
                "Catch per unit of effort has only fallen. A large stock that renews slowly and a "
                "small one that renews fast both do that. It takes years in which effort eases and "
                "the stock recovers to tell them apart. The fall itself is a reason for care."
            ),
        )
    if msy.upper is None:
        return Notice(
            "no_upper_limit",
            phrase(
                "A far larger yield fits these years about as well, because catch per unit of "
                "effort does not clearly answer to the catches. This does not show that more can "
                "be caught. It takes years of both heavy and light fishing."
            ),
        )
    if msy.lower is None:
        return Notice(
            "no_lower_limit",
            phrase(
                "A stock that hardly renews itself fits these years about as well, so the catches "
                "may not last. It takes years in which effort eases and the stock recovers."
            ),
        )
    if not bounded(msy):
        return Notice(
            "limits_too_wide",
            phrase(
                "Yields more than ten times apart fit these years about as well. It takes more "
                "years, of both heavy and light fishing."
            ),
        )
    return None


def _is_one_way(log_cpue: NDArray[np.float64]) -> bool:
    """The stock fell by a fifth or more, and never regained a tenth."""
    recovery = (log_cpue - np.minimum.accumulate(log_cpue)).max()
    return bool(log_cpue[-1] - log_cpue[0] < math.log(0.8) and recovery < math.log(1.1))


def cautions(
    msy_kg: Quantity,
    effort: Quantity,
    *,
    rate: float,
    largest_catch_kg: float,
    rests_on_start: bool,
) -> Iterator[Notice]:
    if not bounded(msy_kg, _ROUGH_RATIO):
        yield Notice(
            "rough_msy", phrase("The limits of the yield are far apart, so it is a rough figure.")
        )
    if (msy_kg.value or 0) > largest_catch_kg:
        yield Notice(
            "msy_beyond_catches",
            phrase("No year's catch has reached this yield, so it is the model's extrapolation."),
        )
    if rests_on_start:
        yield Notice(
            "assumes_first_biomass",
            phrase(
                "The upper limit assumes that the stock was not nearly fished out when the series "
                "began. If it was, it needs rebuilding, and its yield is not determined."
            ),
        )
    if rate > _OVERSHOOTING_RATE:
        yield Notice(
            "fast_growth",
            phrase(
                "The fit needs a stock that overshoots from one year to the next. Good and bad "
                "years of rain or recruitment look the same, and would make the figure "
                "meaningless."
            ),
        )
    if effort.value is None:
        yield Notice(
            "effort_not_determined", phrase("These years do not determine the effort at MSY.")
        )
