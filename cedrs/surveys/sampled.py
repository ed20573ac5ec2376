"""The landing days on which something was recorded."""

from __future__ import annotations

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from cedrs.surveys.models import LandingDay, State, Trip

__all__ = ["sampled_days"]


def sampled_days() -> QuerySet[LandingDay]:
    """Those up to today, the latest first. A day's row stays when its records move or go."""
    trips = Trip.objects.filter(landing_day=OuterRef("pk")).exclude(state=State.WITHDRAWN)
    # With Exists, PostgreSQL might read every trip for the sake of the few days without a count.
    days = LandingDay.objects.alias(a_trip=Subquery(trips.values("pk")[:1]))
    holding = Q(trips_landed__isnull=False) | ~Q(no_fishing="") | Q(a_trip__isnull=False)
    return days.filter(holding, date__lte=timezone.localdate()).order_by("-date")
