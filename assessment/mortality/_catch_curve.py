"""The length-converted catch curve, and the length at first capture that follows from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from assessment._frames import new_frame
from assessment._line import fit_line
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.mortality._ogive import CaptureOgive, CaptureOgiveJson, _fit_ogive
from assessment.results import InsufficientDataError, Quantity

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_POINTS = 3
_FEWEST_FISH_IN_CLASS = 5
_FEWEST_LONGER_FISH = 10
# In a very large or raised sample, ten fish can be one straggler.
_SMALLEST_LONGER_SHARE = 0.001
_LONGEST_SHARE_OF_LINF = 0.9
# A slope flatter than this, per year, is rounding error.
_SMALLEST_Z = 1e-9


class CatchCurveJson(TypedDict):
    mid_lengths_cm: list[float]
    ages_years: list[float]
    log_fish_per_year: list[float]
    used: list[bool]
    intercept: float
    slope: float
    l25_cm: float | None
    l50_cm: float | None
    l75_cm: float | None
    capture_probabilities: list[float] | None
    ogive: CaptureOgiveJson | None
    ogive_probabilities: list[float] | None


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchCurve:
    """Every point of the curve, which of them the line was fitted to, and the fit.

    The limits of ``z`` are the regression's alone: they take the growth curve as known.
    ``capture_probabilities`` has a value for each point: its share of the line's height, at most 1,
    and 1 from the first fitted point on. ``ogive`` is the logistic curve through those below 1.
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
    l25_cm: float | None = None
    capture_probabilities: NDArray[np.float64] | None = None
    ogive: CaptureOgive | None = None

    def to_frame(self) -> pd.DataFrame:
        """A row for each point, with the height of the line at its age as ``fitted``."""
        observed = self.capture_probabilities
        return new_frame(
            {
                "mid_length_cm": self.mid_lengths_cm,
                "age_years": self.ages_years,
                "log_fish_per_year": self.log_fish_per_year,
                "used": self.used,
                "fitted": self.intercept + self.slope * self.ages_years,
                "capture_probability": np.nan if observed is None else observed,
            }
        )

    def to_json(self) -> CatchCurveJson:
        observed, ogive = self.capture_probabilities, self.ogive
        return {
            "mid_lengths_cm": self.mid_lengths_cm.tolist(),
            "ages_years": self.ages_years.tolist(),
            "log_fish_per_year": self.log_fish_per_year.tolist(),
            "used": self.used.tolist(),
            "intercept": self.intercept,
            "slope": self.slope,
            "l25_cm": self.l25_cm,
            "l50_cm": self.l50_cm,
            "l75_cm": self.l75_cm,
            "capture_probabilities": None if observed is None else observed.tolist(),
            "ogive": ogive.to_json() if ogive else None,
            "ogive_probabilities": ogive.probability(self.mid_lengths_cm).tolist()
            if ogive
            else None,
        }


def catch_curve(
    lengths: LengthFrequency, growth: GrowthCurve, *, range_cm: tuple[float, float] | None = None
) -> CatchCurve:
    """Fit ln(N/Δt) = a − Z·t to the pooled samples; Z is per year (Pauly 1983).

    Δt is the time taken to grow through a class and t the age at its midpoint. Without ``range_cm``
    the line starts one class past the highest point. It ends below 90% of L∞, with the last class
    that has 10 fish, and a thousandth of all, in longer classes; if that leaves too few points,
    with the last class that holds 5 fish. L25, L50 and L75 come from a logistic curve through the
    shortfall of the smaller classes below the line. Pooled samples span the seasons, so a seasonal
    curve is used without its oscillation.

    The method assumes that large fish stay fully catchable. Checked against TropFishR 1.6.5, and
    the choice of points against simulated fish.

    Args:
        lengths: The fish by length class and sample.
        growth: The stock's growth curve.
        range_cm: The midpoints of the first and the last class to fit, in cm.

    Returns:
        The points, the line, Z with its 95% limits, and the lengths at capture.

    Raises:
        InsufficientDataError: With under 3 classes to fit, or if numbers do not fall with age.
    """
    growth = replace(growth, amplitude=0.0, phase=0.0)
    half_cm = lengths.class_width_cm / 2
    mids, fish = lengths.mid_lengths_cm, lengths.fish_per_class
    kept = (fish > 0) & (mids + half_cm < growth.linf_cm)
    longer_fish = (fish.sum() - np.cumsum(fish))[kept]
    mids, fish = mids[kept], fish[kept]
    ages = growth.age_years(mids)
    log_rates = np.log(fish / (growth.age_years(mids + half_cm) - growth.age_years(mids - half_cm)))

    if range_cm is not None and len(range_cm):
        first_cm, last_cm = range_cm
        used = (mids > first_cm - half_cm) & (mids < last_cm + half_cm)
    else:
        # Ending on a class for its own count would favour the lucky ones and flatten the line.
        enough = max(_FEWEST_LONGER_FISH, _SMALLEST_LONGER_SHARE * lengths.counts.sum())
        growing = mids + half_cm <= _LONGEST_SHARE_OF_LINF * growth.linf_cm
        used = _descending_limb(log_rates, growing & (longer_fish >= enough))
        if used.sum() < _FEWEST_POINTS:
            used = _descending_limb(log_rates, growing & (fish >= _FEWEST_FISH_IN_CLASS))
    if used.sum() < _FEWEST_POINTS:
        raise InsufficientDataError(
            "short_catch_curve",
            phrase(
                "Fewer than %(fewest)s well-filled length classes lie beyond the commonest size, "
                "so mortality cannot be estimated.",
                fewest=_FEWEST_POINTS,
            ),
            remedy=phrase("Measure more fish, large ones included."),
        )
    line = fit_line(ages[used], log_rates[used])
    if line.slope > -_SMALLEST_Z:
        raise InsufficientDataError(
            "no_decline",
            phrase("Numbers do not fall with age, so mortality cannot be estimated."),
            remedy=phrase("Measure whole catches, not fish picked by size."),
        )
    df = int(used.sum()) - 2
    half_width = stdtrit(df, 0.975) * line.slope_se
    shortfall = np.minimum(log_rates - line.intercept - line.slope * ages, 0.0)
    probabilities = np.where(ages < ages[used][0], np.exp(shortfall), 1.0)
    ogive = _fit_ogive(ages, probabilities, growth)
    l25_cm, l50_cm, l75_cm = (ogive.length_cm(p) if ogive else None for p in (0.25, 0.5, 0.75))
    return CatchCurve(
        mid_lengths_cm=mids,
        ages_years=ages,
        log_fish_per_year=log_rates,
        used=used,
        intercept=line.intercept,
        slope=line.slope,
        z=Quantity(
            -line.slope, line.slope_se, -line.slope - half_width, half_width - line.slope, df
        ),
        l50_cm=l50_cm,
        l75_cm=l75_cm,
        l25_cm=l25_cm,
        capture_probabilities=probabilities,
        ogive=ogive,
    )


def _descending_limb(
    log_rates: NDArray[np.float64], reliable: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    if not reliable.any():
        return reliable
    positions = np.arange(len(log_rates))
    return (positions > log_rates.argmax()) & (positions <= np.flatnonzero(reliable)[-1])
