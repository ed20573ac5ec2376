"""The faults for which a batch is refused."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat

from assessment.messages import Message, phrase
from cedrs.common.models import value_problems
from cedrs.common.problems import Problem
from cedrs.common.queries import chunked
from cedrs.surveys.batch import Batch, Draft, repeated_drafts
from cedrs.surveys.kinds import DAY, KINDS, MESH, PARTS, REFERENCE
from cedrs.surveys.merges import stored_by_key
from cedrs.surveys.models import (
    LandingDay,
    State,
    Trip,
)


def stored_trips(batch: Batch) -> dict[str, Trip]:
    """Those that the batch names, locked."""
    named = {d.values["reference"] for kind in ("trips", *PARTS) for d in getattr(batch, kind)}
    return {key[0]: trip for key, trip in stored_by_key(Trip, zip(named), REFERENCE).items()}


def problems_of(batch: Batch, trips: Mapping[str, Trip], *, move_trips: bool) -> list[Problem]:
    current = {name: trip for name, trip in trips.items() if trip.state != State.WITHDRAWN}
    problems = [*_impossible_values(batch), *_repeats(batch), *_orphans(batch, current)]
    return problems if move_trips else [*problems, *_moved_trips(batch.trips, current)]


def _impossible_values(batch: Batch) -> Iterator[Problem]:
    for kind, model in KINDS.items():
        drafts = getattr(batch, kind)
        unchecked = {"review", *(REFERENCE if kind in PARTS else DAY)}
        rows = [draft.values for draft in drafts]
        for field in sorted(set().union(*rows) - unchecked):
            faults = {
                value: message
                for value in set(map(dict.get, rows, repeat(field)))
                for _, message in value_problems(model, {field: value})
            }
            for draft in drafts if faults else ():
                if message := faults.get(draft.values.get(field), ""):
                    yield Problem(
                        draft.place, "trip_id" if field == "reference" else field, message
                    )


def _repeats(batch: Batch) -> Iterator[Problem]:
    yield from repeated_drafts(batch.frames, DAY, "site and date")
    yield from repeated_drafts(batch.frame_nets, MESH, "site, date and mesh")
    yield from repeated_drafts(batch.landing_days, DAY, "site and date")
    yield from repeated_drafts(batch.trips, REFERENCE, "trip_id")
    yield from repeated_drafts(batch.catches, ("reference", "species_id"), "trip and species")


def _orphans(batch: Batch, stored: Mapping[str, Trip]) -> Iterator[Problem]:
    known = {*stored, *(draft.values["reference"] for draft in batch.trips)}
    for kind in PARTS:
        for draft in getattr(batch, kind):
            if (reference := draft.values["reference"]) not in known:
                cause = Message("unknown_trip", 'There is no trip "%(trip)s".', trip=reference)
                remedy = phrase("Correct it, or add it to the trips.")
                yield Problem(draft.place, "trip_id", cause.with_remedy(remedy))


def _moved_trips(drafts: Sequence[Draft], stored: Mapping[str, Trip]) -> Iterator[Problem]:
    days: dict[int, LandingDay] = {}
    for chunk in chunked({trip.landing_day_id for trip in stored.values()}):
        days |= LandingDay.objects.select_related("site__reservoir").in_bulk(chunk)
    for draft in drafts:
        if trip := stored.get(draft.values["reference"]):
            day = days[trip.landing_day_id]
            if (day.site_id, day.date) != draft.key(DAY):
                yield Problem(draft.place, "trip_id", _about_moving(trip, day))


def _about_moving(trip: Trip, day: LandingDay) -> Message:
    """The remedy holds only the part that needs the command line, for other doors to replace."""
    return Message(
        "trip_moved",
        '"%(trip)s" already names a trip at %(reservoir)s, %(site)s on %(date)s. '
        "Give a new trip an id of its own.",
        trip=trip.reference,
        reservoir=day.site.reservoir,
        site=day.site,
        date=day.date,
    ).with_remedy(
        phrase("If this corrects the place or date of that trip, import with --move-trips.")
    )
