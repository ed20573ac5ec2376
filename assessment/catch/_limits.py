"""Standard errors and limits, for many estimates in one pass over their errors."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from assessment._arrays import Floats, divide_or_zero
from assessment.catch._linear import Linear, joined

Indices = NDArray[np.intp]
_ROUNDING = 1e-12


def with_limits(estimates: Sequence[Linear], at_least: Floats, exact: Sequence[bool]) -> Floats:
    """Give 95% limits by Student's t, with Satterthwaite's degrees of freedom.

    For each estimate and variable the result holds the value, standard error, lower limit, upper
    limit and degrees of freedom, with NaN for what is unknown. Only an ``exact`` estimate, one from
    a census, may have limits of no width.
    """
    value = np.array([estimate.value for estimate in estimates])
    variance, df = _variance_and_df(estimates, value.shape)
    se = np.sqrt(variance)
    half_width = stdtrit(df, 0.975) * se
    # Where the symmetric limit nears zero, the log-scale limit of twice the width takes over.
    positive = value * np.exp(-2 * divide_or_zero(half_width, value))
    lower = np.maximum(np.maximum(value - half_width, positive), at_least)
    parts = np.stack((value, se, np.minimum(lower, value), value + half_width, df), axis=-1)
    # A sample that happens to show no spread, or no fish, does not prove that there is none.
    parts[(se <= _ROUNDING * value) & ~np.array(exact)[:, None], 2:] = np.nan
    parts[[not estimate.complete for estimate in estimates], :, 1:] = np.nan
    return parts


def _variance_and_df(estimates: Sequence[Linear], shape: tuple[int, ...]) -> tuple[Floats, Floats]:
    rows, labels = joined([estimate.errors for estimate in estimates])
    sources, pools, dfs = labels.T
    owners = np.repeat(np.arange(len(estimates)), [len(e.errors.rows) for e in estimates])

    group, first = _groups(owners, sources)
    squares = _sums(rows, group, len(first)) ** 2
    most_df = np.zeros(len(first))
    np.maximum.at(most_df, group, dfs)
    owners = owners[first]

    group, first = _groups(owners, pools[first])
    variances = _sums(squares, group, len(first))
    variances_per_df = _sums(squares / most_df[:, None], group, len(first))
    total = _sums(variances, owners[first], len(estimates))
    spread = _sums(variances * variances_per_df, owners[first], len(estimates))
    return total, np.divide(total**2, spread, out=np.full(shape, np.inf), where=spread > 0)


def _groups(owners: Indices, labels: Floats) -> tuple[Indices, Indices]:
    """Group the rows that have one owner and label: each row's group, and each group's first."""
    order = np.lexsort((labels, owners))
    owners, labels = owners[order], labels[order]
    is_first = np.ones(len(order), bool)
    is_first[1:] = (owners[1:] != owners[:-1]) | (labels[1:] != labels[:-1])
    group = np.empty_like(order)
    group[order] = is_first.cumsum() - 1
    return group, order[is_first]


def _sums(rows: Floats, group: Indices, groups: int) -> Floats:
    columns = rows.shape[1]
    places = group[:, None] * columns + np.arange(columns)
    sums = np.bincount(places.ravel(), rows.ravel(), groups * columns)
    return sums.reshape(groups, columns).astype(float, copy=False)
