"""A trip, a count or a frame survey with its parts: what one person recorded in one go."""

from __future__ import annotations

from datetime import date
from typing import Any

from django.db.models import QuerySet

from cedrs.registry.models import Site
from cedrs.surveys.models import FrameNet, FrameSurvey, LandingDay, Trip

__all__ = ["Head", "nets_of", "parts_of", "site_and_date"]

Head = Trip | LandingDay | FrameSurvey


def parts_of(head: Head) -> list[QuerySet[Any]]:
    """One query for each kind of part, withdrawn ones included."""
    if isinstance(head, Trip):
        with_species = (
            head.catches.select_related("species"),
            head.lengths.select_related("species"),
        )
        return [head.nets.all(), *with_species]
    if isinstance(head, FrameSurvey):
        return [FrameNet.objects.filter(site=head.site_id, date=head.date)]
    return []


def nets_of(frame: FrameSurvey) -> list[FrameNet]:
    """Withdrawn ones included. Prefetch ``site__frame_nets`` to read those of many surveys."""
    return [net for net in frame.site.frame_nets.all() if net.date == frame.date]


def site_and_date(head: Head) -> tuple[Site, date]:
    day = head.landing_day if isinstance(head, Trip) else head
    return day.site, day.date
