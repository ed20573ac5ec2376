"""What a sheet leaves unsaid: empty cells that mean "as above", and totals with no label."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from assessment.messages import phrase
from cedrs.common.names import name_key
from cedrs.common.problems import fault_message
from cedrs.exchange.cell_values.words import is_blank, is_ditto, shown
from cedrs.exchange.coded_columns import Mask
from cedrs.exchange.layouts.body import QUANTITIES, Body
from cedrs.exchange.layouts.clutter import leave_out_totals
from cedrs.exchange.schema import Column
from cedrs.exchange.sheets import Cell

_LABELS = ("trip_id", "craft")


def unlabelled(body: Body) -> Mask:
    """The rows that name neither their trip nor its craft."""
    return _rows_where(body, _LABELS, is_blank)


def drop_bare_totals(body: Body, about_trips: Sequence[Column], weighed: list[int]) -> None:
    """With dates written once a day, a totals row without a label would pass for a huge trip."""
    bare = _rows_where(body, (c.name for c in about_trips if c.kind not in QUANTITIES), is_blank)
    if not bare.any():
        return
    efforts = [
        body.found[c.name] for c in about_trips if c.kind in QUANTITIES and c.name in body.found
    ]
    amounts = np.nan_to_num(np.column_stack([body.rough_numbers(i) for i in weighed + efforts]))
    is_effort = np.arange(amounts.shape[1]) >= len(weighed)
    bare &= amounts[:, ~is_effort].any(axis=1)

    def adds_up(row: Any, sums: Any) -> bool:
        """A total may add up the crews and hours too, or leave them out."""
        return bool(np.all(np.isclose(row, sums) | (is_effort & (row == 0))))

    dated = ~_rows_where(body, ["date"], is_blank)
    totals, doubted = np.zeros((2, len(bare)), bool)
    whole, day = np.zeros((2, amounts.shape[1]))
    trips = trips_of_day = 0
    for position, row in enumerate(amounts):
        if bare[position]:
            totals[position] = position == len(bare) - 1 and trips > 1 and adds_up(row, whole)
            doubted[position] = trips_of_day > 1 and adds_up(row, day)
        if dated[position] or doubted[position]:
            day, trips_of_day = day * 0, 0
        if not doubted[position]:
            whole, day, trips, trips_of_day = whole + row, day + row, trips + 1, trips_of_day + 1
    remedy = 'If it is a total, label it "Total". If not, date it.'
    message = fault_message("unlabelled_total", "This row adds up those above.", remedy)
    body.report(None, doubted & ~totals, message)
    others = body.rows.numbers[bare & ~doubted & ~totals]
    if len(others) and set(_LABELS) & set(body.found):
        body.warn(
            "rows_may_be_totals",
            phrase(
                "rows with no date and no craft, read as trips: %(count)s, such as row %(row)s.",
                count=f"{len(others):,}",
                row=others[0],
            ),
            phrase('If one is a total, label it "Total".'),
        )
    leave_out_totals(body, totals)


def fill_down(body: Body, by_rows: bool) -> None:
    """Offices write a date once for all its rows. Where it is repeated, a gap is an oversight."""
    labels = _LABELS if by_rows and "species" in body.found else ()
    continuing = _rows_where(body, labels, _is_empty) & bool(labels)
    undated = _rows_where(body, ["date"], _is_empty) & ("date" in body.found)
    same_day = np.arange(len(body.rows)) > 0
    for name in ("reservoir", "site", "date", *labels):
        if (index := body.found.get(name)) is None:
            continue
        cells = body.cells[index]
        blank, dittos = cells.where(_is_empty), cells.where(is_ditto)
        is_habit = np.sum(blank) > 2 * np.sum(np.diff(cells.codes[~blank & ~dittos]) == 0)
        if name in labels:
            gaps = continuing & same_day & is_habit
        else:
            gaps = blank & (continuing | is_habit | (undated & (name != "date")))
        _fill(body, index, gaps, dittos)
        if name not in labels:
            same_day[1:] &= np.diff(body.cells[index].codes) == 0
    if labels:
        if set(labels) <= set(body.found):
            _fill_lone_labels(body, same_day)
        cause = "Nothing shows which trip this row belongs to."
        message = fault_message("row_without_trip", cause, "Fill in its trip or craft.")
        body.report(None, unlabelled(body), message)


def _fill_lone_labels(body: Body, same_day: Mask) -> None:
    """A row that repeats only the trip's number, or only its craft, is no trip of its own."""
    for name, other in (_LABELS, _LABELS[::-1]):
        cells, beside = body.cells[body.found[name]], body.cells[body.found[other]]
        repeats = same_day & ~beside.where(is_blank)
        repeats[1:] &= np.diff(beside.map(lambda cell: name_key(shown(cell))).codes) == 0
        gaps = repeats & cells.where(is_blank)
        _fill(body, body.found[name], gaps & ~cells.filled_down(gaps).where(is_blank))


def _fill(body: Body, index: int, gaps: Mask, dittos: Mask | bool = False) -> None:
    if gaps[1:].any():
        message = phrase(
            'empty cells of "%(header)s" take the value above.', header=body.headers[index]
        )
        body.warn("cells_filled_down", message)
    body.cells[index] = body.cells[index].filled_down(gaps | dittos)


def _rows_where(body: Body, names: Iterable[str], test: Callable[[Cell], bool]) -> Mask:
    """The rows that pass in all of these columns that the sheet has."""
    rows = np.ones(len(body.rows), bool)
    for index in (body.found[name] for name in names if name in body.found):
        rows &= body.cells[index].where(test)
    return rows


def _is_empty(cell: Cell) -> bool:
    """A dash may mean "none" as well as "the same", so it never takes the value above alone."""
    return cell == ""
