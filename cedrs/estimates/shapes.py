"""The JSON of a reservoir's estimate, which commands, pages, the API and reports all show."""

from __future__ import annotations

from typing import NotRequired, TypedDict

from assessment.catch import EstimateJson, PartJson, YearChangeJson
from assessment.results import QuantityJson


class FilterJson(TypedDict):
    """Only the estimate of one site, gear or species has a ``filter``."""

    filter: NotRequired[PartJson]


class ReservoirEstimateJson(FilterJson, EstimateJson):
    """What ``estimate_reservoir`` returns. ``species_names`` has scientific names by key."""

    reservoir: str
    district: str | None
    simulated: bool
    species_names: dict[str, str]


class GearJson(TypedDict):
    gear: str
    catch_kg: QuantityJson
    trips: QuantityJson
    cpue_kg: QuantityJson
    days_sampled: int
    trips_interviewed: int


class SiteFleetJson(TypedDict):
    """A site's latest frame survey."""

    site: str
    date: str
    registered_craft: int | None
    active_craft: int
    active_fishers: int | None


class MeshShareJson(TypedDict):
    mesh_mm: float
    pieces: int
    share: float


class MeshMixJson(TypedDict):
    pieces: int
    share_below_minimum: float | None
    by_mesh: list[MeshShareJson]


class InterviewMeshesJson(MeshMixJson):
    trips: int
    trips_left_out: int


class FrameMeshesJson(MeshMixJson):
    dates: list[str]


class MeshesJson(TypedDict):
    min_mesh_mm: float | None
    interviews: InterviewMeshesJson
    frame: FrameMeshesJson


class LengthClassJson(TypedDict):
    from_cm: int
    fish: int


class MeasuredFishJson(TypedDict):
    """One species' fish as they were measured. ``left_out`` counts those in no figure."""

    species: str
    scientific_name: str
    left_out: int
    fish: int
    shortest_cm: float | None
    median_cm: float | None
    longest_cm: float | None
    maturity_cm: float | None
    immature_share: float | None
    classes: list[LengthClassJson]


class WaterMonthJson(TypedDict):
    month: str
    readings: int
    level_m: float | None
    area_ha: float | None


class ReservoirFiguresJson(ReservoirEstimateJson):
    """What ``reservoir_figures`` returns, and what a run stores as its ``estimate``."""

    change: YearChangeJson
    gears: list[GearJson]
    fleet: list[SiteFleetJson]
    meshes: MeshesJson
    lengths: list[MeasuredFishJson]
    water: list[WaterMonthJson]
    fish_without_trips: int
