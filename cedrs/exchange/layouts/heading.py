"""Find a sheet's header among its titles."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import islice, pairwise

from cedrs.common.names import name_key
from cedrs.exchange.cell_values.dates import is_serial, looks_like_date, month_in, year_in
from cedrs.exchange.cell_values.headers import Meaning, meaning_of
from cedrs.exchange.cell_values.numbers import is_number
from cedrs.exchange.cell_values.units import unit_in, unit_named
from cedrs.exchange.cell_values.words import header_key, shown
from cedrs.exchange.options import IGNORE, Options
from cedrs.exchange.schema import TABLES, Column, Kind
from cedrs.exchange.sheets import Cell, Sheet

MID, LOWER, CLASS = (
    Column(name, Kind.NUMBER, "", "cm") for name in ("mid_length_cm", "lower_cm", "length_class_cm")
)
LENGTHS = (MID, LOWER, CLASS, TABLES["lengths"].column("length_cm"))
DATE, MONTH = TABLES["trips"].column("date"), TABLES["fishing_days"].column("month")
EVERY_COLUMN = (
    *{c.name: c for table in TABLES.values() for c in table.columns}.values(),
    *LENGTHS,
)
_MOST_TITLE_ROWS = 30


@dataclass(frozen=True)
class Heading:
    """``start`` is the position of the first row below it. ``titles`` are the rows above."""

    sheet: Sheet
    options: Options
    row: int
    start: int
    cells: list[Cell]
    titles: list[list[str]]
    has_dates: bool = False

    @cached_property
    def headers(self) -> list[str]:
        return [shown(cell) for cell in self.cells]

    @cached_property
    def month(self) -> date | None:
        """That of a title such as "Month: June 2021", under which the dates are only days."""
        stated = self.stated(MONTH) or ""
        return month_in(stated) or month_in(re.sub(r"^(\d{4}-\d\d)-01$", r"\1", stated))

    @property
    def has_date(self) -> bool:
        return "date" in self.names((DATE,)) or self.stated(DATE) is not None

    def rows_above(self) -> list[tuple[int, list[Cell]]]:
        return list(islice(self.sheet.rows(), len(self.titles)))

    def earlier_header(self) -> int | None:
        """The row of a poorer header above this one, whose records would pass for titles."""
        own = self._subjects()
        above = self.rows_above()
        for position, (row, cells) in enumerate(above):
            if not _is_words(cells) or any(":" in title for title in self.titles[position]):
                continue
            shared = own & replace(self, cells=cells)._subjects()
            has_records = not all(_is_words(below) for _, below in above[position + 1 :])
            if len(shared) > 1 and (DATE.name in shared) == (DATE.name in own) and has_records:
                return row
        return None

    def _subjects(self) -> set[str]:
        """The column that each header names or, as for a species, its own words."""
        meanings = self.meanings(EVERY_COLUMN)
        return {
            meanings[index].column.name if index in meanings else header_key(header)
            for index, header in enumerate(self.headers)
            if header
        }

    def meant(self, header: str) -> str:
        """The header, or what the user has matched it to."""
        matches = self.options.matches.columns
        return next(
            (to for text, to in matches.items() if name_key(text) == name_key(header)), header
        )

    def meanings(self, columns: tuple[Column, ...]) -> dict[int, Meaning]:
        found = {}
        for index, header in enumerate(self.headers):
            meant = self.meant(header)
            is_word = header and meant != IGNORE and not meant[:1].isdigit()
            if is_word and (meaning := meaning_of(meant, columns)):
                if meant != header:
                    unit = unit_in(header, meaning.column.unit) or meaning.unit
                    meaning = meaning._replace(unit=unit, is_exact=True)
                found[index] = meaning
        if DATE in columns and self.month and all(one.column != DATE for one in found.values()):
            days = (i for i, header in enumerate(self.headers) if header_key(header) == "day")
            found |= {index: Meaning(DATE, "", False) for index in days}
        return found

    def names(self, columns: tuple[Column, ...]) -> set[str]:
        """Of the columns that it has, or that its year, month and day make up."""
        names = {meaning.column.name for meaning in self.meanings(columns).values()}
        return names | {c.name for c in columns if self.date_parts(c)}

    def date_parts(self, column: Column) -> list[int]:
        """The positions of year, month and day, where each has a column."""
        wanted = {"date": ("year", "month", "day"), "month": ("year", "month")}.get(column.name, ())
        keys = [header_key(self.meant(header)) for header in self.headers] if wanted else []
        return [keys.index(key) for key in wanted] if set(wanted) <= set(keys) else []

    def stated(self, column: Column) -> str | None:
        """The value in a title such as "Reservoir: Tissawewa", in one cell or two."""
        values = set()
        for cells in self.titles:
            for cell, beside in pairwise([*cells, ""]):
                label, colon, value = cell.partition(":")
                if (colon or len(cells) == 2) and meaning_of(label, (column,)):
                    values.add(value.strip() or ("" if ":" in beside else beside))
        value = values.pop() if len(values) == 1 else ""
        return value if value and (":" not in value or column.kind == Kind.DATE) else None


def find_heading(sheet: Sheet, options: Options, is_species: Callable[[str], bool]) -> Heading:
    """The row that names the most columns, or the dates across a table of lengths."""
    top = list(islice(sheet.rows(), _MOST_TITLE_ROWS + 1))
    texts = [[text for cell in cells if (text := shown(cell))] for _, cells in top]

    def at(position: int, cells: list[Cell], depth: int = 1, has_dates: bool = False) -> Heading:
        row, start = top[position][0], position + depth
        return Heading(sheet, options, row, start, cells, texts[:position], has_dates)

    def score(heading: Heading) -> tuple[int, float]:
        headers = [header for header in heading.headers if header]
        named = {meaning.column.name for meaning in heading.meanings(EVERY_COLUMN).values()}
        known = len(named) + (sum(is_species(heading.meant(h)) for h in headers) if named else 0)
        # A row of values can name a species and a column by chance, but it holds numbers too.
        return (known if _is_words(heading.cells) else len(named)), known / max(len(headers), 1)

    candidates = [at(position, cells) for position, (_, cells) in enumerate(top)]
    best = max(candidates[:_MOST_TITLE_ROWS], key=score)
    is_vague = score(best)[0] < 2
    if not score(best)[0]:
        # With no name to go by, the header is the first row that is as full as any.
        best = candidates[max(range(len(texts)), key=lambda position: len(texts[position]))]
    for position, ((_, cells), (_, below)) in enumerate(pairwise(top)):
        if (is_vague or position + 1 == best.start) and _heads_dates(cells, below):
            return at(position, cells, has_dates=True)
    second = [word for word in texts[best.start] if word != "-"] if texts[best.start :] else []
    if second and all(map(unit_named, second)):
        pairs = zip(best.headers, top[best.start][1], strict=True)
        return at(best.start - 1, [_with_unit(header, shown(unit)) for header, unit in pairs], 2)
    # Two rows make one header where the upper one has a heading over several columns.
    doubles = [
        at(position, _joined(top[position][1], top[position + 1][1]), 2)
        for position in (best.start - 2, best.start - 1)
        if 0 <= position < len(top) - 1 and _is_words(top[position + 1][1])
    ]
    # A row of units is never a record, so it joins the header even if it names nothing more.
    has_units = second and all(unit_named(word) or is_tally(word) for word in second)
    return max(
        [*doubles[::-1], best] if has_units else [best, *doubles],
        key=lambda heading: score(heading)[0],
    )


def is_sample_date(cell: Cell) -> bool:
    return looks_like_date(cell) or month_in(cell) is not None


def is_tally(word: str) -> bool:
    """Beside a species' weight, offices note its number and its price."""
    return header_key(word) in ("no", "nos", "number", "count", "rs")


