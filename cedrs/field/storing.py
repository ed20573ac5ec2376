"""From stored records to content and back, for tablets and for the office's forms."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Model

from cedrs.common.problems import Place
from cedrs.field.api.serializers.entries import (
    CatchSerializer,
    Content,
    FrameNetSerializer,
    LengthSerializer,
    NetSerializer,
    in_order,
)
from cedrs.surveys.batch import Batch, Draft
from cedrs.surveys.groups import Head, nets_of
from cedrs.surveys.intake import Screening, store_batch
from cedrs.surveys.models import FrameSurvey, LandingDay, NoFishing, Record, Source, State, Trip

__all__ = ["TRIP_PARTS", "content_of", "store_count", "store_frame", "store_trip"]

TRIP_PARTS = {"nets": NetSerializer, "catches": CatchSerializer, "lengths": LengthSerializer}
"""Prefetch these to read many trips."""

_TRIP_FIELDS = ("craft", "repeat_trip", "gear", "method", "crew", "hours", "fishing_area")
_FRAME_FIELDS = ("active_craft", "registered_craft", "active_fishers")
_LINKS = ("site", "gear", "species")


def content_of(head: Head) -> Content:
    """A record and its parts as they stand."""
    day = head.landing_day if isinstance(head, Trip) else head
    place = {"site": day.site_id, "date": day.date.isoformat()}
    if isinstance(head, LandingDay):
        landed = None if head.no_fishing else head.trips_landed
        return place | {"trips_landed": landed, "shared_by": 1, "no_fishing": head.no_fishing}
    if isinstance(head, FrameSurvey):
        nets = _rows(nets_of(head), FrameNetSerializer._declared_fields)
        return place | _values(head, _FRAME_FIELDS) | {"nets": nets}
    parts = {
        name: _rows(getattr(head, name).all(), serializer._declared_fields)
        for name, serializer in TRIP_PARTS.items()
    }
    return place | _values(head, _TRIP_FIELDS) | parts


def store_trip(
    *, reference: str, content: Content, source: Source, screening: Screening | None = None
) -> None:
    """Add the trip, or make it equal ``content``."""
    link = {"reference": reference}
    head = {name: value for name, value in content.items() if name not in TRIP_PARTS}
    parts: Any = {name: [_draft(link | row) for row in content[name]] for name in TRIP_PARTS}
    batch = Batch(trips=[_draft(link | head)], **parts, complete=True)
    store_batch(batch=batch, source=source, move_trips=True, screening=screening)


def store_frame(*, content: Content, source: Source) -> None:
    place = {name: content[name] for name in ("site", "date")}
    batch = Batch(
        frames=[_draft(place | {name: content[name] for name in _FRAME_FIELDS})],
        frame_nets=[_draft(place | net) for net in content["nets"]],
        complete=True,
    )
    store_batch(batch=batch, source=source)


def store_count(
    *, content: Content, source: Source, dispute: str = "", from_tablets: bool = False
) -> None:
    """Set the count of a whole site and day."""
    reason = content["no_fishing"]
    values = {name: content[name] for name in ("site", "date", "no_fishing")} | {
        "trips_landed": NoFishing(reason).trips_landed if reason else content["trips_landed"],
        "dispute": dispute,
        "from_tablets": from_tablets,
    }
    store_batch(batch=Batch(landing_days=[_draft(values)]), source=source)


def _draft(content: Content) -> Draft:
    values = {f"{name}_id" if name in _LINKS else name: value for name, value in content.items()}
    if "date" in values:
        values["date"] = date.fromisoformat(values["date"])
    return Draft(Place("The record"), values)


def _rows(parts: Iterable[Record], fields: Iterable[str]) -> list[Content]:
    return in_order(_values(part, fields) for part in parts if part.state != State.WITHDRAWN)


def _values(record: Model, fields: Iterable[str]) -> dict[str, Any]:
    return {name: record.serializable_value(name) for name in fields}
