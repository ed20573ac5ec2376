"""The JSON of an entry: what each kind holds, and the envelope in which it is sent.

Checked content has every key of its kind. Sites, reservoirs, species and gears are given by id.
"""

from __future__ import annotations

from typing import NotRequired, TypedDict, final

from assessment.json_types import JsonObject


class NetJson(TypedDict):
    mesh_mm: float
    pieces: int
    length_m: float | None


class CatchJson(TypedDict):
    species: int
    weight_kg: float
    number: int | None


class LengthJson(TypedDict):
    species: int
    length_cm: float
    count: int
    mesh_mm: float | None
    sex: str
    weight_g: float | None
    maturity_stage: str


class FrameNetJson(TypedDict):
    mesh_mm: float
    pieces: int


# The five kinds are final, so that mypy can tell them apart by a key.
@final
class TripJson(TypedDict):
    site: int
    date: str
    craft: str
    repeat_trip: bool | None
    gear: int | None
    method: str
    crew: int | None
    hours: float | None
    fishing_area: str
    nets: list[NetJson]
    catches: list[CatchJson]
    lengths: list[LengthJson]


@final
class CountJson(TypedDict):
    site: int
    date: str
    trips_landed: int | None
    shared_by: int
    no_fishing: str


@final
class FrameJson(TypedDict):
    site: int
    date: str
    active_craft: int
    registered_craft: int | None
    active_fishers: int | None
    nets: list[FrameNetJson]


@final
class FishingDaysJson(TypedDict):
    reservoir: int
    month: str
    fishing_days: int


@final
class WaterLevelJson(TypedDict):
    reservoir: int
    date: str
    level_m: float | None
    area_ha: float | None


ContentJson = TripJson | CountJson | FrameJson | FishingDaysJson | WaterLevelJson


class EnvelopeJson(TypedDict):
    """One version of an entry as a device sends it, before ``content`` has been checked."""

    id: str
    kind: str
    content: JsonObject
    base: NotRequired[str]
    withdrawn: NotRequired[bool]
    sequence: NotRequired[int]
    answers: NotRequired[int]
    comment: NotRequired[str]
    recorded_by: NotRequired[str]
    installation: NotRequired[str | None]
