"""Tables whose every cell has both a form to read and a form to compute with."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from cedrs.common.display import UNKNOWN, Table, format_quantity

__all__ = ["Column", "FigureTable", "Row", "figure_table", "number", "percent", "quantity", "words"]

Row = Mapping[str, Any]
"""A table's row, in which each column finds its value by the key that it was given."""
_PARTS = ("value", "se", "lower", "upper")


@dataclass(frozen=True, kw_only=True)
class FigureTable(Table):
    """``cells`` are the header and the unrounded rows, for a spreadsheet.

    ``behind`` holds, for each row, the query that narrows the records to those of its figures.
    """

    cells: list[list[Any]]
    behind: list[Mapping[str, str] | None]


class Column(NamedTuple):
    """One column to read, which may be several in a spreadsheet."""

    label: str
    text: Callable[[Row], str]
    headers: list[str]
    cells: Callable[[Row], list[Any]]
    holds_words: bool = False


def words(label: str, key: str) -> Column:
    return Column(label, lambda row: str(row[key]), [label], lambda row: [row[key]], True)


def number(label: str, key: str, form: str = ",") -> Column:
    def text(row: Row) -> str:
        return UNKNOWN if row[key] is None else format(row[key], form)

    return Column(label, text, [label], lambda row: [row[key]])


def percent(label: str, key: str) -> Column:
    """Of a share from 0 to 1."""

    def text(row: Row) -> str:
        if (share := row[key]) is None:
            return UNKNOWN
        return "<0.1%" if 0 < share < 0.0005 else f"{share:.1%}"

    def cells(row: Row) -> list[Any]:
        return [None if row[key] is None else 100 * row[key]]

    return Column(label, text, [f"{label}, %"], cells)


def quantity(label: str, key: str, text: Callable[[Any], str] = format_quantity) -> Column:
    """Of a value with its standard error and limits."""
    parts = [
        _("%(figure)s: standard error"),
        _("%(figure)s: lower 95%% limit"),
        _("%(figure)s: upper 95%% limit"),
    ]
    headers = [label, *(part % {"figure": label} for part in parts)]
    return Column(
        label, lambda row: text(row[key]), headers, lambda row: [row[key][p] for p in _PARTS]
    )


def figure_table(
    title: str,
    columns: Sequence[Column],
    rows: Sequence[Row],
    *,
    ends_with_total: bool = False,
    note: str = "",
) -> FigureTable:
    """Columns of words come first. A row's key ``behind`` holds its query, if it has one."""
    return FigureTable(
        title,
        [column.label for column in columns],
        [[column.text(row) for column in columns] for row in rows],
        text_columns=sum(column.holds_words for column in columns),
        ends_with_total=ends_with_total,
        note=note,
        cells=[
            [header for column in columns for header in column.headers],
            *([cell for column in columns for cell in column.cells(row)] for row in rows),
        ],
        behind=[row.get("behind") for row in rows],
    )
