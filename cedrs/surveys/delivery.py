"""Write the batches of one source, and then check what they changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from typing import Any, TypeVar

from assessment.messages import Message, phrase
from assessment.results import Notice
from cedrs.common.queries import chunked
from cedrs.surveys import checks
from cedrs.surveys.batch import Batch, Draft, Outcome, Tally
from cedrs.surveys.bulk import refresh_statistics
from cedrs.surveys.flags import apply_doubts
from cedrs.surveys.kinds import DAY, KINDS, MESH, PARTS, REFERENCE
from cedrs.surveys.merges import (
    merge_by_key,
    replace_parts,
    replace_samples,
    stored_by_key,
    withdraw,
    withdraw_many,
)
from cedrs.surveys.models import CURRENT, FrameNet, FrameSurvey, LandingDay, Source, Trip
from cedrs.surveys.replaced_records import entered_by_hand, flag_replaced
from cedrs.surveys.screening import (
    Screening,
    screen_landing_days,
    screen_repeats,
    screen_samples,
    screen_trips,
)

_Head = TypeVar("_Head", Trip, FrameSurvey)
_FIRST_LARGE_LOAD = 10_000


class Delivery:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._outcome = Outcome()
        self._tallies = self._outcome.tallies
        self._by_hand = {} if source.by_hand else entered_by_hand()
        self._changed: dict[Any, set[int]] = defaultdict(set)
        self._days_of_trips: set[int] = set()
        self._sampled_species: set[int] = set()
        self._counted: set[tuple[int, date]] = set()
        self._moves: dict[int, int | None] = {}
        self._keeping: dict[str, list[str]] = defaultdict(list)
        self._large_load = _FIRST_LARGE_LOAD

    def store(self, batch: Batch, stored_trips: dict[str, Trip]) -> None:
        source, tallies = self._source, self._tallies
        self._store_frames(batch)
        days = merge_by_key(LandingDay, batch.landing_days, DAY, source, tallies["landing_days"])
        self._changed[LandingDay] |= {day.pk for day in days}
        self._counted |= {draft.key(DAY) for draft in batch.landing_days}
        self._withdraw_trips(batch.withdrawn_trips)
        self._store_trips(batch, stored_trips)
        if samples := [draft.values for draft in batch.length_samples]:
            self._sampled_species |= replace_samples(samples, source, tallies["length_samples"])
        if (added := sum(tally.added for tally in tallies.values())) >= self._large_load:
            refresh_statistics(KINDS.values())
            self._large_load = 3 * added

    def finish(self, screening: Screening | None, on_checking: Callable[[float], None]) -> Outcome:
        warnings = self._outcome.warnings
        warnings += [_about_kept_parts(kind, kept) for kind, kept in self._keeping.items() if kept]
        warnings += self._follow_moved_trips()
        if screening:
            screening.check(self._changed[Trip])
        else:
            screen_trips(self._changed[Trip], on_checking)
        screen_repeats(self._days_of_trips, screening)
        screen_landing_days(self._changed[LandingDay] | self._days_of_trips)
        screen_samples(self._sampled_species)
        warnings += flag_replaced(self._by_hand, self._changed, self._source)
        return self._outcome

    def _store_trips(self, batch: Batch, trips: dict[str, Trip]) -> None:
        drafts = self._on_landing_days(batch.trips)
        changed = merge_by_key(Trip, drafts, REFERENCE, self._source, self._tallies["trips"])
        for trip in changed:
            if former := trips.get(trip.reference):
                self._moves[former.landing_day_id] = trip.landing_day_id
                self._days_of_trips.add(former.landing_day_id)
            trips[trip.reference] = trip
        ids = {reference: trip.pk for reference, trip in trips.items()}
        whole = {ids[draft.values["reference"]] for draft in batch.trips}
        changed_ids = {trip.pk for trip in changed}
        for kind, model in PARTS.items():
            in_full = {ids[reference] for reference in batch.listed_in_full.get(kind, ())}
            complete = whole if batch.complete else in_full
            rows = [draft.values.copy() for draft in getattr(batch, kind)]
            for row in rows:
                row["trip_id"] = ids[row.pop("reference")]
            if rows or complete or kind in batch.kinds_given:
                tally = self._tallies[kind]
                replaced = replace_parts(model, rows, whole, complete, self._source, tally)
                changed_ids |= replaced.changed
                self._keeping[kind] += (name for name, pk in ids.items() if pk in replaced.keeping)
        if batch.complete:
            changed += self._correct_with_parts([t for t in trips.values() if t.pk in changed_ids])
        self._changed[Trip] |= changed_ids
        self._days_of_trips |= {trip.landing_day_id for trip in changed}

    def _withdraw_trips(self, references: Collection[str]) -> None:
        for chunk in chunked(references):
            trips = Trip.objects.filter(CURRENT, reference__in=chunk)
            days = dict(trips.values_list("pk", "landing_day"))
            for kind, model in PARTS.items():
                parts = model._default_manager.filter(CURRENT, **{"trip__in": days})
                withdraw_many(model, ids := list(parts.values_list("pk", flat=True)), self._source)
                self._tallies[kind].withdrawn += len(ids)
            withdraw_many(Trip, days, self._source)
            self._tallies["trips"].withdrawn += len(days)
            self._days_of_trips.update(days.values())
            self._moves |= dict.fromkeys(days.values())

    def _correct_with_parts(self, heads: Sequence[_Head]) -> list[_Head]:
        """Count a change of parts as a correction of their trip or survey, where that matters.

        It ends a ruling on the record, and notes whether a file or a person changed it last.
        """
        by_hand = self._source.by_hand
        stale = [head for head in heads if head.ruled_on or head.source.by_hand != by_hand]
        for head in stale:
            head._correct({}, self._source)
        return stale

    def _store_frames(self, batch: Batch) -> None:
        source, tallies = self._source, self._tallies
        days = [draft.key(DAY) for draft in batch.frames]
        # Mesh counts that were imported before their survey are not the sender's to withdraw.
        known = stored_by_key(FrameSurvey, days, DAY) if batch.complete else {}
        frames = merge_by_key(FrameSurvey, batch.frames, DAY, source, tallies["frames"])
        nets = merge_by_key(FrameNet, batch.frame_nets, MESH, source, tallies["frame_nets"])
        for net in nets:
            apply_doubts(net, checks.net_doubts(net))
        listed = {draft.key(MESH) for draft in batch.frame_nets}
        for key in (key for key in days if key in known):
            day = dict(zip(DAY, key, strict=True))
            for net in FrameNet.objects.filter(CURRENT, **day):
                if (net.site_id, net.date, net.mesh_mm) not in listed:
                    withdraw(net, source)
                    tallies["frame_nets"].withdrawn += 1
                    nets.append(net)
            if any((net.site_id, net.date) == key for net in nets):
                frames += self._correct_with_parts([FrameSurvey.objects.get(**day)])
        for frame in frames:
            apply_doubts(frame, checks.frame_doubts(frame))
        self._changed[FrameSurvey] |= {frame.pk for frame in frames}

    def _on_landing_days(self, trips: Sequence[Draft]) -> list[Draft]:
        """Put each trip on its landing day, which is made without a count if it is new."""
        keys = [draft.key(DAY) for draft in trips]
        bare = [Draft(trips[0].place, dict(zip(DAY, k, strict=True))) for k in dict.fromkeys(keys)]
        merge_by_key(LandingDay, bare, DAY, self._source, Tally())
        days = stored_by_key(LandingDay, keys, DAY)
        placed = []
        for key, (place, values) in zip(keys, trips, strict=True):
            own = {field: value for field, value in values.items() if field not in DAY}
            placed.append(Draft(place, own | {"landing_day_id": days[key].pk}))
        return placed

    def _follow_moved_trips(self) -> Iterator[Notice]:
        """A count left behind by all its trips would be a second day's effort."""
        for chunk in chunked(self._moves):
            trips = Trip.objects.filter(CURRENT, landing_day__in=chunk)
            emptied = set(chunk) - set(trips.values_list("landing_day", flat=True))
            for day in LandingDay.objects.filter(pk__in=emptied, trips_landed__isnull=False):
                if (day.site_id, day.date) in self._counted:
                    continue
                if self._is_counted_elsewhere(day):
                    day.trips_landed, day.source = None, self._source
                    day.save_as(self._source.user, self._source.description_message)
                    yield _about_moved_count(day)
                else:
                    yield _about_count_left_behind(day)

    def _is_counted_elsewhere(self, day: LandingDay) -> bool:
        if (new_day := self._moves[day.pk]) is None:
            # The trips were withdrawn for a corrected sheet, which brings its own counts.
            return bool(self._counted) and not day.source.by_hand
        return LandingDay.objects.values_list(*DAY).get(pk=new_day) in self._counted


def _about_moved_count(day: LandingDay) -> Notice:
    message = phrase(
        "Count of trips at %(site)s, %(date)s: withdrawn, since its trips have moved.",
        site=day.site,
        date=day.date,
    )
    return Notice("count_moved", message)


def _about_count_left_behind(day: LandingDay) -> Notice:
    cause = Message(
        "count_left_behind",
        "Count of trips at %(site)s, %(date)s: it stays, though its trips have moved.",
        site=day.site,
        date=day.date,
    )
    return Notice(cause.code, cause.with_remedy(phrase("See `cedrs review --date`.")))


def _about_kept_parts(table: str, references: list[str]) -> Notice:
    cause = phrase(
        "Trips that keep stored %(table)s which this import does not list: %(trips)s, "
        'such as "%(example)s".',
        table=table,
        trips=f"{len(references):,}",
        example=min(references),
    )
    remedy = phrase(
        "If the import was meant to replace those, as when a species is corrected, import the "
        "trips together with all their %(table)s. A catch of nothing then needs a row with "
        "weight 0.",
        table=table,
    )
    return Notice("parts_kept", cause.with_remedy(remedy))
