"""What goes into the assessment of one stock, and what comes out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any, NotRequired, TypedDict

import numpy as np

from assessment._frames import QUANTITY_COLUMNS, Table, by_month, is_frame, is_series, new_frame
from assessment._methods import MethodResults, MethodResultsJson, methods_json
from assessment._trip_tables import chosen_fish, gillnet_share_of_samples
from assessment._units import UNITS, known_quantities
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

if TYPE_CHECKING:
    import pandas as pd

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

    All but the first three concern the classic chain only.

    Attributes:
        spr_limit: The SPR below which the stock is overexploited, from 0 to 1.
        spr_target: The SPR from which the stock is healthy. It lies above the limit.
        sex: "F" or "M" to assess that sex alone, or "" for all fish.
        pool_years: Whether ELEFAN adds up the same calendar month of all years.
        seasonal_growth: Whether ELEFAN fits a growth curve that swings with the seasons.
        spawning_month: The month, from 1 to 12, that fixes ELEFAN's anchor.
        catch_curve_from_cm: The midpoint of the first class that the catch curve is fitted to.
        catch_curve_to_cm: The midpoint of the last such class. Give both ends or neither.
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
    """One species in one water. ``from_frame`` builds it from the exchange tables.

    Attributes:
        species: A name or code for the result.
        lengths: The measured fish. A data frame is read by ``LengthRecords.from_frame``.
        temperature_c: The mean water temperature in °C, for Pauly's formula of M.
        max_length_cm: The greatest length of the species, which caps ELEFAN's search for L∞.
        maturity_cm: The length at which half the females are mature.
        gillnet_share: The share of the measured fish, from 0 to 1, that was taken by nets which let
            large fish through. ``None`` means that the gear is not known.
        linf_cm: L∞ in cm. If it is given, it is not estimated.
        k: K per year. If it is given, it is not estimated.
        m: Natural mortality per year. If it is given, it is not estimated.
        screened: Whether implausible lengths are already out. If so, a surprising fish that a
            person has confirmed stays in.
        weight_a: The a of W = a·L^b, with W in g and L in cm.
        weight_b: The b of that relation.
        selection_factor: The length that a gillnet catches best, in cm per mm of stretched mesh.
        selection_cv: The spread of a mesh's selection curve, as a share of that length.
        trips: The interviews, in the order in which ``lengths`` numbers them. They give the fleet's
            meshes and each mesh's catch rate.
        mesh_counts: The fleet's nets, as ``pooled_nets`` takes them. They stand in where few trips
            have their nets recorded.
        catch_kg: The estimated catch by month, with keys as YYYY-MM, or as a Series by month.
        priors: What is known of the species, by ``PRIOR_NAMES``.
        choices: What a scientist has decided for this stock.
        lengths_at_age_cm: The mean lengths at ages 1, 2, 3… years. They give the priors on growth.
        girth_mm_per_cm: The girth where a mesh holds the fish, over its length. It gives the prior
            on the selection factor.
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
        self._read_frames()
        object.__setattr__(self, "mesh_counts", pooled_nets(self.mesh_counts))
        if unknown := set(self.priors) - set(PRIOR_NAMES):
            raise ValueError(f"There is no prior {min(unknown)}. Use {', '.join(PRIOR_NAMES)}.")
        for name in ("temperature_c", "max_length_cm", "girth_mm_per_cm", *GIVEN_NAMES):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise ValueError(f"{name} must be a number above 0, or None.")

    @classmethod
    def from_frame(
        cls,
        lengths: pd.DataFrame,
        *,
        trips: pd.DataFrame | None = None,
        nets: pd.DataFrame | None = None,
        catches: pd.DataFrame | None = None,
        gears: pd.DataFrame | None = None,
        species: str | None = None,
        reservoir: str | None = None,
        mature_from_stage: int = 4,
        **known: Any,
    ) -> StockInput:
        """Build one stock from the exchange tables, tying each fish to its trip.

        ``LengthRecords.from_frame`` and ``TripEffort.from_frame`` describe the columns.

        Args:
            lengths: The table ``lengths``. Without ``trips``, it may be ``length_samples`` or a
                wide table.
            trips: The table ``trips``, with those that caught nothing.
            nets: The table ``nets``.
            catches: The table ``catches``.
            gears: The table ``gears``, for gears that a new installation does not know.
            species: The species to keep, as the tables name it. It is needed if there are several.
            reservoir: The reservoir to keep. It is needed if there are several.
            mature_from_stage: The first ``maturity_stage`` that counts as mature.
            **known: Any other field, such as ``temperature_c`` or ``priors``. Unless it is among
                them, ``gillnet_share`` comes from the column ``gear``.

        Raises:
            ValueError: For a missing column or a cell that cannot be read. It names the table, the
                column, the row and the remedy.
        """
        records = LengthRecords.from_frame(
            lengths,
            trips=trips,
            species=species,
            reservoir=reservoir,
            mature_from_stage=mature_from_stage,
        )
        species = species or next(iter(Table(lengths, "lengths").optional_labels("species")), None)
        efforts = []
        if trips is not None:
            efforts = TripEffort.from_frame(
                trips,
                nets=nets,
                catches=catches,
                lengths=lengths,
                gears=gears,
                species=species,
                reservoir=reservoir,
            )
            share = _gillnet_share(records, efforts)
        elif nets is not None or catches is not None:
            raise ValueError("nets and catches belong to trips. Give that table too, as trips=.")
        else:
            share = gillnet_share_of_samples(chosen_fish(lengths, None, species, reservoir), gears)
        known.setdefault("gillnet_share", share)
        return cls(species=species, lengths=records, trips=efforts, **known)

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
        """Read back what ``to_json`` gave, as ``stored`` by this release or an earlier one."""
        parts: dict[str, Any] = {
            "lengths": LengthRecords.from_json(stored["lengths"]),
            "trips": [TripEffort.from_json(trip) for trip in stored.get("trips", ())],
            "priors": {
                name: Prior.from_json(one) for name, one in stored.get("priors", {}).items()
            },
            "choices": Choices(**stored.get("choices", {})),
        }
        return cls(**{**stored, **parts})

    def _read_frames(self) -> None:
        lengths: object = self.lengths
        catch_kg: object = self.catch_kg
        if is_frame(self.trips) or (is_frame(lengths) and len(self.trips)):
            # A list of efforts has no ids, so the fish could be tied to the wrong trips.
            raise ValueError("To tie a frame's fish to their trips, use StockInput.from_frame.")
        if is_frame(lengths):
            records = LengthRecords.from_frame(lengths, species=self.species)
            object.__setattr__(self, "lengths", records)
        if is_series(self.trips):
            object.__setattr__(self, "trips", tuple(self.trips))
        if is_series(catch_kg):
            months = by_month(catch_kg, "catch_kg")
            object.__setattr__(self, "catch_kg", {str(month): kg for month, kg in months.items()})


