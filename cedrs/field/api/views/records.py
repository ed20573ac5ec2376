"""Lists of the stored records and of what they refer to."""

from __future__ import annotations

from typing import Any

from django.db.models import QuerySet
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.access import user_of, user_who
from cedrs.field.api.filters import DAY_FILTERS, ENTRY_FILTERS, SITE_FILTERS, TRIP_FILTERS
from cedrs.field.api.serializers.records import (
    StoredCountSerializer,
    StoredFrameSerializer,
    StoredTripSerializer,
)
from cedrs.field.api.serializers.registry import GearSerializer, SiteSerializer, SpeciesSerializer
from cedrs.field.api.serializers.sync import EntrySerializer
from cedrs.field.entry_status import entries_json, visible_entries
from cedrs.field.models import Entry
from cedrs.field.storing import TRIP_PARTS
from cedrs.registry.models import Gear, Site, Species
from cedrs.surveys.models import FrameSurvey, LandingDay, State, Trip


class _Records(ListAPIView[Any]):
    day = ""
    filterset_class = DAY_FILTERS

    def get_queryset(self) -> QuerySet[Any]:
        mine = {f"{self.day}site__reservoir__in": user_of(self.request).visible_reservoirs()}
        return super().get_queryset().filter(**mine).exclude(state=State.WITHDRAWN).order_by("pk")


class Trips(_Records):
    """Interviews from every source. The ministry sees no `craft` or `reference`."""

    day = "landing_day__"
    filterset_class = TRIP_FILTERS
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


class Entries(ListAPIView[Entry]):
    """What devices have sent, with any conflicts and notes."""

    queryset = Entry.objects.none()
    serializer_class = EntrySerializer
    filterset_class = ENTRY_FILTERS

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        user = user_who("may_see_names", request)
        entries = self.filter_queryset(visible_entries(user).order_by("date", "pk"))
        return self.get_paginated_response(
            entries_json(self.paginate_queryset(entries) or [], user)
        )


class Sites(ListAPIView[Site]):
    queryset = Site.objects.none()
    serializer_class = SiteSerializer
    filterset_class = SITE_FILTERS

    def get_queryset(self) -> QuerySet[Site]:
        mine = user_of(self.request).visible_reservoirs()
        return Site.objects.filter(reservoir__in=mine).order_by("pk")


class SpeciesList(ListAPIView[Species]):
    queryset = Species.objects.all()
    serializer_class = SpeciesSerializer


class Gears(ListAPIView[Gear]):
    queryset = Gear.objects.all()
    serializer_class = GearSerializer
