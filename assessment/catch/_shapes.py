"""The JSON of a catch estimate, as it is stored and served."""

from __future__ import annotations

from typing import TypedDict

from assessment.messages import MessageJson
from assessment.months import PeriodJson
from assessment.results import QuantityJson


class FiguresJson(TypedDict):
    """``species`` and ``species_cpue_kg`` are by the species' key."""

    catch_kg: QuantityJson
    trips: QuantityJson
    cpue_kg: QuantityJson
    yield_kg_per_ha: QuantityJson
    yield_kg_per_full_supply_ha: QuantityJson
    mean_area_ha: float | None
    full_supply_area_ha: float | None
    days_sampled: int
    trips_interviewed: int
    species: dict[str, QuantityJson]
    species_cpue_kg: dict[str, QuantityJson]


class MonthEstimateJson(FiguresJson):
    """``month`` is ``YYYY-MM``, and ``basis`` is a value of ``Basis``."""

    month: str
    basis: str
    fishing_days: int


class SiteEstimateJson(TypedDict):
    site: str
    total: FiguresJson
    months: list[MonthEstimateJson]


class EstimateJson(PeriodJson):
    warnings: list[MessageJson]
    total: FiguresJson
    register_ratio: float | None
    months: list[MonthEstimateJson]
    sites: list[SiteEstimateJson]


class PartJson(TypedDict):
    """``None`` stands for all."""

    site: str | None
    gear: str | None
    species: str | None


class ChangeJson(TypedDict):
    """``verdict`` is a value of ``Verdict``."""

    before: QuantityJson
    now: QuantityJson
    percent: QuantityJson
    verdict: str


class YearChangeJson(TypedDict):
    """``figures`` has ``catch_kg``, ``trips`` and ``cpue_kg``, or is empty if none was compared."""

    months: list[str]
    sites: list[str]
    warnings: list[MessageJson]
    figures: dict[str, ChangeJson]
