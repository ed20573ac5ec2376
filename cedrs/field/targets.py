"""The stored records that an entry stands for."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple, TypedDict
from uuid import UUID

from cedrs.field.contents import digest_of
from cedrs.field.counts import recount
from cedrs.field.models import Entry, Kind
from cedrs.field.shapes import ContentJson, FishingDaysJson, WaterLevelJson
from cedrs.field.storing import TRIP_PARTS, content_of, store_frame, store_trip
from cedrs.registry.models import FishingDays, Site, WaterLevel
from cedrs.surveys.groups import Head
from cedrs.surveys.intake import Screening, withdraw_record
from cedrs.surveys.models import FrameSurvey, LandingDay, Source, State, Trip

SHARED_KINDS = (Kind.FRAME, Kind.FISHING_DAYS, Kind.WATER_LEVEL)
"""Kinds with one record for a place and date, however many entries speak of it."""

UNREVIEWED_KINDS = (Kind.FISHING_DAYS, Kind.WATER_LEVEL)
"""Kinds that cannot be flagged, so only an officer replaces what someone else gave."""

_ONE_A_DAY: dict[str, Any] = {Kind.COUNT: LandingDay, Kind.FRAME: FrameSurvey}


class EntryPlace(TypedDict):
    """The fields of an ``Entry`` that say where and when."""

    reservoir_id: int
    site_id: int | None
    date: date


class Target(NamedTuple):
    """``content`` is ``None`` if nothing is stored. Only survey records have a ``head``."""

    content: ContentJson | None
    head: Head | None
    reservoir_id: int
    version: str


def place_of(content: ContentJson, reservoirs_of_sites: dict[int, int] | None = None) -> EntryPlace:
    """Calls that share ``reservoirs_of_sites`` look each site up once."""
    day = date.fromisoformat(f"{content['month']}-01" if "month" in content else content["date"])
    if "reservoir" in content:
        return {"reservoir_id": content["reservoir"], "site_id": None, "date": day}
    known = {} if reservoirs_of_sites is None else reservoirs_of_sites
    if (site := content["site"]) not in known:
        known[site] = Site.objects.get(pk=site).reservoir_id
    return {"reservoir_id": known[site], "site_id": site, "date": day}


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
    content: ContentJson | None
    if entry.kind == Kind.COUNT:
        content = entry.content
    elif entry.kind == Kind.FISHING_DAYS:
        content = _fishing_days_json(_fishing_days_of(entry))
    elif entry.kind == Kind.WATER_LEVEL:
        content = _water_level_json(_water_level_of(entry))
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
        assert before.content is None or "shared_by" in before.content
        recount(entry, before.content, source)
    elif entry.kind == Kind.FISHING_DAYS:
        _write_fishing_days(_fishing_days_of(entry), content, source)
    elif entry.kind == Kind.WATER_LEVEL:
        _write_water_level(_water_level_of(entry), content, source)
    elif content is None:
        assert isinstance(before.head, Trip | FrameSurvey)
        withdraw_record(record=before.head, source=source)
    elif entry.kind == Kind.FRAME:
        store_frame(content=content, source=source)
    else:
        store_trip(reference=str(entry.pk), content=content, source=source, screening=screening)


def _fishing_days_of(entry: Entry) -> FishingDays:
    """The stored row, or a new one that is not saved yet."""
    key = {"reservoir_id": entry.reservoir_id, "month": entry.date}
    return FishingDays.objects.filter(**key).first() or FishingDays(**key)


def _fishing_days_json(row: FishingDays) -> FishingDaysJson | None:
    if row.pk is None:
        return None
    month = row.month.isoformat()[:7]
    return {"reservoir": row.reservoir_id, "month": month, "fishing_days": row.fishing_days}


def _write_fishing_days(row: FishingDays, content: FishingDaysJson | None, source: Source) -> None:
    if content is None:
        row.delete_as(source.user, source.description_message)
    else:
        row.fishing_days = content["fishing_days"]
        row.save_as(source.user, source.description_message)


def _water_level_of(entry: Entry) -> WaterLevel:
    """The stored row, or a new one that is not saved yet."""
    key = {"reservoir_id": entry.reservoir_id, "date": entry.date}
    return WaterLevel.objects.filter(**key).first() or WaterLevel(**key)


def _water_level_json(row: WaterLevel) -> WaterLevelJson | None:
    if row.pk is None:
        return None
    return {
        "reservoir": row.reservoir_id,
        "date": row.date.isoformat(),
        "level_m": row.level_m,
        "area_ha": row.area_ha,
    }


def _write_water_level(row: WaterLevel, content: WaterLevelJson | None, source: Source) -> None:
    if content is None:
        row.delete_as(source.user, source.description_message)
    else:
        row.level_m, row.area_ha = content["level_m"], content["area_ha"]
        row.save_as(source.user, source.description_message)
