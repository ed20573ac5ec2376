"""A column as its distinct values and a code for each row.

Survey columns repeat a few values very often. So this takes 4 bytes a cell, and whatever is done
to a value is done once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Positions = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Coded:
    values: list[Any]
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, items: Iterable[Any]) -> Coded:
        index: dict[Any, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(index.__getitem__, items), np.int32)
        return cls(list(index), codes)

    @classmethod
    def constant(cls, value: Any, rows: int) -> Coded:
        return cls([value] if rows else [], np.zeros(rows, np.int32))

    @classmethod
    def zipped(cls, *columns: Coded) -> Coded:
        """A tuple for each row."""
        codes: Positions = np.zeros(len(columns[0]), np.int64)
        for column in columns:
            pairs = codes * len(column.values) + column.codes
            _, firsts, codes = np.unique(pairs, return_index=True, return_inverse=True)
        values = zip(*(column.listed(firsts) for column in columns), strict=True)
        return cls(list(values), codes.astype(np.int32))

    @classmethod
    def chained(cls, columns: Iterable[Coded]) -> Coded:
        values: list[Any] = []
        codes = [np.zeros(0, np.int32)]
        for column in columns:
            codes.append(column.codes + len(values))
            values += column.values
        return cls(values, np.concatenate(codes)).map(lambda value: value)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, position: int) -> Any:
        return self.values[self.codes[position]]

    def listed(self, positions: Positions | slice = slice(None)) -> list[Any]:
        return list(map(self.values.__getitem__, self.codes[positions].tolist()))

    def map(self, change: Callable[[Any], Any]) -> Coded:
        changed = Coded.of(map(change, self.values))
        return Coded(changed.values, changed.codes[self.codes])

    def where(self, test: Callable[[Any], Any]) -> Mask:
        return np.fromiter(map(bool, map(test, self.values)), bool)[self.codes]

    def take(self, rows: Positions) -> Coded:
        """The rows at these positions, or under this mask, without the values that they lack."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        values = list(map(self.values.__getitem__, np.flatnonzero(used).tolist()))
        return Coded(values, (np.cumsum(used, dtype=np.int32) - 1)[codes])

    def filled_down(self, gaps: Mask) -> Coded:
        """Each gap takes the value of the last row before it that is none."""
        return self.take(np.maximum.accumulate(np.where(gaps, 0, np.arange(len(self)))))
