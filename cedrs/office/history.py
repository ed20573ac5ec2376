"""Who changed what, when and why."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from assessment.messages import Message
from cedrs.common.models import reason_of, stored_message, wording_fields
from cedrs.office.field_labels import label_of
from cedrs.office.record_text import RecordText
from cedrs.registry.models import FishingDays, Reservoir, Site, WaterLevel
from cedrs.surveys.groups import Head, parts_of
from cedrs.surveys.models import State

_Namer = Callable[[Any], str]
"""Says which part of the whole a history row is of. For the whole itself it says nothing."""
_ONE_ACTION = timedelta(seconds=2)
_MOST_REGISTRY_CHANGES = 30
_UNSHOWN = {"id", "source", "ruled_on", "name_key", "from_tablets", "dispute", "reference"}


@dataclass
class Change:
    when: datetime
    who: str
    why: Message
    what: list[str]


def record_history(head: Head) -> list[Change]:
    """Newest first. A record that never changed has no history rows, only its source."""
    text = RecordText()
    changes: list[Change] = []
    for records in [type(head)._default_manager.filter(pk=head.pk), *parts_of(head)]:
        name = _unnamed if records.model is type(head) else lambda row: text.part(values_of(row))
        rows = records.model.history.filter(id__in=records.values("pk"))
        changes += _changes(rows, name, text)
        for record in records.exclude(pk__in=rows.values("id")).select_related("source__user"):
            source = record.source
            what = _added(name(record))
            changes.append(
                Change(source.created_at, _name(source.user), source.description_message, [what])
            )
    return _merged(changes)


def reservoir_history(reservoir: Reservoir) -> list[Change]:
    text = RecordText()
    changes = list(_changes(Reservoir.history.filter(id=reservoir.pk), _unnamed, text))
    namers: dict[Any, _Namer] = {
        Site: lambda row: _("site %(name)s") % {"name": row.name},
        FishingDays: lambda row: (
            _("%(days)s fishing days in %(month)s")
            % {"days": row.fishing_days, "month": f"{row.month:%Y-%m}"}
        ),
        WaterLevel: lambda row: _("the water level of %(date)s") % {"date": row.date},
    }
    for model, name in namers.items():
        changes += _changes(model.history.filter(reservoir=reservoir), name, text)
    return _merged(changes)[:_MOST_REGISTRY_CHANGES]


def _changes(rows: QuerySet[Any], name: _Namer, text: RecordText) -> Iterator[Change]:
    ordered = rows.select_related("history_user").order_by("id", "history_id")
    for _id, versions in groupby(ordered, attrgetter("id")):
        steps: list[Any] = [None, *versions]
        for old, new in pairwise(steps):
            if what := _difference(old, new, name, text):
                yield Change(new.history_date, _name(new.history_user), reason_of(new), [what])


def _difference(old: Any, new: Any, name: _Namer, text: RecordText) -> str:
    if old is None:
        return _added(name(new))
    if new.history_type == "-" or getattr(new, "state", None) == State.WITHDRAWN:
        return _("Withdrew %(row)s") % {"row": name(old) or _("the record")}
    before, after = values_of(old), values_of(new)
    for row, values in ((old, before), (new, after)):
        if "landing_day" in values and old.landing_day_id != new.landing_day_id:
            values["landing_day"] = f"{row.landing_day.site}, {row.landing_day.date}"
    steps = [
        f"{label_of(field)}: {text.value(field, before[field])} → {text.value(field, value)}"
        for field, value in after.items()
        if value != before[field] and field not in _UNSHOWN
    ]
    return "; ".join(steps) + (f" ({name(old)})" if name(old) else "") if steps else ""


def _unnamed(row: Any) -> str:
    return ""


def _added(row: str) -> str:
    return _("Added %(row)s") % {"row": row} if row else _("Recorded")


def values_of(row: Any) -> dict[str, Any]:
    """The fields of a record or its history row. A text and its wording give one ``Message``."""
    model: Any = getattr(row, "instance_type", type(row))
    values = {field.name: getattr(row, field.attname) for field in model._meta.concrete_fields}
    for wording in wording_fields(model):
        values[wording.of] = stored_message(values[wording.of], values.pop(wording.name))
    return values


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
