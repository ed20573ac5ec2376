"""Apply the checks to stored records, and flag or clear them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from datetime import date, timedelta
from types import SimpleNamespace
from typing import Any

from django.db import transaction
from django.db.models import Count, Q

from cedrs.common.names import name_key
from cedrs.common.queries import among, chunked
from cedrs.registry.models import Gear, Species
from cedrs.surveys import checks
from cedrs.surveys.flags import Judged, apply_doubts, in_one_message
from cedrs.surveys.models import (
    CURRENT,
    Catch,
    LandingDay,
    Length,
    LengthSample,
    Net,
    Source,
    State,
    Trip,
)
from cedrs.surveys.norms import STANDING, Norms, usual, usual_sample_range_cm

_FEWEST_DAYS_FOR_A_NORM = 8
_RECENT_LENGTH_ROWS = 20_000
_FISH = ("species_id", "length_cm", "count", "mesh_mm", "weight_g")
_MOST_FISH_REMEMBERED = 100_000


def screen_landing_days(ids: Collection[int]) -> None:
    """Check every count of these days' sites, since each new count changes what is usual."""
    interviews = Count("trips", filter=Q(trips__state__in=STANDING))
    sites: set[int] = set()
    for chunk in chunked(ids):
        sites.update(LandingDay.objects.filter(pk__in=chunk).values_list("site", flat=True))
    for site in sorted(sites):
        days = LandingDay.objects.filter(CURRENT, site=site).annotate(held=interviews)
        counts = [day.trips_landed for day in days if day.trips_landed]
        busy_day = usual(counts, 0.75, _FEWEST_DAYS_FOR_A_NORM)
        for day in days:
            doubts = checks.landing_day_doubts(day, interviews=day.held, busy_day=busy_day)
            apply_doubts(day, doubts)


@transaction.atomic
def screen_trips(
    ids: Collection[int], on_progress: Callable[[float], None] = lambda share: None
) -> None:
    """Check these trips with their parts, and earlier trips that stand out beside them.

    Without the second step, a slip among a reservoir's first few records would never be caught.
    """
    norms = Norms()
    _screen_trips(ids, norms, on_progress)
    _screen_trips(norms.outlying_trips() - set(ids), norms)


class Screening:
    """Lets trips that are stored one by one share the work of finding what is usual."""

    def __init__(self) -> None:
        # A tablet waits for this, and cannot wait for all the fish of a country to be read.
        self._norms = Norms(_RECENT_LENGTH_ROWS)
        self._reservoirs: set[int] = set()

    def check(self, trip_ids: Collection[int]) -> None:
        _screen_trips(trip_ids, self._norms)
        for chunk in chunked(trip_ids):
            trips = Trip.objects.filter(pk__in=chunk)
            self._reservoirs.update(trips.values_list("landing_day__site__reservoir", flat=True))

    def finish(self) -> None:
        """The new trips have changed the norms, so look again at what stands out near them."""
        near = Q(trip__landing_day__site__reservoir__in=self._reservoirs)
        norms = self._norms.renewed()
        for chunk in chunked(sorted(norms.outlying_trips(near))):
            with transaction.atomic():
                # Whoever holds a trip will check it, and waiting for them could be a deadlock.
                free = Trip.objects.filter(pk__in=chunk).select_for_update(skip_locked=True)
                _screen_trips(list(free.values_list("pk", flat=True)), norms)


def screen_repeats(day_ids: Collection[int], screening: Screening | None = None) -> None:
    """Check again the trips of these days whose craft is, or was, there twice."""
    for chunk in chunked(day_ids):
        asked = Trip.objects.filter(CURRENT, landing_day__in=chunk, repeat_trip=False)
        flagged = asked.filter(state=State.FLAGGED).values_list("pk", flat=True)
        if ids := {*flagged, *_repeating(asked)}:
            (screening or Screening()).check(ids)


def _repeating(trips: Iterable[Trip]) -> set[int]:
    """Those that claim to be their craft's first of the day, though another came before."""
    firsts = {trip.pk: trip.landing_day_id for trip in trips if trip.repeat_trip is False}
    same_days = Trip.objects.filter(
        landing_day__in=set(firsts.values()), state__in=STANDING
    ).exclude(Q(craft="") | Q(repeat_trip=True))
    seen: dict[tuple[int, str], int] = {}
    return {
        pk
        for pk, day, craft in same_days.order_by("pk").values_list("pk", "landing_day", "craft")
        if seen.setdefault((day, name_key(craft)), pk) != pk and pk in firsts
    }


