"""What the gear-aware fit hands back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from assessment.messages import MessageJson, as_message
from assessment.results import Quantity, QuantityJson

__all__ = ["DrawsJson", "GearDiagnosticsJson", "GearFit", "GearFitJson", "PriorUse", "PriorUseJson"]


class PriorUseJson(TypedDict):
    source: str
    source_wording: NotRequired[MessageJson]
    decided: bool
    sds_away: float


@dataclass(frozen=True, slots=True)
class PriorUse:
    """A prior's source, whether it decided the value, and how far the fit moved from it."""

    source: str
    decided: bool
    sds_away: float

    def to_json(self) -> PriorUseJson:
        return {
            "source": as_message(self.source).english,
            "source_wording": as_message(self.source).to_json(),
            "decided": self.decided,
            "sds_away": self.sds_away,
        }


class DrawsJson(TypedDict):
    """Stocks that the data allow: the same position in every list belongs to one of them.

    The selection factor and its CV are there only if the meshes are known. Gillnets have the first
    six ``curve_`` keys, and gear that holds large fish has the last two.
    """

    linf_cm: list[float]
    k: list[float]
    m: list[float]
    f: list[float]
    linf_cv: list[float]
    maturity_cm: list[float]
    spr: list[float]
    lc_cm: list[float]
    m_exponent: list[float]
    selection_factor: NotRequired[list[float]]
    selection_cv: NotRequired[list[float]]
    curve_factor: NotRequired[list[float]]
    curve_cv: NotRequired[list[float]]
    curve_skew: NotRequired[list[float]]
    curve_bend: NotRequired[list[float]]
    curve_tangled: NotRequired[list[float]]
    curve_power: NotRequired[list[float]]
    curve_l50_cm: NotRequired[list[float]]
    curve_width: NotRequired[list[float]]


class GearDiagnosticsJson(TypedDict):
    """The fish that were seen and fitted, with a column for each length class.

    A set is one mesh, or a typical mix of meshes that trips carry.
    """

    mid_lengths_cm: list[float]
    years: list[float]
    set_meshes_mm: list[float]
    set_is_mixed: list[bool]
    seen_by_set: list[list[float]]
    fitted_by_set: list[list[float]]
    seen_by_month: list[list[float]]
    fitted_by_month: list[list[float]]
    meshes_mm: list[float]
    fleet_shares: list[float]
    fleet_selection: list[float]
    recruits_by_month: list[float]
    draws: DrawsJson
    weight_b: float


class GearFitJson(TypedDict):
    spr: QuantityJson
    linf_cm: QuantityJson
    k: QuantityJson
    m: QuantityJson
    f: QuantityJson
    linf_cv: QuantityJson
    maturity_cm: QuantityJson
    lc_cm: QuantityJson
    selection_factor: QuantityJson
    selection_cv: QuantityJson
    gear: str
    fleet_is_guessed: bool
    priors: dict[str, PriorUseJson]
    at_bound: list[str]
    effective_fish: int
    misfit: float
    catch_rate_conflict: float | None


@dataclass(frozen=True, kw_only=True)
class GearFit:
    """Rates are per year, and ``f`` is at the length that the fleet takes best.

    ``gear`` is "meshes", "gillnet" (meshes not known), "unknown" or "retaining". ``misfit`` is the
    share of the fish that the fit puts in the wrong length class, beyond chance.
    ``catch_rate_conflict`` is a χ² with one degree of freedom against all meshes fishing equally
    hard, if their catches are known. ``diagnostics`` holds the tables behind the charts, and under
    "draws" the joint draws behind the limits.
    """

    spr: Quantity
    linf_cm: Quantity
    k: Quantity
    m: Quantity
    f: Quantity
    linf_cv: Quantity
    maturity_cm: Quantity
    lc_cm: Quantity
    selection_factor: Quantity = field(default_factory=Quantity)
    selection_cv: Quantity = field(default_factory=Quantity)
    gear: str
    fleet_is_guessed: bool
    priors: dict[str, PriorUse]
    at_bound: tuple[str, ...]
    effective_fish: int
    misfit: float
    catch_rate_conflict: float | None
    diagnostics: GearDiagnosticsJson

    def to_json(self) -> GearFitJson:
        return {
            "spr": self.spr.to_json(),
            "linf_cm": self.linf_cm.to_json(),
            "k": self.k.to_json(),
            "m": self.m.to_json(),
            "f": self.f.to_json(),
            "linf_cv": self.linf_cv.to_json(),
            "maturity_cm": self.maturity_cm.to_json(),
            "lc_cm": self.lc_cm.to_json(),
            "selection_factor": self.selection_factor.to_json(),
            "selection_cv": self.selection_cv.to_json(),
            "gear": self.gear,
            "fleet_is_guessed": self.fleet_is_guessed,
            "priors": {name: use.to_json() for name, use in self.priors.items()},
            "at_bound": list(self.at_bound),
            "effective_fish": self.effective_fish,
            "misfit": self.misfit,
            "catch_rate_conflict": self.catch_rate_conflict,
        }
