"""Apply the checks to stored records, and flag or clear them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import islice
from typing import TypeVar

import numpy as np
from django.db.models import Count, Q, Sum

from assessment.lengths import plausible_length_range
from cedrs.registry.models import Gear, Species
from cedrs.surveys import checks
from cedrs.surveys.models import Catch, LandingDay, Length, Net, Record, State, Trip

_T = TypeVar("_T")
_CHUNK = 900
_FEWEST_TRIPS_FOR_A_NORM = 40
_STANDING = (State.ACCEPTED, State.FLAGGED)
CURRENT = ~Q(state=State.WITHDRAWN)


def chunked(items: Iterable[_T]) -> Iterator[list[_T]]:
    """Lists short enough for any database's limit on query parameters."""
    iterator = iter(items)
    while chunk := list(islice(iterator, _CHUNK)):
        yield chunk


def apply_doubts(record: Record, doubts: Iterable[str]) -> None:
    text = " ".join(doubts)
    if text != record.doubts and not record.ruled_on:
        record.doubts, record.state = text, State.FLAGGED if text else State.ACCEPTED
        record.save_as(None, "Flagged by the checks" if text else "Cleared by the checks")


def screen_landing_days(ids: Collection[int]) -> None:
    interviews = Count("trips", filter=Q(trips__state__in=_STANDING))
    for chunk in chunked(ids):
        for day in LandingDay.objects.filter(CURRENT, pk__in=chunk).annotate(held=interviews):
            apply_doubts(day, checks.landing_day_doubts(day, interviews=day.held))


def screen_trips(ids: Collection[int]) -> None:
    """Check these trips with their nets, catches and lengths."""
    species = Species.objects.in_bulk()
    usual_range_cm, good_catch_kg = cache(_usual_range_cm), cache(_good_catch_kg)
    for chunk in chunked(sorted(ids)):
        trips = Trip.objects.filter(CURRENT).select_related("landing_day__site", "gear")
        by_id = trips.in_bulk(chunk)
        for net in Net.objects.filter(CURRENT, trip__in=by_id):
            apply_doubts(net, checks.net_doubts(net))

        measured_kg: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for fish in Length.objects.filter(CURRENT, trip__in=by_id):
            fish.trip, fish.species = by_id[fish.trip_id], species[fish.species_id]
            usual = usual_range_cm(fish.species_id)
            apply_doubts(fish, checks.length_doubts(fish, usual_range_cm=usual))
            if fish.state == State.ACCEPTED and fish.count:
                measured_kg[fish.trip_id][fish.species_id] += (
                    fish.count * (fish.weight_g or 0) / 1e3
                )

        for catch in Catch.objects.filter(CURRENT, trip__in=by_id):
            trip = catch.trip = by_id[catch.trip_id]
            doubts = checks.catch_doubts(
                catch,
                measured_kg=measured_kg[trip.pk].pop(catch.species_id, 0.0),
                good_catch_kg=good_catch_kg(trip.landing_day.site.reservoir_id, trip.gear_id),
            )
            apply_doubts(catch, doubts)

        for trip in by_id.values():
            uncaught = sorted(str(species[pk]) for pk in measured_kg[trip.pk])
            apply_doubts(trip, checks.trip_doubts(trip, measured_but_not_caught=uncaught))


def rescreen_for_new_limits(instance: Species | Gear) -> None:
    """A changed maximum applies to the records already stored."""
    flagged = Q(state=State.FLAGGED)
    trip_ids: Iterable[tuple[int]]
    if isinstance(instance, Species):
        over = Q(length_cm__gt=instance.max_length_cm or 0)
        trip_ids = Length.objects.filter(flagged | over, species=instance).values_list("trip")
    else:
        over = Q(weight_kg__gt=instance.max_catch_kg)
        trip_ids = Catch.objects.filter(flagged | over, trip__gear=instance).values_list("trip")
    screen_trips({trip_id for (trip_id,) in trip_ids})


def _usual_range_cm(species_id: int) -> tuple[float, float]:
    fish = Length.objects.filter(species=species_id, state__in=_STANDING)
    tallies = np.array(fish.values_list("length_cm").annotate(Sum("count"))).reshape(-1, 2)
    return plausible_length_range(tallies[:, 0], tallies[:, 1])


def _good_catch_kg(reservoir_id: int, gear_id: int | None) -> float | None:
    catches = Catch.objects.filter(
        state__in=_STANDING, trip__landing_day__site__reservoir=reservoir_id, trip__gear=gear_id
    )
    weights_kg = [kg for _, kg in catches.values_list("trip").annotate(Sum("weight_kg"))]
    enough = len(weights_kg) >= _FEWEST_TRIPS_FOR_A_NORM
    return float(np.quantile(weights_kg, 0.95, method="lower")) if enough else None
