"""From stored records to content and back, for tablets and for the office's forms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any, TypeVar, overload

from cedrs.common.problems import Place
from cedrs.field.api.serializers.entries import CatchSerializer, LengthSerializer, NetSerializer
from cedrs.field.contents import in_order
from cedrs.field.shapes import (
    CatchJson,
    CountJson,
    FrameJson,
    FrameNetJson,
    LengthJson,
    NetJson,
    TripJson,
)
from cedrs.surveys.batch import Batch, Draft
from cedrs.surveys.groups import Head, nets_of
from cedrs.surveys.intake import Screening, store_batch
from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    Net,
    NoFishing,
    Record,
    Source,
    State,
    Trip,
)

__all__ = ["TRIP_PARTS", "content_of", "net_json", "store_count", "store_frame", "store_trip"]

TRIP_PARTS = {"nets": NetSerializer, "catches": CatchSerializer, "lengths": LengthSerializer}
"""Prefetch these to read many trips."""

_Part = TypeVar("_Part", bound=Record)
_LINKS = ("site", "gear", "species")


@overload
def content_of(head: Trip) -> TripJson: ...
@overload
def content_of(head: LandingDay) -> CountJson: ...
@overload
def content_of(head: FrameSurvey) -> FrameJson: ...
def content_of(head: Head) -> TripJson | CountJson | FrameJson:
    """A record and its parts as they stand, exactly as ``checked_content`` would give them."""
    if isinstance(head, LandingDay):
        return _count_json(head)
    return _frame_json(head) if isinstance(head, FrameSurvey) else _trip_json(head)


def _count_json(day: LandingDay) -> CountJson:
    return {
        "site": day.site_id,
        "date": day.date.isoformat(),
        "trips_landed": None if day.no_fishing else day.trips_landed,
        "shared_by": 1,
        "no_fishing": day.no_fishing,
    }


def _frame_json(frame: FrameSurvey) -> FrameJson:
    return {
        "site": frame.site_id,
        "date": frame.date.isoformat(),
        "active_craft": frame.active_craft,
        "registered_craft": frame.registered_craft,
        "active_fishers": frame.active_fishers,
        "nets": in_order(map(_frame_net_json, _current(nets_of(frame)))),
    }


def _trip_json(trip: Trip) -> TripJson:
    return {
        "site": trip.landing_day.site_id,
        "date": trip.landing_day.date.isoformat(),
        "craft": trip.craft,
        "repeat_trip": trip.repeat_trip,
        "gear": trip.gear_id,
        "method": trip.method,
        "crew": trip.crew,
        "hours": trip.hours,
        "fishing_area": trip.fishing_area,
        "nets": in_order(map(net_json, _current(trip.nets.all()))),
        "catches": in_order(map(_catch_json, _current(trip.catches.all()))),
        "lengths": in_order(map(_length_json, _current(trip.lengths.all()))),
    }


def _frame_net_json(net: FrameNet) -> FrameNetJson:
    return {"mesh_mm": net.mesh_mm, "pieces": net.pieces}


def net_json(net: Net) -> NetJson:
    return {"mesh_mm": net.mesh_mm, "pieces": net.pieces, "length_m": net.length_m}


def _catch_json(catch: Catch) -> CatchJson:
    return {"species": catch.species_id, "weight_kg": catch.weight_kg, "number": catch.number}


def _length_json(fish: Length) -> LengthJson:
    return {
        "species": fish.species_id,
        "length_cm": fish.length_cm,
        "count": fish.count,
        "mesh_mm": fish.mesh_mm,
        "sex": fish.sex,
        "weight_g": fish.weight_g,
        "maturity_stage": fish.maturity_stage,
    }


def _current(parts: Iterable[_Part]) -> Iterator[_Part]:
    return (part for part in parts if part.state != State.WITHDRAWN)


def store_trip(
    *, reference: str, content: TripJson, source: Source, screening: Screening | None = None
) -> None:
    """Add the trip, or make it equal ``content``."""
    link = {"reference": reference}
    head = {name: value for name, value in content.items() if name not in TRIP_PARTS}
    batch = Batch(
        trips=[_draft(link | head)],
        nets=_drafts(link, content["nets"]),
        catches=_drafts(link, content["catches"]),
        lengths=_drafts(link, content["lengths"]),
        complete=True,
    )
    store_batch(batch=batch, source=source, move_trips=True, screening=screening)


def store_frame(*, content: FrameJson, source: Source) -> None:
    place = {"site": content["site"], "date": content["date"]}
    counts = {
        "active_craft": content["active_craft"],
        "registered_craft": content["registered_craft"],
        "active_fishers": content["active_fishers"],
    }
    batch = Batch(
        frames=[_draft(place | counts)], frame_nets=_drafts(place, content["nets"]), complete=True
    )
    store_batch(batch=batch, source=source)


def store_count(
    *, content: CountJson, source: Source, dispute: str = "", from_tablets: bool = False
) -> None:
    """Set the count of a whole site and day."""
    reason = content["no_fishing"]
    values = {
        "site": content["site"],
        "date": content["date"],
        "no_fishing": reason,
        "trips_landed": NoFishing(reason).trips_landed if reason else content["trips_landed"],
        "dispute": dispute,
        "from_tablets": from_tablets,
    }
    store_batch(batch=Batch(landing_days=[_draft(values)]), source=source)


def _drafts(shared: Mapping[str, object], parts: Iterable[Mapping[str, object]]) -> list[Draft]:
    return [_draft({**shared, **part}) for part in parts]


def _draft(given: Mapping[str, Any]) -> Draft:
    values = {f"{name}_id" if name in _LINKS else name: value for name, value in given.items()}
    if "date" in values:
        values["date"] = date.fromisoformat(values["date"])
    return Draft(Place("The record"), values)
