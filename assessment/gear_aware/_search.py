"""The most probable stock, and others that the data and the priors would allow as well."""

from __future__ import annotations

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.special import xlogy

from assessment._arrays import Floats
from assessment.gear_aware._data import GearData
from assessment.gear_aware._model import Model
from assessment.gear_aware._noise import shares_out, standard_rows
from assessment.gear_aware._parameters import Parameters

BOUND = 4.0
"""No unknown moves further than this many standard deviations from its prior."""

_GROWTH_STARTS = (-1.6, -0.8, 0.0, 0.8, 1.6)
_FIRST_LOOK, _WINDOW_POLISH, _POLISH = 6, 8, 30
_FIRST_DISPERSION = 3.0
# The faults of the model do not shrink with the sample, so more fish than this add nothing.
_MOST_EFFECTIVE_FISH = 2500
_TRIP_SCATTER = (0.1, 0.4)
# Windows on ln K: their standard deviation, their spacing, and how many lie on each side at most.
_WINDOW_SD, _WINDOW_STEP, _MOST_WINDOWS = 0.1, 0.17, 9
_HOPELESS_COST = 6.0
_DRAW_STEPS, _SETTLED = 8, 0.5


@dataclass(frozen=True, eq=False)
class Mode:
    """The best fit with ln K held near ``log_k``, or with K free. ``cost`` is −ln posterior."""

    vector: Floats
    cost: float
    residuals: Floats
    jacobian: Floats
    log_k: float | None

    @property
    def log_evidence(self) -> float:
        return -self.cost - 0.5 * float(np.linalg.slogdet(self.jacobian.T @ self.jacobian)[1])


