"""The length-converted catch curve, and the length at first capture that follows from it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from scipy.special import stdtrit

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.results import InsufficientDataError, Quantity

_FEWEST_POINTS = 3
_FEWEST_FISH_IN_CLASS = 5
_LONGEST_SHARE_OF_LINF = 0.9


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchCurve:
    """Every point of the curve, which of them the line was fitted to, and the fit.

    The limits of ``z`` are the regression's alone: they take the growth curve as known.
    """

    mid_lengths_cm: NDArray[np.float64]
    ages_years: NDArray[np.float64]
    log_fish_per_year: NDArray[np.float64]
    used: NDArray[np.bool_]
    intercept: float
    slope: float
    z: Quantity
    l50_cm: float | None
    l75_cm: float | None

    def to_json(self) -> dict[str, Any]:
        arrays = ("mid_lengths_cm", "ages_years", "log_fish_per_year", "used")
        line = {"intercept": self.intercept, "slope": self.slope}
        return {name: getattr(self, name).tolist() for name in arrays} | line


def catch_curve(
    lengths: LengthFrequency, growth: GrowthCurve, *, range_cm: tuple[float, float] | None = None
) -> CatchCurve:
    """Fit ln(N/Δt) = a − Z·t to the pooled samples; Z is per year.

    Δt is the time taken to grow through a class and t the age at its midpoint. ``range_cm`` names
    the first and last midpoint to fit. Without it the line starts one class past the highest
    point, and ends with the last class that holds 5 fish and lies below 90% of L∞. L50 and L75
    come from a logistic curve through the shortfall of the smaller classes below that line.

    The method assumes that large fish stay fully catchable. Checked against TropFishR 1.6.5.
    """
    half_cm = lengths.class_width_cm / 2
    mids, fish = lengths.mid_lengths_cm, lengths.fish_per_class
    kept = (fish > 0) & (mids + half_cm < growth.linf_cm)
    mids, fish = mids[kept], fish[kept]
    ages = growth.age_years(mids)
    log_rates = np.log(fish / (growth.age_years(mids + half_cm) - growth.age_years(mids - half_cm)))

    if range_cm:
        used = (mids > range_cm[0] - half_cm) & (mids < range_cm[1] + half_cm)
    else:
        reliable = (fish >= _FEWEST_FISH_IN_CLASS) & (
            mids + half_cm <= _LONGEST_SHARE_OF_LINF * growth.linf_cm
        )
        used = _descending_limb(log_rates, reliable)
    if used.sum() < _FEWEST_POINTS:
        raise InsufficientDataError(
            "short_catch_curve",
            f"Fewer than {_FEWEST_POINTS} well-filled length classes lie beyond the commonest "
            "size, so mortality cannot be estimated. Measure more fish, large ones included.",
        )
    line = stats.linregress(ages[used], log_rates[used])
    if line.slope >= 0:
        raise InsufficientDataError(
            "no_decline",
            "Numbers do not fall with age, so mortality cannot be estimated. Measure whole "
            "catches, not fish picked by size.",
        )
    df = int(used.sum()) - 2
    half_width = stdtrit(df, 0.975) * line.stderr
    younger = ages < ages[used][0]
    shares = np.exp(log_rates[younger] - line.intercept - line.slope * ages[younger])
    l50_cm, l75_cm = _capture_lengths(ages[younger], shares, growth)
    return CatchCurve(
        mid_lengths_cm=mids,
        ages_years=ages,
        log_fish_per_year=log_rates,
        used=used,
        intercept=float(line.intercept),
        slope=float(line.slope),
        z=Quantity(-line.slope, line.stderr, -line.slope - half_width, half_width - line.slope, df),
        l50_cm=l50_cm,
        l75_cm=l75_cm,
    )


def _descending_limb(
    log_rates: NDArray[np.float64], reliable: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    if not reliable.any():
        return reliable
    positions = np.arange(len(log_rates))
    return (positions > log_rates.argmax()) & (positions <= np.flatnonzero(reliable)[-1])


def _capture_lengths(
    ages_years: NDArray[np.float64], shares_caught: NDArray[np.float64], growth: GrowthCurve
) -> tuple[float | None, float | None]:
    partial = (shares_caught > 0) & (shares_caught < 1)
    if partial.sum() < 2:
        return None, None
    line = stats.linregress(ages_years[partial], np.log(1 / shares_caught[partial] - 1))
    if line.slope >= 0 or line.intercept <= 0:
        return None, None
    ages = -np.array([line.intercept, line.intercept + math.log(3)]) / line.slope
    l50_cm, l75_cm = growth.length_cm(ages).tolist()
    return l50_cm, l75_cm
