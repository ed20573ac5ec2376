"""Variation that a month cannot show by itself, borrowed from the months around it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from datetime import date
from itertools import pairwise

import numpy as np

from assessment.catch._linear import Error, Errors, Linear, Vector, relative_to, total_of
from assessment.months import Month

POOL_REACH_MONTHS = 11
DONOR_REACH_MONTHS = 4
_NEAREST_DONOR_MONTHS = 2
_POOL_SIZE = 12
_LONGEST_STEP_MONTHS = 3
_FEWEST_STEPS = 2
_ENOUGH_REPLICATE_DF = 6

DaySeries = Mapping[Month, Mapping[date, Vector]]


class DayVariation:
    """How much a site's values differ between the days of a month."""

    def __init__(self, series: DaySeries) -> None:
        self._series = {month: days for month, days in sorted(series.items()) if days}
        self._means = {
            month: np.mean(list(days.values()), axis=0) for month, days in self._series.items()
        }
        self._levels = {month: self._smoothed(month) for month in self._means}

    def of_single_day(self, day: date) -> Errors | None:
        """The error of taking one day for its month, or ``None`` if nothing shows it.

        Months with several days show it without bias, so they come first. Differences between
        neighbouring months also hold the change of season, and so err on the wide side.
        """
        month = Month.of(day)
        replicated = _nearest([m for m, days in self._series.items() if len(days) > 1], month)
        df = sum(len(self._series[m]) - 1 for m in replicated)
        steps = _steps_near(list(self._means), month)
        if df >= _ENOUGH_REPLICATE_DF or (df and len(steps) < _FEWEST_STEPS):
            return self._from_replicates(day, replicated, df)
        return self._from_steps(day, steps) if len(steps) >= _FEWEST_STEPS else None

    def _from_replicates(self, day: date, months: list[Month], df: int) -> Errors:
        levels = [self._means[m] for m in months for _ in range(len(self._series[m]) - 1)]
        scale = relative_to(self._levels[Month.of(day)], levels) / math.sqrt(df)
        return {
            ("single day", day, other): Error(
                np.atleast_2d((values - self._means[month]) * scale), "replicates", df
            )
            for month in months
            for other, values in self._series[month].items()
        }

    def _from_steps(self, day: date, steps: list[tuple[Month, Month]]) -> Errors:
        levels = [self._levels[month] for month in sorted({m for step in steps for m in step})]
        scale = relative_to(self._levels[Month.of(day)], levels)
        differences = {
            later: (self._means[later] - self._means[earlier])
            / math.sqrt(1 / len(self._series[earlier]) + 1 / len(self._series[later]))
            for earlier, later in steps
        }
        return _step_errors(("single day", day), differences, scale)

    def _smoothed(self, month: Month) -> Vector:
        # One day is a noisy guide to its month's level: a blank day would claim no error at all.
        own = self._means[month]
        return (self._means.get(month - 1, own) + 2 * own + self._means.get(month + 1, own)) / 4


def interpolate(known: Mapping[Month, Linear], month: Month) -> Linear | None:
    """Fill a month from its nearest known months, with their errors and that of the guess."""
    before = max((m for m in known if m < month), default=None)
    after = min((m for m in known if m > month), default=None)
    distances = {m: abs(m - month) for m in (before, after) if m is not None}
    if not distances or (nearest := min(distances.values())) > _NEAREST_DONOR_MONTHS:
        return None
    weights = {m: 1 / d for m, d in distances.items() if d <= DONOR_REACH_MONTHS}
    guess = total_of(known[m].scaled(w / sum(weights.values())) for m, w in weights.items())

    steps = _steps_near(sorted(known), month)
    if len(steps) < _FEWEST_STEPS:
        return guess.with_errors(None)
    levels = [known[m].value for step in steps for m in step]
    # A random walk: the error grows with distance, and the months of one gap share it.
    scale = relative_to(guess.value, levels) * math.sqrt(nearest)
    differences = {later: known[later].value - known[earlier].value for earlier, later in steps}
    return guess.with_errors(_step_errors(("gap", before), differences, scale))


def _step_errors(source: Hashable, differences: Mapping[Month, Vector], scale: Vector) -> Errors:
    count = len(differences)
    df = 2 * count**2 / (3 * count - 1)  # Successive differences overlap, so fewer than count.
    return {
        (source, month): Error(np.atleast_2d(difference * scale / math.sqrt(count)), "steps", df)
        for month, difference in differences.items()
    }


def _nearest(months: list[Month], centre: Month) -> list[Month]:
    within_reach = (month for month in months if abs(month - centre) <= POOL_REACH_MONTHS)
    return sorted(sorted(within_reach, key=lambda month: abs(month - centre))[:_POOL_SIZE])


def _steps_near(months: list[Month], centre: Month) -> list[tuple[Month, Month]]:
    pairs = pairwise(_nearest(months, centre))
    return [(earlier, later) for earlier, later in pairs if later - earlier <= _LONGEST_STEP_MONTHS]
