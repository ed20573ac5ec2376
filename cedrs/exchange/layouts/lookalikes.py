"""Sheets that fit a layout but mean something else, and would be misread without a word."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from assessment.messages import phrase
from cedrs.common.problems import fault_message
from cedrs.exchange.cell_values.headers import meaning_of, other_lengths
from cedrs.exchange.cell_values.numbers import is_number
from cedrs.exchange.cell_values.units import unit_in
from cedrs.exchange.cell_values.words import header_key, is_blank, shown
from cedrs.exchange.coded_columns import Coded, Mask
from cedrs.exchange.layouts.body import Body
from cedrs.exchange.options import IGNORE
from cedrs.exchange.schema import TABLES

_SERIAL = re.compile(r"((s|sl|sr|serial|row|fish|specimen)_?)?(no|number|n|id)|index")
_NO_TRIP = re.compile(
    r"no_(fishing|boats?|craft|landings?)|not_fished|(.*_)?(poya|holiday|closed)(_.*)?|"
    r"(bad_|heavy_)?(weather|rain)"
)
_FEWEST_ROWS_TO_SUSPECT = 5


def is_serial_column(body: Body, index: int) -> bool:
    """By its header or, like the row names that R writes, by running 1, 2, 3 under none."""
    if header := body.heading.meant(body.headers[index]):
        return bool(_SERIAL.fullmatch(header_key(header)))
    return [shown(cell) for cell in body.cells[index].listed(slice(2))] == ["1", "2"]


def check_serial_numbers(body: Body, counts: Coded, index: int) -> None:
    """A column headed "n" or "number" may number the fish, not count them."""
    if not _is_headed_count(body, index) and len(counts) > 5:
        numbers = np.array([count or 0 for count in counts.values])[counts.codes]
        rises = np.diff(numbers) == 1
        # The numbers may start afresh with each trip or day.
        only_restarts = numbers.max() > 2 and np.all(rises | (numbers[1:] == 1))
        if np.mean(rises) > (0.5 if only_restarts else 0.75):
            cause, remedy = "It runs 1, 2, 3 like a serial number.", "Remove it, or head it count."
            body.refuse(body.headers[index], fault_message("serial_numbers", cause, remedy))


def check_unread_counts(body: Body, values: dict[str, Coded], *, are_classes: bool) -> None:
    """With no column of counts each row is one fish, which is wrong for a table of frequencies."""
    keys = Coded.zipped(*values.values())
    if "count" in values or len(keys.values) < len(keys):
        return
    lengths = np.array(values["length_cm"].map(lambda cm: cm or 0).listed())
    rises = np.diff(lengths)[np.diff(values["date"].codes) == 0] > 0
    if are_classes or (len(rises) >= _FEWEST_ROWS_TO_SUSPECT and rises.all()):
        for index in _unread_numbers(body):
            cells = (shown(cell) for cell in body.cells[index].values if not is_blank(cell))
            if all(map(str.isdecimal, cells)) and not is_serial_column(body, index):
                header = body.headers[index]
                cause = "This column may count the fish, but is not read."
                remedy = f'Give one column headed count, or use --match column "{header}" {IGNORE}.'
                body.refuse(header or str(index + 1), fault_message("unread_counts", cause, remedy))


def check_unread_weights(body: Body) -> None:
    """Such as grams beside the kilograms, or a second species on the row."""
    weight = (TABLES["catches"].column("weight_kg"),)
    for index in _unread_numbers(body):
        key = header_key(header := body.headers[index])
        is_weight = unit_in(header, "kg") or meaning_of(re.sub(r"_?\d+", "", key), weight)
        if is_weight and not re.search("total|price|rs|per|mean|average|avg", key):
            cause = "This column may be part of the catch, but is not read."
            remedy = (
                "Give each species a row with one weight, or use "
                f'--match column "{header}" {IGNORE}.'
            )
            body.refuse(header, fault_message("unread_weights", cause, remedy))


def check_single_trips(body: Body, values: dict[str, Coded]) -> None:
    """A day's total, taken for one trip, would be raised by all the trips that landed."""
    days = Coded.zipped(*(values[name] for name in ("reservoir", "site", "date")))
    if {"craft", "trip_id"} & set(body.found) or len(days.values) < len(days):
        return
    if "trips_landed" in values and any(
        (count or 0) > 1 for count in values["trips_landed"].values
    ):
        cause = (
            "Each day has one row and no craft, so the rows may be daily totals. They must be "
            "single trips."
        )
        remedy = "If they are, add a column craft or trip no. Monthly totals go into past_totals."
        body.refuse(None, fault_message("daily_totals", cause, remedy))
    elif len(days) >= _FEWEST_ROWS_TO_SUSPECT:
        body.warn(
            "rows_may_be_totals",
            phrase("each day has one row and no craft, so the rows may be daily totals."),
            phrase("They must be single trips."),
        )


