"""The stored records that an entry stands for."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from cedrs.field.contents import Content, digest_of
from cedrs.field.counts import recount
from cedrs.field.models import Entry, Kind
from cedrs.field.storing import TRIP_PARTS, content_of, store_frame, store_trip
from cedrs.registry.models import FishingDays, Site, WaterLevel
from cedrs.surveys.groups import Head
from cedrs.surveys.intake import Screening, withdraw_record
from cedrs.surveys.models import FrameSurvey, LandingDay, Source, State, Trip

Place = dict[str, Any]
"""The fields of an ``Entry`` that say where and when."""

SHARED_KINDS = (Kind.FRAME, Kind.FISHING_DAYS, Kind.WATER_LEVEL)
"""Kinds with one record for a place and date, however many entries speak of it."""

UNREVIEWED_KINDS = (Kind.FISHING_DAYS, Kind.WATER_LEVEL)
"""Kinds that cannot be flagged, so only an officer replaces what someone else gave."""

_ONE_A_DAY: dict[str, Any] = {Kind.COUNT: LandingDay, Kind.FRAME: FrameSurvey}
_REGISTRY: dict[str, tuple[Any, str, tuple[str, ...]]] = {
    Kind.FISHING_DAYS: (FishingDays, "month", ("fishing_days",)),
    Kind.WATER_LEVEL: (WaterLevel, "date", ("level_m", "area_ha")),
}


class Target(NamedTuple):
    """``content`` is ``None`` if nothing is stored. Only survey records have a ``head``."""

    content: Content | None
    head: Head | None
    reservoir_id: int
    version: str


def place_of(content: Content, reservoirs_of_sites: dict[int, int] | None = None) -> Place:
    """Calls that share ``reservoirs_of_sites`` look each site up once."""
    known = {} if reservoirs_of_sites is None else reservoirs_of_sites
    if (site := content.get("site")) and site not in known:
        known[site] = Site.objects.get(pk=site).reservoir_id
    return {
        "reservoir_id": known[site] if site else content["reservoir"],
        "site_id": site,
        "date": date.fromisoformat(content.get("date") or f"{content['month']}-01"),
    }


def target_of(entry: Entry) -> Target:
    return targets_of([entry])[0]


def targets_of(entries: Sequence[Entry]) -> list[Target]:
    heads = _heads_of(entries)
    return [_target(entry, heads.get(entry.pk)) for entry in entries]


def _heads_of(entries: Sequence[Entry]) -> dict[UUID, Head | None]:
    heads: dict[UUID, Head | None] = {}
    if references := [str(entry.pk) for entry in entries if entry.kind == Kind.TRIP]:
        trips = Trip.objects.select_related("landing_day__site").prefetch_related(*TRIP_PARTS)
        heads |= {UUID(trip.reference): trip for trip in trips.filter(reference__in=references)}
    for kind, model in _ONE_A_DAY.items():
        if days := {one.pk: (one.site_id, one.date) for one in entries if one.kind == kind}:
            sites, dates = map(set, zip(*days.values(), strict=True))
            near = model.objects.filter(site__in=sites, date__in=dates)
            by_day = {(head.site_id, head.date): head for head in near}
            heads |= {key: by_day.get(day) for key, day in days.items()}
    return heads


def _target(entry: Entry, head: Head | None) -> Target:
    if entry.kind == Kind.COUNT:
        content = entry.content
    elif entry.kind in _REGISTRY:
        content = _registry_content(entry)
    else:
        content = content_of(head) if head and head.state != State.WITHDRAWN else None
    # The office may have moved a trip since its tablet last spoke.
    reservoir_id = (
        head.landing_day.site.reservoir_id if isinstance(head, Trip) else entry.reservoir_id
    )
    return Target(content, head, reservoir_id, digest_of(entry.revision, content)[:20])


def write_target(entry: Entry, before: Target, source: Source, screening: Screening | None) -> None:
    """Make the stored records say what the saved entry now says."""
    content = entry.content
    if entry.kind == Kind.COUNT:
        recount(entry, before.content, source)
    elif entry.kind in _REGISTRY:
        _write_registry(entry, source)
    elif content is None:
        assert isinstance(before.head, Trip | FrameSurvey)
        withdraw_record(record=before.head, source=source)
    elif entry.kind == Kind.FRAME:
        store_frame(content=content, source=source)
    else:
        store_trip(reference=str(entry.pk), content=content, source=source, screening=screening)


def _registry_row(entry: Entry) -> Any:
    model, when, _ = _REGISTRY[entry.kind]
    key = {"reservoir_id": entry.reservoir_id, when: entry.date}
    return model.objects.filter(**key).first() or model(**key)


def _registry_content(entry: Entry) -> Content | None:
    _, when, fields = _REGISTRY[entry.kind]
    if (row := _registry_row(entry)).pk is None:
        return None
    text = entry.date.isoformat()[: 7 if when == "month" else None]
    return {"reservoir": entry.reservoir_id, when: text} | {f: getattr(row, f) for f in fields}


def _write_registry(entry: Entry, source: Source) -> None:
    row = _registry_row(entry)
    if entry.content is None:
        row.delete_as(source.user, source.description_message)
        return
    for field in _REGISTRY[entry.kind][2]:
        setattr(row, field, entry.content[field])
    row.save_as(source.user, source.description_message)