def _heads_dates(cells: list[Cell], below: list[Cell]) -> bool:
    names_length = any(meaning_of(shown(cell), LENGTHS) for cell in cells[:3])
    dated = [
        is_sample_date(cell) or (names_length and (is_serial(cell) or bool(year_in(cell))))
        for cell in cells
    ]
    if True not in dated[1:] or dated[0]:
        return False
    first = dated.index(True)
    has_class = any(re.match(r"[\[(]?\d", shown(cell)) for cell in below[:first])
    return has_class and not any(map(is_number, cells[:first]))


def _is_words(cells: Iterable[Cell]) -> bool:
    return not any(re.match(r"\d", shown(cell)) for cell in cells)


def _with_unit(header: str, word: str) -> str:
    unit = unit_named(word)
    return f"{header} {word}".strip() if unit and unit_in(header, unit) != unit else header


def _joined(upper: Sequence[Cell], lower: Sequence[Cell]) -> list[Cell]:
    headers: list[Cell] = []
    group = ""
    for above, below in zip(map(shown, upper), map(shown, lower), strict=True):
        group = above or group
        if not below or unit_named(below):
            headers.append(_with_unit(group if below else above, below))
        elif is_tally(below) and group and not meaning_of(group, EVERY_COLUMN):
            headers.append(f"{group} ({below})")
        elif (unit := unit_in(group, "kg")) and not meaning_of(below, EVERY_COLUMN):
            headers.append(below if unit_in(below, "kg") else f"{below} ({unit})")
        else:
            headers.append(below)
    return headers
