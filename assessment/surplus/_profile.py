"""The best fit of a production model, and how far its parameters can be pushed."""

from __future__ import annotations

import math
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from assessment._arrays import Floats
from assessment.surplus._descent import EFFORT, MSY, RATE, START, descend, project

# As multiples of the mean catch and effort. Above r = 2 even an unfished stock never settles.
_BOUNDS = np.log([[0.01, 0.001, 0.01, 0.01], [100, 1000, 2, 1.5]])
_GRID = np.linspace(_BOUNDS[0, MSY], _BOUNDS[1, MSY], 41)
_SEEDS = list(product((0.05, 0.3, 0.9, 1.8), (0.15, 0.5, 0.95)))
_NEAR = 0.01
_TOLERANCE = 0.001


class Fitted(NamedTuple):
    point: Floats
    squares: float


class Surface:
    """The sum of squared errors in ln CPUE. Catch and effort come divided by their means."""

    def __init__(
        self, catch: Floats, log_cpue: Floats, *, fox: bool, least_start: float = 0.0
    ) -> None:
        self._catch, self._observed, self._fox = catch, log_cpue, fox
        self._bounds = _BOUNDS.copy()
        self._bounds[0, START] = math.log(max(least_start, math.exp(_BOUNDS[0, START])))
        seeds = [self._seed(rate, start) for rate, start in _SEEDS]
        tried = [[self._from(seed, MSY, msy) for seed in seeds] for msy in _GRID]
        ridge = [self._lowest(row) for row in tried]
        free = [self._from(fitted.point) for fitted in ridge]
        self.best = self._from(self._lowest(free).point)
        self._found = [*chain(*tried), *free, self.best]

    def log_cpue(self, point: Floats) -> Floats:
        fitted = np.empty_like(self._catch)
        project(point, self._catch, self._fox, fitted, np.empty((len(fitted), 4)))
        return fitted

    def limit(self, parameter: int, side: int, most_squares: float) -> float | None:
        """The furthest value, downward (-1) or upward (1), that fits within ``most_squares``.

        ``None`` if only the edge of the search stops it.
        """
        inside = max(
            (fitted for fitted in self._found if fitted.squares <= most_squares),
            key=lambda fitted: side * fitted.point[parameter],
        ).point
        step = 0.2
        while step > _TOLERANCE:
            trial = self._from(inside, parameter, inside[parameter] + side * step)
            moved = side * (trial.point[parameter] - inside[parameter])
            if trial.squares <= most_squares and moved > step / 4:
                inside = trial.point
                self._found.append(trial)
            else:
                step /= 2
        at_edge = (inside < _BOUNDS[0] + _NEAR).any() or (inside > _BOUNDS[1] - _NEAR)[:RATE].any()
        return None if at_edge else math.exp(inside[parameter])

    def profile(self, low: float, high: float) -> list[tuple[float, float]]:
        """Pairs of MSY and the least sum of squares that it allows."""
        pairs = []
        known = np.array([[fitted.point[MSY], fitted.squares] for fitted in self._found])
        spacing = _GRID[1] - _GRID[0]
        first, last = np.log([low, high]).clip(*_BOUNDS[:, MSY])
        for target in np.linspace(first, last, 41):
            near = np.flatnonzero(abs(known[:, 0] - target) <= spacing)
            starts = [self.best, *(self._found[i] for i in near[known[near, 1].argsort()[:3]])]
            tried = [self._from(start.point, MSY, target) for start in starts]
            if reached := [one for one in tried if abs(one.point[MSY] - target) < _NEAR]:
                pairs.append((math.exp(target), self._lowest(reached).squares))
        return pairs

    def _seed(self, rate: float, start: float) -> Floats:
        """A stock so productive that it bears the catches."""
        point = np.log([min(4 * self._catch.max(), 100), 1, rate, start])
        point[EFFORT] = point[MSY] + point[START]
        return point.clip(*self._bounds)

    def _from(self, start: Floats, held: int = -1, target: float = 0.0) -> Fitted:
        if held >= 0:
            target = min(max(target, _BOUNDS[0, held]), _BOUNDS[1, held])
        data = self._catch, self._observed, self._fox
        return Fitted(*descend(start, held, float(target), *data, self._bounds))

    @staticmethod
    def _lowest(candidates: list[Fitted]) -> Fitted:
        return min(candidates, key=lambda fitted: fitted.squares)
