"""How much one site's landings vary from day to day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from assessment._arrays import Floats
from assessment.catch import SampleDay
from assessment.months import Month
from assessment.planning._days import trip_weights_kg

FEWEST_DF = 6
_LONGEST_STEP_MONTHS = 3


@dataclass(frozen=True, kw_only=True)
class SiteVariation:
    """A day is the pair of catch (kg) and trips, so a spread is a 2 × 2 covariance.

    Spreads are relative to a month's level. ``between`` is that of the days' estimated totals, and
    holds ``within``, the part from trips not interviewed. ``season`` is what the change from month
    to month adds to successive differences. ``deviations`` are standardised, by date.
    """

    levels: Mapping[Month, Floats]
    between: Floats
    within: Floats
    season: Floats
    df: float
    from_replicates: bool
    deviations: Mapping[date, Floats]


def site_variation(
    months: Mapping[Month, Sequence[SampleDay]], fishing_days: Mapping[Month, int]
) -> SiteVariation | None:
    """``None`` if the site has neither enough months with several days nor enough single ones."""
    totals = {month: np.array([_total(day) for day in days]) for month, days in months.items()}
    levels = {month: days.mean(axis=0) for month, days in totals.items()}
    replicates = {month: len(days) - 1 for month, days in totals.items() if len(days) > 1}
    steps = [(a, b) for a, b in pairwise(sorted(levels)) if b - a <= _LONGEST_STEP_MONTHS]
    df: float = sum(replicates.values())
    if df < FEWEST_DF and len(steps) < FEWEST_DF:
        return None

    def relative(spreads: Mapping[Month, Floats], weights: Mapping[Month, float]) -> Floats:
        spread = sum(weights[m] * spreads[m] for m in spreads)
        scale = sum(weights[m] * np.outer(levels[m], levels[m]) for m in spreads)
        return np.divide(spread, scale, out=np.zeros((2, 2)), where=np.greater(scale, 0))

    squared_days = {month: float(days**2) for month, days in fishing_days.items()}
    differences = np.zeros((2, 2))
    if steps:
        halves: dict[Month, Floats] = {m: np.zeros((2, 2)) for step in steps for m in step}
        shares = dict.fromkeys(halves, 0.0)
        for earlier, later in steps:
            change = levels[later] - levels[earlier]
            for month in (earlier, later):
                halves[month] += np.outer(change, change) / 2
                shares[month] += 1
        differences = relative({m: halves[m] / shares[m] for m in halves}, shares)
    noise = float(np.mean([1 / len(days) for days in totals.values()]))
    if from_replicates := df >= FEWEST_DF:
        weights = {m: count * squared_days[m] for m, count in replicates.items()}
        between = relative({m: np.cov(totals[m].T) for m in replicates}, weights)
        # Busy months weigh more, so the degrees of freedom are fewer than the count.
        sizes = np.array([weights[m] * levels[m][0] ** 2 for m in replicates])
        if sizes.any():
            df = sizes.sum() ** 2 / (sizes**2 / list(replicates.values())).sum()
    else:
        between, df = differences / noise, 2 * len(steps) ** 2 / (3 * len(steps) - 1)
    unseen = {m: np.diag([np.mean([_unseen(d) for d in days]), 0]) for m, days in months.items()}
    return SiteVariation(
        levels=levels,
        between=between,
        within=np.minimum(relative(unseen, squared_days), abs(between)),
        season=_positive_part(differences - between * noise),
        df=float(df),
        from_replicates=from_replicates,
        deviations={
            day.date: (total - levels[month]) / np.maximum(levels[month], 1e-12)
            for month in replicates
            for day, total in zip(months[month], totals[month], strict=True)
        },
    )


def _total(day: SampleDay) -> list[float]:
    trips = day.trips_landed or 0
    return [trips * float(np.mean(trip_weights_kg(day) or [0])), trips]


def _unseen(day: SampleDay) -> float:
    """M²(1 − m/M)·s²/m: the variance of a day's catch from interviewing only some trips."""
    landed, asked = day.trips_landed or 0, len(day.trips)
    if asked < 2:
        return 0.0
    return landed * (landed - asked) * float(np.var(trip_weights_kg(day), ddof=1)) / asked


def _positive_part(spread: Floats) -> Floats:
    values, vectors = np.linalg.eigh(spread)
    return (vectors * values.clip(0)) @ vectors.T
