"""ELEFAN's restructuring, which turns counts into peaks and troughs."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import divide_or_zero
from assessment.lengths import LengthFrequency

_ROUNDING_ERROR = 1e-12


def restructure(lengths: LengthFrequency, *, window: int = 5) -> NDArray[np.float64]:
    """Score each class of each sample against its moving average over ``window`` classes.

    Positive values mark peaks. The steps are those of ELEFAN I as TropFishR 1.6.5 applies them,
    and the result is checked against that package.

    Args:
        lengths: The fish by length class and sample.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.

    Returns:
        A score for each class (rows) and sample (columns).
    """
    if window < 3 or window % 2 == 0:
        raise ValueError("window must be an odd number of classes, 3 or more.")
    counts = lengths.counts
    present = counts > 0
    if not present.any():
        return np.zeros_like(counts)
    # All samples go at once, each masked to the span from its first to its last occupied class.
    classes = np.arange(len(counts))[:, None]
    first, last = present.argmax(axis=0), len(counts) - 1 - present[::-1].argmax(axis=0)
    in_span = (classes >= first) & (classes <= last)

    quotients = divide_or_zero(counts, _window_sums(counts, window))
    scores = divide_or_zero(quotients, quotients.sum(axis=0) / (last - first + 1)) - 1
    # A flat sample must not get peaks from rounding.
    scores[~in_span | (np.abs(scores) < _ROUNDING_ERROR)] = 0.0

    empty_neighbours = window - _window_sums(present.astype(float), window)
    scores = np.where(scores > 0, scores * np.exp2(-empty_neighbours), scores)
    scores[(classes == last) & (scores < 0)] = 0.0
    scores[(classes == last - 1) & (scores < 0)] /= 2

    balance = divide_or_zero(np.maximum(scores, 0).sum(axis=0), -np.minimum(scores, 0).sum(axis=0))
    scores[scores == -1] = 0.0
    return np.where(scores < 0, scores * balance, scores)


def _window_sums(values: NDArray[np.float64], window: int) -> NDArray[np.float64]:
    sums = values.copy()
    for shift in range(1, window // 2 + 1):
        sums[shift:] += values[:-shift]
        sums[:-shift] += values[shift:]
    return sums