class Search:
    def __init__(self, data: GearData, parameters: Parameters, model: Model) -> None:
        self._data, self._parameters, self._model = data, parameters, model
        self._sampled = data.fish.any(axis=2)
        self._netted = (data.pieces > 0) & data.catch_kg.any(axis=1, keepdims=True)
        self._fewest_dispersion = max(1.0, data.fish.sum() / _MOST_EFFECTIVE_FISH)
        self.dispersion = max(_FIRST_DISPERSION, self._fewest_dispersion)
        self._catch_scale_kg = _TRIP_SCATTER[1] * data.mean_trip_kg

    def modes(self) -> list[Mode]:
        """Fits in a row of windows on K, the weightiest first.

        Cohorts can be joined up at several speeds, so the doubt about K is seldom one bell. Within
        a window it nearly is, and the windows add up to the whole.
        """
        looks = sorted((self._improve(start, _FIRST_LOOK) for start in self._starts()), key=_cost)
        rivals = [look for look in looks if look.cost < looks[0].cost + 2 * _HOPELESS_COST]
        best = self._improve(looks[0].vector, _POLISH)
        self._reweigh(best.vector)
        best = self._improve(best.vector, _POLISH)
        if len(looks) == 1:
            return [best]
        windows = [self._improve(best.vector, _WINDOW_POLISH, self._log_k(best.vector))]
        for step in (-_WINDOW_STEP, _WINDOW_STEP):
            windows += self._walk(windows[0], step, rivals)
        return sorted(windows, key=lambda window: -window.log_evidence)

    def draws(self, modes: list[Mode], count: int, rng: np.random.Generator) -> Iterator[Floats]:
        """Refit to data and priors with fresh noise, which follows a curved ridge of good fits."""
        odds = np.exp([mode.log_evidence - modes[0].log_evidence for mode in modes])
        rows = standard_rows(count // 2, self._parameters.size, rng)
        ends = np.cumsum(shares_out(len(rows), odds))
        for mode, noises in zip(modes, np.split(rows, ends[:-1]), strict=True):
            basis, scales = np.linalg.qr(mode.jacobian)
            inverse = np.linalg.inv(scales)
            for noise in noises:
                # With its mirror image, the noise has no mean.
                yield self._refit(mode, basis, inverse, noise)
                yield self._refit(mode, basis, inverse, -noise)

    def gain_with(self, other: Parameters, mode: Mode, released: str) -> float:
        """By how much the deviance falls under priors that differ in the ``released`` one."""
        held = self._improve(mode.vector, _POLISH)
        freed, start = copy(self), held.vector.copy()
        freed._parameters, start[other.position(released)] = other, 0.0
        return 2 * (held.cost - freed._improve(start, _POLISH).cost)

    def _walk(self, start: Mode, step: float, rivals: list[Mode]) -> Iterator[Mode]:
        assert start.log_k is not None
        window = start
        for log_k in start.log_k + step * np.arange(1, _MOST_WINDOWS + 1):
            ahead = [(self._log_k(rival.vector) - log_k) / step for rival in rivals]
            near = [rival for rival, steps in zip(rivals, ahead, strict=True) if abs(steps) < 0.5]
            fits = (
                self._improve(mode.vector, _WINDOW_POLISH, log_k) for mode in [window, *near[:1]]
            )
            yield (window := min(fits, key=_cost))
            if window.cost > start.cost + _HOPELESS_COST and max(ahead) < 0.5:
                return

    def _refit(self, mode: Mode, basis: Floats, inverse: Floats, noise: Floats) -> Floats:
        """Shift the residuals by the noise, along the fit's directions, by Broyden's method."""
        target = basis.T @ mode.residuals + noise
        vector, miss, share = mode.vector, noise, 1.0
        for _ in range(_DRAW_STEPS):
            trial = np.clip(vector + share * inverse @ miss, -BOUND, BOUND)
            trial_miss = target - basis.T @ self._residuals(trial, mode.log_k)
            # A first step that overshoots the ridge is the way to it, so it is always taken.
            if trial_miss @ trial_miss >= miss @ miss and vector is not mode.vector:
                share /= 2
                continue
            change = miss - trial_miss
            if length := change @ change:
                inverse = inverse + np.outer(trial - vector - inverse @ change, change) / length
            vector, miss, share = trial, trial_miss, 1.0
            if miss @ miss < _SETTLED**2:
                break
        return vector

    def _starts(self) -> Floats:
        if "growth_index" not in self._parameters.priors:
            return np.zeros((1, self._parameters.size))
        starts = np.zeros((len(_GROWTH_STARTS), self._parameters.size))
        starts[:, self._parameters.position("growth_index")] = _GROWTH_STARTS
        return starts

    def _log_k(self, vector: Floats) -> float:
        return math.log(self._parameters.stock_at(vector).k)

    def _improve(self, start: Floats, steps: int, log_k: float | None = None) -> Mode:
        fit = least_squares(
            self._residuals, start, bounds=(-BOUND, BOUND), max_nfev=steps, ftol=1e-4, args=(log_k,)
        )
        return Mode(fit.x, float(fit.cost), fit.fun, fit.jac, log_k)

    def _residuals(self, vector: Floats, log_k: float | None) -> Floats:
        data, stock = self._data, self._parameters.stock_at(vector)
        fish, catch_kg = self._model.expected(stock)
        lengths = data.fish[self._sampled], fish[self._sampled]
        parts = [vector, _deviance_residuals(*lengths, self.dispersion)]
        if self._netted.any():
            kg = data.catch_kg[self._netted], catch_kg[self._netted]
            parts.append(_deviance_residuals(*kg, self._catch_scale_kg))
        if log_k is not None:
            parts.append(np.array([(math.log(stock.k) - log_k) / _WINDOW_SD]))
        return np.concatenate(parts)

    def _reweigh(self, vector: Floats) -> None:
        """Fish of one trip are alike, so weigh them by how far the samples really scatter.

        The scatter of mean lengths is Francis's measure; it sees what the scatter of cells hides.
        """
        data = self._data
        expected, catch_kg = self._model.expected(self._parameters.stock_at(vector))
        seen, expected = data.fish[self._sampled], expected[self._sampled]
        numbers, mids_cm = seen.sum(axis=1), data.mid_lengths_cm
        means_cm = expected @ mids_cm / numbers
        variances = (expected * (mids_cm - means_cm[:, None]) ** 2).sum(axis=1)
        of_means = np.mean(((seen - expected) @ mids_cm) ** 2 / variances)
        filled = expected >= 1
        of_cells = np.mean((seen - expected)[filled] ** 2 / expected[filled]) if filled.any() else 1
        self.dispersion = float(max(of_means, of_cells, self._fewest_dispersion))
        if (free := self._netted.sum() - self._netted.any(axis=1).sum()) > 0:
            kg = data.catch_kg[self._netted], catch_kg[self._netted]
            scatter_kg = (_deviance_residuals(*kg, 1.0) ** 2).sum() / free
            self._catch_scale_kg = max(scatter_kg, _TRIP_SCATTER[0] * data.mean_trip_kg)


def _cost(mode: Mode) -> float:
    return mode.cost


def _deviance_residuals(seen: Floats, expected: Floats, dispersion: float) -> Floats:
    expected = np.maximum(expected, 1e-12)
    deviance = 2 * (xlogy(seen, seen / expected) - seen + expected)
    return np.copysign(np.sqrt(np.maximum(deviance, 0) / dispersion), seen - expected).ravel()
