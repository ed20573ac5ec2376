"""What goes into the assessment of one stock, and what comes out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NotRequired, TypedDict

from assessment._methods import MethodResults, MethodResultsJson, methods_json
from assessment.effort import Nets, TripEffort, TripEffortJson, pooled_nets
from assessment.gear_result import GearDiagnosticsJson, GearFit, GearFitJson
from assessment.lengths import (
    LengthFrequency,
    LengthFrequencyJson,
    LengthRecords,
    LengthRecordsJson,
)
from assessment.messages import MessageJson, as_message
from assessment.mortality import CatchCurve, CatchCurveJson
from assessment.priors import PRIOR_NAMES, Prior, PriorJson
from assessment.results import Notice, Quantity, QuantityJson
from assessment.yields import SizeSharesJson

__all__ = [
    "GIVEN_NAMES",
    "Choices",
    "ChoicesJson",
    "ClassicResult",
    "ClassicResultJson",
    "DiagnosticsJson",
    "Settings",
    "SettingsJson",
    "Status",
    "StockInput",
    "StockInputJson",
    "StockJson",
    "StockResult",
]

GIVEN_NAMES = (
    *("linf_cm", "k", "m", "maturity_cm"),
    *("weight_a", "weight_b", "selection_factor", "selection_cv"),
)
"""What ``StockInput`` may give, to be used instead of estimated."""

_MOST_GILLNET_SHARE = 0.25


class Status(StrEnum):
    HEALTHY = "healthy"
    FULLY_EXPLOITED = "fully_exploited"
    OVEREXPLOITED = "overexploited"
    UNCERTAIN = "uncertain"
    INSUFFICIENT_DATA = "insufficient_data"


class ChoicesJson(TypedDict):
    spr_limit: float
    spr_target: float
    sex: str
    pool_years: bool
    seasonal_growth: bool
    spawning_month: int | None
    catch_curve_from_cm: float | None
    catch_curve_to_cm: float | None


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What a scientist has decided for one stock.

    ``sex`` is "F" or "M", to assess that sex alone. ``spawning_month`` (1 to 12) fixes ELEFAN's
    anchor, and the catch curve's ends are class midpoints. These and ``pool_years`` and
    ``seasonal_growth`` concern the classic chain only.
    """

    spr_limit: float = 0.2
    spr_target: float = 0.4
    sex: str = ""
    pool_years: bool = False
    seasonal_growth: bool = False
    spawning_month: int | None = None
    catch_curve_from_cm: float | None = None
    catch_curve_to_cm: float | None = None

    def __post_init__(self) -> None:
        if not 0 < self.spr_limit < self.spr_target < 1:
            raise ValueError("The SPR limit must lie below the target, and both between 0 and 1.")
        if self.sex not in ("", "F", "M") or self.spawning_month not in (None, *range(1, 13)):
            raise ValueError('sex must be "F", "M" or "", and spawning_month 1 to 12 or None.')
        if (self.catch_curve_from_cm is None) != (self.catch_curve_to_cm is None) or (
            self.catch_curve_range_cm
            and self.catch_curve_range_cm[0] >= self.catch_curve_range_cm[1]
        ):
            raise ValueError("Give both ends of the catch curve, the shorter first, or neither.")

    @property
    def catch_curve_range_cm(self) -> tuple[float, float] | None:
        low_cm, high_cm = self.catch_curve_from_cm, self.catch_curve_to_cm
        return None if low_cm is None or high_cm is None else (low_cm, high_cm)

    def to_json(self) -> ChoicesJson:
        return {
            "spr_limit": self.spr_limit,
            "spr_target": self.spr_target,
            "sex": self.sex,
            "pool_years": self.pool_years,
            "seasonal_growth": self.seasonal_growth,
            "spawning_month": self.spawning_month,
            "catch_curve_from_cm": self.catch_curve_from_cm,
            "catch_curve_to_cm": self.catch_curve_to_cm,
        }


