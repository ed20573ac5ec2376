"""The JSON of the analysis of variance."""

from __future__ import annotations

from typing import NotRequired, TypedDict

from assessment.messages import MessageJson
from assessment.results import QuantityJson


class LevelJson(TypedDict):
    """Only a name of our own, such as a monsoon's, has a wording. No other is translated."""

    name: str
    name_wording: NotRequired[MessageJson]
    trips: int
    days: int
    empty_trips: int
    mean_kg: float
    group: str


class PairJson(TypedDict):
    """``higher`` and ``lower`` are each the ``name`` of one of the factor's levels."""

    higher: str
    lower: str
    ratio: QuantityJson
    differs: bool


class FactorTestJson(TypedDict):
    factor: str
    verdict: str
    df: int | None
    error_df: int | None
    f: float | None
    p: float | None
    share: float | None
    confounded_with: list[str]
    levels: list[LevelJson]
    pairs: list[PairJson]


class AnovaJson(TypedDict):
    trips: int
    days: int
    empty_trips: int
    offset_kg: float
    factors: list[FactorTestJson]
