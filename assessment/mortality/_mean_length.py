"""Total mortality from the mean length of the fully selected fish."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from scipy.special import stdtrit

from assessment._arrays import Floats
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Quantity, QuantityJson

_FEWEST_FISH = 10


class MeanLengthZJson(TypedDict):
    z: QuantityJson
    cutoff_cm: float
    mean_length_cm: float
    fish: float


@dataclass(frozen=True, slots=True, kw_only=True)
class MeanLengthZ:
    """Z per year, with the cut-off L′ and the mean and number of the fish that were used.

    The limits of ``z`` take the growth curve as known and the fish as independent.
    """

    z: Quantity
    cutoff_cm: float
    mean_length_cm: float
    fish: float

    def to_json(self) -> MeanLengthZJson:
        return {
            "z": self.z.to_json(),
            "cutoff_cm": self.cutoff_cm,
            "mean_length_cm": self.mean_length_cm,
            "fish": self.fish,
        }


def beverton_holt_z(
    lengths: LengthFrequency, growth: GrowthCurve, *, cutoff_cm: float | None = None
) -> MeanLengthZ:
    """Z = K·(L∞ − L̄)/(L̄ − L′) per year, from the pooled samples (Beverton and Holt 1956).

    L̄ is the mean length of the fish from L′ upward, all of which must be fully catchable. Checked
    against simulated fish.

    Args:
        lengths: The fish by length class and sample.
        growth: The stock's growth curve.
        cutoff_cm: L′ in cm, which is moved to the nearest class edge. Without it, the upper edge of
            the commonest class.

    Returns:
        Z per year with its 95% limits, and the fish that were used.

    Raises:
        InsufficientDataError: If under 10 fish, or fish of one size only, lie from L′ upward, or
            their mean length reaches L∞.
    """
    cutoff_cm, mids, fish = _selected(lengths, cutoff_cm)
    mean_cm, se_cm = _mean_and_se(mids, fish)
    _require_below_linf(mean_cm, growth)
    z = growth.k * (growth.linf_cm - mean_cm) / (mean_cm - cutoff_cm)
    log_se = se_cm * (1 / (growth.linf_cm - mean_cm) + 1 / (mean_cm - cutoff_cm))
    return _result(z, log_se, cutoff_cm, mean_cm, fish)


def ssentongo_larkin_z(
    lengths: LengthFrequency,
    growth: GrowthCurve,
    *,
    cutoff_cm: float | None = None,
    from_mean_length: bool = False,
) -> MeanLengthZ:
    """Z = K·n/(n + 1)/ȳ per year, for n fish from L′ upward (Ssentongo and Larkin 1973).

    ȳ is the mean of y = ln((L∞ − L′)/(L∞ − L)). Classes from L∞ upward have no y and are left out.
    Checked against simulated fish.

    ``from_mean_length`` takes y at the mean length instead, as Bandara et al. (2020) do. That
    overstates Z by about K/2 however many fish are measured, so use it only to compare with such
    studies. Checked against their table.

    Args:
        lengths: The fish by length class and sample.
        growth: The stock's growth curve.
        cutoff_cm: L′ in cm, which is moved to the nearest class edge. Without it, the upper edge of
            the commonest class.
        from_mean_length: Whether to take y at the mean length.

    Returns:
        Z per year with its 95% limits, and the fish that were used.

    Raises:
        InsufficientDataError: If under 10 fish, or fish of one size only, lie from L′ upward, or
            their mean length reaches L∞.
    """
    cutoff_cm, mids, fish = _selected(lengths, cutoff_cm)
    mean_cm, se_cm = _mean_and_se(mids, fish)
    _require_below_linf(mean_cm, growth)
    room_cm = growth.linf_cm - cutoff_cm
    if from_mean_length:
        y, y_se = -math.log1p((cutoff_cm - mean_cm) / room_cm), se_cm / (growth.linf_cm - mean_cm)
    else:
        below = mids - cutoff_cm < room_cm
        mids, fish = mids[below], fish[below]
        y, y_se = _mean_and_se(-np.log1p((cutoff_cm - mids) / room_cm), fish)
        mean_cm = float(np.average(mids, weights=fish))
    count = fish.sum()
    return _result(growth.k * count / (count + 1) / y, y_se / y, cutoff_cm, mean_cm, fish)


def _selected(lengths: LengthFrequency, cutoff_cm: float | None) -> tuple[float, Floats, Floats]:
    fish, width_cm = lengths.fish_per_class, lengths.class_width_cm
    lowest_cm = lengths.first_mid_length_cm - width_cm / 2
    if cutoff_cm is None:
        first = int(fish.argmax()) + 1 if len(fish) else 0
    elif 0 <= cutoff_cm < math.inf:
        first = math.floor((cutoff_cm - lowest_cm) / width_cm + 0.5)
    else:
        raise ValueError("cutoff_cm must be a number, 0 or more.")
    start = max(first, 0)
    return float(lowest_cm + first * width_cm), lengths.mid_lengths_cm[start:], fish[start:]


def _mean_and_se(values: Floats, fish: Floats) -> tuple[float, float]:
    count = fish.sum()
    if count < _FEWEST_FISH or np.count_nonzero(fish) < 2:
        raise InsufficientDataError(
            "few_large_fish",
            phrase(
                "Mortality from mean length needs %(fewest)s or more fully catchable fish, of more "
                "than one size.",
                fewest=_FEWEST_FISH,
            ),
            remedy=phrase("Measure more fish, large ones included."),
        )
    mean = values @ fish / count
    return float(mean), math.sqrt((values - mean) ** 2 @ fish / count / (count - 1))


def _require_below_linf(mean_cm: float, growth: GrowthCurve) -> None:
    if mean_cm >= growth.linf_cm * (1 - 1e-9):
        raise InsufficientDataError(
            "fish_beyond_linf",
            phrase("The fully catchable fish are longer on average than the growth curve allows."),
            remedy=phrase("Check L∞, and measure whole catches, not fish picked by size."),
        )


def _result(z: float, log_se: float, cutoff_cm: float, mean_cm: float, fish: Floats) -> MeanLengthZ:
    count = float(fish.sum())
    # Limits on the log scale stay above zero. Where they overflow, the upper one is unknown.
    with np.errstate(over="ignore"):
        factor = np.exp(stdtrit(count - 1, 0.975) * log_se)
        quantity = Quantity(z, z * log_se, z / factor, z * factor, count - 1)
    return MeanLengthZ(z=quantity, cutoff_cm=cutoff_cm, mean_length_cm=mean_cm, fish=count)