def check_days_off(body: Body, empty: Mask) -> None:
    """Offices write "No fishing" where the craft would stand."""
    for name in {"craft", "trip_id"} & set(body.found):
        said = body.cells[body.found[name]].where(
            lambda c: _NO_TRIP.fullmatch(header_key(shown(c)))
        )
        cause = "This is no trip, and would count as a catch of nothing."
        body.report(name, empty & said, fault_message("day_off_as_trip", cause, "Remove the row."))


def warn_of_empty_counts(body: Body, counts: Coded, index: int) -> None:
    """Under "count" an empty cell is one fish. Under "Frequency" it may well be none."""
    empty = body.rows.numbers[counts.where(lambda count: count is None) & ~body.faulty]
    if len(empty) and not _is_headed_count(body, index):
        body.warn(
            "empty_counts",
            phrase(
                'empty cells of "%(header)s", each read as one fish: %(count)s, such as in row '
                "%(row)s.",
                header=body.headers[index],
                count=f"{len(empty):,}",
                row=empty[0],
            ),
            phrase("If one means no fish, remove its row."),
        )


def warn_of_classes(body: Body, lengths_cm: Collection[float | None]) -> None:
    """Lengths with counts at steps of 2 cm, or all at x.5, are classes under a plain header."""
    ordered = np.unique([cm for cm in lengths_cm if cm is not None])
    if len(ordered) < _FEWEST_ROWS_TO_SUSPECT or body.sheet.exported:
        return
    steps = np.diff(ordered)
    is_regular = np.allclose(steps / steps.min(), np.rint(steps / steps.min()))
    if is_regular and (steps.min() > 1 or (steps.min() == 1 and ordered[0] % 1)):
        body.warn(
            "lengths_may_be_classes",
            phrase(
                "the lengths are %(step)s cm apart, and were read as those of single fish.",
                step=f"{steps.min():g}",
            ),
            phrase("If they are classes, use --classes mid or --classes lower."),
        )


def warn_of_other_length(body: Body, header: str) -> None:
    """A header that says total length overrules the title."""
    titles = [title for row in body.heading.titles for title in row if "length" in title.lower()]
    if (other := other_lengths(titles)) and not re.search("tl|total", header_key(header)):
        cause = phrase(
            'the title says "%(title)s", but the lengths are taken as total length.', title=other[0]
        )
        body.warn("not_total_length", cause, phrase("Convert any other kind."))


def warn_of_disorder(body: Body, days: Sequence[date | None]) -> None:
    pairs = list(pairwise(filter(None, days)))
    back = [(earlier, later) for earlier, later in pairs if later < earlier]
    if 0 < len(back) < len(pairs):
        body.warn(
            "samples_out_of_order",
            phrase(
                "the sample of %(day)s follows that of %(before)s.",
                day=back[0][1],
                before=back[0][0],
            ),
            phrase(
                'Check the dates. Excel makes "Jan-21" into 21 January of the year in which it was '
                "typed."
            ),
        )


def _is_headed_count(body: Body, index: int) -> bool:
    return header_key(body.heading.meant(body.headers[index])) == "count"


def _unread_numbers(body: Body) -> list[int]:
    return [
        index
        for index, header in enumerate(body.headers)
        if index not in body.found.values()
        and not body.columns[index].meaning
        and body.heading.meant(header) != IGNORE
        and any(map(is_number, body.cells[index].values))
    ]
