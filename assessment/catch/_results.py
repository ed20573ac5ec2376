"""What the catch estimator returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from assessment.catch._area import WaterArea
from assessment.catch._shapes import EstimateJson, FiguresJson, MonthEstimateJson, SiteEstimateJson
from assessment.months import Month, Period
from assessment.results import Notice, Quantity


class Basis(StrEnum):
    """What a month's figures rest on, from the firmest to the weakest."""

    CLOSED = "closed"
    SAMPLED = "sampled"
    FRAME = "frame"
    IMPUTED = "imputed"
    NO_EFFORT = "no_effort"
    NO_DATA = "no_data"


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Catch, effort and catch per trip for some sites and months."""

    catch_kg: Quantity
    trips: Quantity
    cpue_kg: Quantity
    species: Mapping[str, Quantity]
    species_cpue_kg: Mapping[str, Quantity]
    area: WaterArea
    days_sampled: int
    trips_interviewed: int

    @property
    def yield_kg_per_ha(self) -> Quantity:
        return self._per(self.area.for_yield_ha)

    @property
    def yield_kg_per_full_supply_ha(self) -> Quantity:
        return self._per(self.area.full_supply_ha)

    def _per(self, area_ha: float | None) -> Quantity:
        return self.catch_kg.scaled(1 / area_ha) if area_ha else Quantity()

    def to_json(self) -> FiguresJson:
        return {
            "catch_kg": self.catch_kg.to_json(),
            "trips": self.trips.to_json(),
            "cpue_kg": self.cpue_kg.to_json(),
            "yield_kg_per_ha": self.yield_kg_per_ha.to_json(),
            "yield_kg_per_full_supply_ha": self.yield_kg_per_full_supply_ha.to_json(),
            "mean_area_ha": self.area.mean_ha,
            "full_supply_area_ha": self.area.full_supply_ha,
            "days_sampled": self.days_sampled,
            "trips_interviewed": self.trips_interviewed,
            "species": {key: q.to_json() for key, q in self.species.items()},
            "species_cpue_kg": {key: q.to_json() for key, q in self.species_cpue_kg.items()},
        }


@dataclass(frozen=True)
class MonthEstimate:
    month: Month
    basis: Basis
    fishing_days: int
    figures: Figures

    def to_json(self) -> MonthEstimateJson:
        return {
            "month": str(self.month),
            "basis": self.basis.value,
            "fishing_days": self.fishing_days,
            **self.figures.to_json(),
        }


@dataclass(frozen=True)
class SiteEstimate:
    site: str
    total: Figures
    months: list[MonthEstimate]

    def to_json(self) -> SiteEstimateJson:
        months = [month.to_json() for month in self.months]
        return {"site": self.site, "total": self.total.to_json(), "months": months}


@dataclass(frozen=True, kw_only=True)
class CatchEstimate:
    """A reservoir's figures for a period, by month and by site.

    ``register_ratio`` is the effort that the boat register implies, over the effort estimated.
    """

    period: Period
    total: Figures
    months: list[MonthEstimate]
    sites: list[SiteEstimate]
    register_ratio: float | None
    warnings: list[Notice]

    def to_json(self) -> EstimateJson:
        return {
            **self.period.to_json(),
            "warnings": [warning.to_json() for warning in self.warnings],
            "total": self.total.to_json(),
            "register_ratio": self.register_ratio,
            "months": [month.to_json() for month in self.months],
            "sites": [site.to_json() for site in self.sites],
        }
