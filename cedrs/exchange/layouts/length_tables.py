"""Tables of lengths: dates across, a row for each class and date, or a row for each fish."""

from __future__ import annotations

import re
from collections import Counter
from datetime import date

import numpy as np

from assessment.messages import Message, phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.cell_values.dates import is_serial, month_in, year_in
from cedrs.exchange.cell_values.words import first_of, header_key, is_blank, shown
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.layouts import lookalikes
from cedrs.exchange.layouts.body import Body
from cedrs.exchange.layouts.clutter import drop_clutter, leave_out_totals, mentions_total
from cedrs.exchange.layouts.heading import CLASS, LENGTHS, LOWER, MID, MONTH, is_sample_date
from cedrs.exchange.layouts.implied_cells import fill_down
from cedrs.exchange.layouts.length_classes import range_ends, read_classes, share_unit_with_width
from cedrs.exchange.options import IGNORE
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import TABLES, Column

WIDE = "lengths_by_date_columns"
_TABLE = TABLES["length_samples"]
_MOST_FISH = 1e12
_MID_MONTH = 15
_MID_MONTH_ASSUMED = (
    "mid_month_assumed",
    phrase("a sample with only a month is dated on the 15th."),
)


def read_long(body: Body, columns: tuple[Column, ...]) -> Rows | None:
    """``columns`` are those to read beside the lengths. Classes come by their lower limits."""
    if by_month := not body.heading.has_date and bool(body.heading.names((MONTH,))):
        columns = tuple(MONTH if column.name == "date" else column for column in columns)
    body.find((*LENGTHS, *columns))
    length = next((column for column in LENGTHS if column.name in body.found), LENGTHS[-1])
    body.require(required := [length, *(column for column in columns if column.required)])
    if body.problems:
        return None
    drop_clutter(body, [body.found[c.name] for c in required if c.name in body.found])
    if len(body.rows) and not body.sheet.exported:
        fill_down(body, by_rows=False)
    picks_species = body.options.species and all(column.name != "species" for column in required)
    if picks_species and "species" in body.found and not _keep_species(body):
        return None
    share_unit_with_width(body, body.found[length.name])
    values = body.read_all(columns)
    if by_month:
        body.warn(*_MID_MONTH_ASSUMED)
        values["date"] = values.pop("month").map(lambda day: day and day.replace(day=_MID_MONTH))
    if "count" in values:
        lookalikes.check_serial_numbers(body, values["count"], index := body.found["count"])
        # Beside a class, an empty cell says that no fish fell in it.
        ranges = any(map(range_ends, body.cells[body.found[length.name]].values))
        is_said = body.options.classes and "class_width_cm" not in values
        are_classes = length.name != "length_cm" or ranges or is_said
        if not are_classes:
            lookalikes.warn_of_empty_counts(body, values["count"], index)
        values["count"] = _counts(body, values["count"], index, if_blank=0 if are_classes else 1)
    values |= read_classes(body, length, body.found[length.name], values)
    if not body.problems:
        lookalikes.check_unread_counts(body, values, are_classes="class_width_cm" in values)
    return body.finish(_TABLE.name, values, [length.name, *(column.name for column in columns)])


def read_wide(body: Body, columns: tuple[Column, ...]) -> Rows | None:
    heading = body.heading
    first = next(
        i
        for i, cell in enumerate(heading.cells)
        if is_sample_date(cell) or is_serial(cell) or year_in(cell)
    )
    count = next(column for column in columns if column.name == "count")
    others = tuple(column for column in columns if column.name not in ("count", "date"))
    body.find((*LENGTHS, *others))
    length = next((column for column in LENGTHS if column.name in body.found), CLASS)
    index = body.found[length.name] if length.name in body.found else _unnamed_lengths(body, first)
    if length.name not in body.found and re.search(
        r"mid|lower|^from", key := header_key(body.headers[index])
    ):
        length = MID if "mid" in key else LOWER
    length = CLASS if length.name == "length_cm" else length
    samples = [
        i
        for i in range(first, len(body.headers))
        if (body.headers[i] or any(cell != "" for cell in body.cells[i].values))
        and i not in body.found.values()
        and heading.meant(body.headers[i]) != IGNORE
        and not mentions_total(body.headers[i])
    ]
    body.numeric |= {index, *samples}
    body.columns[index].meaning = length.name
    for i in samples:
        body.columns[i].meaning = count.name
    body.require(column for column in others if column.required)
    days = _sample_dates(body, samples)
    if body.problems:
        return None
    drop_clutter(body, [index])
    _drop_bare_totals(body, index, samples)
    share_unit_with_width(body, index)
    values = body.read_all(others)
    values |= read_classes(body, length, index, values)
    twice = np.ones(len(body.rows), bool)
    twice[np.unique(Coded.zipped(*values.values()).codes, return_index=True)[1]] = False
    message = fault_message(
        "class_twice", "This class is listed twice.", "Keep one row, or add them up."
    )
    body.report(None, twice, message)
    counts = [_counts(body, body.read(count, i), i, if_blank=0) for i in samples]
    for i, header in enumerate(body.headers):
        if i > index and mentions_total(header):
            body.columns[i].meaning = IGNORE

    rows = body.finish(_TABLE.name, values, [length.name, phrase("a date for each sample")])
    each = np.tile(np.arange(len(rows)), len(samples))
    body.faulty = body.faulty[each]
    dates = Coded.chained(Coded.constant(day, len(rows)) for day in days)
    rows.headers.pop("count", None)
    return rows.take(each).changed(date=dates, count=Coded.chained(counts))


