"""Read one table of fish lengths: dates across, a row per class and date, or a row per fish."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from assessment.lengths import LengthRecords
from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, ProblemsError
from cedrs.exchange._sheet import MOST_TITLE_ROWS, Sheet, header_key, read_sheet
from cedrs.exchange._values import (
    DateReader,
    NumberReader,
    is_blank,
    looks_like_date,
)

__all__ = ["LengthTable", "read_length_table"]

_MOST_LENGTH, _MOST_FISH = 1e5, 1e12
_LENGTH_HEADER = re.compile(
    r"(mid_?lengths?|mid_?point|mid|ml|lower(_limit|_length)?|(total_)?length(_class)?|tl)(_[cm]m)?"
)
_UNIT_TITLE = re.compile(r"(.*(lengths?|tl|units?)_(in_)?)?[cm]m")
_COUNT_HEADERS = {"count", "n", "number", "frequency", "freq"}
_DATE_HEADERS = {"date", "dates", "sample_date", "sampling_date"}
_CM_PER_UNIT = {"cm": 1.0, "mm": 0.1}


@dataclass(frozen=True)
class LengthTable:
    records: LengthRecords
    species: str | None
    warnings: list[Notice]

    def summary_json(self) -> dict[str, Any]:
        """What was read, for a person to check."""
        records = self.records
        fish: Counter[str] = Counter()
        for day, count in zip(records.dates.astype(str), records.counts.tolist(), strict=True):
            fish[str(day)] += count
        return {
            "fish": round(records.fish),
            "class_width": records.class_width_cm or records.suitable_class_width_cm(),
            "samples": [{"date": day, "fish": round(fish[day])} for day in sorted(fish)],
            "warnings": [warning.to_json() for warning in self.warnings],
        }


class _Row(NamedTuple):
    day: date
    length: float
    fish: float
    trip: str | None = None


def read_length_table(
    path: Path, *, unit: str | None = None, species: str | None = None, month_first: bool = False
) -> LengthTable:
    """Read the file, or raise ``InputError`` with every fault found.

    ``unit`` (cm or mm) overrules the header. ``species`` picks rows where the file has several.
    """
    reader = _Reader(read_sheet(path), species, month_first)
    rows = reader.read()
    if reader.problems:
        raise ProblemsError(reader.problems)
    if not any(row.fish for row in rows):
        raise InputError(f"{path.name} holds no fish. Check that it is the right file.")

    if not (unit := unit or reader.stated_unit()):
        unit = "cm"
        reader.warn("unit_assumed", "No unit is stated, so lengths are read as cm. See --unit.")
    scale, offset, width = _CM_PER_UNIT[unit], 0.0, None
    if reader.in_classes:
        width = reader.class_width([row.length for row in rows])
        offset = width / 2 if "lower" in reader.length_header else 0.0
    records = LengthRecords.from_rows(
        ((r.day, round((r.length + offset) * scale, 6), r.fish, r.trip) for r in rows),
        class_width_cm=width and round(width * scale, 6),
    )
    return LengthTable(records, reader.species, reader.warnings)


class _Reader:
    def __init__(self, sheet: Sheet, species: str | None, month_first: bool) -> None:
        self.species = species
        self.problems: list[Problem] = []
        self.warnings: list[Notice] = []
        self.length_header = ""
        self.in_classes = True
        self._sheet, self._month_first = sheet, month_first
        self._numbers = NumberReader(sheet)
        self._titles: list[str] = []

    def read(self) -> list[_Row]:
        for position, (row, cells) in enumerate(self._sheet.rows[:MOST_TITLE_ROWS]):
            keys = [header_key(cell) for cell in cells]
            body = self._sheet.rows[position + 1 :]
            if _DATE_HEADERS & set(keys) and any(map(_LENGTH_HEADER.fullmatch, keys)):
                return self._long(row, keys, body)
            dates = sum(map(looks_like_date, cells[1:]))
            next_is_number = body and body[0][1][0][:1].isdigit()
            if dates and next_is_number and not re.fullmatch(r"[\d.,]+", cells[0]):
                return self._wide(row, cells, body)
            # Only a title that is about the lengths: "85 mm gillnets" is not.
            self._titles += filter(_UNIT_TITLE.fullmatch, keys)
        raise InputError(
            f"{self._sheet.name} has no header that is understood. Give lengths down the first "
            "column with dates (YYYY-MM-DD) across, or columns date, length_cm and count."
        )

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Notice(code, message))

    def stated_unit(self) -> str | None:
        for text in (self.length_header, *self._titles):
            if len(units := set(text.split("_")) & set(_CM_PER_UNIT)) == 1:
                return units.pop()
        return None

    def class_width(self, lengths: Sequence[float]) -> float:
        gaps = np.diff(np.unique(lengths))
        if not len(gaps):
            return 1.0
        steps = gaps / gaps.min()
        if not np.allclose(steps, np.rint(steps), atol=0.01):
            odd = np.unique(lengths)[1 + np.abs(steps - np.rint(steps)).argmax()]
            message = f"The classes are not equally wide (see {odd:g}). Regroup or correct them."
            raise self._sheet.error(None, None, message)
        return round(float(gaps.min()), 6)

    def _wide(self, row: int, header: list[str], body: list[tuple[int, list[str]]]) -> list[_Row]:
        self.length_header = header_key(header[0])
        if not re.search(r"mid|^ml|lower", self.length_header):
            message = (
                'Lengths are read as class midpoints. If they are lower limits, head them "lower".'
            )
            self.warn("midpoints_assumed", message)
        dates = self._date_reader(header[1:])
        days = [self._cell(row, text, dates.date, text) for text in header[1:]]
        for day, times in Counter(days).items():
            if day and times > 1:
                message = f"{day} heads {times} columns. Keep one, or add them up."
                self.problems.append(self._sheet.problem(row, None, message))
        rows, seen = [], set()
        for row, cells in self._within(len(header), body):
            length = self._cell(row, header[0] or "1", self._length, cells[0])
            if length is not None and length in seen:
                self.problems.append(self._sheet.problem(row, None, "This class is listed twice."))
            seen.add(length)
            for day, name, text in zip(days, header[1:], cells[1:], strict=True):
                fish = 0.0 if is_blank(text) else self._cell(row, name, self._fish, text)
                rows.append(_Row(day, length, fish))
        return rows

    def _long(self, row: int, header: list[str], body: list[tuple[int, list[str]]]) -> list[_Row]:
        def only(names: Sequence[str]) -> str:
            if len(names) > 1:
                message = f"The columns {' and '.join(names)} mean the same. Keep one."
                raise self._sheet.error(row, None, message)
            return names[0] if names else ""

        date_key = only([key for key in header if key in _DATE_HEADERS])
        count_key = only([key for key in header if key in _COUNT_HEADERS])
        length_key = self.length_header = only(list(filter(_LENGTH_HEADER.fullmatch, header)))
        self.in_classes = bool(re.match(r"mid|ml|lower|.*class", length_key))
        read = {"", date_key, count_key, length_key, "species", "reservoir", "trip_id"}
        if unread := [key for key in header if key not in read]:
            counted = "" if count_key else " Each row counts as one fish."
            self.warn("columns_not_read", f"Columns not read: {', '.join(unread)}.{counted}")

        named = [(n, dict(zip(header, c, strict=True))) for n, c in self._within(len(header), body)]
        counts = [cells[count_key] for _, cells in named] if count_key else []
        if len(counts) > 5 and counts == [str(n + 1) for n in range(len(counts))]:
            message = "It runs 1, 2, 3 like a serial number, not a count. Remove or rename it."
            raise self._sheet.error(row, count_key, message)
        named = self._of_one_stock(named)
        dates = self._date_reader([cells[date_key] for _, cells in named])
        return [
            _Row(
                self._cell(row, date_key, dates.date, cells[date_key]),
                self._cell(row, length_key, self._length, cells[length_key]),
                self._cell(row, count_key, self._fish, cells[count_key]) if count_key else 1.0,
                cells.get("trip_id") or None,
            )
            for row, cells in named
        ]

    def _of_one_stock(
        self, rows: list[tuple[int, dict[str, str]]]
    ) -> list[tuple[int, dict[str, str]]]:
        present = sorted({cells["species"] for _, cells in rows if "species" in cells})
        if present and self.species:
            rows = [row for row in rows if name_key(row[1]["species"]) == name_key(self.species)]
        if present and (not rows or (not self.species and len(set(map(name_key, present))) > 1)):
            message = f"It holds {', '.join(present[:10])}. Choose one with --species."
            raise self._sheet.error(None, "species", message)
        self.species = self.species or next(iter(present), None)
        if len({name_key(cells.get("reservoir", "")) for _, cells in rows}) > 1:
            message = "It holds several reservoirs. Make a file for each."
            raise self._sheet.error(None, "reservoir", message)
        return rows

    def _within(self, width: int, body: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
        for row, cells in body:
            if len(cells) > width:
                message = "This row has more cells than the header. Give every column a heading."
                self.problems.append(self._sheet.problem(row, None, message))
        return [(row, (cells + [""] * width)[:width]) for row, cells in body]

    def _date_reader(self, texts: list[str]) -> DateReader:
        reader = DateReader(texts, month_first=self._month_first)
        if reader.doubt:
            self.warn("date_order_assumed", f"{self._sheet.name}: {reader.doubt}")
        return reader

    def _cell(self, row: int, column: str, parse: Callable[[str], Any], text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            self.problems.append(self._sheet.problem(row, column, str(error)))
            return None

    def _length(self, text: str) -> float:
        return self._up_to(text, _MOST_LENGTH, "length")

    def _fish(self, text: str) -> float:
        return self._up_to(text, _MOST_FISH, "number of fish")

    def _up_to(self, text: str, most: float, what: str) -> float:
        if not 0 <= (value := self._numbers.number(text)) <= most:
            raise InputError(f"{text} is not a possible {what}. Correct it.")
        return value
