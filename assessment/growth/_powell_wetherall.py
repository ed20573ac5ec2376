"""The Powell–Wetherall plot: L∞ and Z/K from the shape of the pooled lengths."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray

from assessment._frames import new_frame
from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_POINTS = 3
_FEWEST_LONGER_FISH = 10
# A slope this close to 0 or −1 is rounding error, and would give an absurd L∞ or Z/K.
_SLOPE_MARGIN = 1e-6


class PowellWetherallJson(TypedDict):
    mid_lengths_cm: list[float]
    cutoffs_cm: list[float]
    mean_excess_cm: list[float]
    used: list[bool]
    intercept: float
    slope: float
    linf_cm: float
    z_over_k: float


@dataclass(frozen=True, eq=False, kw_only=True)
class PowellWetherall:
    """Every point of the plot, which of them the line was fitted to, and the fit.

    A point is a class's lower edge L′ (``cutoffs_cm``) and L̄ − L′ (``mean_excess_cm``). The points
    share their fish, so a regression's standard errors would mislead; resample to get limits.
    """

    mid_lengths_cm: NDArray[np.float64]
    cutoffs_cm: NDArray[np.float64]
    mean_excess_cm: NDArray[np.float64]
    used: NDArray[np.bool_]
    intercept: float
    slope: float
    linf_cm: float
    z_over_k: float

    def to_frame(self) -> pd.DataFrame:
        """A row for each point, with the height of the line at its cut-off as ``fitted_cm``."""
        return new_frame(
            {
                "mid_length_cm": self.mid_lengths_cm,
                "cutoff_cm": self.cutoffs_cm,
                "mean_excess_cm": self.mean_excess_cm,
                "used": self.used,
                "fitted_cm": self.intercept + self.slope * self.cutoffs_cm,
            }
        )

    def to_json(self) -> PowellWetherallJson:
        return {
            "mid_lengths_cm": self.mid_lengths_cm.tolist(),
            "cutoffs_cm": self.cutoffs_cm.tolist(),
            "mean_excess_cm": self.mean_excess_cm.tolist(),
            "used": self.used.tolist(),
            "intercept": self.intercept,
            "slope": self.slope,
            "linf_cm": self.linf_cm,
            "z_over_k": self.z_over_k,
        }


def powell_wetherall(
    lengths: LengthFrequency, *, range_cm: tuple[float, float] | None = None
) -> PowellWetherall:
    """Fit L̄ − L′ = a + b·L′ to the pooled samples; then L∞ = −a/b (cm) and Z/K = −(1 + b)/b.

    L̄ is the mean length of the fish from L′ upward, and each point is weighted by their number
    (Wetherall 1986). Without ``range_cm`` the line starts one class past the commonest, and ends
    with the last class that has 10 fish in longer classes.

    The method assumes a steady state in which large fish stay fully catchable. Where fish differ in
    their own L∞, it finds that of the larger ones. Checked against the steady state's closed form
    and against simulated fish.

    Args:
        lengths: The fish by length class and sample.
        range_cm: The midpoints of the first and the last class to fit, in cm.

    Returns:
        The points of the plot, the line, L∞ and Z/K.

    Raises:
        InsufficientDataError: With under 3 classes to fit, or if the line gives no L∞.
    """
    fish, mids = np.trim_zeros(lengths.fish_per_class, "b"), lengths.mid_lengths_cm
    mids, half_cm = mids[: len(fish)], lengths.class_width_cm / 2
    fish_from = np.cumsum(fish[::-1])[::-1]
    cutoffs_cm = mids - half_cm
    excess_cm = np.cumsum((fish * mids)[::-1])[::-1] / fish_from - cutoffs_cm

    if range_cm is not None and len(range_cm):
        first_cm, last_cm = range_cm
        used = (mids > first_cm - half_cm) & (mids < last_cm + half_cm)
    else:
        commonest = fish.argmax() if len(fish) else 0
        used = (np.arange(len(fish)) > commonest) & (fish_from - fish >= _FEWEST_LONGER_FISH)
    if np.count_nonzero(fish[used]) < _FEWEST_POINTS:
        raise InsufficientDataError(
            "short_powell_wetherall",
            phrase(
                "Fewer than %(fewest)s well-filled length classes can be fitted, so the greatest "
                "length cannot be estimated.",
                fewest=_FEWEST_POINTS,
            ),
            remedy=phrase("Measure more fish, large ones included."),
        )
    x_cm, y_cm, weights = cutoffs_cm[used], excess_cm[used], fish_from[used] / fish_from[used][0]
    x_mean_cm, y_mean_cm = np.average([x_cm, y_cm], axis=1, weights=weights)
    leverage = weights * (x_cm - x_mean_cm)
    slope = float(leverage @ (y_cm - y_mean_cm) / (leverage @ (x_cm - x_mean_cm)))
    intercept = float(y_mean_cm - slope * x_mean_cm)
    if not (-1 + _SLOPE_MARGIN < slope < -_SLOPE_MARGIN and intercept > 0):
        raise InsufficientDataError(
            "no_asymptote",
            phrase("The lengths do not close in on a greatest length."),
            remedy=phrase(
                "Measure whole catches through a year, and check the longest fish for mistakes."
            ),
        )
    return PowellWetherall(
        mid_lengths_cm=mids,
        cutoffs_cm=cutoffs_cm,
        mean_excess_cm=excess_cm,
        used=used,
        intercept=intercept,
        slope=slope,
        linf_cm=-intercept / slope,
        z_over_k=-(1 + slope) / slope,
    )