def _unnamed_lengths(body: Body, first_sample: int) -> int:
    """The one column before the dates that is no serial number, or the first of two limits."""
    keys = [header_key(body.heading.meant(header)) for header in body.headers]
    filled = [
        index
        for index in range(first_sample)
        if any(re.match(r"[\[(]?\d", shown(cell)) for cell in body.cells[index].values)
        and index not in body.found.values()
        and not re.match(rf"(to|upper|{IGNORE})(_|$)", keys[index])
    ]
    if len(filled) > 1 or any(keys[index] for index in filled):
        filled = [index for index in filled if not lookalikes.is_serial_column(body, index)]
    if len(filled) != 1:
        cause = "It is not clear which column holds the lengths."
        body.refuse(None, fault_message("unclear_lengths", cause, "Head it mid_length."))
    return filled[0] if filled else 0


def _keep_species(body: Body) -> bool:
    species = body.cells[body.found["species"]]
    chosen = species.where(lambda c: name_key(shown(c)) == name_key(body.options.species or ""))
    if len(chosen) and not chosen.any():
        body.refuse("species", choose_species([shown(cell) for cell in species.values]))
        return False
    body.keep(chosen)
    return True


def choose_species(present: list[str]) -> Message:
    cause = f"It holds {first_of(sorted(present))}."
    return fault_message("several_species", cause, "Choose one with --species.")


def _sample_dates(body: Body, samples: list[int]) -> list[date | None]:
    cells = [body.heading.cells[index] for index in samples]
    reader = body.date_reader(cells, "", [body.columns[index] for index in samples], False)
    days: list[date | None] = []
    for index, cell in zip(samples, cells, strict=True):
        if year := year_in(cell):
            cause = phrase("a sample with only a year is dated 1 July.")
            body.warn("mid_year_assumed", cause, phrase("Growth needs monthly samples."))
            days.append(date(year, 7, 1))
            continue
        if month := month_in(cell):
            body.warn(*_MID_MONTH_ASSUMED)
        try:
            days.append(month.replace(day=_MID_MONTH) if month else reader.day(cell))
        except InputError as error:
            body.refuse(shown(cell) or str(index + 1), str(error))
    for day, times in Counter(days).items():
        if times > 1:
            message = fault_message(
                "date_twice", f"{day} heads {times} columns.", "Keep one, or add them up."
            )
            body.refuse(None, message)
    lookalikes.warn_of_disorder(body, days)
    return days


def _drop_bare_totals(body: Body, index: int, samples: list[int]) -> None:
    """A last row with no length, which adds up the rows above."""
    if len(body.rows) < 2 or not is_blank(body.cells[index][-1]):
        return
    for sample in samples:
        fish = np.nan_to_num(body.rough_numbers(sample))
        if not np.isclose(fish[-1], fish[:-1].sum()):
            return
    leave_out_totals(body, np.arange(len(body.rows)) == len(body.rows) - 1)


def _counts(body: Body, counts: Coded, index: int, *, if_blank: int) -> Coded:
    def fish(count: float | None) -> float:
        if not 0 <= (count or 0) <= _MOST_FISH:
            cause = f"{count:g} is not a possible number of fish."
            raise InputError(fault_message("impossible_count", cause, "Correct it."))
        return if_blank if count is None else count

    return body.apply(body.headers[index], counts, fish)
