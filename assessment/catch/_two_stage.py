"""Two-stage sampling within a month: days first, then trips (Cochran 1977, chapter 11).

Catch is written as fishing days × trips per day × catch per trip. Where every sampled day has both
a count and interviews this equals N·D̄ with the textbook variance, and it still applies where some
days have only one of the two.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from assessment.catch._linear import Error, Errors, Linear, Vector


@dataclass(frozen=True, slots=True)
class Visit:
    """A site's day in array form: a row per interview; total kilograms, then each species."""

    site: str
    date: date
    trips_landed: int | None
    catches_kg: Vector

    @property
    def interviews(self) -> int:
        return len(self.catches_kg)


def trips_per_day(counts: Mapping[date, Vector], fishing_days: int) -> Linear:
    mean = np.mean(list(counts.values()), axis=0)
    deviations = {day: count - mean for day, count in counts.items()}
    return Linear(mean, _between_days(deviations, len(counts) / fishing_days))


def day_totals(visits: Sequence[Visit], usual_trips: float | None) -> dict[date, Vector]:
    """Trips, then raised catches, for each day whose catch is known.

    An uncounted day stands for the month's mean count. With no count at all, days weigh by their
    interviews, scaled to ``usual_trips`` so that months stay comparable.
    """
    interviewed = [visit for visit in visits if visit.interviews]
    counts = [visit.trips_landed for visit in visits if visit.trips_landed]
    totals = {}
    for visit in visits:
        if visit.trips_landed == 0:
            totals[visit.date] = np.zeros(1 + visit.catches_kg.shape[1])
        elif visit.interviews:
            if counts:
                trips = visit.trips_landed or sum(counts) / len(counts)
            else:
                mean_interviews = sum(v.interviews for v in interviewed) / len(interviewed)
                trips = visit.interviews * (usual_trips or mean_interviews) / mean_interviews
            totals[visit.date] = trips * np.append(1.0, visit.catches_kg.mean(axis=0))
    return totals


def catch_per_trip(
    visits: Sequence[Visit], totals: Mapping[date, Vector], fishing_days: int
) -> Linear:
    """The ratio of raised catch to trips, with the errors of both stages."""
    mean = np.mean(list(totals.values()), axis=0)
    ratio = mean[1:] / mean[0]
    sampled_share = len(totals) / fishing_days
    deviations = {day: (row[1:] - ratio * row[0]) / mean[0] for day, row in totals.items()}
    errors = _between_days(deviations, sampled_share)
    for visit in visits:
        if interviews := visit.interviews:
            unseen_share = 1 - interviews / visit.trips_landed if visit.trips_landed else 1.0
            # A lone interview has no spread of its own, so it is held against the month's mean.
            centre = visit.catches_kg.mean(axis=0) if interviews > 1 else ratio
            df = max(interviews - 1, 1)
            weight = totals[visit.date][0] / (mean[0] * len(totals))
            scale = weight * math.sqrt(sampled_share * unseen_share / (interviews * df))
            source = ("trips", visit.site, visit.date)
            rows = (visit.catches_kg - centre) * scale
            if len(totals) > 1 and sampled_share <= 0.5:
                # Many interviews on two similar days must not pass for many degrees of freedom.
                errors[source] = Error(rows, frozenset(totals), len(totals) - 1)
            else:
                errors[source] = Error(rows, source, df)
    return Linear(ratio, errors)


def interviewed_catch_per_trip(visits: Sequence[Visit]) -> Linear | None:
    """The plain mean of the interviewed trips, with dates as clusters, where effort is unknown."""
    by_date: dict[date, Vector] = {}
    for visit in visits:
        if visit.interviews:
            row = np.append(visit.interviews, visit.catches_kg.sum(axis=0))
            by_date[visit.date] = by_date.get(visit.date, 0.0) + row
    if not by_date:
        return None
    mean = np.mean(list(by_date.values()), axis=0)
    ratio = mean[1:] / mean[0]
    deviations = {day: (row[1:] - ratio * row[0]) / mean[0] for day, row in by_date.items()}
    return Linear(ratio, _between_days(deviations, 0.0), complete=len(by_date) > 1)


def _between_days(deviations: Mapping[date, Vector], sampled_share: float) -> Errors:
    days = len(deviations)
    if days < 2:
        return {}
    scale = math.sqrt((1 - sampled_share) / (days * (days - 1)))
    pool = frozenset(deviations)
    return {
        ("day", day): Error(np.atleast_2d(deviation * scale), pool, days - 1)
        for day, deviation in deviations.items()
    }
