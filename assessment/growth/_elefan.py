"""ELEFAN: the growth curve that passes through the most peaks of a series of samples."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from assessment.growth._curve import GrowthCurve
from assessment.growth._restructure import restructure
from assessment.lengths import LengthFrequency
from assessment.results import InsufficientDataError

_Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class ElefanScore:
    """The explained (ESP) and available (ASP) sums of peaks."""

    esp: float
    asp: float

    @property
    def rn(self) -> float:
        """Goodness of fit, 10^(ESP/ASP)/10, from 0 to 1."""
        return 10 ** (self.esp / self.asp) / 10


@dataclass(frozen=True, slots=True)
class ElefanFit:
    curve: GrowthCurve
    score: ElefanScore


def elefan_score(lengths: LengthFrequency, curve: GrowthCurve, *, window: int = 5) -> ElefanScore:
    """Score one curve. Checked against TropFishR 1.6.5."""
    grid = {"linf_cm": [curve.linf_cm], "k": [curve.k], "anchors": [curve.anchor]}
    return elefan(lengths, **grid, window=window).score


def elefan(
    lengths: LengthFrequency,
    *,
    linf_cm: ArrayLike,
    k: ArrayLike,
    anchors: ArrayLike,
    window: int = 5,
) -> ElefanFit:
    """Score every combination of the given L∞ (cm), K (per year) and anchors; return the best.

    One cohort starts each year at the anchor. The best score is often far from the true curve, so
    keep the grid to what is known of the species and look at how the fit moves under resampling.
    """
    linf_grid, k_grid, anchor_grid = (
        np.array(values, dtype=float, ndmin=1) for values in (linf_cm, k, anchors)
    )
    if not ((linf_grid > 0).all() and (k_grid > 0).all()):
        raise ValueError("linf_cm and k must be above 0.")
    scores = np.ascontiguousarray(restructure(lengths, window=window).T)
    peaks, peak_maxima = _find_peaks(scores)
    if not len(peak_maxima):
        raise InsufficientDataError(
            "no_peaks",
            "The samples show no peaks for a growth curve to follow. Measure fish of all sizes.",
        )
    esp = _explained_peaks(
        scores,
        peaks,
        peak_maxima,
        lengths.years,
        float(lengths.first_mid_length_cm - lengths.class_width_cm / 2),
        float(lengths.class_width_cm),
        linf_grid,
        k_grid,
        anchor_grid,
    )
    best = np.unravel_index(esp.argmax(), esp.shape)
    curve = GrowthCurve(
        float(linf_grid[best[2]]), float(k_grid[best[0]]), float(anchor_grid[best[1]])
    )
    return ElefanFit(curve, ElefanScore(float(esp[best]), float(peak_maxima.sum())))


def _find_peaks(scores: _Floats) -> tuple[NDArray[np.int64], _Floats]:
    """Number each run of positive scores (−1 elsewhere), and give each run's maximum."""
    positive = scores > 0
    starts = positive & ~np.pad(positive, ((0, 0), (1, 0)))[:, :-1]
    peaks = np.where(positive, np.cumsum(starts).reshape(scores.shape) - 1, -1).astype(np.int64)
    maxima = np.zeros(starts.sum())
    np.maximum.at(maxima, peaks[positive], scores[positive])
    return peaks, maxima


@njit(cache=True, nogil=True)
def _explained_peaks(
    scores: _Floats,
    peaks: NDArray[np.int64],
    peak_maxima: _Floats,
    years: _Floats,
    lowest_cm: float,
    width_cm: float,
    linf_grid: _Floats,
    k_grid: _Floats,
    anchor_grid: _Floats,
) -> _Floats:
    samples, classes = scores.shape
    esp = np.zeros((len(k_grid), len(anchor_grid), len(linf_grid)))
    for k_index, k in enumerate(k_grid):
        cohorts = math.ceil(-math.log(0.05) / k)
        grown = np.empty(cohorts)
        for anchor_index, anchor in enumerate(anchor_grid):
            for sample in range(samples):
                youngest_years = (years[sample] - anchor) % 1.0
                for cohort in range(cohorts):
                    grown[cohort] = 1 - math.exp(-k * (youngest_years + cohort))
                for linf_index, linf_cm in enumerate(linf_grid):
                    total, counted, last_peak = 0.0, 0.0, -1
                    for share in grown:
                        position = (linf_cm * share - lowest_cm) / width_cm
                        if position < 0:
                            continue
                        if position >= classes:
                            break
                        crossed = int(position)
                        peak = peaks[sample, crossed]
                        # Older cohorts are longer, so a peak's crossings follow each other.
                        if peak >= 0 and peak == last_peak:
                            total += peak_maxima[peak] - counted
                            counted = peak_maxima[peak]
                        else:
                            counted = scores[sample, crossed]
                            total += counted
                        last_peak = peak
                    esp[k_index, anchor_index, linf_index] += total
    return esp