def _screen_trips(
    ids: Collection[int], norms: Norms, on_progress: Callable[[float], None] = lambda share: None
) -> None:
    species, gears = (Species.objects.in_bulk(), Gear.objects.in_bulk()) if ids else ({}, {})
    done = 0
    judged: dict[tuple[Any, ...], str] = {}
    for chunk in chunked(sorted(ids)):
        # Locked, or a stale copy of a part could be saved over an edit that has just ended.
        locked = Trip.objects.filter(CURRENT, among("pk", chunk)).select_for_update()
        by_id = {trip.pk: trip for trip in locked.order_by("pk")}
        views = _trip_views(by_id.values(), gears)
        repeating = _repeating(by_id.values())
        theirs = among("trip", by_id)
        for net in (rows := Judged(Net, theirs, "mesh_mm")):
            rows.apply(net, checks.net_doubts(net))

        if len(judged) > _MOST_FISH_REMEMBERED:
            judged.clear()
        measured_kg = _screen_fish(views, species, norms, judged)

        for catch in (rows := Judged(Catch, theirs, "trip_id", "species_id", "weight_kg")):
            catch.trip, gear = views[catch.trip_id], by_id[catch.trip_id].gear_id
            doubts = checks.catch_doubts(
                catch,
                measured_kg=measured_kg[catch.trip_id].pop(catch.species_id, 0.0),
                good_catch_kg=norms.good_catch_kg(catch.trip.reservoir_id, gear),
            )
            rows.apply(catch, doubts)

        for pk, trip in by_id.items():
            uncaught = sorted(str(species[one]) for one in measured_kg[pk])
            doubts = checks.trip_doubts(
                views[pk], measured_but_not_caught=uncaught, craft_seen=pk in repeating
            )
            apply_doubts(trip, doubts)
        on_progress((done := done + len(chunk)) / len(ids))


def _screen_fish(
    trips: dict[int, Any],
    species: dict[int, Species],
    norms: Norms,
    judged: dict[tuple[Any, ...], str],
) -> dict[int, dict[int, float]]:
    """Return the least that the accepted fish weigh, by trip and species.

    Equal fish of any past day raise the same doubts, which ``judged`` keeps.
    """
    past, accepted = date.today() - timedelta(days=1), State.ACCEPTED.value
    days = {pk: max(trip.landing_day.date, past) for pk, trip in trips.items()}
    measured_kg: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    rows = Judged(Length, among("trip", trips), "trip_id", *_FISH)
    for pk, state, doubts, trip_id, kind, length_cm, count, mesh_mm, weight_g in rows.tuples():
        trip, alike = trips[trip_id], (days[trip_id], kind, length_cm, mesh_mm, weight_g)
        if (text := judged.get(alike)) is None:
            fish: Any = SimpleNamespace(
                trip=trip,
                species=species[kind],
                length_cm=length_cm,
                mesh_mm=mesh_mm,
                weight_g=weight_g,
            )
            found = checks.length_doubts(fish, usual_range_cm=norms.usual_range_cm(kind))
            text = judged[alike] = in_one_message(found)
        if text != doubts:
            state = rows.change(pk, text) or state
        if state == accepted and count:
            # An unweighed fish from a file counts for nothing: it may have been raised or pooled.
            if not weight_g and trip.by_hand:
                weight_g = norms.unweighed_g(trip.reservoir_id, kind, length_cm)
            measured_kg[trip_id][kind] += count * (weight_g or 0) / 1000
    return measured_kg


def _trip_views(trips: Collection[Trip], gears: dict[int, Gear]) -> dict[int, Any]:
    """What the checks ask of each trip, without the cost of following a model's relations."""
    day_rows = LandingDay.objects.filter(pk__in={trip.landing_day_id for trip in trips})
    days = {d.pk: d for d in day_rows.values_list("pk", "date", "site__reservoir", named=True)}
    sources = Source.objects.filter(pk__in={trip.source_id for trip in trips}, by_hand=True)
    by_hand = set(sources.values_list("pk", flat=True))
    return {
        trip.pk: SimpleNamespace(
            landing_day=days[trip.landing_day_id],
            reservoir_id=days[trip.landing_day_id].site__reservoir,
            gear=gears.get(trip.gear_id or 0),
            by_hand=trip.source_id in by_hand,
            crew=trip.crew,
            hours=trip.hours,
        )
        for trip in trips
    }


def screen_samples(species_ids: Collection[int]) -> None:
    """Check all length samples of these species, since new fish change what is usual."""
    for species in Species.objects.filter(pk__in=species_ids):
        usual_cm = usual_sample_range_cm(species.pk)
        samples = LengthSample.objects.filter(species=species)
        for reservoir in samples.values_list("reservoir", flat=True).distinct():
            stock = Q(species=species, reservoir=reservoir)
            for fish in (rows := Judged(LengthSample, stock, "date", "class_width_cm", *_FISH)):
                fish.species = species
                rows.apply(fish, checks.sample_doubts(fish, usual_range_cm=usual_cm))


def rescreen_for_new_limits(instance: Species | Gear) -> None:
    """A changed maximum applies to the records already stored."""
    flagged = Q(state=State.FLAGGED)
    trip_ids: Iterable[tuple[int]]
    if isinstance(instance, Species):
        over = Q(length_cm__gt=instance.max_length_cm or 0)
        trip_ids = Length.objects.filter(flagged | over, species=instance).values_list("trip")
        screen_samples([instance.pk])
    else:
        over = Q(weight_kg__gt=instance.max_catch_kg)
        trip_ids = Catch.objects.filter(flagged | over, trip__gear=instance).values_list("trip")
    screen_trips({trip_id for (trip_id,) in trip_ids})
