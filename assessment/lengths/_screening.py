"""Tell slips of the pen from fish, where the species' maximum length is not known."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

_FEWEST_FISH = 10
_MANY_FISH = 100
_SMALLEST_SHARE_OF_MEDIAN = 0.15


def plausible_length_range(lengths_cm: ArrayLike, counts: ArrayLike) -> tuple[float, float]:
    """The lengths (cm) outside which a fish does not belong with the others of its species.

    The lower limit is 15% of the median, which a dropped digit falls below. The upper is 1.5 times
    the length that only 1% of the fish, and at least two, exceed; with under 100 fish it is 2.5
    times. Fewer than 10 fish set no limits.

    Args:
        lengths_cm: The lengths of one species, in cm. Any that are NaN are left out.
        counts: The number of fish of each length.

    Returns:
        The shortest and the longest plausible length, in cm.
    """
    lengths, fish = np.asarray(lengths_cm, dtype=float), np.asarray(counts, dtype=float)
    if np.isnan(fish).any():
        raise ValueError("Every count must be a number.")
    lengths, fish = lengths[~np.isnan(lengths)], fish[~np.isnan(lengths)]
    total = fish.sum()
    if total < _FEWEST_FISH:
        return 0.0, math.inf
    order = np.argsort(lengths)
    ranks = [total / 2, total - max(2, 0.01 * total)]
    median, large = lengths[order][np.searchsorted(np.cumsum(fish[order]), ranks)]
    margin = 1.5 if total >= _MANY_FISH else 2.5
    return float(_SMALLEST_SHARE_OF_MEDIAN * median), float(margin * large)