class StockInputJson(TypedDict):
    species: str | None
    lengths: LengthRecordsJson
    temperature_c: float | None
    max_length_cm: float | None
    maturity_cm: float | None
    gillnet_share: float | None
    linf_cm: float | None
    k: float | None
    m: float | None
    screened: bool
    weight_a: float | None
    weight_b: float | None
    selection_factor: float | None
    selection_cv: float | None
    trips: list[TripEffortJson]
    mesh_counts: list[list[float]]
    catch_kg: dict[str, float]
    priors: dict[str, PriorJson]
    choices: ChoicesJson
    lengths_at_age_cm: list[float]
    girth_mm_per_cm: float | None


@dataclass(frozen=True, kw_only=True)
class StockInput:
    """One species in one water. ``linf_cm``, ``k`` and ``m``, if given, are not estimated.

    ``gillnet_share`` is the share of the measured fish taken by nets that let large fish through;
    ``None`` means that the gear is unknown. ``screened`` says that implausible lengths are
    already out, so that a surprising fish which a person has confirmed stays in.

    ``trips`` are the interviews, in the order in which ``lengths`` numbers them; they give the
    fleet's meshes and each mesh's catch rate. ``mesh_counts`` stand in where few nets are recorded.
    ``priors`` go by ``PRIOR_NAMES``. ``catch_kg`` is the estimated catch by month, as YYYY-MM.
    Mean ``lengths_at_age_cm`` 1, 2, 3… give the priors on growth, and the girth where a mesh holds
    the fish gives the prior on the selection factor.
    """

    species: str | None
    lengths: LengthRecords
    temperature_c: float | None = None
    max_length_cm: float | None = None
    maturity_cm: float | None = None
    gillnet_share: float | None = None
    linf_cm: float | None = None
    k: float | None = None
    m: float | None = None
    screened: bool = False
    weight_a: float | None = None
    weight_b: float | None = None
    selection_factor: float | None = None
    selection_cv: float | None = None
    trips: Sequence[TripEffort] = ()
    mesh_counts: Nets = ()
    catch_kg: Mapping[str, float] = field(default_factory=dict)
    priors: Mapping[str, Prior] = field(default_factory=dict)
    choices: Choices = field(default_factory=Choices)
    lengths_at_age_cm: Sequence[float] = ()
    girth_mm_per_cm: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "mesh_counts", pooled_nets(self.mesh_counts))
        if unknown := set(self.priors) - set(PRIOR_NAMES):
            raise ValueError(f"There is no prior {min(unknown)}. Use {', '.join(PRIOR_NAMES)}.")
        for name in ("temperature_c", "max_length_cm", "girth_mm_per_cm", *GIVEN_NAMES):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise ValueError(f"{name} must be a number above 0, or None.")

    @property
    def from_gillnets(self) -> bool | None:
        """Whether gillnets took enough of the fish to hide the large ones."""
        return None if self.gillnet_share is None else self.gillnet_share > _MOST_GILLNET_SHARE

    def to_json(self) -> StockInputJson:
        return {
            "species": self.species,
            "lengths": self.lengths.to_json(),
            "temperature_c": self.temperature_c,
            "max_length_cm": self.max_length_cm,
            "maturity_cm": self.maturity_cm,
            "gillnet_share": self.gillnet_share,
            "linf_cm": self.linf_cm,
            "k": self.k,
            "m": self.m,
            "screened": self.screened,
            "weight_a": self.weight_a,
            "weight_b": self.weight_b,
            "selection_factor": self.selection_factor,
            "selection_cv": self.selection_cv,
            "trips": [trip.to_json() for trip in self.trips],
            "mesh_counts": [list(net) for net in self.mesh_counts],
            "catch_kg": dict(self.catch_kg),
            "priors": {name: prior.to_json() for name, prior in self.priors.items()},
            "choices": self.choices.to_json(),
            "lengths_at_age_cm": list(self.lengths_at_age_cm),
            "girth_mm_per_cm": self.girth_mm_per_cm,
        }

    @classmethod
    def from_json(cls, stored: StockInputJson) -> StockInput:
        parts: dict[str, Any] = {
            "lengths": LengthRecords.from_json(stored["lengths"]),
            "trips": [TripEffort.from_json(trip) for trip in stored.get("trips", ())],
            "priors": {
                name: Prior.from_json(one) for name, one in stored.get("priors", {}).items()
            },
            "choices": Choices(**stored.get("choices", {})),
        }
        return cls(**{**stored, **parts})


