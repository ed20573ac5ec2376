"""The rows of an office sheet that lean on those above: empty cells, and totals with no label."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from cedrs.exchange._coded import Mask
from cedrs.exchange._layouts.body import Body
from cedrs.exchange._layouts.clutter import leave_out
from cedrs.exchange._values.words import is_ditto, shown


def rows_without(body: Body, names: list[str]) -> Mask:
    blank = np.ones(len(body.rows), bool)
    for index in (body.found[name] for name in names if name in body.found):
        blank &= body.cells[index].where(lambda cell: cell == "")
    return blank


def drop_bare_totals(body: Body, bare: Mask, indexes: list[int]) -> None:
    """With dates written once a day, a totals row without a label would pass for a huge trip."""

    def rough(cell: Any) -> float:
        plain = shown(cell).replace(",", "." if body.sheet.delimiter == ";" else "")
        return float(plain) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", plain) else 0.0

    if not bare.any():
        return
    weights = np.column_stack([body.cells[index].map(rough).listed() for index in indexes])
    dated = ~rows_without(body, ["date"])
    totals, doubted = np.zeros((2, len(bare)), bool)
    whole, day, trips, trips_of_day = np.zeros(len(indexes)), np.zeros(len(indexes)), 0, 0
    for position, row in enumerate(weights):
        if bare[position] and row.any():
            is_last = position == len(bare) - 1
            totals[position] = is_last and trips > 1 and np.allclose(row, whole)
            doubted[position] = trips_of_day > 1 and np.allclose(row, day)
        if dated[position] or doubted[position]:
            day, trips_of_day = day * 0, 0
        if not doubted[position]:
            whole, day, trips, trips_of_day = whole + row, day + row, trips + 1, trips_of_day + 1
    message = 'This row adds up those above. If it is a total, label it "Total". If not, date it.'
    body.report(None, doubted & ~totals, message)
    leave_out(body, totals, "totals_left_out", "totals")


def fill_down(body: Body, by_rows: bool) -> None:
    """Offices write a date once for all its rows. Where it is repeated, a gap is an oversight."""
    labels = [name for name in ("trip_id", "craft") if by_rows and "species" in body.found]
    continuing = rows_without(body, labels) & bool(labels)
    undated = rows_without(body, ["date"]) & ("date" in body.found)
    same_day = np.arange(len(body.rows)) > 0
    for name in ("reservoir", "site", "date", *labels):
        if (index := body.found.get(name)) is None:
            continue
        cells = body.cells[index]
        blank, dittos = cells.where(lambda cell: cell == ""), cells.where(is_ditto)
        is_habit = np.sum(blank) > 2 * np.sum(np.diff(cells.codes[~blank & ~dittos]) == 0)
        if name in labels:
            gaps = continuing & same_day & is_habit
        else:
            gaps = blank & (continuing | is_habit | (undated & (name != "date")))
        if gaps[1:].any():
            body.warn(
                "cells_filled_down", f'empty cells of "{body.headers[index]}" take the value above.'
            )
        body.cells[index] = cells.filled_down(gaps | dittos)
        if name not in labels:
            same_day[1:] &= np.diff(body.cells[index].codes) == 0
    if labels:
        message = "Nothing shows which trip this row belongs to. Fill in its trip or craft."
        body.report(None, rows_without(body, labels), message)