def _gillnet_share(records: LengthRecords, trips: Sequence[TripEffort]) -> float | None:
    """A trip of unknown gear counts as a gillnet, unless no gear is known at all."""
    if not records.fish or records.trips is None or all(trip.gillnet is None for trip in trips):
        return None
    retains = np.array([trip.gillnet is False for trip in trips])
    return 1 - records.select(retains[records.trips]).fish / records.fish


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
    """How an assessment is run. The same input and settings give the same numbers.

    Attributes:
        seed: The seed of every random draw.
        replicates: The number of the classic chain's resamples. The gear-aware fit draws twice as
            many stocks, and at least 40.
        m_log_sd: The assumed error of an empirical M, as a standard deviation of ln M.
        z_log_sd: The assumed error of the catch curve's assumptions, as that of ln Z.
        spr_logit_sd: The assumed error from what the gear-aware model leaves out, as that of the
            logit of SPR.
        fewest_fish_per_sample: A month with fewer fish is left out of ELEFAN.
        fewest_samples: The months with that many fish that an assessment needs. One is enough if L∞
            and K are given.
        fewest_fish: The fish that those months must hold together.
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
    """All that the assessment of one stock found.

    Attributes:
        species: As in the input.
        status: The verdict.
        summary: The reason for the status, or what to collect.
        fish_measured: The number of fish that were used.
        warnings: What a reader of the figures has to know.
        given: The names of the values that were given, and so not estimated.
        immature_share: The share of the measured fish below the length at maturity, if that is
            known.
        classic: The classic chain's figures, which are unknown if it could not run.
        lengths: The months with enough fish, by length class.
        catch_curve: The classic chain's catch curve.
        gear_fit: The fit that gives the headline figures and the status. It is ``None`` if the data
            are insufficient.
        comparison: How ``classic`` differs from ``gear_fit``. It is empty if either failed.
        choices: As in the input.
        methods: The result of every other method that ran, by name.
        skipped: The reason for each method that could not run, by name.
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

    def to_frame(self) -> pd.DataFrame:
        """A row for each quantity that is known, with its standard error and 95% limits.

        The columns are ``species``, ``status``, ``method``, ``quantity``, ``value``, ``se``,
        ``lower``, ``upper`` and ``unit``, and an unknown part is NaN. The method ``gear_aware``
        gives the headline figures. Read them with ``warnings``, which the frame does not hold.
        """
        head = (self.species, self.status.value)
        rows = [
            (*head, method, name, one.value, one.se, one.lower, one.upper, UNITS[name])
            for method, figures in self._figures_by_method().items()
            for name, one in known_quantities(figures)
        ]
        columns = ["species", "status", "method", "quantity", *QUANTITY_COLUMNS, "unit"]
        return new_frame(rows, columns=columns).astype(QUANTITY_COLUMNS)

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

    def _figures_by_method(self) -> dict[str, Mapping[str, object]]:
        figures: dict[str, Mapping[str, object]] = {
            "sample": {"fish_measured": self.fish_measured, "immature_share": self.immature_share}
        }
        if self.gear_fit:
            figures["gear_aware"] = vars(self.gear_fit)
        if self.classic.k.value is not None:
            figures["classic"] = vars(self.classic)
        if shares := self.methods.get("size_shares"):
            figures["size_shares"] = shares.to_json()
        if weight := self.methods.get("length_weight"):
            figures["length_weight"] = {"weight_a": weight.a, "weight_b": weight.b}
        if maturity := self.methods.get("maturity"):
            figures["maturity"] = {"maturity_cm": maturity.l50_cm}
        if select := self.methods.get("select"):
            figures["select"] = {"selection_factor": select.factor}
        return figures