class SettingsJson(TypedDict):
    seed: int
    replicates: int
    m_log_sd: float
    z_log_sd: float
    spr_logit_sd: float
    fewest_fish_per_sample: int
    fewest_samples: int
    fewest_fish: int


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The same input and settings give the same numbers.

    ``m_log_sd`` and ``z_log_sd`` are the assumed errors of an empirical M and of the catch curve's
    assumptions, as standard deviations of ln M and ln Z. ``spr_logit_sd`` is the same for what the
    gear-aware model leaves out.
    """

    seed: int = 0
    replicates: int = 200
    m_log_sd: float = 0.3
    z_log_sd: float = 0.25
    spr_logit_sd: float = 0.25
    fewest_fish_per_sample: int = 40
    fewest_samples: int = 4
    fewest_fish: int = 300

    def to_json(self) -> SettingsJson:
        return {
            "seed": self.seed,
            "replicates": self.replicates,
            "m_log_sd": self.m_log_sd,
            "z_log_sd": self.z_log_sd,
            "spr_logit_sd": self.spr_logit_sd,
            "fewest_fish_per_sample": self.fewest_fish_per_sample,
            "fewest_samples": self.fewest_samples,
            "fewest_fish": self.fewest_fish,
        }


class ClassicResultJson(TypedDict):
    linf_cm: QuantityJson
    k: QuantityJson
    anchor: float | None
    rn: float | None
    z: QuantityJson
    m: QuantityJson
    f: QuantityJson
    e: QuantityJson
    lc_cm: QuantityJson
    e_01: float | None
    e_05: float | None
    e_max: float | None
    phi_prime: QuantityJson
    t0_years: QuantityJson
    amplitude: float
    phase: float
    z_beverton_holt: QuantityJson
    z_ssentongo_larkin: QuantityJson
    l25_cm: QuantityJson
    l75_cm: QuantityJson
    e_over_e_max: QuantityJson
    best_lc_cm: QuantityJson


@dataclass(frozen=True, kw_only=True)
class ClassicResult:
    """ELEFAN → catch curve → M, F and E → yield per recruit. Rates are per year."""

    linf_cm: Quantity = field(default_factory=Quantity)
    k: Quantity = field(default_factory=Quantity)
    anchor: float | None = None
    rn: float | None = None
    z: Quantity = field(default_factory=Quantity)
    m: Quantity = field(default_factory=Quantity)
    f: Quantity = field(default_factory=Quantity)
    e: Quantity = field(default_factory=Quantity)
    lc_cm: Quantity = field(default_factory=Quantity)
    e_01: float | None = None
    e_05: float | None = None
    e_max: float | None = None
    phi_prime: Quantity = field(default_factory=Quantity)
    t0_years: Quantity = field(default_factory=Quantity)
    amplitude: float = 0.0
    phase: float = 0.0
    z_beverton_holt: Quantity = field(default_factory=Quantity)
    z_ssentongo_larkin: Quantity = field(default_factory=Quantity)
    l25_cm: Quantity = field(default_factory=Quantity)
    l75_cm: Quantity = field(default_factory=Quantity)
    e_over_e_max: Quantity = field(default_factory=Quantity)
    best_lc_cm: Quantity = field(default_factory=Quantity)

    def to_json(self) -> ClassicResultJson:
        return {
            "linf_cm": self.linf_cm.to_json(),
            "k": self.k.to_json(),
            "anchor": self.anchor,
            "rn": self.rn,
            "z": self.z.to_json(),
            "m": self.m.to_json(),
            "f": self.f.to_json(),
            "e": self.e.to_json(),
            "lc_cm": self.lc_cm.to_json(),
            "e_01": self.e_01,
            "e_05": self.e_05,
            "e_max": self.e_max,
            "phi_prime": self.phi_prime.to_json(),
            "t0_years": self.t0_years.to_json(),
            "amplitude": self.amplitude,
            "phase": self.phase,
            "z_beverton_holt": self.z_beverton_holt.to_json(),
            "z_ssentongo_larkin": self.z_ssentongo_larkin.to_json(),
            "l25_cm": self.l25_cm.to_json(),
            "l75_cm": self.l75_cm.to_json(),
            "e_over_e_max": self.e_over_e_max.to_json(),
            "best_lc_cm": self.best_lc_cm.to_json(),
        }


class StockJson(TypedDict):
    """``linf_cm``, ``k`` and ``m`` repeat the gear-aware fit's, or without one the classic chain's.

    Release 0.1.0 stored no wordings, and an empty ``comparison`` has none.
    """

    species: str | None
    status: str
    summary: str
    summary_wording: NotRequired[MessageJson]
    fish_measured: int
    warnings: list[MessageJson]
    linf_cm: QuantityJson
    k: QuantityJson
    m: QuantityJson
    spr: QuantityJson
    spr_limit: float
    spr_target: float
    given: list[str]
    immature_share: float | None
    size_shares: SizeSharesJson | None
    gear_fit: GearFitJson | None
    classic: ClassicResultJson
    comparison: str
    comparison_wording: NotRequired[MessageJson]
    # A run adds these.
    scientific_name: NotRequired[str]
    common_name: NotRequired[str]


class DiagnosticsJson(MethodResultsJson):
    """The tables behind a stock's charts. A method has a key only if it ran."""

    lengths: LengthFrequencyJson | None
    catch_curve: CatchCurveJson | None
    gear_fit: GearDiagnosticsJson | None
    skipped: dict[str, MessageJson]


