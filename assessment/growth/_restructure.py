"""ELEFAN's restructuring, which turns counts into peaks and troughs."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from assessment.lengths import LengthFrequency


def restructure(lengths: LengthFrequency, *, window: int = 5) -> NDArray[np.float64]:
    """Score each class of each sample against its moving average over ``window`` classes.

    Positive values mark peaks. The steps are those of ELEFAN I as TropFishR 1.6.5 applies them,
    and the result is checked against that package.
    """
    if window < 3 or window % 2 == 0:
        raise ValueError("window must be an odd number of classes, 3 or more.")
    scores = np.zeros_like(lengths.counts)
    for sample, counts in enumerate(lengths.counts.T):
        if len(occupied := np.flatnonzero(counts)):
            span = slice(occupied[0], occupied[-1] + 1)
            scores[span, sample] = _restructure_sample(counts[span], window)
    return scores


def _restructure_sample(counts: NDArray[np.float64], window: int) -> NDArray[np.float64]:
    def window_sum(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.convolve(values, np.ones(window))[window // 2 : window // 2 + len(values)]

    present = counts > 0
    quotients = np.divide(
        counts, window_sum(counts) / window, out=np.zeros_like(counts), where=present
    )
    scores = quotients / quotients.mean() - 1

    empty_neighbours = window - window_sum(present.astype(float))
    scores = np.where(scores > 0, scores * 0.5**empty_neighbours, scores)
    scores[-1] = max(scores[-1], 0.0)
    if len(scores) > 1 and scores[-2] < 0:
        scores[-2] /= 2

    positive_sum, negative_sum = scores[scores > 0].sum(), -scores[scores < 0].sum()
    scores[scores == -1] = 0.0
    if negative_sum:
        scores[scores < 0] *= positive_sum / negative_sum
    return scores
