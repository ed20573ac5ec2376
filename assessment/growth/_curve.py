"""The von Bertalanffy growth curve."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, slots=True)
class GrowthCurve:
    """L(a) = L∞·(1 − e^(−K·a)), with K per year and age a counted from length zero.

    ``anchor`` is the share of the year at which each cohort has length zero.
    """

    linf_cm: float
    k: float
    anchor: float = 0.0

    def __post_init__(self) -> None:
        if not (self.linf_cm > 0 and self.k > 0):
            raise ValueError("linf_cm and k must be above 0.")

    def length_cm(self, age_years: ArrayLike) -> NDArray[np.float64]:
        return self.linf_cm * -np.expm1(-self.k * np.asarray(age_years, dtype=float))

    def age_years(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The age at a length; NaN from L∞ upward, which the curve never reaches."""
        share = np.asarray(length_cm, dtype=float) / self.linf_cm
        return -np.log1p(-np.where(share < 1, share, np.nan)) / self.k

    @property
    def longevity_years(self) -> int:
        """Whole years to reach 95% of L∞."""
        return math.ceil(-math.log(0.05) / self.k)

    @property
    def phi_prime(self) -> float:
        """The growth performance index φ′ = log₁₀K + 2·log₁₀L∞."""
        return math.log10(self.k) + 2 * math.log10(self.linf_cm)
