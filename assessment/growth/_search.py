"""A search for ELEFAN's best curve within bounds, with no random numbers."""

from __future__ import annotations

import math
from datetime import date

import numpy as np

from assessment._arrays import Floats
from assessment.growth._curve import GrowthCurve
from assessment.growth._elefan import ElefanFit, ElefanScore
from assessment.growth._scorer import _Scorer
from assessment.lengths import LengthFrequency, decimal_year

_FIRST_CURVES = 100_000
# Each round: how many of the best curves go on, and how many neighbours of each are tried.
_ROUNDS = ((2000, 20), (1000, 30), (500, 50), (200, 100), (100, 200), (50, 300), (20, 500))
# The first round's reach in log L∞, log K, anchor, amplitude and phase.
_FIRST_REACH = np.array([0.08, 0.06, 0.06, 0.3, 0.12])
_REACH_KEPT_PER_ROUND = 0.65
_ON_A_CIRCLE = [2, 4]


def elefan_search(
    lengths: LengthFrequency,
    *,
    linf_cm: tuple[float, float],
    k: tuple[float, float],
    seasonal: bool = False,
    amplitude: tuple[float, float] = (0.0, 1.0),
    window: int = 5,
    spawning_date: date | None = None,
) -> ElefanFit:
    """Find a curve with the highest Rn within bounds on L∞ (cm) and K (per year).

    Equal bounds pin a parameter. The same input gives the same curve.

    Rn is a rugged step function, so slopes say nothing. The search spreads curves evenly over the
    bounds, then looks ever closer around ever fewer of the best: 260,000 curves in all. It cannot
    promise the very highest Rn, which in any case need not be the true curve. Checked against the
    best of TropFishR 1.6.5's annealing runs, and against a dense grid.

    Args:
        lengths: The fish by length class and sample.
        linf_cm: The lower and the upper bound of L∞, in cm.
        k: The lower and the upper bound of K, per year.
        seasonal: Whether to search the amplitude and the phase of seasonal growth too.
        amplitude: The bounds of that amplitude, from 0 to 1.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.
        spawning_date: A day on which cohorts have length zero, which fixes the anchor. Its year
            does not matter.

    Returns:
        The best curve that was found, and its score.

    Raises:
        InsufficientDataError: If the samples show no peaks.
    """
    if not all(0 < low <= high < math.inf for low, high in (linf_cm, k)):
        raise ValueError("linf_cm and k each need a lower and an upper bound above 0, in order.")
    least_amplitude, most_amplitude = amplitude
    if not 0 <= least_amplitude <= most_amplitude <= 1:
        raise ValueError("amplitude needs a lower and an upper bound from 0 to 1, in order.")
    anchor = (decimal_year(spawning_date) % 1,) * 2 if spawning_date else (0.0, 1.0)
    seasons = (amplitude, (0.0, 1.0)) if seasonal else ((0.0, 0.0), (0.0, 0.0))
    low, high = np.array([linf_cm, k, anchor, *seasons], dtype=float).T
    scorer = _Scorer(lengths, window)

    def score(curves: Floats) -> Floats:
        order = np.argsort(curves[:, 1])
        esp = np.empty(len(curves))
        esp[order] = scorer.esp(curves[order], np.ones(1))[:, 0]
        return esp

    spread = _even_points(_FIRST_CURVES)
    curves = low + spread * (high - low)
    curves[:, :2] = low[:2] * (high[:2] / low[:2]) ** spread[:, :2]
    curves = curves.clip(low, high)
    esp = score(curves)
    reach = _FIRST_REACH * (high > low)
    for kept, tries in _ROUNDS:
        best = np.argsort(-esp, kind="stable")[:kept]
        curves, esp = curves[best], esp[best]
        steps = reach * (2 * spread[: kept * tries] - 1)
        near = _moved(np.repeat(curves, tries, axis=0), steps).clip(low, high)
        near_esp = score(near).reshape(kept, tries)
        # Each curve gives way only to its own best neighbour, so rival peaks stay in the running.
        winners = near_esp.argmax(axis=1) + tries * np.arange(kept)
        better = near_esp.max(axis=1) > esp
        curves[better], esp[better] = near[winners[better]], near_esp.ravel()[winners[better]]
        reach = reach * _REACH_KEPT_PER_ROUND
    curve = GrowthCurve(*curves[esp.argmax()].tolist())
    return ElefanFit(curve, ElefanScore(float(esp.max()), scorer.asp))


def _even_points(count: int) -> Floats:
    """A Kronecker sequence: every stretch of it fills the five-dimensional unit cube evenly."""
    multiples: Floats = np.outer(np.arange(1.0, count + 1), np.sqrt([2, 3, 5, 7, 11]))
    return multiples - np.floor(multiples)


def _moved(curves: Floats, steps: Floats) -> Floats:
    moved = curves + steps
    moved[:, 0] = curves[:, 0] * np.exp(steps[:, 0])
    # Good curves lie along a ridge of constant φ′, so K falls as L∞ rises.
    moved[:, 1] = curves[:, 1] * np.exp(steps[:, 1] - 2 * steps[:, 0])
    moved[:, _ON_A_CIRCLE] %= 1
    return moved
