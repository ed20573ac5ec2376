"""From the draws of a scenario to its figures with limits."""

from __future__ import annotations

import math

import numpy as np

from assessment._arrays import Floats
from assessment._limits import with_limits
from assessment.forecast._possible_stock import BIOMASS, CATCH, SPAWNERS
from assessment.forecast._shapes import CourseJson, RatiosJson, WaitJson
from assessment.results import QuantityJson

# A catch within half a percent of today's rounds to it.
_AS_TODAY = 0.995
LONGEST_WAIT_YEARS = 30


def quantity(draws: Floats) -> QuantityJson:
    """The median of the draws, with their standard deviation and 95% limits."""
    found = with_limits(float(np.median(draws)), draws.tolist())
    value, se, lower, upper = (
        part and round(part, 4) for part in (found.value, found.se, found.lower, found.upper)
    )
    return {"value": value, "se": se, "lower": lower, "upper": upper}


def known(figure: float | None) -> float:
    """A figure that a sentence or the rule cannot do without."""
    if figure is None:
        raise ArithmeticError("A figure of the forecast is not a finite number.")
    return figure


def course(today: Floats, yearly: Floats, settled: Floats, effort: float) -> CourseJson:
    """Each figure as a multiple of today's. The arrays are by draw and figure, and then year."""
    later, by_year = settled / today, yearly / today[..., None]

    def figures(ratios: Floats) -> RatiosJson:
        return {
            "catch": quantity(ratios[:, CATCH]),
            "cpue": quantity(ratios[:, CATCH] / effort),
            "biomass": quantity(ratios[:, BIOMASS]),
            "spawning_biomass": quantity(ratios[:, SPAWNERS]),
        }

    catches = by_year[:, CATCH]
    further_years = np.repeat(later[:, CATCH, None], LONGEST_WAIT_YEARS, axis=1)
    ahead = np.hstack([catches, further_years])[:, :LONGEST_WAIT_YEARS]
    as_today = ahead >= _AS_TODAY
    # Rounding is allowed once. Allowed every year, it would wear away a loss that nothing repays.
    repaid = ((ahead - 1).cumsum(axis=1) >= _AS_TODAY - 1) | as_today.all(axis=1, keepdims=True)
    return {
        "years": [{"year": n + 1, **figures(by_year[..., n])} for n in range(catches.shape[1])],
        "long_term": figures(later),
        "mean_catch": quantity(catches.mean(axis=1)),
        "largest_loss": quantity(np.maximum(1 - catches.min(axis=1), 0)),
        "years_to_recover": _years_until(as_today),
        "years_to_repay": _years_until(repaid),
    }


def _years_until(reached: np.ndarray) -> WaitJson:
    """The year from which it holds for good; 1 if it always did, and null for never."""
    from_then_on = np.logical_and.accumulate(reached[:, ::-1], axis=1)[:, ::-1]
    years = np.where(from_then_on[:, -1], from_then_on.argmax(axis=1) + 1, math.inf)
    ends = np.quantile(years, [0.5, 0.025, 0.975], method="higher")
    value, lower, upper = (None if math.isinf(end) else int(end) for end in ends)
    chance = round(float(from_then_on[:, -1].mean()), 2)
    return {"value": value, "se": None, "lower": lower, "upper": upper, "chance": chance}
