"""Join the sheets of an ODK Central or Kobo export into submissions with their repeats."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from cedrs.common.problems import Problem, ProblemsError, fault_message
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.odk.words import WORDS
from cedrs.exchange.sheets import Cell, Sheet

ROOT = "submissions"
QUESTIONS = {
    ROOT: (
        *("kind", "reservoir", "site", "date", "record_id", "caught"),
        *("craft", "repeat_trip", "gear", "method", "crew", "hours", "fishing_area"),
        *("trips_landed", "no_fishing", "active_craft", "registered_craft", "active_fishers"),
    ),
    "nets": ("mesh_mm", "pieces", "length_m"),
    "frame_nets": ("frame_mesh_mm", "frame_pieces"),
    "catches": ("species", "weight_kg", "number"),
    "lengths": ("length_cm", "count", "fish_mesh_mm", "sex", "weight_g", "maturity_stage"),
}
STATUS_COLUMNS = ("ReviewState", "_validation_status", "_submission__validation_status")
_OWN, _PARENT = ("KEY", "_index"), ("PARENT_KEY", "_parent_index")
_SERVERS = (*_OWN, *_PARENT, *STATUS_COLUMNS, "_id", "meta/rootUuid", "SubmissionDate", "Status")
UNCHANGED_EXPORT = "Import the export unchanged."
_WHOLE_EXPORT = (
    "Export again with all fields and repeats: the zip file from Central, or XLS from Kobo."
)


@dataclass(eq=False)
class Answers:
    """A submission or one row of a repeat, by the names of its questions."""

    sheet: Sheet
    row: int
    cells: dict[str, Cell]
    repeats: dict[str, list[Answers]] = field(default_factory=lambda: defaultdict(list))

    def text(self, *names: str) -> str:
        """The first of these that is filled in."""
        return next(filter(None, (shown(self.cells.get(name, "")) for name in names)), "")

    def problem(self, column: str | None, message: str) -> Problem:
        return Problem(self.sheet.place(self.row), column, message)


def headers_of(sheet: Sheet) -> list[str]:
    return [shown(cell) for cell in next(sheet.rows(), (0, []))[1]]


def part_of_form(sheet: Sheet) -> str | None:
    """``ROOT`` or a repeat's name. A sheet is known by its columns, since users name the files."""
    headers = headers_of(sheet)
    if not {*_OWN, *_PARENT} & set(headers):
        return None
    is_repeat = bool(set(_PARENT) & set(headers))
    for part, names in QUESTIONS.items():
        if (part != ROOT) == is_repeat and set(names[:2]) <= set(_positions(headers, names)):
            return part
    return None


def read_submissions(parts: Sequence[tuple[str, Sheet]]) -> list[Answers]:
    """Raise ``ProblemsError`` for an export that is not whole, whose gaps would read as zeros."""
    sheets: dict[str, Sheet] = {}
    problems: list[Problem] = []
    for part, sheet in parts:
        if (first := sheets.setdefault(part, sheet)) is not sheet:
            cause = f"{first} holds the same part of the form."
            message = fault_message("second_export", cause, "Import one export at a time.")
            problems.append(Problem(sheet.place(), None, message))
    rows = {part: _answers(sheet, part, problems) for part, sheet in sheets.items()}
    # Kobo writes no sheet for a repeat that nobody has filled in.
    needed = {ROOT, *(["catches"] if "lengths" in sheets else [])}
    if "KEY" in headers_of(parts[0][1]):
        needed = set(QUESTIONS)
    elif any(one.text("caught") in ("yes", *WORDS["yes"]) for one in rows.get(ROOT, ())):
        needed.add("catches")
    if missing := sorted(needed - set(sheets)):
        cause = f"The export lacks its {', '.join(missing)}."
        message = fault_message("export_lacks_parts", cause, _WHOLE_EXPORT)
        problems.append(Problem(sheets.get(ROOT, parts[0][1]).place(), None, message))
    if not problems:
        for part in (part for part in rows if part != ROOT):
            _join(rows["catches" if part == "lengths" else ROOT], rows[part], part, problems)
    if problems:
        raise ProblemsError(problems)
    return rows[ROOT]


def _positions(headers: list[str], names: Sequence[str]) -> dict[str, list[int]]:
    """A header is a question's name or label, perhaps after those of its groups."""
    found = defaultdict(list)
    known = {spelling: name for name in names for spelling in (name, *WORDS.get(name, ()))}
    for position, header in enumerate(headers):
        endings = [header, *(header[mark.end() :] for mark in re.finditer("[-/:.]", header))]
        if name := next((known[ending] for ending in endings if ending in known), None):
            found[name].append(position)
    return found


def _answers(sheet: Sheet, part: str, problems: list[Problem]) -> list[Answers]:
    headers = headers_of(sheet)
    positions = _positions(headers, QUESTIONS[part])
    missing = [name for name in QUESTIONS[part] if name not in {*positions, "record_id"}]
    if part == ROOT and not set(STATUS_COLUMNS) & set(headers):
        missing.append(STATUS_COLUMNS["KEY" not in headers])
    if missing:
        cause = f"These columns are missing: {', '.join(missing)}."
        message = fault_message("export_lacks_columns", cause, _WHOLE_EXPORT)
        problems.append(Problem(sheet.place(1), None, message))
    positions |= {name: [headers.index(name)] for name in _SERVERS if name in headers}
    return [
        # A question that moved between versions of the form has a column for each place.
        Answers(sheet, row, {name: _filled(cells, its) for name, its in positions.items()})
        for row, cells in list(sheet.rows())[1:]
    ]


def _filled(cells: list[Cell], positions: list[int]) -> Cell:
    cell = next((cells[position] for position in positions if cells[position] != ""), "")
    return shown(cell) if isinstance(cell, date) else cell


def _join(parents: list[Answers], rows: list[Answers], part: str, problems: list[Problem]) -> None:
    by_key: dict[str, Answers] = {}
    for parent in parents:
        if (first := by_key.setdefault(parent.text(*_OWN), parent)) is not parent:
            cause = f"Row {first.row} has the same key."
            message = fault_message("key_twice", cause, UNCHANGED_EXPORT)
            problems.append(parent.problem(None, message))
    for row in rows:
        if owner := by_key.get(row.text(*_PARENT)):
            owner.repeats[part].append(row)
        else:
            cause = "The row that this belongs to is missing."
            message = fault_message("parent_missing", cause, UNCHANGED_EXPORT)
            problems.append(row.problem(_PARENT["KEY" not in row.cells], message))
