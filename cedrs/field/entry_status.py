"""How entries stand on the server, as a device is told."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypedDict
from uuid import UUID

from django.db.models import Max, Q, QuerySet

from cedrs.accounts.models import User
from cedrs.field.conflicts import open_conflicts
from cedrs.field.contents import digest_of
from cedrs.field.models import Entry, Kind, Submission
from cedrs.field.shapes import ContentJson
from cedrs.field.sync import ReceiptJson
from cedrs.field.targets import SHARED_KINDS, Target, targets_of
from cedrs.surveys.models import LandingDay, State


class ConflictJson(TypedDict):
    id: int
    device: str
    recorded_by: str
    withdrawn: bool
    content: ContentJson


class _EntryFactsJson(TypedDict):
    id: str
    kind: str
    recorded_by: str
    version: str
    content: ContentJson | None
    state: str
    day_trips_landed: int | None
    note: str
    note_number: int
    conflicts: list[ConflictJson]


class EntryJson(_EntryFactsJson):
    """``etag`` is a digest of all the rest. ``EntrySerializer`` explains each key."""

    etag: str


class NewsJson(TypedDict):
    entries: list[EntryJson]
    missing: list[str]
    last_sequences: dict[str, int]


class SyncReplyJson(NewsJson):
    results: list[ReceiptJson]
    server_time: str


def visible_entries(user: User) -> QuerySet[Entry]:
    return Entry.objects.filter(reservoir__in=user.visible_reservoirs())


def news_for(*, user: User, device: str, sent: set[UUID], known: Mapping[UUID, str]) -> NewsJson:
    """What a device must learn, given what it has just ``sent`` and the etags that it knows."""
    # A note follows its enumerator to a new tablet, unless it is about one tablet's own tally.
    own = Q(recorded_by=user.username) & ~Q(kind=Kind.COUNT) | (Q(device=device) if device else Q())
    asked = sent | set(known)
    wanted = visible_entries(user).filter(Q(pk__in=asked) | (own & ~Q(note="")))
    news = {
        key: entry
        for entry in entries_json(wanted, user)
        if known.get(key := UUID(entry["id"])) != entry["etag"] and (key in asked or entry["note"])
    }
    held = Entry.objects.filter(pk__in=known).values_list("pk", flat=True)
    changed = news.keys() & known.keys()
    versions = Submission.objects.filter(entry__in=changed, device=device).values_list("entry")
    last = dict(versions.annotate(Max("sequence")))
    return {
        "entries": list(news.values()),
        "missing": sorted(map(str, set(known) - set(held))),
        "last_sequences": {str(key): last.get(key, 0) for key in changed},
    }


def entries_json(entries: Iterable[Entry], user: User) -> list[EntryJson]:
    """The JSON of those entries that the user may see."""
    listed = list(entries)
    visible = set(user.visible_reservoirs().values_list("pk", flat=True))
    conflicts = defaultdict(list)
    for conflict in open_conflicts(user).filter(entry__in=listed):
        conflicts[conflict.entry_id].append(_conflict_json(conflict))
    return [
        _entry_json(entry, target, conflicts[entry.pk])
        for entry, target in zip(listed, targets_of(listed), strict=True)
        if target.reservoir_id in visible
    ]


def _conflict_json(conflict: Submission) -> ConflictJson:
    return {
        "id": conflict.pk,
        "device": conflict.device,
        "recorded_by": conflict.recorded_by,
        "withdrawn": conflict.withdrawn,
        "content": conflict.content,
    }


def _entry_json(entry: Entry, target: Target, conflicts: list[ConflictJson]) -> EntryJson:
    taken_back = entry.kind in SHARED_KINDS and _last_word_was_withdrawal(entry) and not conflicts
    content, head = None if taken_back else target.content, target.head
    state = State.WITHDRAWN if content is None else head.state if head else State.ACCEPTED
    facts: _EntryFactsJson = {
        "id": str(entry.pk),
        "kind": entry.kind,
        "recorded_by": entry.recorded_by,
        "version": target.version,
        "content": content,
        "state": state,
        "day_trips_landed": head.trips_landed if isinstance(head, LandingDay) else None,
        "note": entry.note if state == State.RETURNED else "",
        "note_number": entry.note_number,
        "conflicts": conflicts,
    }
    return {**facts, "etag": digest_of(facts)[:12]}


def _last_word_was_withdrawal(entry: Entry) -> bool:
    return entry.content is None and entry.submissions.filter(fate=Submission.Fate.TAKEN).exists()
