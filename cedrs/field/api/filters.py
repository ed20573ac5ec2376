"""The query parameters by which the API's lists are narrowed."""

from __future__ import annotations

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import QuerySet

from cedrs.field.models import Entry, Kind, Submission
from cedrs.surveys.models import State


class _Id(filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=2**53, **options)


def _filters(name: str, day: str, reservoir: str, **more: Any) -> type:
    """``day`` and ``reservoir`` are the paths from a record to those."""
    declared = {
        "reservoir": _Id(reservoir),
        "site": _Id(f"{day}site"),
        "from": filters.DateFilter(f"{day}date", "gte", input_formats=["%Y-%m-%d"]),
        "to": filters.DateFilter(f"{day}date", "lte", input_formats=["%Y-%m-%d"]),
    }
    return type(name, (filters.FilterSet,), declared | more)


def _in_conflict(entries: QuerySet[Entry], name: str, wanted: bool) -> QuerySet[Entry]:
    ids = Submission.objects.filter(fate=Submission.Fate.CONFLICT).values("entry")
    return entries.filter(pk__in=ids) if wanted else entries.exclude(pk__in=ids)


def _record_filters(name: str, day: str) -> type:
    state = filters.ChoiceFilter(choices=State.choices)
    return _filters(name, day, f"{day}site__reservoir", state=state)


TRIP_FILTERS = _record_filters("Trips", "landing_day__")
DAY_FILTERS = _record_filters("Days", "")
ENTRY_FILTERS = _filters(
    "Entries",
    "",
    "reservoir",
    id=filters.UUIDFilter(),
    kind=filters.ChoiceFilter(choices=Kind.choices),
    conflict=filters.BooleanFilter(method=_in_conflict),
)
SITE_FILTERS = type("Sites", (filters.FilterSet,), {"reservoir": _Id()})
