"""How entries stand on the server, as a device is told."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

from django.db.models import Max, Q, QuerySet

from cedrs.accounts.models import User
from cedrs.field.conflicts import open_conflicts
from cedrs.field.contents import digest_of
from cedrs.field.models import Entry, Kind, Submission
from cedrs.field.targets import SHARED_KINDS, Target, targets_of
from cedrs.surveys.models import LandingDay, State


def visible_entries(user: User) -> QuerySet[Entry]:
    return Entry.objects.filter(reservoir__in=user.visible_reservoirs())


def news_for(
    *, user: User, device: str, sent: set[UUID], known: Mapping[UUID, str]
) -> dict[str, Any]:
    """What a device must learn, given what it has just ``sent`` and the etags that it knows."""
    # A note follows its enumerator to a new tablet, unless it is about one tablet's own tally.
    own = Q(recorded_by=user.username) & ~Q(kind=Kind.COUNT) | (Q(device=device) if device else Q())
    asked = sent | set(known)
    wanted = visible_entries(user).filter(Q(pk__in=asked) | (own & ~Q(note="")))
    news = {
        key: entry
        for entry in standings(wanted, user)
        if known.get(key := UUID(entry["id"])) != entry["etag"] and (key in asked or entry["note"])
    }
    held = Entry.objects.filter(pk__in=known).values_list("pk", flat=True)
    changed = news.keys() & known.keys()
    versions = Submission.objects.filter(entry__in=changed, device=device).values_list("entry")
    last = dict(versions.annotate(Max("sequence")))
    return {
        "entries": list(news.values()),
        "missing": sorted(set(known) - set(held)),
        "last_sequences": {str(key): last.get(key, 0) for key in changed},
    }


def standings(entries: Iterable[Entry], user: User) -> list[dict[str, Any]]:
    """The JSON of those entries that the user may see."""
    listed = list(entries)
    visible = set(user.visible_reservoirs().values_list("pk", flat=True))
    conflicts = defaultdict(list)
    for conflict in open_conflicts(user).filter(entry__in=listed):
        fields = ("id", "device", "recorded_by", "withdrawn", "content")
        conflicts[conflict.entry_id].append({name: getattr(conflict, name) for name in fields})
    return [
        _standing(entry, target, conflicts[entry.pk])
        for entry, target in zip(listed, targets_of(listed), strict=True)
        if target.reservoir_id in visible
    ]


def _standing(entry: Entry, target: Target, conflicts: list[dict[str, Any]]) -> dict[str, Any]:
    taken_back = entry.kind in SHARED_KINDS and _last_word_was_withdrawal(entry) and not conflicts
    content, head = None if taken_back else target.content, target.head
    state = State.WITHDRAWN if content is None else head.state if head else State.ACCEPTED
    standing = {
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
    return standing | {"etag": digest_of(standing)[:12]}


def _last_word_was_withdrawal(entry: Entry) -> bool:
    return entry.content is None and entry.submissions.filter(fate=Submission.Fate.TAKEN).exists()
