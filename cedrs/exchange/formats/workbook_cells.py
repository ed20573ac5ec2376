"""What the kinds of workbook share: typed cells, merged cells and cells without a value."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import time, timedelta
from typing import Any, NamedTuple

from cedrs.common.problems import fault_message
from cedrs.exchange import size_limits
from cedrs.exchange.sheets import MERGED, Cell, Fault

UNCALCULATED = Fault(
    fault_message(
        "uncalculated_formula",
        "The cell holds a formula whose result was never saved.",
        "Open the file in a spreadsheet, recalculate it and save it.",
    )
)
_MERGED_ACROSS = Fault(
    fault_message("merged_across", "A number is merged across several columns.", "Unmerge it.")
)
_PLAIN = frozenset({str, float})


class Merge(NamedTuple):
    """Counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


def check_extent(subject: str, rows: int, columns: int) -> None:
    remedy = "Clear any stray cell far from the table, or split the sheet."
    size_limits.check(subject, columns, size_limits.MOST_COLUMNS, "columns", remedy)
    size_limits.check(
        subject, rows * columns, size_limits.MOST_CELLS_IN_A_WORKSHEET, "cells", remedy
    )


def typed(cells: list[Any]) -> list[Cell]:
    return [cell if type(cell) in _PLAIN else _typed(cell) for cell in cells]


def _typed(cell: Any) -> Cell:
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return float(cell) if isinstance(cell, int) else cell


def numbered(
    rows: Iterable[list[Cell]], merges: Iterable[Merge]
) -> Iterator[tuple[int, list[Cell]]]:
    """Number rows from 1, and mark the cells that a merged one covers."""
    starting = defaultdict(list)
    for merge in merges:
        starting[merge.top].append(merge)
    reaching: list[tuple[Merge, Cell]] = []
    for position, cells in enumerate(rows):
        if reaching or position in starting:
            reaching = [pair for pair in reaching if pair[0].bottom >= position]
            reaching += [
                (merge, cells[merge.left])
                for merge in starting.get(position, ())
                if merge.left < len(cells) and cells[merge.left] != ""
            ]
        for (top, left, _, right), anchor in reaching:
            cells += [""] * (min(right + 1, size_limits.MOST_COLUMNS) - len(cells))
            if position > top:
                cells[left] = MERGED
            beside = _MERGED_ACROSS if isinstance(anchor, float) and position == top else ""
            cells[left + 1 : right + 1] = [beside] * len(cells[left + 1 : right + 1])
        yield position + 1, cells
