"""What the forecast needs to know of an assessed stock, and the two places that it comes from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from assessment.effort import Nets, pooled_nets
from assessment.gear_result import GearDiagnosticsJson
from assessment.results import Quantity
from assessment.sentences import SpeciesNames
from assessment.status import FAILED_FIT_CODES
from assessment.stock import DiagnosticsJson, Status, StockJson, StockResult


@dataclass(frozen=True, kw_only=True)
class FitDraws:
    """What the simulator takes from a gear-aware fit.

    Attributes:
        spr: Today's spawning potential ratio.
        spr_limit: The ratio below which the stock is overexploited.
        draws: The fit's joint draws, as a column for each value.
        nets: Each mesh (mm) with its share of the fleet's pieces. Empty for gear without meshes.
        recruits_by_month: The share of the year's recruits in each month, from January.
        weight_b: The exponent of the length–weight relation.
    """

    spr: Quantity
    spr_limit: float
    draws: Mapping[str, Sequence[float]]
    nets: Nets
    recruits_by_month: Sequence[float]
    weight_b: float


@dataclass(frozen=True, kw_only=True)
class AssessedStock:
    """One stock, as the forecast takes it.

    Attributes:
        names: The species' key, and what the advice calls it.
        status: The assessment's verdict.
        warning_codes: The codes of the assessment's warnings.
        best_lc_cm: The classic chain's best length at first capture, in cm.
        selection_factor: The fitted length that a net takes best, in cm per mm of mesh.
        fit: What the simulator needs, or ``None`` if the stock cannot be simulated.
        left_out: If it cannot, the code of the reason: ``"too_few_fish"``, ``"not_fitted"``,
            ``"nets_unknown"`` or ``"fit_failed"``.
    """

    names: SpeciesNames
    status: Status
    warning_codes: frozenset[str]
    best_lc_cm: Quantity
    selection_factor: float | None
    fit: FitDraws | None
    left_out: str | None

    @property
    def species(self) -> str | None:
        return self.names.species

    @classmethod
    def from_result(
        cls,
        result: StockResult,
        *,
        scientific_name: str | None = None,
        common_name: str | None = None,
    ) -> AssessedStock:
        """Take what the forecast needs from a stock that has just been assessed.

        Args:
            result: What ``assessment.pipeline.assess_stock`` returned.
            scientific_name: What the advice calls the species if it has no common name.
            common_name: What the advice calls the species. Without any name, it gives the key.
        """
        codes, fit = frozenset(warning.code for warning in result.warnings), result.gear_fit
        draws, left_out = None, _why_unfitted(result.status)
        if fit and not (left_out := _why_unusable(fit.gear, fit.fleet_is_guessed, codes)):
            draws = _fit_draws(fit.spr, result.choices.spr_limit, fit.gear, fit.diagnostics)
        return cls(
            names=SpeciesNames(result.species, scientific_name, common_name),
            status=result.status,
            warning_codes=codes,
            best_lc_cm=result.classic.best_lc_cm,
            selection_factor=fit.selection_factor.value if fit else None,
            fit=draws,
            left_out=None if draws else left_out or "not_fitted",
        )

    @classmethod
    def from_json(cls, stock: StockJson, diagnostics: DiagnosticsJson) -> AssessedStock:
        """Read the same from a stored run. No other part of the forecast reads a stock's JSON.

        Args:
            stock: What ``StockResult.to_json`` gave, with the species' names if they are known.
            diagnostics: What ``StockResult.diagnostics_json`` gave.
        """
        codes = frozenset(warning["code"] for warning in stock["warnings"])
        status, fit = Status(stock["status"]), stock.get("gear_fit")
        draws, left_out = None, _why_unfitted(status)
        if fit and not (left_out := _why_unusable(fit["gear"], fit["fleet_is_guessed"], codes)):
            spr, tables = Quantity.from_json(stock["spr"]), diagnostics["gear_fit"]
            draws = _fit_draws(spr, stock["spr_limit"], fit["gear"], tables)
        best_lc_cm = stock["classic"].get("best_lc_cm")
        return cls(
            names=SpeciesNames.from_json(stock),
            status=status,
            warning_codes=codes,
            best_lc_cm=Quantity.from_json(best_lc_cm) if best_lc_cm else Quantity(),
            selection_factor=fit["selection_factor"]["value"] if fit else None,
            fit=draws,
            left_out=None if draws else left_out or "not_fitted",
        )


def _why_unfitted(status: Status) -> str | None:
    return "too_few_fish" if status is Status.INSUFFICIENT_DATA else "not_fitted"


def _why_unusable(gear: str, fleet_is_guessed: bool, warning_codes: frozenset[str]) -> str | None:
    if gear not in ("meshes", "retaining") or fleet_is_guessed:
        return "nets_unknown"
    return "fit_failed" if warning_codes & FAILED_FIT_CODES else None


def _fit_draws(
    spr: Quantity, spr_limit: float, gear: str, tables: GearDiagnosticsJson | None
) -> FitDraws | None:
    """The fit rounds its ``tables`` itself, so a stored run holds the very same numbers."""
    # The earliest runs did not keep every value that the simulator needs.
    if not tables or "m_exponent" not in tables["draws"]:
        return None
    nets = pooled_nets(zip(tables["meshes_mm"], tables["fleet_shares"], strict=True))
    return FitDraws(
        spr=spr,
        spr_limit=spr_limit,
        draws=cast(Mapping[str, Sequence[float]], tables["draws"]),
        nets=nets if gear == "meshes" else (),
        recruits_by_month=tables["recruits_by_month"],
        weight_b=tables["weight_b"],
    )
