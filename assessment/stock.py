"""What goes into the assessment of one stock, and what comes out."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from assessment.lengths import LengthFrequency, LengthRecords
from assessment.mortality import CatchCurve
from assessment.results import Notice, Quantity

__all__ = ["ClassicResult", "Settings", "Status", "StockInput", "StockResult"]

_MOST_GILLNET_SHARE = 0.25


class Status(StrEnum):
    HEALTHY = "healthy"
    FULLY_EXPLOITED = "fully_exploited"
    OVEREXPLOITED = "overexploited"
    UNCERTAIN = "uncertain"
    INSUFFICIENT_DATA = "insufficient_data"


@dataclass(frozen=True, kw_only=True)
class StockInput:
    """One species in one water. ``linf_cm``, ``k`` and ``m``, if given, are not estimated.

    ``gillnet_share`` is the share of the measured fish taken by nets that let large fish through;
    ``None`` means that the gear is unknown. ``screened`` says that implausible lengths are
    already out, so that a surprising fish which a person has confirmed stays in.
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

    def __post_init__(self) -> None:
        for name in ("temperature_c", "max_length_cm", "maturity_cm", "linf_cm", "k", "m"):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise ValueError(f"{name} must be a number above 0, or None.")

    @property
    def from_gillnets(self) -> bool | None:
        """Whether gillnets took enough of the fish to hide the large ones."""
        return None if self.gillnet_share is None else self.gillnet_share > _MOST_GILLNET_SHARE

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"lengths": self.lengths.to_json()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> StockInput:
        known = dict(stored)
        return cls(lengths=LengthRecords.from_json(known.pop("lengths")), **known)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The same input and settings give the same numbers.

    ``m_log_sd`` and ``z_log_sd`` are the assumed errors of an empirical M and of the catch curve's
    assumptions, as standard deviations of ln M and ln Z.
    """

    seed: int = 0
    replicates: int = 200
    m_log_sd: float = 0.3
    z_log_sd: float = 0.25
    fewest_fish_per_sample: int = 40
    fewest_samples: int = 4
    fewest_fish: int = 300

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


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

    def to_json(self) -> dict[str, Any]:
        return {
            name: value.to_json() if isinstance(value, Quantity) else value
            for name, value in vars(self).items()
        }


@dataclass(frozen=True, kw_only=True)
class StockResult:
    """``summary`` gives the reason for the status. ``given`` names the values not estimated."""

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

    def to_json(self) -> dict[str, Any]:
        classic = self.classic.to_json()
        return {
            "species": self.species,
            "status": self.status.value,
            "summary": self.summary,
            "fish_measured": self.fish_measured,
            "warnings": [warning.to_json() for warning in self.warnings],
            **{name: classic[name] for name in ("linf_cm", "k", "m")},
            "spr": Quantity().to_json(),
            "given": list(self.given),
            "immature_share": self.immature_share,
            "classic": classic,
        }

    def diagnostics_json(self) -> dict[str, Any]:
        """The tables behind the charts."""
        return {
            "lengths": self.lengths and self.lengths.to_json(),
            "catch_curve": self.catch_curve and self.catch_curve.to_json(),
        }
