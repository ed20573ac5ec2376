"""Variation that a month cannot show by itself, borrowed from the months around it.

Months are handled by number here, since the search for neighbours compares very many of them.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from assessment._arrays import Floats, divide_or_zero
from assessment.catch._linear import Errors, Linear, Origin, mean_of, total_of

POOL_REACH_MONTHS = 11
DONOR_REACH_MONTHS = 4
_NEAREST_DONOR_MONTHS = 2
_POOL_SIZE = 12
_LONGEST_STEP_MONTHS = 3
_FEWEST_STEPS = 2
_ENOUGH_REPLICATE_DF = 6

DaySeries = Mapping[int, Mapping[date, Floats]]
Steps = list[tuple[int, int]]


class DayVariation:
    """How much a site's values differ between the days of a month."""

    def __init__(self, series: DaySeries) -> None:
        self._series = {month: days for month, days in sorted(series.items()) if days}
        self._replicated = [month for month, days in self._series.items() if len(days) > 1]
        self._means = {m: mean_of(list(days.values())) for m, days in self._series.items()}
        self._levels = self._smoothed()
        self._relative_by_neighbours: dict[tuple[tuple[int, ...], ...], Errors | None] = {}

    def of_single_day(self, day: date, month: int) -> Errors | None:
        """The error of taking one day for its month, or ``None`` if nothing shows it."""
        neighbours = _nearest(self._replicated, month), _nearest(list(self._series), month)
        if neighbours not in self._relative_by_neighbours:
            self._relative_by_neighbours[neighbours] = self._relative_errors(*neighbours)
        if (relative := self._relative_by_neighbours[neighbours]) is None:
            return None
        labels = relative.labels.copy()
        labels[:, 0] += Origin.DAY.label(day.toordinal())
        return Errors(relative.rows * self._levels[month], labels)

    def _relative_errors(self, replicated: Sequence[int], months: Sequence[int]) -> Errors | None:
        """Errors for a level of 1, whose sources still lack the day.

        Months with several days show them without bias, so they come first. Differences between
        neighbouring months also hold the change of season, and so err on the wide side.
        """
        df = sum(len(self._series[m]) - 1 for m in replicated)
        steps = _steps(months)
        if df >= _ENOUGH_REPLICATE_DF or (df and len(steps) < _FEWEST_STEPS):
            return self._from_replicates(replicated, df)
        return self._from_steps(steps) if len(steps) >= _FEWEST_STEPS else None

    def _from_replicates(self, months: Sequence[int], df: int) -> Errors:
        levels = [self._means[m] for m in months for _ in range(len(self._series[m]) - 1)]
        days = [(month, day) for month in months for day in self._series[month]]
        deviations = np.array([self._series[m][day] - self._means[m] for m, day in days])
        origin = Origin.REPLICATE
        labels = [(origin.label(0, day.toordinal()), origin.label(), df) for _, day in days]
        return Errors(_relative_to(levels, deviations) / math.sqrt(df), np.array(labels, float))

    def _from_steps(self, steps: Steps) -> Errors:
        levels = [self._levels[month] for month in sorted({m for step in steps for m in step})]
        sizes = [[1 / len(self._series[a]) + 1 / len(self._series[b])] for a, b in steps]
        differences = _differences(self._means, steps) / np.sqrt(sizes)
        sources = [Origin.STEP.label(0, later) for _, later in steps]
        return _step_errors(sources, _relative_to(levels, differences))

    def _smoothed(self) -> dict[int, Floats]:
        # One day is a noisy guide to its month's level: a blank day would claim no error at all.
        before, own, after = (
            np.array([self._means.get(month + shift, mean) for month, mean in self._means.items()])
            for shift in (-1, 0, 1)
        )
        return dict(zip(self._means, (before + 2 * own + after) / 4, strict=True))


def interpolate(known: Mapping[int, Linear], month: int) -> Linear | None:
    """Fill a month from its nearest known months, with their errors and that of the guess."""
    before = max((m for m in known if m < month), default=None)
    after = min((m for m in known if m > month), default=None)
    distances = {m: abs(m - month) for m in (before, after) if m is not None}
    if not distances or (nearest := min(distances.values())) > _NEAREST_DONOR_MONTHS:
        return None
    weights = {m: 1 / d for m, d in distances.items() if d <= DONOR_REACH_MONTHS}
    guess = total_of([known[m].scaled(w / sum(weights.values())) for m, w in weights.items()])

    steps = _steps(_nearest(sorted(known), month))
    if len(steps) < _FEWEST_STEPS:
        return guess.with_errors(None)
    values = {m: estimate.value for m, estimate in known.items()}
    levels = [values[m] for step in steps for m in step]
    # A random walk: the error grows with distance, and the months of one gap share it.
    scale = _relative_to(levels, guess.value) * math.sqrt(nearest)
    sources = [Origin.GAP.label(before or 0, later) for _, later in steps]
    return guess.with_errors(_step_errors(sources, _differences(values, steps) * scale))


def _differences(values: Mapping[int, Floats], steps: Steps) -> Floats:
    return np.array([values[b] for _, b in steps]) - np.array([values[a] for a, _ in steps])


def _step_errors(sources: Sequence[int], differences: Floats) -> Errors:
    count = len(differences)
    df = 2 * count**2 / (3 * count - 1)  # Successive differences overlap, so fewer than count.
    pool = Origin.STEP.label()
    labels = np.array([(source, pool, df) for source in sources])
    return Errors(differences / math.sqrt(count), labels)


def _relative_to(levels: Sequence[Floats], values: Floats) -> Floats:
    """Divide by the root mean square of the levels at which deviations were seen."""
    return divide_or_zero(values, np.sqrt(np.square(levels).sum(axis=0) / len(levels)))


def _nearest(months: Sequence[int], centre: int) -> tuple[int, ...]:
    near = [month for month in months if abs(month - centre) <= POOL_REACH_MONTHS]
    if len(near) > _POOL_SIZE:
        near = sorted(sorted(near, key=lambda month: abs(month - centre))[:_POOL_SIZE])
    return tuple(near)


def _steps(months: Sequence[int]) -> Steps:
    return [(a, b) for a, b in pairwise(months) if b - a <= _LONGEST_STEP_MONTHS]
