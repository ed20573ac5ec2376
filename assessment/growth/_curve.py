"""The von Bertalanffy growth curve, plain or seasonal."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Enough to pin an age to rounding error, from a bracket under one year wide.
_HALVINGS = 52


class GrowthCurveJson(TypedDict):
    linf_cm: float
    k: float
    anchor: float
    amplitude: float
    phase: float


@dataclass(frozen=True, slots=True)
class GrowthCurve:
    """L(a) = L∞·(1 − e^(−K·a)), with K per year and age a counted from length zero.

    With an ``amplitude`` C the curve is Somers' (1988): a in the exponent becomes
    a + C/2π·[sin 2π(anchor + a − ts) − sin 2π(anchor − ts)]. Growth is 1 + C times its usual rate
    at ts, the share of the year given as ``phase``, and 1 − C times half a year later, so C = 1
    halts it once a year. Checked against the integral of that rate, and TropFishR 1.6.5's scores.

    Attributes:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.
        anchor: The share of the year at which each cohort has length zero.
        amplitude: C, from 0 for growth without seasons to 1.
        phase: ts, the share of the year at which growth is fastest.
    """

    linf_cm: float
    k: float
    anchor: float = 0.0
    amplitude: float = 0.0
    phase: float = 0.0

    def __post_init__(self) -> None:
        if not (self.linf_cm > 0 and self.k > 0):
            raise ValueError("linf_cm and k must be above 0.")
        if not 0 <= self.amplitude <= 1:
            raise ValueError("amplitude must be from 0 to 1. Above 1, fish would shrink.")

    def length_cm(self, age_years: ArrayLike) -> NDArray[np.float64]:
        """The length in cm at each of ``age_years``, which are counted from length zero."""
        return self.linf_cm * -np.expm1(-self.k * self._growing_years(age_years))

    def age_years(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The age in years at each ``length_cm``, or NaN from L∞ upward, which is never reached."""
        share = np.asarray(length_cm, dtype=float) / self.linf_cm
        growing_years = -np.log1p(-np.where(share < 1, share, np.nan)) / self.k
        if not self.amplitude:
            return growing_years
        # Bisection, because Newton's method fails where growth halts.
        ages, step = growing_years, self.amplitude / math.pi
        for _ in range(_HALVINGS):
            step /= 2
            ages = ages + np.where(self._growing_years(ages) < growing_years, step, -step)
        return ages

    @property
    def longevity_years(self) -> int:
        """Whole years to reach 95% of L∞."""
        return math.ceil(-math.log(0.05) / self.k)

    @property
    def phi_prime(self) -> float:
        """The growth performance index φ′ = log₁₀K + 2·log₁₀L∞ (Pauly and Munro 1984).

        Checked against Bandara et al. (2020) and Mehanna (2004).
        """
        return math.log10(self.k) + 2 * math.log10(self.linf_cm)

    @property
    def winter_point(self) -> float | None:
        """The share of the year at which growth is slowest, as FiSAT reports it."""
        return (self.phase + 0.5) % 1 if self.amplitude else None

    def to_json(self) -> GrowthCurveJson:
        """``GrowthCurve(**stored)`` reads it back."""
        return {
            "linf_cm": float(self.linf_cm),
            "k": float(self.k),
            "anchor": float(self.anchor),
            "amplitude": float(self.amplitude),
            "phase": float(self.phase),
        }

    def _growing_years(self, age_years: ArrayLike) -> NDArray[np.float64]:
        ages = np.asarray(age_years, dtype=float)
        if not self.amplitude:
            return ages
        at_birth = math.tau * (self.anchor - self.phase)
        swing = np.sin(at_birth + math.tau * ages) - math.sin(at_birth)
        return ages + self.amplitude / math.tau * swing


def phi_prime(linf_cm: float, k: float) -> float:
    """The growth performance index φ′ = log₁₀K + 2·log₁₀L∞. See ``GrowthCurve.phi_prime``.

    Args:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.
    """
    return GrowthCurve(linf_cm, k).phi_prime


def pauly_t0_years(linf_cm: float, k: float) -> float:
    """The age at length zero: log₁₀(−t₀) = −0.3922 − 0.2752 log L∞ − 1.038 log K (Pauly 1979).

    Lengths alone cannot give t₀, so this regression over many stocks is a rough guide. Checked
    against Bandara et al. (2020).

    Args:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.

    Returns:
        t₀ in years, which is below zero.
    """
    if not (linf_cm > 0 and k > 0):
        raise ValueError("linf_cm and k must be above 0.")
    return -(10 ** (-0.3922 - 0.2752 * math.log10(linf_cm) - 1.038 * math.log10(k)))
