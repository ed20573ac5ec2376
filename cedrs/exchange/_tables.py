"""The exchange tables: their columns, and reading one into typed rows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from typing import Any

from assessment.months import Month
from cedrs.common.problems import InputError, Place, Problem
from cedrs.exchange._sheet import MOST_TITLE_ROWS, Sheet, header_key
from cedrs.exchange._values import DateReader, NumberReader, is_blank
from cedrs.surveys.batch import Draft

# Required columns, then optional ones. Tables are read in this order.
TABLES = {
    "reservoirs": ("reservoir district", "area_ha temperature_c min_mesh_mm"),
    "sites": ("reservoir site", "opened_on closed_on"),
    "species": ("scientific_name", "code common_name max_length_cm"),
    "gears": ("gear", "lets_large_fish_through max_catch_kg"),
    "stocks": (
        "reservoir species",
        "weight_a weight_b maturity_cm selection_factor selection_cv linf_cm k m",
    ),
    "fishing_days": ("reservoir month fishing_days", ""),
    "water_levels": ("reservoir date", "level_m area_ha"),
    "frame": ("reservoir site date active_craft", "registered_craft active_fishers"),
    "frame_nets": ("reservoir site date mesh_mm pieces", ""),
    "landing_days": ("reservoir site date trips_landed", ""),
    "trips": ("trip_id reservoir site date", "gear method craft crew hours fishing_area"),
    "nets": ("trip_id mesh_mm pieces", "length_m"),
    "catches": ("trip_id species weight_kg", "number"),
    "lengths": ("trip_id species length_cm", "count mesh_mm sex weight_g maturity_stage"),
}
_TEXT = {
    *("reservoir", "district", "site", "scientific_name", "code", "common_name", "gear", "species"),
    *("trip_id", "method", "craft", "fishing_area", "maturity_stage"),
}
_WHOLE = {
    *("fishing_days", "active_craft", "registered_craft", "active_fishers", "pieces"),
    *("trips_landed", "crew", "number", "count"),
}
_DATES = {"date", "opened_on", "closed_on"}
_SEXES = {"f": "F", "female": "F", "m": "M", "male": "M"} | dict.fromkeys(
    ["u", "unknown", "i", "immature", "j", "juvenile"], ""
)
_YES_NO = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_LONGEST_TEXT = 200


@dataclass
class ReadTable:
    """A blank cell is ``None``, or ``""`` in a text column. An absent column has no key."""

    rows: list[Draft] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faulty_trip_ids: set[str] = field(default_factory=set)
    unreadable: bool = False


def read_table(name: str, sheet: Sheet, *, month_first: bool) -> ReadTable:
    table = ReadTable()
    if not sheet.rows:
        return table
    required, optional = (part.split() for part in TABLES[name])
    start = _header_position(sheet, required)
    header = [header_key(cell) for cell in sheet.rows[start][1]]
    _check_header(table, sheet, start, required, optional)
    if table.problems:
        table.unreadable = True
        return table

    body = [
        (row, dict(zip(header, cells, strict=False)), cells)
        for row, cells in sheet.rows[start + 1 :]
    ]
    numbers = NumberReader(sheet)
    parsers: dict[str, Callable[[str], Any]] = {}
    for column in (column for column in header if column in required + optional):
        if column in _DATES:
            dates = DateReader((c.get(column, "") for _, c, _ in body), month_first=month_first)
            if dates.doubt:
                table.warnings.append(f"{sheet.name}: {dates.doubt}")
            parsers[column] = dates.date
        else:
            parsers[column] = _parser(column, numbers)

    for row, cells, raw in body:
        known_problems = len(table.problems)
        if len(raw) > len(header):
            message = "This row has more cells than the header. Put text with commas in quotes."
            table.problems.append(sheet.problem(row, None, message))
        values = {}
        for column, parse in parsers.items():
            try:
                values[column] = _value(cells.get(column, ""), column, column in required, parse)
            except InputError as error:
                table.problems.append(sheet.problem(row, column, str(error)))
        if len(table.problems) == known_problems:
            table.rows.append(Draft(Place(sheet.name, row), values))
        elif name == "trips":
            table.faulty_trip_ids.add(cells.get("trip_id", ""))
    return table


def _header_position(sheet: Sheet, required: list[str]) -> int:
    def columns_named(position: int) -> int:
        return len({header_key(cell) for cell in sheet.rows[position][1]} & set(required))

    return max(range(min(len(sheet.rows), MOST_TITLE_ROWS)), key=columns_named)


def _check_header(
    table: ReadTable, sheet: Sheet, position: int, required: list[str], optional: list[str]
) -> None:
    row, cells = sheet.rows[position]
    header = [header_key(cell) for cell in cells]
    unknown = [key for key in header if key and key not in required + optional]
    for column in required + optional:
        if header.count(column) > 1:
            table.problems.append(sheet.problem(row, column, "It appears twice. Keep one."))
        elif column in required and column not in header:
            close = get_close_matches(column, unknown, n=1)
            remedy = f'Rename "{close[0]}" if it means the same.' if close else "Add it."
            table.problems.append(sheet.problem(row, column, f"The column is missing. {remedy}"))
    if unknown:
        table.warnings.append(
            f"{sheet.name}: these columns were not read: {', '.join(unknown)}. "
            f"The table's columns are {', '.join(required + optional)}."
        )


def _value(text: str, column: str, required: bool, parse: Callable[[str], Any]) -> Any:
    # "NA" may be a site's name, but in any other cell it means that nothing was recorded.
    if not text or (is_blank(text) and not (required and column in _TEXT)):
        if required:
            raise InputError("The cell is empty. Fill it in, or remove the row.")
        return "" if column in _TEXT or column == "sex" else None
    return parse(text)


def _parser(column: str, numbers: NumberReader) -> Callable[[str], Any]:
    if column in _TEXT:
        return _text
    if column in _WHOLE:
        return numbers.whole_number
    special: dict[str, Callable[[str], Any]] = {
        "month": _month,
        "sex": lambda text: _choice(text, _SEXES, "F, M or nothing"),
        "lets_large_fish_through": lambda text: _choice(text, _YES_NO, "yes or no"),
    }
    return special.get(column, numbers.number)


def _text(text: str) -> str:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The text is too long. Shorten it to {_LONGEST_TEXT} characters.")
    return text


def _month(text: str) -> date:
    try:
        return Month.parse(text).first_day
    except ValueError as error:
        raise InputError(str(error)) from error


def _choice(text: str, choices: dict[str, Any], remedy: str) -> Any:
    if text.lower() not in choices:
        raise InputError(f'"{text}" is not understood. Write {remedy}.')
    return choices[text.lower()]