@dataclass(frozen=True, kw_only=True)
class StockResult:
    """``summary`` gives the reason for the status. ``given`` names the values not estimated.

    ``gear_fit`` gives the headline figures and the status, and ``comparison`` says how ``classic``
    differs. ``methods`` holds the result of every other method that ran, by name, and ``skipped``
    the reason for each that could not.
    """

    species: str | None
    status: Status
    summary: str
    fish_measured: int
    warnings: list[Notice]
    given: tuple[str, ...] = ()
    immature_share: float | None = None
    classic: ClassicResult = field(default_factory=ClassicResult)
    lengths: LengthFrequency | None = None
    catch_curve: CatchCurve | None = None
    gear_fit: GearFit | None = None
    comparison: str = ""
    choices: Choices = field(default_factory=Choices)
    methods: MethodResults = field(default_factory=MethodResults)
    skipped: Mapping[str, Notice] = field(default_factory=dict)

    def to_json(self) -> StockJson:
        headline, shares = self.gear_fit or self.classic, self.methods.get("size_shares")
        stored: StockJson = {
            "species": self.species,
            "status": self.status.value,
            "summary": as_message(self.summary).english,
            "summary_wording": as_message(self.summary).to_json(),
            "fish_measured": self.fish_measured,
            "warnings": [warning.to_json() for warning in self.warnings],
            "linf_cm": headline.linf_cm.to_json(),
            "k": headline.k.to_json(),
            "m": headline.m.to_json(),
            "spr": (self.gear_fit.spr if self.gear_fit else Quantity()).to_json(),
            "spr_limit": self.choices.spr_limit,
            "spr_target": self.choices.spr_target,
            "given": list(self.given),
            "immature_share": self.immature_share,
            "size_shares": shares.to_json() if shares else None,
            "gear_fit": self.gear_fit.to_json() if self.gear_fit else None,
            "classic": self.classic.to_json(),
            "comparison": as_message(self.comparison).english,
        }
        if self.comparison:
            stored["comparison_wording"] = as_message(self.comparison).to_json()
        return stored

    def diagnostics_json(self) -> DiagnosticsJson:
        """The tables behind the charts."""
        return {
            "lengths": self.lengths.to_json() if self.lengths else None,
            "catch_curve": self.catch_curve.to_json() if self.catch_curve else None,
            "gear_fit": self.gear_fit.diagnostics if self.gear_fit else None,
            "skipped": {name: notice.to_json() for name, notice in self.skipped.items()},
            **methods_json(self.methods),
        }
