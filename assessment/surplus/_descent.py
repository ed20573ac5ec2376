"""The production model and its least-squares search, compiled: one fit needs some 700 searches.

A point holds the logarithms of MSY, effort at MSY, r, and the first year's biomass over K.
"""

from __future__ import annotations

import math

import numpy as np
from numba import njit

from assessment._arrays import Floats

MSY, EFFORT, RATE, START = range(4)
_SPRING = 1e5
_MOST_STEPS = 300


@njit(cache=True, nogil=True, error_model="numpy")
def project(point: Floats, catch: Floats, fox: bool, log_cpue: Floats, slopes: Floats) -> bool:
    """Fill in each year's ln CPUE and its derivatives. False if the catches empty the water."""
    rate, biomass = math.exp(point[RATE]), math.exp(point[START])
    capacity = (math.e if fox else 4.0) * math.exp(point[MSY]) / rate
    by_msy, by_rate, by_start = 0.0, 0.0, biomass
    for year in range(len(catch)):
        log_biomass = math.log(biomass)
        log_cpue[year] = point[MSY] - point[EFFORT] + log_biomass + (1.0 if fox else math.log(2))
        slopes[year, MSY], slopes[year, EFFORT] = 1 + by_msy / biomass, -1.0
        slopes[year, RATE], slopes[year, START] = by_rate / biomass, by_start / biomass
        growth = rate * biomass * (-log_biomass if fox else 1 - biomass)
        carried = 1 + rate * (-log_biomass - 1 if fox else 1 - 2 * biomass)
        taken = catch[year] / capacity
        by_msy, by_rate = carried * by_msy + taken, carried * by_rate + growth - taken
        by_start *= carried
        biomass += growth - taken
        if not biomass > 0:
            return False
    return True


@njit(cache=True, nogil=True, error_model="numpy")
def descend(
    start: Floats,
    held: int,
    target: float,
    catch: Floats,
    observed: Floats,
    fox: bool,
    bounds: Floats,
) -> tuple[Floats, float]:
    """Levenberg–Marquardt from ``start`` to a point and its sum of squares.

    A stiff spring draws parameter ``held`` to ``target``; -1 holds none. Setting it outright would
    often empty the water, from where no slope leads back.
    """
    point, trial = start.copy(), start.copy()
    fitted, slopes = np.empty(len(catch)), np.empty((len(catch), 4))
    normal, system = np.zeros((4, 5)), np.empty((4, 5))
    cost, squares, damping = math.inf, math.inf, 1e-2
    for _ in range(_MOST_STEPS):
        new_squares = math.inf
        if project(trial, catch, fox, fitted, slopes):
            new_squares = 0.0
            for year in range(len(catch)):
                if not math.isnan(observed[year]):
                    new_squares += (observed[year] - fitted[year]) ** 2
        new_cost = new_squares + (_SPRING * (trial[held] - target) ** 2 if held >= 0 else 0.0)
        if new_cost < cost:
            settled = cost - new_cost < 1e-7 * new_squares + 1e-12 and damping < 1
            cost, squares, damping = new_cost, new_squares, max(damping / 3, 1e-9)
            point, trial = trial, point
            if settled:
                break
            _normal_equations(observed, fitted, slopes, normal)
            if held >= 0:
                normal[held, held] += _SPRING
                normal[held, 4] += _SPRING * (target - point[held])
        else:
            damping *= 4
            if damping > 1e9 or cost == math.inf:
                break
        _step(point, normal, damping, bounds, system, trial)
    return point, squares


@njit(cache=True, nogil=True, error_model="numpy")
def _normal_equations(observed: Floats, fitted: Floats, slopes: Floats, normal: Floats) -> None:
    for row in range(4):
        for column in range(5):
            total = 0.0
            for year in range(len(observed)):
                if not math.isnan(observed[year]):
                    other = slopes[year, column] if column < 4 else observed[year] - fitted[year]
                    total += slopes[year, row] * other
            normal[row, column] = total


@njit(cache=True, nogil=True, error_model="numpy")
def _step(
    point: Floats, normal: Floats, damping: float, bounds: Floats, system: Floats, trial: Floats
) -> None:
    """Solve for the next point by elimination, which for 4 × 4 is far quicker than LAPACK."""
    for row in range(4):
        for column in range(5):
            system[row, column] = normal[row, column]
        pressed = (
            point[row] <= bounds[0, row] if normal[row, 4] < 0 else point[row] >= bounds[1, row]
        )
        system[row, row] += 1e30 if pressed else damping
    for pivot in range(4):
        for row in range(4):
            if row != pivot:
                factor = system[row, pivot] / system[pivot, pivot]
                for column in range(5):
                    system[row, column] -= factor * system[pivot, column]
    for row in range(4):
        moved = point[row] + system[row, 4] / system[row, row]
        trial[row] = min(max(moved, bounds[0, row]), bounds[1, row])
