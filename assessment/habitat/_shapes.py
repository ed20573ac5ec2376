"""The JSON of each result. The keys are the fields of the result, which explains them."""

from __future__ import annotations

from typing import TypedDict

from assessment.messages import MessageJson
from assessment.results import QuantityJson
from assessment.selectivity import GillnetCurveJson


class ZoneUseJson(TypedDict):
    fish: int
    share: QuantityJson
    electivity: QuantityJson
    rating: str | None


class FishGroupJson(TypedDict):
    species: str
    size_cm: list[float | None] | None
    time_of_day: str
    fish: int
    corrected_for_selection: bool
    zones: dict[str, ZoneUseJson]
    rounds: int
    g: float | None
    p_value: float | None
    reason: MessageJson | None


class OverlapJson(TypedDict):
    first: int
    second: int
    zones: list[str]
    overlap: QuantityJson
    rating: str
    g: float | None
    p_value: float | None


class NightShareJson(TypedDict):
    species: str
    size_cm: list[float | None] | None
    share: QuantityJson
    p_value: float | None


class HabitatUseJson(TypedDict):
    zones: list[str]
    rounds: int
    groups: list[FishGroupJson]
    overlaps: list[OverlapJson]
    night_shares: list[NightShareJson]


class PanelSelectionJson(TypedDict):
    curve: GillnetCurveJson
    factor: QuantityJson
    cv: QuantityJson
    fish: int
    meshes_mm: list[float]
    settings: int
    tangled_share: float
