"""Rows under a header that are no records: totals, the header again, and notes at the end."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from functools import partial
from operator import eq

import numpy as np

from assessment.messages import Message, phrase
from cedrs.common.problems import fault_message
from cedrs.exchange.cell_values.dates import looks_like_date
from cedrs.exchange.cell_values.headers import meaning_of
from cedrs.exchange.cell_values.numbers import is_number
from cedrs.exchange.cell_values.words import first_of, header_key, is_blank, shown
from cedrs.exchange.coded_columns import Mask
from cedrs.exchange.layouts.body import GIVEN_NAMES, Body
from cedrs.exchange.layouts.heading import EVERY_COLUMN
from cedrs.exchange.sheets import MERGED, Cell

_WORDS = "totals?|sub_?totals?|sum|" + "|".join(map(header_key, ["එකතුව", "மொத்தம்"]))
_FORWARD = "[bc]_f|(brought|carried)_(forward|over)"
_TOTAL = re.compile(rf"((grand|daily|day|monthly|month)_)?({_WORDS})|average|mean|{_FORWARD}")
_ABOUT_A_TOTAL = re.compile(rf"(^|_)({_WORDS})(_|$)")
_SIGN = re.compile("total|sum|average|mean|^[bc]/f|brought|carried|එකතුව|மொத்தம்", re.IGNORECASE)
_SIGNING = re.compile(
    r"signature|signed|(prepared|checked|recorded|approved|certified) by", re.IGNORECASE
)
_TITLED = tuple(c for c in EVERY_COLUMN if c.name in (*GIVEN_NAMES, "date", "month"))


def is_total(cell: Cell) -> bool:
    return _matches(cell, _TOTAL.fullmatch)


def mentions_total(cell: Cell) -> bool:
    return _matches(cell, _ABOUT_A_TOTAL.search) or is_total(cell)


def _matches(cell: Cell, match: Callable[[str], object]) -> bool:
    return isinstance(cell, str) and bool(_SIGN.search(cell) and match(header_key(cell)))


def drop_clutter(body: Body, needed: Collection[int]) -> None:
    """``needed`` are the columns that every record fills in."""
    if body.sheet.exported:
        _check_width(body)
        return
    rows = len(body.rows)
    filled = [cells.where(lambda c: c is not MERGED and not is_blank(c)) for cells in body.cells]
    lacking, begun, totals = np.zeros((3, rows), bool)
    repeated = np.ones(rows, bool)
    for index in needed:
        lacking |= ~filled[index]
    read = {*body.found.values(), *needed}
    ids = {index for name, index in body.found.items() if name.endswith("_id")}
    for index, cells in enumerate(body.cells):
        # A label is the row's first entry or stands in a column that is read, unlike a remark.
        label = cells.where(mentions_total) & (~begun | (index in read))
        if label.any():
            totals |= label & (lacking | (cells.where(is_total) & (index not in ids)))
        begun |= filled[index]
        if body.headers[index]:
            repeated &= cells.where(partial(eq, body.heading.cells[index]))
    notes = _notes(body, filled) if len(read) > 1 else np.zeros(rows, bool)
    leave_out_totals(body, totals)
    dropped = (repeated | ~begun)[~totals]
    body.keep(~dropped)
    _leave_out(body, notes[~totals][~dropped], "notes_left_out", phrase("notes"))
    _check_titles(body)
    _warn_of_records_above(body)
    _check_width(body)


def leave_out_totals(body: Body, rows: Mask) -> None:
    _leave_out(body, rows, "totals_left_out", phrase("totals"))


def _leave_out(body: Body, rows: Mask, code: str, what: Message) -> None:
    if len(numbers := body.rows.numbers[rows]):
        message = phrase(
            "rows that were taken for %(what)s, and left out: %(rows)s.",
            what=what,
            rows=first_of(numbers),
        )
        body.warn(code, message)
        body.keep(~rows)


def _notes(body: Body, filled: list[Mask]) -> Mask:
    """The last rows, where each is one sentence."""
    sentences = np.zeros(len(body.rows), bool)
    for cells in body.cells:
        last = cells.codes[-20:].tolist()
        sentences[-20:] |= np.array([_is_sentence(cells.values[code]) for code in last], bool)
    alone = sentences & (sum(mask.astype(np.int16) for mask in filled) == 1)
    entries = sum(mask[-20:].astype(np.int16) for mask in filled)
    for cells in body.cells:
        signs = [bool(_SIGNING.match(shown(cell))) for cell in cells.listed(slice(-20, None))]
        alone[-20:] |= np.array(signs, bool) & (entries <= 2)
    return np.logical_and.accumulate(alone[::-1])[::-1]


def _check_titles(body: Body) -> None:
    """The rows under a second "Date: …" would get the first one's date."""
    titled = tuple(column for column in _TITLED if column.name not in body.found)

    def is_title(cell: Cell) -> bool:
        return (
            isinstance(cell, str) and ":" in cell and bool(meaning_of(cell.split(":")[0], titled))
        )

    begun = np.zeros(len(body.rows), bool)
    for cells in body.cells:
        if (titles := cells.where(is_title) & ~begun).any():
            cause = "A second title starts here."
            remedy = "Put its value into a column, or split the sheet."
            body.report(None, titles, fault_message("second_title", cause, remedy))
        begun |= cells.where(lambda cell: cell != "")


def _warn_of_records_above(body: Body) -> None:
    """Sorting a sheet can move its header down among the records."""
    if (date := body.found.get("date")) is None:
        return
    if numbers := [
        row
        for row, cells in body.heading.rows_above()
        if looks_like_date(cells[date]) and any(is_number(cells[i]) for i in body.numeric)
    ]:
        cause = phrase(
            "rows above the header that look like records, and were left out: %(rows)s.",
            rows=first_of(numbers),
        )
        body.warn("records_above_header", cause, phrase("If they are, move the header above them."))


def _is_sentence(cell: Cell) -> bool:
    return isinstance(cell, str) and (
        len(cell.split()) > 2 or ":" in cell or cell[:1] in ("#", "*")
    )


def _check_width(body: Body) -> None:
    """In a text file, a stray separator shifts the rest of its row into the wrong columns."""
    width = max((index + 1 for index, header in enumerate(body.headers) if header), default=0)
    if body.sheet.delimiter:
        for cells in body.cells[width:]:
            body.report(
                None,
                cells.where(lambda cell: cell != ""),
                fault_message(
                    "row_too_wide",
                    "This row has more cells than the header.",
                    "Give every column a heading, and put text with commas in quotes.",
                ),
            )
