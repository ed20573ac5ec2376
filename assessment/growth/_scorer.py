"""ELEFAN's inner loop: the explained sum of peaks (ESP) of many curves on one set of samples."""

from __future__ import annotations

import math

import numpy as np
from numba import njit
from numpy.typing import NDArray

from assessment._arrays import Floats
from assessment.growth._restructure import restructure
from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError

_Integers = NDArray[np.int64]

# Scores are summed as integers of this size: that is faster, and equal fits then tie exactly.
_SCORE_UNIT = 2.0**-30
_END_BITS = 18
_END_MASK = 2**_END_BITS - 1
# Curves advance in step, in blocks that fit the cache, so that the loops compile to SIMD.
_CURVES_IN_BLOCK = 256
_K_TIMES_LONGEVITY = -math.log(0.05)


class _Scorer:
    """Restructured samples, laid out as tables that the compiled loop reads without branching."""

    def __init__(self, lengths: LengthFrequency, window: int) -> None:
        restructured = restructure(lengths, window=window).T
        # A blank class at each end takes the cohorts that lie outside the table.
        scores = np.zeros((restructured.shape[0], restructured.shape[1] + 2))
        scores[:, 1:-1] = restructured
        flat = scores.ravel()
        positive = flat > 0
        if not positive.any():
            raise InsufficientDataError(
                "no_peaks",
                phrase("The samples show no peaks for a growth curve to follow."),
                remedy=phrase("Measure fish of all sizes."),
            )
        starts = positive.copy()
        starts[1:] &= ~positive[:-1]
        maxima = np.maximum.reduceat(flat, np.flatnonzero(starts))
        ends = (np.flatnonzero(positive[:-1] & ~positive[1:]) + 1) % scores.shape[1]
        peaks = np.cumsum(starts) - 1
        self.asp = float(np.rint(maxima / _SCORE_UNIT).sum() * _SCORE_UNIT)

        # Two cells a class: its own score, and its peak's maximum for a repeated crossing. The low
        # bits of both hold the first cell past the peak, so that one look-up serves a crossing.
        values = np.rint(np.stack([flat, maxima[peaks]], axis=1) / _SCORE_UNIT).astype(np.int64)
        cells = (values << _END_BITS) + (2 * ends[peaks] * positive)[:, None]
        self._table = cells.reshape(len(scores), -1)
        self._seasons = lengths.years % 1
        self._width_cm = float(lengths.class_width_cm)
        self._offset_classes = float(1.5 - lengths.first_mid_length_cm / self._width_cm)

    def esp(self, curves: Floats, linf_factors: Floats) -> Floats:
        """A row for each row of ``curves``, and a column for each factor on its L∞.

        The columns of ``curves`` are GrowthCurve's fields, in order. Rows sorted by K are fastest.
        """
        esp = np.zeros((len(curves), len(linf_factors)), dtype=np.int64)
        _add_explained_peaks(
            esp.ravel(),
            np.ascontiguousarray(curves),
            linf_factors / self._width_cm,
            self._offset_classes,
            self._table,
            self._seasons,
            np.sin(math.tau * self._seasons),
            np.cos(math.tau * self._seasons),
        )
        return esp.astype(np.float64) * _SCORE_UNIT


@njit(cache=True, nogil=True, error_model="numpy")
def _add_explained_peaks(
    esp: _Integers,
    curves: Floats,
    classes_per_cm: Floats,
    offset_classes: float,
    table: _Integers,
    seasons: Floats,
    sines: Floats,
    cosines: Floats,
) -> None:
    samples, columns = len(table), len(classes_per_cm)
    most_rows = max(_CURVES_IN_BLOCK // columns, 1)
    size = most_rows * columns
    linf_classes, yearly_decay, share_left = np.empty(size), np.empty(size), np.empty(size)
    crossed, last = np.empty(size, np.int64), np.empty(size, np.int64)
    youngest_share_left = np.empty((most_rows, samples))
    top = table.shape[1] // 2 - 1.0
    first = 0
    while first < len(curves):
        # A block is a run of curves with the same number of living cohorts.
        cohorts = math.ceil(_K_TIMES_LONGEVITY / curves[first, 1])
        rows = 0
        for row in range(first, min(first + most_rows, len(curves))):
            linf_cm, k, anchor = curves[row, 0], curves[row, 1], curves[row, 2] % 1.0
            if math.ceil(_K_TIMES_LONGEVITY / k) != cohorts:
                break
            # Somers' term, expanded so that no sine is taken per sample.
            on_sine = on_cosine = at_birth = 0.0
            if curves[row, 3]:
                swing, angle = curves[row, 3] / math.tau, math.tau * curves[row, 4]
                on_sine, on_cosine = swing * math.cos(angle), swing * math.sin(angle)
                at_birth = swing * math.sin(math.tau * anchor - angle)
            for sample in range(samples):
                years = seasons[sample] - anchor + (seasons[sample] < anchor)
                years += on_sine * sines[sample] - on_cosine * cosines[sample] - at_birth
                youngest_share_left[rows, sample] = math.exp(-k * years)
            decay = math.exp(-k)
            for column in range(columns):
                linf_classes[rows * columns + column] = linf_cm * classes_per_cm[column]
                yearly_decay[rows * columns + column] = decay
            rows += 1

        count, totals = rows * columns, esp[first * columns :]
        for sample in range(samples):
            cells = table[sample]
            for row in range(rows):
                share = youngest_share_left[row, sample]
                for column in range(columns):
                    # Unsigned indices spare numba's test for negative ones.
                    share_left[np.uint64(row * columns + column)] = share
            for i in range(count):
                last[i] = 0
            for _ in range(cohorts):
                for i in range(count):
                    position = linf_classes[i] * (1 - share_left[i]) + offset_classes
                    share_left[i] *= yearly_decay[i]
                    cell = 2 * int(min(max(position, 0.0), top))
                    # Older cohorts are longer, so a peak's crossings follow each other. A repeat
                    # takes back what was counted and puts the peak's maximum in its place.
                    again = int(cell < (last[i] & _END_MASK))
                    totals[i] -= (last[i] >> _END_BITS) & -again
                    crossed[i] = cell + again
                # The look-up has its own loop because it would keep the others from vectorising.
                for i in range(count):
                    last[i] = cells[np.uint64(crossed[i])]
                for i in range(count):
                    totals[i] += last[i] >> _END_BITS
        first += rows
