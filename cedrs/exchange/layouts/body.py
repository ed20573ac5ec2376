"""The rows under a header, and the reading of their columns."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.messages import Message, joined, phrase
from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, fault_message, located
from cedrs.exchange.cell_values.dates import DateReader, about_short_year, full_year
from cedrs.exchange.cell_values.headers import other_lengths
from cedrs.exchange.cell_values.numbers import NumberReader, marks_shown
from cedrs.exchange.cell_values.units import unit_in_titles
from cedrs.exchange.cell_values.words import (
    LONGEST_TEXT,
    choice_of,
    header_key,
    is_blank,
    is_ditto,
    shown,
    text_of,
)
from cedrs.exchange.coded_columns import Coded, Mask
from cedrs.exchange.findings import ColumnReading, Match, SheetReading
from cedrs.exchange.layouts.heading import Heading
from cedrs.exchange.options import IGNORE
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import Column, Kind
from cedrs.exchange.sheets import Cell, Fault

QUANTITIES = (Kind.NUMBER, Kind.WHOLE)
# The columns that an option or a title can stand in for.
GIVEN_NAMES = ("reservoir", "site", "species", "gear")
EMPTY_CELL = fault_message("empty_cell", "The cell is empty.", "Fill it in, or remove the row.")
_THOUSANDS, _A_DECIMAL = phrase("thousands"), phrase("a decimal")
# One merged weight or count over several rows would be counted once for each.
_ADDED_UP = {"weight_kg", "weight_g", "catch_kg", "number", "count", "pieces", "trips"}


class Body:
    """``found`` gives each column's position, and ``units`` what the header at a position states.

    Rows with a fault are marked in ``faulty``.
    """

    def __init__(self, heading: Heading, layout: str, date_order_elsewhere: str | None) -> None:
        self.heading, self.sheet, self.options = heading, heading.sheet, heading.options
        self.headers = heading.headers
        self.problems: list[Problem] = []
        self.date_readers: list[DateReader] = []
        self.found: dict[str, int] = {}
        self.numeric: set[int] = set()
        self.units: dict[int, str] = {}
        self._elsewhere = date_order_elsewhere
        below = np.arange(heading.start, len(self.sheet))
        self.cells = [column.take(below) for column in self.sheet._columns]
        self.rows = Rows(layout, self.sheet.place(), self.sheet._numbers[below], {})
        self.faulty = np.zeros(len(below), bool)
        self.columns = [
            ColumnReading(header, examples=[shown(c) for c in cells.values[:4] if c != ""][:3])
            for header, cells in zip(self.headers, self.cells, strict=True)
        ]
        self.reading = SheetReading(self.sheet.file, self.sheet.name, layout, heading.row)
        self.reading.matches = [
            Match("column", header, meant)
            for header in self.headers
            if (meant := heading.meant(header)) != header
        ]
        if row := heading.earlier_header():
            cause = f"This header differs from that in row {row}."
            remedy = "Put all the records under one header, or split the sheet."
            self.refuse(None, fault_message("second_header", cause, remedy))

    def find(self, columns: tuple[Column, ...]) -> None:
        """Match headers to columns. Of two for one column, one with its exact name is read."""
        by_name = defaultdict(list)
        for index, meaning in self.heading.meanings(columns).items():
            by_name[meaning.column.name].append((index, meaning))
        for name, matched in by_name.items():
            matched = [pair for pair in matched if pair[1].is_exact] or matched
            if len(matched) > 1:
                both = " and ".join(f'"{self.headers[index]}"' for index, _ in matched)
                cause = f"It appears twice, as {both}."
                self.refuse(name, fault_message("column_twice", cause, "Keep one."))
            self.found[name], meaning = matched[0]
            self.units[self.found[name]] = meaning.unit
            if meaning.column.kind in QUANTITIES:
                self.numeric.add(self.found[name])

    def require(self, columns: Iterable[Column]) -> None:
        unread = [h for index, h in enumerate(self.headers) if index not in self.found.values()]
        for column in (column for column in columns if not self.has(column)):
            keys = {header_key(header): header for header in unread}
            close = get_close_matches(column.name, keys, n=1)
            remedy = f'Rename "{keys[close[0]]}" if it means the same.' if close else "Add it."
            if column.name == "length_cm" and (other := other_lengths(unread)):
                remedy = f'"{other[0]}" is not total length. Convert it, and head it length_cm.'
            elif column.name in GIVEN_NAMES:
                remedy = _or_for_all_rows(remedy, column.name)
            self.refuse(
                column.name, fault_message("missing_column", "The column is missing.", remedy)
            )

    def has(self, column: Column) -> bool:
        return bool(
            column.name in self.found or self.heading.date_parts(column) or self._given(column)
        )

    def refuse(self, column: str | None, message: str) -> None:
        self.problems.append(Problem(self.sheet.place(self.heading.row), column, message))

    def report(self, header: str | None, rows: Mask, message: str) -> None:
        self.problems += self.rows.problems(header, rows & ~self.faulty, message)
        self.faulty |= rows

    def warn(self, code: str, message: Message, remedy: Message | None = None) -> None:
        whole = located(self.sheet, message.with_remedy(remedy) if remedy else message)
        if (notice := Notice(code, whole)) not in self.reading.warnings:
            self.reading.warnings.append(notice)

    def keep(self, rows: Mask) -> None:
        if not rows.all():
            self.cells = [column.take(rows) for column in self.cells]
            self.rows, self.faulty = self.rows.take(rows), self.faulty[rows]

    def read_all(self, columns: Iterable[Column]) -> dict[str, Coded]:
        return {column.name: self.read(column) for column in columns if self.has(column)}

    def read(self, column: Column, index: int | None = None, unit: str = "") -> Coded:
        """The values, in the column's own unit."""
        parts = self.heading.date_parts(column)
        if parts and (column.name not in self.found or self._lacks_year(column)):
            years, *others = (self._undittoed(self.cells[part]) for part in parts)
            cells = Coded.zipped(self._in_full(years), *others).map(
                lambda written: "-".join(map(shown, written))
            )
            return self.parse(column, cells, [self.columns[part] for part in parts])
        if (index := self.found.get(column.name) if index is None else index) is None:
            given = self.reading.given[column.name] = str(self._given(column))
            if name_key(stated := self.heading.stated(column) or given) != name_key(given):
                message = phrase(
                    'the title says "%(stated)s", but your %(column)s "%(given)s" is used.',
                    stated=stated,
                    column=column.name,
                    given=given,
                )
                self.warn("title_overruled", message)
            return self.parse(column, Coded.constant(given, len(self.rows)), [])
        cells = self.cells[index]
        if column.name not in _ADDED_UP and not self._is_literal(column):
            cells = self._undittoed(cells)
        if column.name == "date" and (month := self.heading.month):
            cells = cells.map(lambda c: f"{month:%Y-%m}-{shown(c)}" if _is_short(c) else c)
        return self.parse(column, cells, [self.columns[index]], unit or self.units.get(index, ""))

    def parse(
        self, column: Column, cells: Coded, readings: list[ColumnReading], unit: str = ""
    ) -> Coded:
        header = ", ".join(reading.header for reading in readings) or column.name
        numbers = self.number_reader(column, cells, header, unit)
        parse: Callable[[Cell], Any]
        if column.kind in (Kind.DATE, Kind.MONTH):
            dates = self.date_reader(cells.values, header, readings, column.kind == Kind.MONTH)
            parse = dates.day if column.kind == Kind.DATE else dates.month
        else:
            parse = {
                Kind.TEXT: lambda cell: text_of(cell, column),
                Kind.NUMBER: numbers.number,
                Kind.WHOLE: numbers.whole_number,
                Kind.NUMBERS: lambda cell: tuple(map(numbers.number, _listed(cell))),
            }.get(column.kind, lambda cell: choice_of(cell, column))
        literal = self._is_literal(column)

        def value(cell: Cell) -> Any:
            is_text = literal and isinstance(cell, str) and 0 < len(cell) <= LONGEST_TEXT
            return cell if is_text else _value(cell, column, parse)

        values = self.apply(header, cells, value)
        self.note_numbers(header, numbers)
        for reading in readings:
            reading.meaning, reading.unit = column.name, numbers.unit
        self.rows.headers[column.name] = header
        return values

    def apply(self, header: str, cells: Coded, change: Callable[[Any], Any]) -> Coded:
        values, failed = self.rows.mapped(header, cells, change, self.problems)
        self.faulty |= failed
        return values

    def number_reader(self, column: Column, cells: Coded, header: str, unit: str) -> NumberReader:
        if column.kind not in (*QUANTITIES, Kind.NUMBERS):
            return NumberReader(set(), "")
        if column.name == "length_cm":
            unit = self.options.length_unit or unit
        titles = [title for row in self.heading.titles for title in row]
        unit = unit or unit_in_titles(titles, column.unit)
        if not unit and column.unit in ("cm", "mm", "m", "kg", "g", "ha"):
            self._warn_of_no_unit(header, column.unit)
        return NumberReader(self._marks_for(cells), self.sheet.delimiter, unit, column.unit)

    def rough_numbers(self, index: int, unit: str = "") -> NDArray[np.float64]:
        """To check sums with. A weight is in kg, and what is no number is NaN and no fault."""
        cells = self.cells[index]
        reader = NumberReader(self._marks_for(cells), self.sheet.delimiter, unit, "kg")

        def number(cell: Cell) -> float:
            try:
                return reader.number(cell)
            except InputError:
                return np.nan

        return np.array([number(cell) for cell in cells.values], float)[cells.codes]

    def note_numbers(self, header: str, numbers: NumberReader) -> None:
        for text, way in ((numbers.as_thousands, _THOUSANDS), (numbers.as_decimal, _A_DECIMAL)):
            if text and not self.options.decimal_mark:
                cause = phrase(
                    '"%(text)s" in %(header)s was read as %(way)s.',
                    text=text,
                    header=header,
                    way=way,
                )
                self.warn("separator_assumed", cause, phrase("If wrong, use --decimal-mark."))

    def date_reader(
        self, cells: Collection[Cell], header: str, readings: list[ColumnReading], months: bool
    ) -> DateReader:
        reader = DateReader(cells, header, self.options, self._elsewhere)
        self.date_readers.append(reader)
        if reader.fault:
            self.refuse(header, reader.fault)
        for code, doubt in reader.doubts.items():
            if not (months and code == "dates_may_be_swapped"):
                self.warn(code, doubt)
        for reading in readings:
            reading.date_order, reading.date_order_reason = reader.order, reader.reason
        return reader

    def finish(self, table: str, columns: dict[str, Coded], known: Iterable[str]) -> Rows:
        """Name what was not read. The rows still include the faulty ones."""
        unread = []
        for index, (reading, cells) in enumerate(zip(self.columns, self.cells, strict=True)):
            if self.heading.meant(reading.header) == IGNORE:
                reading.meaning = IGNORE
            elif not reading.meaning and (reading.header or any(c != "" for c in cells.values)):
                unread.append(
                    reading.header
                    or phrase("column %(number)s, which has no header", number=index + 1)
                )
        if unread:
            self.warn(
                "columns_not_read",
                phrase("these columns were not read: %(columns)s.", columns=joined(unread, ", ")),
                Message(
                    "known_columns",
                    "The table's columns are %(columns)s.",
                    columns=joined(known, ", "),
                ),
            )
        self.reading.rows = len(self.rows)
        return replace(self.rows, table=table, columns=columns)

    def described(self) -> SheetReading:
        """The reading with its columns, even if a fault stopped it before their values."""
        if not self.rows.headers:
            self.reading.rows = len(self.rows)
            for name, index in self.found.items():
                self.columns[index].meaning = self.columns[index].meaning or name
        self.reading.columns = [c for c in self.columns if c.header or c.examples]
        return self.reading

    def _warn_of_no_unit(self, header: str, unit: str) -> None:
        if unit == "cm":
            cause = phrase("no unit is stated, so lengths are read as cm.")
            remedy = Message("give_length_unit", "See --unit.")
        else:
            cause = phrase(
                'no unit is stated, so "%(header)s" is read as %(unit)s.', header=header, unit=unit
            )
            remedy = phrase("If that is wrong, add the unit to it.")
        self.warn("unit_assumed", cause, remedy)

    def _is_literal(self, column: Column) -> bool:
        return self.sheet.exported and column.kind == Kind.TEXT

    def _in_full(self, years: Coded) -> Coded:
        """Left short, the year of 24-3-15 would be taken for the day."""
        if short := next(map(shown, filter(_is_short, years.values)), None):
            self.warn("two_digit_years", about_short_year(short, full_year(int(short))))
        return years.map(lambda c: str(full_year(int(shown(c)))) if _is_short(c) else c)

    def _lacks_year(self, column: Column) -> bool:
        """Whether the months are only numbers or names."""
        months = self.cells[self.found[column.name]].values
        return not any(re.search(r"\d{3}|\w\W\d", shown(cell)) for cell in months)

    def _marks_for(self, cells: Coded) -> set[str]:
        mark = self.options.decimal_mark
        return {mark} if mark else marks_shown(cells.values) or self._marks_of_sheet

    @cached_property
    def _marks_of_sheet(self) -> set[str]:
        """Only quantities are evidence: the craft "12,5" and the id "1.1" are not."""
        return marks_shown(cell for index in self.numeric for cell in self.cells[index].values)

    def _given(self, column: Column) -> str | None:
        is_wanted = column.required or column.name == "gear" or self.rows.table == "past_totals"
        if column.name in GIVEN_NAMES and is_wanted:
            return getattr(self.options, column.name) or self.heading.stated(column)
        return self.heading.stated(column) if column.name == "date" else None

    @staticmethod
    def _undittoed(cells: Coded) -> Coded:
        dittos = cells.where(is_ditto)
        return cells.filled_down(dittos) if dittos.any() else cells


def _or_for_all_rows(advice: str, column: str) -> Message:
    """The remedy for a missing column that an option can stand in for."""
    text = f"{advice} If all rows have the same, use --{column}."
    return Message("give_for_all_rows", "%(text)s", text=text, advice=advice, column=column)


def _value(cell: Cell, column: Column, parse: Callable[[Cell], Any]) -> Any:
    if isinstance(cell, Fault):
        raise InputError(cell.message)
    if is_ditto(cell):
        cause = f"{cell} cannot stand for the value above here."
        raise InputError(fault_message("ditto_not_allowed", cause, "Write the value out."))
    needed = column.required and not column.may_be_empty
    # "NA" may be a site's name, but in any other cell it means that nothing was recorded.
    if is_blank(cell) and not (needed and column.kind == Kind.TEXT and str(cell).isalpha()):
        if needed:
            raise InputError(EMPTY_CELL)
        return "" if column.kind in (Kind.TEXT, Kind.CHOICE) else None
    return parse(cell)


def _is_short(cell: Cell) -> bool:
    """A day, or a year without its century."""
    return bool(re.fullmatch(r"\d\d?", shown(cell)))


def _listed(cell: Cell) -> list[str]:
    return re.split(r"[,;]? |;", shown(cell).strip("[]"))
