"""The relation between length and weight."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from assessment.lengths._frequency import LengthFrequency
from assessment.lengths._rows import _complete_rows
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Quantity, QuantityJson

_FEWEST_FISH = 10
_LEAST_LONGEST_OVER_SHORTEST = 1.2
_POSSIBLE_B = (1.0, 5.0)


class LengthWeightJson(TypedDict):
    a: float
    b: float


@dataclass(frozen=True, slots=True)
class LengthWeight:
    """W = a·L^b, with W in g and L in cm."""

    a: float
    b: float

    def __post_init__(self) -> None:
        if not (0 < self.a < math.inf and 0 < self.b < math.inf):
            raise ValueError("a and b must be above 0.")

    def weight_g(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The weight in g of a fish of each ``length_cm``."""
        return self.a * np.asarray(length_cm, dtype=float) ** self.b

    def class_weights_g(self, lengths: LengthFrequency) -> NDArray[np.float64]:
        """Beyer's mean weight in each class: a·(L₂^(b+1) − L₁^(b+1)) / ((b + 1)·(L₂ − L₁)).

        The weight at the midpoint is too low, because weight curves upward. Equation 3 of
        Athukorala and Amarasinghe (2010); checked against numerical integration.

        Args:
            lengths: The table whose classes are meant. Its counts are not used.

        Returns:
            A weight in g for each class.
        """
        integrals = self.a * lengths.edges_cm ** (self.b + 1) / (self.b + 1)
        return np.diff(integrals) / np.diff(lengths.edges_cm)

    def to_json(self) -> LengthWeightJson:
        return {"a": self.a, "b": self.b}


class LengthWeightFitJson(TypedDict):
    a: QuantityJson
    b: QuantityJson
    log_sd: float
    r_squared: float
    fish: float


@dataclass(frozen=True, slots=True, kw_only=True)
class LengthWeightFit:
    """``a`` and ``b`` as the literature reports them, and the scatter of ln W about the line."""

    a: Quantity
    b: Quantity
    log_sd: float
    r_squared: float
    fish: float

    @property
    def relation(self) -> LengthWeight:
        """The relation for mean weights: a line through logarithms gives only the median."""
        assert self.a.value is not None and self.b.value is not None
        return LengthWeight(self.a.value * math.exp(self.log_sd**2 / 2), self.b.value)

    def to_json(self) -> LengthWeightFitJson:
        return {
            "a": self.a.to_json(),
            "b": self.b.to_json(),
            "log_sd": self.log_sd,
            "r_squared": self.r_squared,
            "fish": self.fish,
        }


def fit_length_weight(
    lengths_cm: ArrayLike, weights_g: ArrayLike, counts: ArrayLike | None = None
) -> LengthWeightFit:
    """Fit ln W = ln a + b·ln L by least squares, with 95% limits from Student's t.

    Rows with a missing or zero length or weight are left out. Checked against SciPy's regression on
    the fish listed singly.

    Args:
        lengths_cm: The total length of the fish in each row, in cm.
        weights_g: The weight of one fish of each row, in g.
        counts: The number of fish that each row stands for. Without it, each stands for one.

    Returns:
        a and b with their limits, and the scatter about the line.

    Raises:
        InsufficientDataError: With under 10 fish, too narrow a range of lengths, or an exponent
            that no fish has.
    """
    lengths, weights, fish = _complete_rows(lengths_cm, weights_g, counts)
    lengths, weights, fish = (column[weights > 0] for column in (lengths, weights, fish))
    total = float(fish.sum())
    if (
        total < _FEWEST_FISH
        or len(lengths) < 3
        or lengths.max() < _LEAST_LONGEST_OVER_SHORTEST * lengths.min()
    ):
        raise InsufficientDataError(
            "few_weights",
            phrase("Too few sizes of fish were weighed to relate weight to length."),
            remedy=phrase(
                "Weigh at least %(fewest)s fish one by one, from the smallest to the largest.",
                fewest=_FEWEST_FISH,
            ),
        )
    logs = np.log([lengths, weights])
    mean_x, mean_y = np.average(logs, axis=1, weights=fish)
    x, y = logs[0] - mean_x, logs[1] - mean_y
    sxx = fish @ x**2
    b = fish @ (x * y) / sxx
    df = total - 2
    variance = fish @ (y - b * x) ** 2 / df
    se_b, t = math.sqrt(variance / sxx), stdtrit(df, 0.975)
    if not (_POSSIBLE_B[0] < b < _POSSIBLE_B[1] and t * se_b < b):
        raise InsufficientDataError(
            "implausible_weights",
            phrase("These weights do not rise with length as a fish's do."),
            remedy=phrase(
                "Check that they are grams for one fish, and weigh more fish of all sizes."
            ),
        )
    a = math.exp(mean_y - b * mean_x)
    se_log_a = math.sqrt(variance * (1 / total + mean_x**2 / sxx))
    factor = math.exp(t * se_log_a)
    return LengthWeightFit(
        a=Quantity(a, a * se_log_a, a / factor, a * factor, df),
        b=Quantity(b, se_b, b - t * se_b, b + t * se_b, df),
        log_sd=math.sqrt(variance),
        r_squared=float(1 - variance * df / (fish @ y**2)),
        fish=total,
    )
