"""A linear model with nested random effects, fitted by restricted maximum likelihood.

statsmodels' MixedLM fits the same model, and the tests compare the two. It takes seconds on a few
hundred days and refuses confounded factors, so a page cannot use it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import Floats

Codes = NDArray[np.intp]
_TINY = 1e-9


class Cells(NamedTuple):
    """Groups of trips that share every factor: their number and mean, and the spread within."""

    trips: Floats
    means: Floats
    squares_within: float


class MixedFit(NamedTuple):
    effects: Floats
    covariance: Floats


def row_space(design: Floats) -> Floats:
    """An orthonormal basis, in columns, of the contrasts that a design can estimate."""
    values, vectors = np.linalg.eigh(design.T @ design)
    return vectors[:, values > _TINY * max(values[-1], 1)]


def residual_squares(cells: Cells, design: Floats) -> float:
    """Of ordinary least squares on the single trips."""
    root = np.sqrt(cells.trips)
    weighted = design @ row_space(design) * root[:, None]
    residuals = cells.means * root - weighted @ np.linalg.lstsq(weighted, cells.means * root)[0]
    return float(residuals @ residuals) + cells.squares_within


def fit_mixed(cells: Cells, design: Floats, nesting: Sequence[Codes]) -> MixedFit:
    """``nesting`` gives each cell's group for each random effect, finest first, in sorted runs."""
    from scipy.optimize import minimize

    basis = row_space(design)
    root = np.sqrt(cells.trips)
    # The last two columns are the response, and the loading of a random effect.
    data = np.column_stack([design @ basis, cells.means, np.ones(len(root))]) * root[:, None]
    starts = [np.flatnonzero(np.diff(groups, prepend=-1)) for groups in nesting]
    df = cells.trips.sum() - basis.shape[1]

    def solve(log_ratios: Floats) -> tuple[float, Floats, Floats]:
        white, log_determinant = data, 0.0
        for groups, first, ratio in zip(nesting, starts, np.exp(log_ratios), strict=True):
            loading = white[:, -1:]
            sums = np.add.reduceat(white * loading, first)
            inflation = 1 + ratio * sums[:, -1]
            shrink = (1 - inflation**-0.5) / sums[:, -1]
            white = white - loading * (sums * shrink[:, None])[groups]
            log_determinant += np.log(inflation).sum()
        columns, response = white[:, :-2], white[:, -2]
        information = columns.T @ columns
        effects = np.linalg.solve(information, columns.T @ response)
        residuals = response - columns @ effects
        variance = max((residuals @ residuals + cells.squares_within) / df, _TINY)
        deviance = df * np.log(variance) + log_determinant + np.linalg.slogdet(information)[1]
        return float(deviance), effects, information / variance

    best = minimize(
        lambda log_ratios: solve(log_ratios)[0],
        np.full(len(nesting), -1.5),
        method="SLSQP",
        bounds=[(-9, 9)] * len(nesting),
        options={"ftol": 1e-4, "eps": 1e-5},
    )
    _, effects, information = solve(best.x)
    return MixedFit(basis @ effects, basis @ np.linalg.inv(information) @ basis.T)
