"""Noise that is spread evenly, so that a limit, and the verdict on it, owes little to luck."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import ndtri

from assessment._arrays import Floats

_NORMAL_QUANTILES = ndtri((np.arange(201) + 0.5) / 201)


def standard_rows(count: int, size: int, rng: np.random.Generator) -> Floats:
    """Nearly normal rows, with exactly unit second moments if ``count`` is ``size`` or more."""
    left, _, right = np.linalg.svd(rng.standard_normal((count, size)), full_matrices=False)
    return left @ right * math.sqrt(max(count, size))


def shares_out(count: int, odds: Floats) -> list[int]:
    """Whole numbers in proportion to the odds, which add up to ``count``."""
    ends = np.round(count * np.cumsum(odds) / odds.sum()).astype(int)
    return [int(share) for share in np.diff(ends, prepend=0)]


def blurred(values: Floats, sd: float, rng: np.random.Generator) -> Floats:
    """The values with a normal error added, each moved to the exact quantile of its rank."""
    ranks = np.argsort(np.argsort(values + rng.normal(0, sd, len(values))))
    edge = 0.25 / len(values)
    shares = np.clip(ranks / (len(values) - 1), edge, 1 - edge)
    return np.quantile(values[:, None] + sd * _NORMAL_QUANTILES, shares)
