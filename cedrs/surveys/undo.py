"""Take back all that one source did to the survey records."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from assessment.messages import Message
from cedrs.common.models import wording_fields
from cedrs.common.queries import chunked
from cedrs.surveys.bulk import defaults_of, revise
from cedrs.surveys.kinds import KINDS, PARTS
from cedrs.surveys.models import CURRENT, LandingDay, LengthSample, Source, State, Trip
from cedrs.surveys.screening import (
    screen_landing_days,
    screen_repeats,
    screen_samples,
    screen_trips,
)

_SAMPLE = ("reservoir", "date", "species")


def undo_source(source: Source, user: Any, reason: str) -> dict[str, Counter[str]]:
    """Count, by kind, the records that are withdrawn, restored or kept.

    A record points to the source that last changed it, and its history holds the ones before.
    """
    undoing = _Undoing(source, user, reason)
    touched_trips = _touched_trips(source)
    days: set[int] = set(_own(LandingDay, source).values_list("pk", flat=True))
    species = set(_own(LengthSample, source).values_list("species", flat=True).distinct())
    kept_trips: set[int] = set()
    for chunk in chunked(touched_trips):
        days.update(Trip.objects.filter(pk__in=chunk).values_list("landing_day", flat=True))
        kept_trips |= _changed_later(chunk, source)

    undoing.undo("trips", link="pk", kept=kept_trips)
    gone: set[int] = set()
    for chunk in chunked(touched_trips):
        for pk, day, state in Trip.objects.filter(pk__in=chunk).values_list(
            "pk", "landing_day", "state"
        ):
            days.add(day)
            if state == State.WITHDRAWN:
                gone.add(pk)
    for kind in PARTS:
        undoing.undo(kind, link="trip", kept=kept_trips, gone=gone)
    for kind in ("frames", "frame_nets", "landing_days"):
        undoing.undo(kind)
    undoing.undo("length_samples", kept=_in_later_samples(source))

    screen_trips(touched_trips - gone)
    screen_repeats(days)
    screen_landing_days(days)
    screen_samples(species)
    return undoing.counts


class _Undoing:
    def __init__(self, source: Source, user: Any, reason: str) -> None:
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
        self._source, self._user, self._reason = source, user, reason

    def undo(
        self, kind: str, link: str = "pk", kept: Collection[int] = (), gone: Collection[int] = ()
    ) -> None:
        """Leave records whose ``link`` is in ``kept``, and restore none whose link is ``gone``."""
        model: Any = KINDS[kind]
        counts, source = self.counts[kind], self._source
        history = model.history.filter(id=OuterRef("pk"))
        counts["kept"] += (
            _later(model, source).filter(Exists(history.filter(source=source))).count()
        )

        added, corrected = [], []
        own = _own(model, source).annotate(older=Exists(history.filter(source__lt=source.pk)))
        for pk, linked, state, older in own.values_list("pk", link, "state", "older").iterator():
            if linked in kept:
                counts["kept"] += older or state != State.WITHDRAWN
            elif older and linked not in gone:
                corrected.append(pk)
            elif state != State.WITHDRAWN:
                added.append(pk)
        # In this order, since a trip may have only one current catch of a species.
        if model is LandingDay:
            counts["withdrawn"] += self._withdraw_days(added)
        else:
            revise(model, added, {"state": State.WITHDRAWN}, self._user, self._reason)
            counts["withdrawn"] += len(added)
        for chunk in chunked(corrected):
            for withdrawn, change in self._restore(model, chunk):
                counts["withdrawn" if withdrawn else "restored"] += change

    def _withdraw_days(self, ids: list[int]) -> int:
        """A day loses its count, but stays for trips that others have added. Return the counts."""
        counted = 0
        uncounted = {"trips_landed": None, "no_fishing": "", "doubts": "", "ruled_on": False}
        for chunk in chunked(ids):
            days = LandingDay.objects.filter(pk__in=chunk).exclude(trips_landed=None, no_fishing="")
            with_count = set(days.values_list("pk", flat=True))
            used = _days_in_use(chunk)
            for pks, state in (
                (used & with_count, State.ACCEPTED),
                (set(chunk) - used, State.WITHDRAWN),
            ):
                revise(LandingDay, pks, uncounted | {"state": state}, self._user, self._reason)
            counted += len(with_count)
        return counted

    def _restore(self, model: Any, ids: list[int]) -> list[tuple[bool, int]]:
        """Go back to the version before the source's first."""
        fields = list(defaults_of(model))
        before: dict[int, dict[str, Any]] = {}
        reached = set()
        versions = model.history.filter(id__in=ids).order_by("history_id")
        for row in versions.values("id", *fields, *(f.attname for f in wording_fields(model))):
            if row["source_id"] == self._source.pk:
                reached.add(row["id"])
            elif row["id"] not in reached:
                before[row["id"]] = row
        for row in before.values():
            for field in wording_fields(model):
                row[field.of] = Message.from_stored(row[field.of], row[field.attname])
        for pk in _days_in_use(ids) if model is LandingDay else ():
            if before[pk]["state"] == State.WITHDRAWN:
                before[pk]["state"] = State.ACCEPTED
        alike: dict[tuple[tuple[str, Any], ...], list[int]] = defaultdict(list)
        for row in model.objects.filter(pk__in=before).values("id", *fields):
            old = before[row["id"]]
            alike[tuple((f, old[f]) for f in fields if old[f] != row[f])].append(row["id"])
        # Withdrawals first, for the same reason as in ``undo``.
        changes = sorted(alike, key=lambda change: ("state", State.WITHDRAWN) not in change)
        for change in changes:
            revise(model, alike[change], dict(change), self._user, self._reason)
        return [(("state", State.WITHDRAWN) in change, len(alike[change])) for change in changes]


def _own(model: Any, source: Source) -> QuerySet[Any]:
    return model.objects.filter(source=source)


def _later(model: Any, source: Source) -> QuerySet[Any]:
    """What later sources changed or withdrew, but not what they added and then took back."""
    existed = model.history.filter(id=OuterRef("pk"), source__lt=OuterRef("source"))
    return model.objects.filter(CURRENT | Exists(existed), source__gt=source.pk)


def _days_in_use(ids: list[int]) -> set[int]:
    trips = Trip.objects.filter(CURRENT, landing_day__in=ids)
    return set(trips.values_list("landing_day", flat=True))


def _touched_trips(source: Source) -> set[int]:
    ids = set(_own(Trip, source).values_list("pk", flat=True))
    for model in PARTS.values():
        ids.update(_own(model, source).values_list("trip", flat=True).distinct())
    return ids


def _changed_later(trip_ids: list[int], source: Source) -> set[int]:
    """A trip with only some of its parts would give a wrong catch, so these stay whole."""
    ids = set(_later(Trip, source).filter(pk__in=trip_ids).values_list("pk", flat=True))
    for model in PARTS.values():
        ids.update(_later(model, source).filter(trip__in=trip_ids).values_list("trip", flat=True))
    return ids


def _in_later_samples(source: Source) -> set[int]:
    samples = set(_later(LengthSample, source).values_list(*_SAMPLE).distinct())
    own = _own(LengthSample, source).values_list("pk", *_SAMPLE)
    return {row[0] for row in own.iterator() if row[1:] in samples}
