"""ELEFAN: the growth curve that passes through the most peaks of a series of samples."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from assessment._arrays import Floats
from assessment.growth._curve import GrowthCurve, GrowthCurveJson
from assessment.growth._scorer import _Scorer
from assessment.lengths import LengthFrequency, decimal_year

_DEFAULT_ANCHORS = 24


class ElefanScoreJson(TypedDict):
    esp: float
    asp: float
    rn: float


@dataclass(frozen=True, slots=True)
class ElefanScore:
    """The explained (ESP) and available (ASP) sums of peaks."""

    esp: float
    asp: float

    @property
    def rn(self) -> float:
        """Goodness of fit, 10^(ESP/ASP)/10, from 0 to 1."""
        return 10 ** (self.esp / self.asp) / 10

    def to_json(self) -> ElefanScoreJson:
        return {"esp": self.esp, "asp": self.asp, "rn": self.rn}


class ElefanFitJson(TypedDict):
    curve: GrowthCurveJson
    score: ElefanScoreJson


@dataclass(frozen=True, slots=True)
class ElefanFit:
    curve: GrowthCurve
    score: ElefanScore

    def to_json(self) -> ElefanFitJson:
        return {"curve": self.curve.to_json(), "score": self.score.to_json()}


def elefan_score(lengths: LengthFrequency, curve: GrowthCurve, *, window: int = 5) -> ElefanScore:
    """Score one curve, plain or seasonal. Checked against TropFishR 1.6.5.

    Args:
        lengths: The fish by length class and sample.
        curve: The growth curve to score.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.

    Returns:
        The explained and available sums of peaks, and Rn.

    Raises:
        InsufficientDataError: If the samples show no peaks.
    """
    return elefan(
        lengths,
        linf_cm=curve.linf_cm,
        k=curve.k,
        anchors=curve.anchor,
        amplitudes=curve.amplitude,
        phases=curve.phase,
        window=window,
    ).score


def elefan(
    lengths: LengthFrequency,
    *,
    linf_cm: ArrayLike,
    k: ArrayLike,
    anchors: ArrayLike | None = None,
    window: int = 5,
    amplitudes: ArrayLike = 0.0,
    phases: ArrayLike = 0.0,
    spawning_date: date | None = None,
) -> ElefanFit:
    """Score every combination of the given L∞ (cm), K (per year) and anchors; return the best.

    One cohort starts each year at the anchor. ESP adds the restructured score of each class that a
    cohort crosses; a peak crossed more than once counts once, at its maximum (Pauly and David
    1981). Checked against TropFishR 1.6.5.

    The best score is often far from the true curve, so keep the grid to what is known of the
    species and look at how the fit moves under resampling.

    Args:
        lengths: The fish by length class and sample.
        linf_cm: The values of L∞ to try, in cm.
        k: The values of K to try, per year.
        anchors: The shares of the year at which a cohort may have length zero. Without these or a
            ``spawning_date``, 24 are tried through the year.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.
        amplitudes: The amplitudes of seasonal growth to try, from 0 for none to 1.
        phases: The shares of the year at which growth may be fastest.
        spawning_date: A day on which cohorts have length zero, which fixes the anchor. Its year
            does not matter.

    Returns:
        The best curve and its score. Of curves that tie, the first is returned.

    Raises:
        InsufficientDataError: If the samples show no peaks.
    """
    grid = _Grid.of(linf_cm, k, anchors, amplitudes, phases, spawning_date)
    return grid.score(lengths, window)[1]


@dataclass(frozen=True, eq=False)
class _Grid:
    linf_cm: Floats
    k: Floats
    # Every combination of K, anchor, amplitude and phase, with an L∞ of 1 and K varying slowest.
    shapes: Floats

    @classmethod
    def of(
        cls,
        linf_cm: ArrayLike,
        k: ArrayLike,
        anchors: ArrayLike | None,
        amplitudes: ArrayLike,
        phases: ArrayLike,
        spawning_date: date | None,
    ) -> _Grid:
        if spawning_date:
            if anchors is not None:
                raise ValueError("Give anchors or a spawning_date, not both.")
            anchors = decimal_year(spawning_date) % 1
        elif anchors is None:
            anchors = np.arange(_DEFAULT_ANCHORS) / _DEFAULT_ANCHORS
        axes = [np.array(v, dtype=float).ravel() for v in (linf_cm, k, anchors, amplitudes, phases)]
        if not ((axes[0] > 0).all() and (axes[1] > 0).all()):
            raise ValueError("linf_cm and k must be above 0.")
        if not all(len(axis) and np.isfinite(axis).all() for axis in axes):
            raise ValueError("Each parameter of the grid needs one or more finite values.")
        if axes[3].min() < 0 or axes[3].max() > 1:
            raise ValueError("amplitudes must be from 0 to 1.")
        shapes = np.ones((*map(len, axes[1:]), len(axes)))
        for column, axis in enumerate(np.ix_(*axes[1:]), start=1):
            shapes[..., column] = axis
        return cls(axes[0], axes[1], shapes.reshape(-1, len(axes)))

    def score(self, lengths: LengthFrequency, window: int) -> tuple[Floats, ElefanFit]:
        """ESP by shape (rows) and L∞ (columns), and the first of the best curves."""
        scorer = _Scorer(lengths, window)
        esp = scorer.esp(self.shapes, self.linf_cm)
        row, column = divmod(int(esp.argmax()), len(self.linf_cm))
        shape = GrowthCurve(*self.shapes[row].tolist())
        curve = replace(shape, linf_cm=float(self.linf_cm[column]))
        return esp, ElefanFit(curve, ElefanScore(float(esp[row, column]), scorer.asp))
