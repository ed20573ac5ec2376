"""The kinds of survey record that the office shows.

A trip, a count or a frame survey is the ``Head`` of its parts, and has a page of its own. A loose
record was imported without a head, and is shown only in the review queue.
"""

from __future__ import annotations

from typing import Any

from django.urls import reverse

from cedrs.field.models import Kind
from cedrs.surveys.groups import Head
from cedrs.surveys.models import FrameNet, FrameSurvey, LandingDay, LengthSample, Trip

MODELS: dict[str, Any] = {Kind.TRIP: Trip, Kind.COUNT: LandingDay, Kind.FRAME: FrameSurvey}
LooseRecord = FrameNet | LengthSample


def kind_of(head: Head) -> Kind:
    return next(Kind(kind) for kind, model in MODELS.items() if isinstance(head, model))


def url_of(head: Head) -> str:
    return reverse("record", args=[kind_of(head), head.pk])
