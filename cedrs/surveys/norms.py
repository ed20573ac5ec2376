"""What the stored records show to be usual."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.db.models import F, Q, QuerySet, Sum

from assessment.lengths import plausible_length_range
from cedrs.registry.models import StockParameters
from cedrs.surveys import checks
from cedrs.surveys.models import Catch, Length, LengthSample, State

_FEWEST_TRIPS_FOR_A_NORM = 40
STANDING = (State.ACCEPTED, State.FLAGGED, State.RETURNED)


class Norms:
    """Usual lengths by species and catches by reservoir, each worked out when first asked for."""

    def __init__(self, most_length_rows: int | None = None) -> None:
        self._most_length_rows = most_length_rows
        self._curves: dict[tuple[int, int], tuple[float, float] | None] = {}
        self._ranges_cm: dict[int, tuple[float, float]] = {}
        self._well_known: set[int] = set()
        self._good_catches_kg: dict[int, dict[int | None, float | None]] = {}

    def usual_range_cm(self, species: int) -> tuple[float, float]:
        if species not in self._ranges_cm:
            fish = self._fish(species)
            if self._most_length_rows:
                # Not a subquery, which PostgreSQL would join to a scan of all the country's fish.
                newest_first = fish.order_by("-pk").values_list("pk", flat=True)
                for last in newest_first[self._most_length_rows - 1 : self._most_length_rows]:
                    fish = fish.filter(pk__gte=last)
                    self._well_known.add(species)
            self._ranges_cm[species] = _range_cm(fish)
        return self._ranges_cm[species]

    def good_catch_kg(self, reservoir: int, gear: int | None) -> float | None:
        # By reservoir: asked for one gear, SQLite reads that gear's trips in the whole country.
        if reservoir not in self._good_catches_kg:
            by_gear = defaultdict(list)
            by_trip = self._catches(reservoir).values_list("trip", "trip__gear")
            for _, its_gear, kg in by_trip.annotate(Sum("weight_kg")):
                by_gear[its_gear].append(kg)
            self._good_catches_kg[reservoir] = {
                key: usual(kg, 0.95, _FEWEST_TRIPS_FOR_A_NORM) for key, kg in by_gear.items()
            }
        return self._good_catches_kg[reservoir].get(gear)

    def unweighed_g(self, reservoir: int, species: int, length_cm: float) -> float:
        key = (reservoir, species)
        if key not in self._curves:
            stock = StockParameters.objects.filter(reservoir=reservoir, species=species).first()
            self._curves[key] = stock.length_weight if stock else None
        return checks.lean_weight_g(length_cm, self._curves[key])

    def renewed(self) -> Norms:
        """The same norms, from the records as they are now."""
        norms = Norms(self._most_length_rows)
        # A day's fish cannot move a range that rests on the most rows that are read.
        norms._ranges_cm = {species: self._ranges_cm[species] for species in self._well_known}
        for species in self._ranges_cm:
            norms.usual_range_cm(species)
        for reservoir in self._good_catches_kg:
            norms.good_catch_kg(reservoir, None)
        return norms

    def outlying_trips(self, among: Q | None = None) -> set[int]:
        """Trips beyond a norm that was asked for, or flagged by it earlier."""
        flagged = Q(state=State.FLAGGED)
        unruled = Q(ruled_on=False) & (among or Q())
        found: set[int] = set()
        for species, (low_cm, high_cm) in self._ranges_cm.items():
            outside = ~Q(length_cm__range=(low_cm, min(high_cm, sys.float_info.max)))
            fish = self._fish(species)
            if among:
                # The sum hides the index of species, by which SQLite would read a country's fish.
                standing = Length.objects.filter(state__in=STANDING)
                fish = standing.alias(kind=F("species") + 0).filter(kind=species)
            found.update(fish.filter(unruled, outside | flagged).values_list("trip", flat=True))
        for reservoir, by_gear in self._good_catches_kg.items():
            if good_kg := {gear: kg for gear, kg in by_gear.items() if kg}:
                # A wide net: the check itself decides, with a higher limit than this.
                heavy = Q(weight_kg__gt=2 * min(good_kg.values()))
                catches = self._catches(reservoir).filter(unruled, heavy | flagged)
                found.update(
                    trip
                    for trip, gear, kg, state in catches.values_list(
                        "trip", "trip__gear", "weight_kg", "state"
                    )
                    if gear in good_kg and (kg > 2 * good_kg[gear] or state == State.FLAGGED)
                )
        return found

    @staticmethod
    def _fish(species: int) -> QuerySet[Length]:
        return Length.objects.filter(species=species, state__in=STANDING)

    @staticmethod
    def _catches(reservoir: int) -> QuerySet[Catch]:
        return Catch.objects.filter(
            state__in=STANDING, trip__landing_day__site__reservoir=reservoir
        )


def usual(values: Sequence[float], quantile: float, fewest: int) -> float | None:
    return float(np.quantile(values, quantile, method="lower")) if len(values) >= fewest else None


def usual_sample_range_cm(species: int) -> tuple[float, float]:
    samples = LengthSample.objects.filter(species=species, state__in=STANDING)
    return _range_cm(samples, Norms._fish(species))


def _range_cm(*fish: QuerySet[Any]) -> tuple[float, float]:
    by_length = [row for one in fish for row in one.values_list("length_cm").annotate(Sum("count"))]
    tallies = np.array(by_length).reshape(-1, 2)
    return plausible_length_range(tallies[:, 0], tallies[:, 1])
