"""What the reader understood, for a person to check before anything is stored."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypedDict

from assessment.messages import MessageJson
from assessment.results import Notice
from cedrs.common.problems import Problem, ProblemJson

__all__ = ["ColumnReading", "Match", "NewName", "SheetReading", "Understanding", "UnknownName"]


class ColumnReadingJson(TypedDict):
    header: str
    meaning: str | None
    unit: str
    species: str | None
    date_order: str | None
    date_order_reason: str
    examples: list[str]


class MatchJson(TypedDict):
    kind: str
    written: str
    meant: str
    reservoir: str


class SheetReadingJson(TypedDict):
    file: str
    sheet: str | None
    layout: str | None
    header_row: int | None
    rows: int
    columns: list[ColumnReadingJson]
    given: dict[str, str]
    warnings: list[MessageJson]
    matches: list[MatchJson]


class UnknownNameJson(TypedDict):
    name: str
    similar: list[str]


class NewNameJson(TypedDict):
    reservoir: str
    site: str | None
    similar: list[str]


class UnderstandingJson(TypedDict):
    sheets: list[SheetReadingJson]
    unknown_species: list[UnknownNameJson]
    unknown_gears: list[UnknownNameJson]
    new_names: list[NewNameJson]
    problems: list[ProblemJson]
    warnings: list[MessageJson]


@dataclass
class ColumnReading:
    """``meaning`` is a column of the exchange tables, or ``None`` for one that is not read.

    The classes of a length table are ``mid_length_cm``, ``lower_cm`` or ``length_class_cm``.
    ``unit`` is the one that the file's values are taken to have. ``species`` is set where each
    species has a column. A column of dates has ``date_order`` and the reason for it.
    """

    header: str
    meaning: str | None = None
    unit: str = ""
    species: str | None = None
    date_order: str | None = None
    date_order_reason: str = ""
    examples: list[str] = field(default_factory=list)

    def to_json(self) -> ColumnReadingJson:
        return {
            "header": self.header,
            "meaning": self.meaning,
            "unit": self.unit,
            "species": self.species,
            "date_order": self.date_order,
            "date_order_reason": self.date_order_reason,
            "examples": list(self.examples),
        }


@dataclass(frozen=True)
class Match:
    """``kind`` is column, sheet, species, gear, reservoir or site. A site has a ``reservoir``."""

    kind: str
    written: str
    meant: str
    reservoir: str = ""

    def to_json(self) -> MatchJson:
        return {
            "kind": self.kind,
            "written": self.written,
            "meant": self.meant,
            "reservoir": self.reservoir,
        }


@dataclass
class SheetReading:
    """``layout`` is a table's name, ``None`` for a sheet that is not read, or one of
    ``trips_by_species_rows``, ``trips_by_species_columns`` and ``lengths_by_date_columns``.

    ``given`` holds the values that came from a title row or an option in place of a column.
    ``matches`` are those of the user's that were applied to its headers and names.
    """

    file: str
    sheet: str | None
    layout: str | None = None
    header_row: int | None = None
    rows: int = 0
    columns: list[ColumnReading] = field(default_factory=list)
    given: dict[str, str] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)

    @property
    def unknown_columns(self) -> list[str]:
        return [column.header for column in self.columns if column.meaning is None]

    def to_json(self) -> SheetReadingJson:
        return {
            "file": self.file,
            "sheet": self.sheet,
            "layout": self.layout,
            "header_row": self.header_row,
            "rows": self.rows,
            "columns": [column.to_json() for column in self.columns],
            "given": dict(self.given),
            "warnings": [warning.to_json() for warning in self.warnings],
            "matches": [match.to_json() for match in self.matches],
        }


@dataclass(frozen=True)
class UnknownName:
    """A species or gear, and the known ones that it may be meant for."""

    name: str
    similar: list[str]

    def to_json(self) -> UnknownNameJson:
        return {"name": self.name, "similar": list(self.similar)}


@dataclass(frozen=True)
class NewName:
    """A reservoir, or a site of one, that the import would create, and names much like it."""

    reservoir: str
    site: str | None
    similar: list[str]

    def to_json(self) -> NewNameJson:
        return {"reservoir": self.reservoir, "site": self.site, "similar": list(self.similar)}


@dataclass(frozen=True, kw_only=True)
class Understanding:
    """``problems`` are those of reading. A dry run also finds clashes with the stored records."""

    sheets: list[SheetReading]
    unknown_species: list[UnknownName]
    unknown_gears: list[UnknownName]
    new_names: list[NewName]
    problems: list[Problem]
    warnings: list[Notice]

    def to_json(self) -> UnderstandingJson:
        return {
            "sheets": [sheet.to_json() for sheet in self.sheets],
            "unknown_species": [name.to_json() for name in self.unknown_species],
            "unknown_gears": [name.to_json() for name in self.unknown_gears],
            "new_names": [name.to_json() for name in self.new_names],
            "problems": [problem.to_json() for problem in self.problems],
            "warnings": [warning.to_json() for warning in self.warnings],
        }
