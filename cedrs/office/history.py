"""Who changed what, when and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cedrs.office.record_labels import Words, label_of
from cedrs.registry.models import FishingDays, Reservoir, Site, WaterLevel
from cedrs.surveys.groups import Head, parts_of
from cedrs.surveys.models import State

_ONE_ACTION = timedelta(seconds=2)
_MOST_REGISTRY_CHANGES = 30
_UNSHOWN = {
    *("id", "source", "ruled_on", "name_key", "from_tablets", "dispute", "reference"),
    *("doubts_wording", "dispute_wording"),
}


@dataclass
class Change:
    when: datetime
    who: str
    why: str
    what: list[str]


def record_history(head: Head) -> list[Change]:
    """Newest first. A record that never changed has no history rows, only its source."""
    words = Words()
    changes: list[Change] = []
    for records in [type(head)._default_manager.filter(pk=head.pk), *parts_of(head)]:
        is_head = records.model is type(head)
        rows = records.model.history.filter(id__in=records.values("pk"))
        changes += _changes(
            rows, lambda row, is_head=is_head: "" if is_head else words.part(values_of(row)), words
        )
        for record in records.exclude(pk__in=rows.values("id")).select_related("source__user"):
            source = record.source
            what = _added("" if is_head else words.part(values_of(record)))
            changes.append(
                Change(source.created_at, _name(source.user), source.description, [what])
            )
    return _merged(changes)


def reservoir_history(reservoir: Reservoir) -> list[Change]:
    words = Words()
    changes = list(_changes(Reservoir.history.filter(id=reservoir.pk), lambda row: "", words))
    namers: dict[Any, Any] = {
        Site: lambda row: _("site %(name)s") % {"name": row.name},
        FishingDays: lambda row: (
            _("%(days)s fishing days in %(month)s")
            % {"days": row.fishing_days, "month": f"{row.month:%Y-%m}"}
        ),
        WaterLevel: lambda row: _("the water level of %(date)s") % {"date": row.date},
    }
    for model, name in namers.items():
        changes += _changes(model.history.filter(reservoir=reservoir), name, words)
    return _merged(changes)[:_MOST_REGISTRY_CHANGES]


def _changes(rows: QuerySet[Any], name: Any, words: Words) -> Iterator[Change]:
    ordered = rows.select_related("history_user").order_by("id", "history_id")
    for _id, versions in groupby(ordered, attrgetter("id")):
        steps: list[Any] = [None, *versions]
        for old, new in pairwise(steps):
            if what := _difference(old, new, name, words):
                why = new.history_change_reason or ""
                yield Change(new.history_date, _name(new.history_user), why, [what])


def _difference(old: Any, new: Any, name: Any, words: Words) -> str:
    if old is None:
        return _added(name(new))
    if new.history_type == "-" or getattr(new, "state", None) == State.WITHDRAWN:
        return _("Withdrew %(row)s") % {"row": name(old) or _("the record")}
    before, after = values_of(old), values_of(new)
    for row, values in ((old, before), (new, after)):
        if "landing_day" in values and old.landing_day_id != new.landing_day_id:
            values["landing_day"] = f"{row.landing_day.site}, {row.landing_day.date}"
    steps = [
        f"{label_of(field)}: {words.value(field, before[field])} → {words.value(field, value)}"
        for field, value in after.items()
        if value != before[field] and field not in _UNSHOWN
    ]
    return "; ".join(steps) + (f" ({name(old)})" if name(old) else "") if steps else ""


def _added(row: str) -> str:
    return _("Added %(row)s") % {"row": row} if row else _("Recorded")


def values_of(row: Any) -> dict[str, Any]:
    fields = getattr(row, "instance_type", type(row))._meta.concrete_fields
    return {field.name: getattr(row, field.attname) for field in fields}


def _merged(changes: Iterable[Change]) -> list[Change]:
    merged: list[Change] = []
    for change in sorted(changes, key=attrgetter("when")):
        last = merged[-1] if merged else None
        if (
            last
            and (last.who, last.why) == (change.who, change.why)
            and change.when - last.when < _ONE_ACTION
        ):
            last.what += change.what
        else:
            merged.append(change)
    return merged[::-1]


def _name(user: Any) -> str:
    return user.username if user else "–"
