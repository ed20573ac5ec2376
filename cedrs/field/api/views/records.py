"""Lists of the stored records and of what they refer to."""

from __future__ import annotations

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.access import user_of, user_who
from cedrs.field.api.serializers import entries as entries_serializers
from cedrs.field.api.serializers.sync import EntrySerializer
from cedrs.field.entry_status import standings, visible_entries
from cedrs.field.models import Entry, Kind, Submission
from cedrs.field.storing import TRIP_PARTS, content_of
from cedrs.registry.models import Gear, Site, Species
from cedrs.surveys.groups import Head
from cedrs.surveys.models import FrameSurvey, LandingDay, State, Trip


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


class _Stored(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(State.choices, help_text="Only `accepted` is in the figures.")
    doubts = serializers.CharField()

    def to_representation(self, head: Head) -> dict[str, Any]:
        return {"id": head.pk, "state": head.state, "doubts": head.doubts, **content_of(head)}


class StoredCountSerializer(_Stored, entries_serializers.CountSerializer):
    pass


class StoredFrameSerializer(_Stored, entries_serializers.FrameSerializer):
    pass


class StoredTripSerializer(_Stored, entries_serializers.TripSerializer):
    reference = serializers.CharField(help_text="The id from a device, or the trip_id of a file.")
    doubted_parts = serializers.ListField(
        child=serializers.CharField(),
        help_text="Which of nets, catches and lengths hold a flagged or rejected row.",
    )

    def to_representation(self, head: Head) -> dict[str, Any]:
        assert isinstance(head, Trip)
        doubted = [
            name
            for name in TRIP_PARTS
            if {part.state for part in getattr(head, name).all()} & {State.FLAGGED, State.REJECTED}
        ]
        trip = super().to_representation(head) | {
            "reference": head.reference,
            "doubted_parts": doubted,
        }
        # Offices make trip ids from names too.
        unnamed = trip | {"craft": "", "reference": ""}
        return trip if user_of(self.context["request"]).may_see_names else unnamed


class _Records(ListAPIView[Any]):
    day = ""
    filterset_class: type

    def __init_subclass__(cls) -> None:
        state = filters.ChoiceFilter(choices=State.choices)
        cls.filterset_class = _filters(
            cls.__name__, cls.day, f"{cls.day}site__reservoir", state=state
        )

    def get_queryset(self) -> QuerySet[Any]:
        mine = {f"{self.day}site__reservoir__in": user_of(self.request).visible_reservoirs()}
        return super().get_queryset().filter(**mine).exclude(state=State.WITHDRAWN).order_by("pk")


class Trips(_Records):
    """Interviews from every source. The ministry sees no `craft` or `reference`."""

    day = "landing_day__"
    queryset = Trip.objects.select_related("landing_day").prefetch_related(*TRIP_PARTS)
    serializer_class = StoredTripSerializer


class LandingDays(_Records):
    """The count of each site and day."""

    queryset = LandingDay.objects.all()
    serializer_class = StoredCountSerializer


class Frames(_Records):
    """Frame surveys with their mesh counts."""

    queryset = FrameSurvey.objects.all()
    serializer_class = StoredFrameSerializer


def _in_conflict(entries: QuerySet[Entry], name: str, wanted: bool) -> QuerySet[Entry]:
    ids = Submission.objects.filter(fate=Submission.Fate.CONFLICT).values("entry")
    return entries.filter(pk__in=ids) if wanted else entries.exclude(pk__in=ids)


class Entries(ListAPIView[Entry]):
    """What devices have sent, with any conflicts and notes."""

    queryset = Entry.objects.none()
    serializer_class = EntrySerializer
    filterset_class = _filters(
        "Entries",
        "",
        "reservoir",
        id=filters.UUIDFilter(),
        kind=filters.ChoiceFilter(choices=Kind.choices),
        conflict=filters.BooleanFilter(method=_in_conflict),
    )

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        user = user_who("may_see_names", request)
        entries = self.filter_queryset(visible_entries(user).order_by("date", "pk"))
        return self.get_paginated_response(standings(self.paginate_queryset(entries) or [], user))


class SiteSerializer(serializers.ModelSerializer[Site]):
    class Meta:
        model = Site
        fields = ["id", "reservoir", "name", "opened_on", "closed_on"]


class Sites(ListAPIView[Site]):
    queryset = Site.objects.none()
    serializer_class = SiteSerializer
    filterset_class = type("Sites", (filters.FilterSet,), {"reservoir": _Id()})

    def get_queryset(self) -> QuerySet[Site]:
        mine = user_of(self.request).visible_reservoirs()
        return Site.objects.filter(reservoir__in=mine).order_by("pk")


class SpeciesSerializer(serializers.ModelSerializer[Species]):
    class Meta:
        model = Species
        fields = ["id", "code", "scientific_name", "common_name", "max_length_cm"]


class SpeciesList(ListAPIView[Species]):
    queryset = Species.objects.all()
    serializer_class = SpeciesSerializer


class GearSerializer(serializers.ModelSerializer[Gear]):
    class Meta:
        model = Gear
        fields = ["id", "name", "lets_large_fish_through", "max_catch_kg"]


class Gears(ListAPIView[Gear]):
    queryset = Gear.objects.all()
    serializer_class = GearSerializer
