"""Two-stage sampling within a month: days first, then trips (Cochran 1977, chapter 11).

Catch is written as fishing days × trips per day × catch per trip. Where every sampled day has both
a count and interviews this equals N·D̄ with the textbook variance, and it still applies where some
days have only one of the two.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from datetime import date

import numpy as np

from assessment._arrays import Floats
from assessment.catch._linear import Errors, Linear, Origin, mean_of
from assessment.catch._visits import Visit


def trips_per_day(counts: Mapping[date, Floats], fishing_days: int) -> Linear:
    mean = mean_of(rows := list(counts.values()))
    if len(rows) == 1:
        return Linear(mean)
    return Linear(mean, _between_days(counts, np.array(rows) - mean, len(rows) / fishing_days))


def day_totals(visits: Sequence[Visit], usual_trips: float | None) -> dict[date, Floats]:
    """Trips, then raised catches, for each day whose catch is known.

    An uncounted day stands for the month's mean count. With no count at all, days weigh by their
    interviews, scaled to ``usual_trips`` so that months stay comparable.
    """
    interviewed = [visit for visit in visits if visit.interviews]
    counts = [visit.trips_landed for visit in visits if visit.trips_landed]
    totals = {}
    for visit in visits:
        if visit.trips_landed == 0:
            totals[visit.date] = np.zeros_like(visit.per_trip)
        elif visit.interviews:
            if counts:
                trips = visit.trips_landed or sum(counts) / len(counts)
            else:
                mean_interviews = sum(v.interviews for v in interviewed) / len(interviewed)
                trips = visit.interviews * (usual_trips or mean_interviews) / mean_interviews
            totals[visit.date] = visit.per_trip * float(trips)
    return totals


def ratio_of(totals: Mapping[date, Floats], sampled_share: float) -> Linear:
    """The ratio of the days' catches to their trips, with the error between days."""
    mean = mean_of(rows := list(totals.values()))
    ratio = mean[1:] / mean[0]
    if len(rows) == 1:
        return Linear(ratio)
    table = np.array(rows)
    deviations = (table[:, 1:] - ratio * table[:, :1]) / mean[0]
    return Linear(ratio, _between_days(totals, deviations, sampled_share))


def within_days(
    visits: Sequence[Visit],
    totals: Mapping[date, Floats],
    ratio: Floats,
    sampled_share: float,
    site_number: int,
) -> Errors:
    """The error in catch per trip that comes of interviewing only some of a day's trips."""
    all_trips = sum(row[0] for row in totals.values())
    # Many interviews on two similar days must not pass for many degrees of freedom.
    pooled = len(totals) > 1 and sampled_share <= 0.5
    pool_of_days = (_pool(totals), len(totals) - 1) if pooled else None
    rows, labels = [], []
    for visit in visits:
        if interviews := visit.interviews:
            unseen_share = 1 - interviews / visit.trips_landed if visit.trips_landed else 1.0
            # A lone interview has no spread of its own, so it is held against the month's mean.
            spread_kg = visit.spread_kg if interviews > 1 else visit.weighed_kg - ratio
            df = max(interviews - 1, 1)
            scale = math.sqrt(sampled_share * unseen_share / (interviews * df))
            rows.append(spread_kg * (scale * totals[visit.date][0] / all_trips))
            source = Origin.INTERVIEWS.label(site_number, visit.date.toordinal())
            labels.append((source, *(pool_of_days or (source, df))))
    return Errors(np.array(rows), np.array(labels, float))


def interviewed_catch_per_trip(visits: Sequence[Visit]) -> Linear | None:
    """The plain mean of the interviewed trips, with dates as clusters, where effort is unknown."""
    by_date: dict[date, Floats] = {}
    for visit in visits:
        if visit.interviews:
            row = np.append(visit.interviews, visit.weighed_kg)
            by_date[visit.date] = by_date.get(visit.date, 0.0) + row
    if not by_date:
        return None
    ratio = ratio_of(by_date, 0.0)
    return ratio if len(by_date) > 1 else ratio.with_errors(None)


def _between_days(days: Collection[date], deviations: Floats, sampled_share: float) -> Errors:
    pool, df = _pool(days), len(days) - 1
    labels = np.array([(Origin.DAY.label(day.toordinal()), pool, df) for day in days], float)
    return Errors(deviations * math.sqrt((1 - sampled_share) / (len(days) * df)), labels)


def _pool(days: Collection[date]) -> int:
    """Sites that were sampled on the same days of a month get the same label."""
    first = min(days)
    one_bit_a_day = sum({1 << (day.day - 1) for day in days})
    return Origin.DAYS_OF_MONTH.label(0, ((first.year * 12 + first.month) << 31) + one_bit_a_day)
