"""A sheet of cells, whatever kind of file it came from."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count, islice, zip_longest
from typing import Any

import numpy as np

from assessment.results import Notice
from cedrs.common.names import tidy
from cedrs.common.problems import Place, Problem, fault_message
from cedrs.common.spreadsheets import unguarded
from cedrs.exchange import size_limits
from cedrs.exchange.coded_columns import Coded, Positions

__all__ = ["MERGED", "Cell", "Fault", "Sheet"]

_ROWS_AT_ONCE = 500
_ERROR_TEXT = re.compile(r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|#{2,})|Err:\d{3}")
_FORCED_TEXT = re.compile(r'="([^"]*)"')


@dataclass(frozen=True)
class Fault:
    """A cell that holds no value, though it is not empty. It is an error only where it is read."""

    message: str


MERGED = Fault(
    fault_message(
        "merged_down",
        "The cell is merged with the one above.",
        "Unmerge them, and give each row its value.",
    )
)
Cell = str | float | date | Fault
"""An empty cell is ``""``. A workbook's date may be a ``datetime``."""


@dataclass(eq=False)
class Sheet:
    """The rows that hold anything, trimmed, each with its number in the file.

    ``name`` is ``None`` for a text file, and ``delimiter`` is empty for a workbook. A sheet that
    could not be opened has ``problems`` and no rows.

    A converter sets ``table`` to the exchange table that it has made. On trips, it can set
    ``complete`` to the tables, of nets, catches and lengths, in which no row means none. In a
    sheet that CEDRS has ``exported``, text is meant as written, be it NA, do or Total.
    """

    file: str
    name: str | None = None
    delimiter: str = ""
    hidden: bool = False
    table: str | None = None
    complete: tuple[str, ...] = ()
    exported: bool = False
    warnings: list[Notice] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _numbers: Positions = field(default_factory=lambda: np.zeros(0, np.int32), init=False)
    _columns: list[Coded] = field(default_factory=list, init=False, repr=False)

    @classmethod
    def from_rows(
        cls, file: str, rows: Iterable[tuple[int, Sequence[Cell]]], **details: Any
    ) -> Sheet:
        """Make a sheet of ``(row number, cells)``. Errors will name those numbers."""
        sheet = cls(file, **details)
        numbers, columns = _encoded(sheet, iter(rows))
        columns = [column.map(_from_text if sheet.delimiter else _tidied) for column in columns]
        filled = np.zeros(len(numbers), bool)
        for column in columns:
            filled |= column.where(lambda cell: cell != "" and cell is not MERGED)
        sheet._numbers = numbers[filled]
        sheet._columns = [column.take(filled) for column in columns]
        while sheet._columns and not any(cell != "" for cell in sheet._columns[-1].values):
            sheet._columns.pop()
        return sheet

    def __len__(self) -> int:
        return len(self._numbers)

    def __str__(self) -> str:
        return str(self.place())

    def place(self, row: int | None = None) -> Place:
        return Place(self.file, row, self.name)

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Row numbers and cells. All rows are equally long."""
        for start in range(0, len(self), _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            cells = zip(*(column.listed(part) for column in self._columns), strict=True)
            yield from zip(self._numbers[part].tolist(), map(list, cells), strict=True)


def _encoded(
    sheet: Sheet, rows: Iterator[tuple[int, Sequence[Cell]]]
) -> tuple[Positions, list[Coded]]:
    numbers = [np.zeros(0, np.int32)]
    indexes: list[dict[Cell, int]] = []
    codes: list[list[Positions]] = []
    done = 0
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        its_numbers, cells = zip(*chunk, strict=True)
        width = max(len(indexes), *map(len, cells))
        size_limits.check(
            sheet, width, size_limits.MOST_COLUMNS, "columns", "Remove the unused ones."
        )
        size_limits.check(sheet, done + len(chunk), size_limits.MOST_ROWS, "rows")
        size_limits.check(
            sheet, (done + len(chunk)) * width, size_limits.MOST_CELLS_IN_A_TEXT_FILE, "cells"
        )
        while len(indexes) < width:
            indexes.append(defaultdict(count(1).__next__, {"": 0}))
            codes.append([np.zeros(done, np.int32)])
        columns = zip_longest(*cells, fillvalue="")
        for index, parts in zip(indexes, codes, strict=True):
            column = next(columns, ("",) * len(chunk))
            parts.append(np.fromiter(map(index.__getitem__, column), np.int32, len(chunk)))
        numbers.append(np.array(its_numbers, np.int32))
        done += len(chunk)
    return np.concatenate(numbers), [
        Coded(list(index), np.concatenate(parts))
        for index, parts in zip(indexes, codes, strict=True)
    ]


def _from_text(cell: str) -> Cell:
    # ="007" is how other programs keep Excel from dropping the zeros.
    forced = _FORCED_TEXT.fullmatch(cell)
    return _tidied(forced[1] if forced else unguarded(cell))


def _tidied(cell: Cell | None) -> Cell:
    if isinstance(cell, str):
        # A workbook can hold NUL, which PostgreSQL cannot.
        text = tidy(cell.replace("\0", ""))
        return _error_cell(text) if _ERROR_TEXT.fullmatch(text) else text
    return "" if cell is None else float(cell) if isinstance(cell, int) else cell


def _error_cell(shown: str) -> Fault:
    cause = f"The cell holds the spreadsheet's error {shown}."
    return Fault(fault_message("spreadsheet_error", cause, "Put its value in, or empty it."))
