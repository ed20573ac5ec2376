"""The logistic curve of the chance of capture, fitted to the rising limb of a catch curve."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit

from assessment._line import fit_line
from assessment.growth import GrowthCurve, GrowthCurveJson


class CaptureOgiveJson(TypedDict):
    age50_years: float
    steepness_per_year: float
    growth: GrowthCurveJson


@dataclass(frozen=True, slots=True)
class CaptureOgive:
    """P = 1/(1 + e^(−r·(t − t₅₀))), with t the age at a length on ``growth`` (Pauly 1984).

    Checked against TropFishR 1.6.5 and a simulated trawl.

    Attributes:
        age50_years: t₅₀, the age at which the chance of capture is a half.
        steepness_per_year: r, per year.
        growth: The curve that turns a length into an age.
    """

    age50_years: float
    steepness_per_year: float
    growth: GrowthCurve

    def probability(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The chance of capture at each ``length_cm``, against that of a fully selected fish.

        It is 1 from L∞ upward.
        """
        lengths_cm = np.asarray(length_cm, dtype=float)
        logits = self.steepness_per_year * (self.growth.age_years(lengths_cm) - self.age50_years)
        return np.where(lengths_cm / self.growth.linf_cm < 1, expit(logits), 1.0)

    def length_cm(self, probability: float) -> float | None:
        """The length in cm at which the chance of capture is ``probability``, between 0 and 1.

        It is ``None`` if every length has a greater chance.
        """
        if not 0 < probability < 1:
            raise ValueError("probability must be between 0 and 1.")
        logit = math.log(probability / (1 - probability))
        age_years = self.age50_years + logit / self.steepness_per_year
        return float(self.growth.length_cm(age_years)) if age_years > 0 else None

    def to_json(self) -> CaptureOgiveJson:
        return {
            "age50_years": self.age50_years,
            "steepness_per_year": self.steepness_per_year,
            "growth": self.growth.to_json(),
        }


def _fit_ogive(
    ages_years: NDArray[np.float64], shares_caught: NDArray[np.float64], growth: GrowthCurve
) -> CaptureOgive | None:
    partial = (shares_caught > 0) & (shares_caught < 1)
    if partial.sum() < 2:
        return None
    shares = shares_caught[partial]
    line = fit_line(ages_years[partial], np.log(shares) - np.log1p(-shares))
    if line.slope <= 0 or line.intercept >= 0:
        return None
    return CaptureOgive(-line.intercept / line.slope, line.slope, growth)
