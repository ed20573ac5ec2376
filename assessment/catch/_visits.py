"""Each site's day, with its interviews reduced to what the estimator needs of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from assessment._arrays import Floats
from assessment.catch._records import SampleDay
from assessment.months import Month


class Visit(NamedTuple):
    """Vectors of kilograms hold the total, then each species.

    ``per_trip`` is a 1 for the trip itself, then the mean catch. ``spread_kg`` is the root of the
    summed squares of the interviews about that mean.
    """

    site: str
    date: date
    month: Month
    trips_landed: int | None
    interviews: int
    weighed_kg: Floats
    per_trip: Floats
    spread_kg: Floats


def summarise(days: Sequence[tuple[Month, SampleDay]], species: Sequence[str]) -> list[Visit]:
    catches_kg = _catches([trip for _, day in days for trip in day.trips], species)
    interviews = np.array([len(day.trips) for _, day in days], int)
    day_of_trip = np.repeat(np.arange(len(days)), interviews)
    if not (valid := np.isfinite(catches_kg) & (catches_kg >= 0)).all():
        site, day = min((days[i][1].site, days[i][1].date) for i in day_of_trip[~valid.all(axis=1)])
        raise ValueError(f"{site}, {day}: every weight must be a number, 0 or more.")

    weighed_kg, squares = np.zeros((2, len(days), 1 + len(species)))
    np.add.at(weighed_kg, day_of_trip, catches_kg)
    mean_kg = weighed_kg / np.maximum(interviews, 1)[:, None]
    np.add.at(squares, day_of_trip, (catches_kg - mean_kg[day_of_trip]) ** 2)
    per_trip = np.column_stack((np.ones(len(days)), mean_kg))
    return [
        Visit(day.site, day.date, month, day.trips_landed, len(day.trips), *vectors)
        for (month, day), *vectors in zip(days, weighed_kg, per_trip, np.sqrt(squares), strict=True)
    ]


def _catches(trips: Sequence[Mapping[str, float]], species: Sequence[str]) -> Floats:
    columns = {key: column for column, key in enumerate(species, start=1)}
    # Species that only distant months have go to a spare last column.
    spare = 1 + len(species)
    catches_kg = np.zeros((len(trips), spare + 1))
    catches_kg[:, 0] = [sum(trip.values()) for trip in trips]
    catches_kg[
        np.repeat(np.arange(len(trips)), np.array([len(trip) for trip in trips], int)),
        np.array([columns.get(key, spare) for trip in trips for key in trip], int),
    ] = [kg for trip in trips for kg in trip.values()]
    return catches_kg[:, :spare]
