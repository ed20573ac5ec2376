"""Estimates that carry their sampling errors through sums, products and ratios.

An error is kept as signed deviations, labelled with their source (a day, a day's interviews, a
frame survey). Deviations from one source add before they are squared, so sites that share a day and
months that share a frame survey covary without further bookkeeping.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from functools import cache, reduce
from typing import NamedTuple

import numpy as np

from assessment._arrays import Floats
from assessment.months import Month


class Origin(IntEnum):
    """What a source of error, or a pool of degrees of freedom, stands for."""

    DAY = 0
    DAYS_OF_MONTH = 1
    INTERVIEWS = 2
    REPLICATE = 3
    STEP = 4
    GAP = 5
    FRAME = 6
    SITE = 7

    def label(self, first: int = 0, second: int = 0) -> int:
        """Pack two day, month or site numbers into one, which a float holds exactly."""
        return ((first << 22) + second) * 8 + self


def month_number(month: Month) -> int:
    return month.year * 12 + month.number


class Errors(NamedTuple):
    """Deviations whose squares sum to a variance, with a column per variable.

    Each row of ``labels`` holds the source, the pool and the degrees of freedom of that row of
    deviations. Errors of one pool were estimated from the same data and share its degrees of
    freedom. Where a source recurs, its first pool and its most degrees of freedom count.
    """

    rows: Floats
    labels: Floats

    def times(self, factor: Floats | float) -> Errors:
        return Errors(self.rows * factor, self.labels)


@cache
def no_errors(columns: int) -> Errors:
    return Errors(np.zeros((0, columns)), np.zeros((0, 3)))


def joined(parts: Sequence[Errors]) -> Errors:
    rows, labels = zip(*parts, strict=True)
    return Errors(np.concatenate(rows), np.concatenate(labels))


class Linear:
    """A vector of estimates, linearised. ``complete`` is false if an error could not be sized."""

    __slots__ = ("complete", "errors", "value")

    def __init__(self, value: Floats, errors: Errors | None = None, complete: bool = True) -> None:
        self.value = value
        self.errors = errors or no_errors(len(value))
        self.complete = complete

    def with_errors(self, extra: Errors | None) -> Linear:
        if extra is None:
            return Linear(self.value, self.errors, complete=False)
        errors = joined([self.errors, extra]) if len(self.errors.rows) else extra
        return Linear(self.value, errors, self.complete)

    def scaled(self, factor: float) -> Linear:
        return Linear(self.value * factor, self.errors.times(factor), self.complete)

    def __mul__(self, other: Linear) -> Linear:
        errors = joined([self.errors.times(other.value), other.errors.times(self.value)])
        return Linear(self.value * other.value, errors, self.complete and other.complete)

    def __truediv__(self, other: Linear) -> Linear:
        """Divide by an estimate of a single variable."""
        inverse = 1 / other.value.item()
        ratio = self.value * inverse
        errors = joined([self.errors.times(inverse), other.errors.times(ratio * -inverse)])
        return Linear(ratio, errors, self.complete and other.complete)


def total_of(parts: Sequence[Linear]) -> Linear:
    if len(parts) == 1:
        return parts[0]
    return Linear(
        reduce(np.add, [part.value for part in parts]),
        joined([part.errors for part in parts]),
        all(part.complete for part in parts),
    )


def mean_of(rows: Sequence[Floats]) -> Floats:
    """For a few short rows, this is several times faster than NumPy's mean."""
    return rows[0] if len(rows) == 1 else reduce(np.add, rows) / len(rows)
