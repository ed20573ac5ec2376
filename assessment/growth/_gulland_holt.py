"""The Gulland–Holt plot: a growth curve from fish of known age."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame
from assessment._line import slope_or_zero
from assessment.growth._curve import GrowthCurve, GrowthCurveJson
from assessment.messages import phrase
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_AGES = 3
# Below this K per year, growth is a straight line to within rounding error.
_SMALLEST_K = 1e-6


class GullandHoltJson(TypedDict):
    mean_lengths_cm: list[float]
    growth_cm_per_year: list[float]
    curve: GrowthCurveJson
    t0_years: float


@dataclass(frozen=True, eq=False, kw_only=True)
class GullandHolt:
    """The plot's points, one for each pair of successive ages, and the curve that they give.

    The line is K·(L∞ − L). The length at age t is ``curve.length_cm(t - t0_years)``.
    """

    mean_lengths_cm: NDArray[np.float64]
    growth_cm_per_year: NDArray[np.float64]
    curve: GrowthCurve
    t0_years: float

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair of successive ages."""
        return new_frame(
            {"mean_length_cm": self.mean_lengths_cm, "growth_cm_per_year": self.growth_cm_per_year}
        )

    def to_json(self) -> GullandHoltJson:
        return {
            "mean_lengths_cm": self.mean_lengths_cm.tolist(),
            "growth_cm_per_year": self.growth_cm_per_year.tolist(),
            "curve": self.curve.to_json(),
            "t0_years": self.t0_years,
        }


def gulland_holt(ages_years: ArrayLike, lengths_cm: ArrayLike) -> GullandHolt:
    """Fit ΔL/Δt = K·L∞ − K·L̄ to the steps between successive ages (Gulland and Holt 1959).

    Give single fish or means; lengths of the same age are averaged. t₀ comes from the line
    −ln(1 − L/L∞) = K·(t − t₀). The plot finds (2/Δt)·tanh(K·Δt/2) for K, which with yearly ages is
    2% low at K = 0.5 and 8% low at K = 1. Checked against that closed form and Mehanna (2004).

    Args:
        ages_years: The age of each fish or group, in years.
        lengths_cm: The length of each, in cm.

    Returns:
        The points of the plot, the growth curve and t₀.

    Raises:
        InsufficientDataError: With under 3 ages, or if growth does not slow with age.
    """
    all_ages, all_cm = np.asarray(ages_years, dtype=float), np.asarray(lengths_cm, dtype=float)
    if all_ages.ndim != 1 or all_ages.shape != all_cm.shape:
        raise ValueError("Give one length for each age.")
    if not (np.isfinite([all_ages, all_cm]).all() and (all_cm > 0).all()):
        raise ValueError("Every age must be a number, and every length a number above 0.")
    ages, groups = np.unique(all_ages, return_inverse=True)
    if len(ages) < _FEWEST_AGES:
        raise InsufficientDataError(
            "few_ages",
            phrase("A growth curve needs fish of %(fewest)s or more ages.", fewest=_FEWEST_AGES),
            remedy=phrase("Age more fish, the smallest and largest included."),
        )
    at_age_cm = np.bincount(groups, all_cm) / np.bincount(groups)
    means_cm, rates = (at_age_cm[1:] + at_age_cm[:-1]) / 2, np.diff(at_age_cm) / np.diff(ages)
    k = -slope_or_zero(means_cm, rates)
    if k > _SMALLEST_K:
        linf_cm = float(means_cm.mean() + rates.mean() / k)
        growing = at_age_cm < linf_cm
        progress = -np.log1p(-at_age_cm[growing] / linf_cm)
        if (k_by_age := slope_or_zero(ages[growing], progress)) > _SMALLEST_K:
            return GullandHolt(
                mean_lengths_cm=means_cm,
                growth_cm_per_year=rates,
                curve=GrowthCurve(linf_cm, k),
                t0_years=float(ages[growing].mean() - progress.mean() / k_by_age),
            )
    raise InsufficientDataError(
        "no_slowing",
        phrase("These fish do not grow ever more slowly with age, so no growth curve fits."),
        remedy=phrase("Check the ages, and age more large fish."),
    )
