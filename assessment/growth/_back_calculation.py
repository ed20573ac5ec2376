"""Lee's back-calculation: a fish's earlier lengths from the yearly rings of a scale or otolith."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame
from assessment._line import slope_or_zero
from assessment.messages import phrase
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_FISH = 3


class BackCalculationJson(TypedDict):
    intercept_cm: float
    lengths_cm: list[list[float]]
    ages_years: list[float]
    mean_lengths_cm: list[float]
    fish_per_age: list[int]


@dataclass(frozen=True, eq=False, kw_only=True)
class BackCalculation:
    """Each fish's length at each of its rings, and the mean and number of fish at each age."""

    intercept_cm: float
    lengths_cm: tuple[tuple[float, ...], ...]
    ages_years: NDArray[np.float64]
    mean_lengths_cm: NDArray[np.float64]
    fish_per_age: NDArray[np.intp]

    def to_frame(self) -> pd.DataFrame:
        """A row for each age."""
        return new_frame(
            {
                "age_years": self.ages_years,
                "mean_length_cm": self.mean_lengths_cm,
                "fish": self.fish_per_age,
            }
        )

    def to_json(self) -> BackCalculationJson:
        return {
            "intercept_cm": self.intercept_cm,
            "lengths_cm": [list(fish) for fish in self.lengths_cm],
            "ages_years": self.ages_years.tolist(),
            "mean_lengths_cm": self.mean_lengths_cm.tolist(),
            "fish_per_age": self.fish_per_age.tolist(),
        }


def back_calculate(
    lengths_cm: ArrayLike,
    scale_radii: ArrayLike,
    ring_radii: Sequence[Sequence[float]],
    *,
    intercept_cm: float | None = None,
) -> BackCalculation:
    """Lₙ = a + (L − a)·Sₙ/S, for a fish of length L (cm) with scale radius S and rings at Sₙ.

    The formula is Lee's (1920), as Mehanna (2004) gives it. Checked against simulated fish.

    Args:
        lengths_cm: Each fish's length at capture, in cm.
        scale_radii: The radius of each fish's scale, in any one unit.
        ring_radii: For each fish, the radii of its rings from the centre outward, in that unit.
        intercept_cm: a, in cm. Without it, the intercept of length regressed on scale radius.

    Returns:
        Each fish's length at each ring, and the mean length at each age.

    Raises:
        InsufficientDataError: If no fish has a ring, or the scales give no usable line.
    """
    caught_cm, radii = np.asarray(lengths_cm, dtype=float), np.asarray(scale_radii, dtype=float)
    if caught_cm.ndim != 1 or not caught_cm.shape == radii.shape == (len(ring_radii),):
        raise ValueError("Give a length, a scale radius and a list of rings for each fish.")
    if not all(0 < value < math.inf for value in (*caught_cm, *radii)):
        raise ValueError("Every length and scale radius must be a number above 0.")
    rings = [np.asarray(fish, dtype=float) for fish in ring_radii]
    for number, (fish, radius) in enumerate(zip(rings, radii, strict=True), start=1):
        if not ((fish <= radius).all() and (np.diff(fish, prepend=0) > 0).all()):
            raise ValueError(f"The rings of fish {number} must widen, and lie within its scale.")
    if not any(map(len, rings)):
        raise InsufficientDataError(
            "no_rings",
            phrase("No fish has a yearly ring."),
            remedy=phrase("Collect scales from fish over a year old."),
        )
    if intercept_cm is None:
        intercept_cm = _intercept_cm(caught_cm, radii)
    elif not math.isfinite(intercept_cm):
        raise ValueError("intercept_cm must be a number.")

    earlier_cm = [
        intercept_cm + (length_cm - intercept_cm) * fish / radius
        for length_cm, radius, fish in zip(caught_cm, radii, rings, strict=True)
    ]
    if any(len(fish) and not 0 < fish[0] >= intercept_cm for fish in earlier_cm):
        raise InsufficientDataError(
            "poor_scale_line",
            phrase(
                "The line of length on scale radius gives some fish impossible earlier lengths."
            ),
            remedy=phrase(
                "Collect scales from small fish too, always from the same place on the body."
            ),
        )
    ring_numbers = np.concatenate([np.arange(len(fish)) for fish in rings])
    fish_per_age = np.bincount(ring_numbers)
    return BackCalculation(
        intercept_cm=float(intercept_cm),
        lengths_cm=tuple(tuple(fish.tolist()) for fish in earlier_cm),
        ages_years=np.arange(1.0, len(fish_per_age) + 1),
        mean_lengths_cm=np.bincount(ring_numbers, np.concatenate(earlier_cm)) / fish_per_age,
        fish_per_age=fish_per_age,
    )


def _intercept_cm(lengths_cm: NDArray[np.float64], radii: NDArray[np.float64]) -> float:
    slope = slope_or_zero(radii, lengths_cm)
    if len(radii) < _FEWEST_FISH or slope <= 0:
        raise InsufficientDataError(
            "poor_scale_line",
            phrase("These fish do not show how scales widen with length."),
            remedy=phrase(
                "Collect scales from %(fewest)s or more fish, from the smallest to the largest.",
                fewest=_FEWEST_FISH,
            ),
        )
    return float(lengths_cm.mean() - slope * radii.mean())
