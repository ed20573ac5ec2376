"""Estimates that carry their sampling errors through sums, products and ratios.

An error is kept as signed deviations, filed under its source (a day, a day's interviews, a frame
survey). Deviations from one source add before they are squared, so sites that share a day and
months that share a frame survey covary without further bookkeeping.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from assessment.results import Quantity

Vector = NDArray[np.float64]


class Error(NamedTuple):
    """Deviations whose squares sum to a variance: a row per unit, a column per variable.

    Errors of one ``pool`` were estimated from the same data and share its degrees of freedom.
    """

    rows: Vector
    pool: Hashable
    df: float

    def times(self, factor: Vector | float) -> Error:
        return Error(self.rows * factor, self.pool, self.df)


Errors = dict[Hashable, Error]


def merge_errors(parts: Iterable[Mapping[Hashable, Error]]) -> Errors:
    merged: Errors = {}
    for errors in parts:
        for source, error in errors.items():
            if (held := merged.get(source)) is not None:
                error = Error(held.rows + error.rows, held.pool, max(held.df, error.df))
            merged[source] = error
    return merged


def scale_errors(errors: Errors, factor: Vector | float) -> Errors:
    return {source: error.times(factor) for source, error in errors.items()}


@dataclass(frozen=True, slots=True)
class Linear:
    """A vector of estimates, linearised. ``complete`` is false if an error could not be sized."""

    value: Vector
    errors: Errors = field(default_factory=dict)
    complete: bool = True

    def with_errors(self, extra: Errors | None) -> Linear:
        if extra is None:
            return Linear(self.value, self.errors, complete=False)
        return Linear(self.value, merge_errors([self.errors, extra]), self.complete)

    def scaled(self, factor: float) -> Linear:
        return Linear(self.value * factor, scale_errors(self.errors, factor), self.complete)

    def __mul__(self, other: Linear) -> Linear:
        errors = [scale_errors(self.errors, other.value), scale_errors(other.errors, self.value)]
        return Linear(
            self.value * other.value, merge_errors(errors), self.complete and other.complete
        )

    def __truediv__(self, other: Linear) -> Linear:
        errors = scale_errors(other.errors, -1 / other.value**2)
        return self * Linear(1 / other.value, errors, other.complete)

    def quantities(self, at_least: Vector | float, columns: list[int]) -> list[Quantity]:
        """Give 95% limits by Student's t, with Satterthwaite's degrees of freedom."""
        if not self.complete:
            return [Quantity(value) for value in self.value[columns]]
        variance, df = self._variance_and_df()
        se = np.sqrt(variance)
        half_width: Vector = np.asarray(stdtrit(df, 0.975) * se, dtype=float)
        # Where the symmetric limit nears zero, the log-scale limit of twice the width takes over.
        positive = self.value * np.exp(-2 * _divide(half_width, self.value))
        lower = np.maximum(np.maximum(self.value - half_width, positive), at_least)
        parts = (self.value, se, np.minimum(lower, self.value), self.value + half_width, df)
        return [Quantity(*row) for row in np.column_stack(parts)[columns].tolist()]

    def _variance_and_df(self) -> tuple[Vector, Vector]:
        zero = np.zeros_like(self.value)
        if not self.errors:
            return zero, zero + np.inf
        rows, pools, dfs = zip(*self.errors.values(), strict=True)
        sizes = [len(part) for part in rows]
        numbers = {pool: number for number, pool in enumerate(dict.fromkeys(pools))}
        pool_of_row = np.repeat([numbers[pool] for pool in pools], sizes)
        squares = np.concatenate(rows) ** 2
        variances, variances_per_df = np.zeros((2, len(numbers), len(zero)))
        np.add.at(variances, pool_of_row, squares)
        np.add.at(variances_per_df, pool_of_row, squares / np.repeat(dfs, sizes)[:, None])
        total, spread = variances.sum(axis=0), (variances * variances_per_df).sum(axis=0)
        return total, np.divide(total**2, spread, out=zero + np.inf, where=spread > 0)


def total_of(parts: Iterable[Linear]) -> Linear:
    listed = list(parts)
    return Linear(
        np.sum([part.value for part in listed], axis=0),
        merge_errors(part.errors for part in listed),
        all(part.complete for part in listed),
    )


def _divide(top: Vector, bottom: Vector) -> Vector:
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)


def relative_to(level: Vector, reference_levels: list[Vector]) -> Vector:
    """The factor that carries deviations seen at some levels over to another level."""
    return _divide(level, np.sqrt(np.mean(np.square(reference_levels), axis=0)))
