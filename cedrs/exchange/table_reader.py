"""From sheets to the typed rows of exchange tables, with all faults found and nothing stored."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from assessment.messages import Message, as_message, joined, phrase
from assessment.results import Notice
from cedrs.common.models import value_problems
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, fault_message
from cedrs.exchange.cell_values.dates import installation_order
from cedrs.exchange.cell_values.units import without_unit
from cedrs.exchange.files import Files, read_path
from cedrs.exchange.findings import SheetReading
from cedrs.exchange.layouts.body import Body
from cedrs.exchange.layouts.detection import chosen_sheets, layout_of, nearest_layout, table_named
from cedrs.exchange.layouts.exchange_table import read_exchange_table
from cedrs.exchange.layouts.heading import EVERY_COLUMN, Heading, find_heading
from cedrs.exchange.layouts.length_tables import WIDE, read_long, read_wide
from cedrs.exchange.layouts.office_sheet import BY_COLUMNS, BY_ROWS, read_office_sheet
from cedrs.exchange.name_matches import matched_names, matcher
from cedrs.exchange.odk.converter import from_odk
from cedrs.exchange.options import IGNORE, Options
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import TABLES
from cedrs.exchange.sheets import Sheet
from cedrs.exchange.table_models import MODELS
from cedrs.registry.lookup import SpeciesIndex

WHAT_TO_GIVE = (
    "Give a folder, zip file or workbook of exchange tables such as trips.csv, an office sheet "
    "or a length table."
)
_SAMPLE_COLUMNS = tuple(c for c in TABLES["length_samples"].columns if c.name != "length_cm")
_DECLARING_SPECIES = {
    "species": ("scientific_name", "code", "common_name"),
    "species_names": ("name",),
}


@dataclass
class Reading:
    """``faulty_ids`` are the trips and panels whose own row has a fault.

    Where a whole sheet is ``unreadable``, further checks would only repeat that.
    """

    tables: list[Rows] = field(default_factory=list)
    sheets: list[SheetReading] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    faulty_ids: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    declared_species: set[str] = field(default_factory=set)
    unreadable: bool = False


def read_delivery(path: Path, **how: Any) -> Files:
    """As ``read_path``, but a wrong path is answered with what an import takes."""
    if not path.exists():
        raise InputError(fault_message("no_such_path", f"{path} does not exist.", WHAT_TO_GIVE))
    return read_path(path, **how)


def read_tables(files: Files, options: Options) -> Reading:
    reading = read_sheets(files, options)
    if not reading.problems and not any(sheet.layout for sheet in reading.sheets):
        if files.sheets and not any(map(len, files.sheets)):
            cause = f"{files.name} is empty, and so holds no table."
            raise InputError(fault_message("empty_file", cause, "Save it again."))
        cause = f"{files.name} holds no table that is understood."
        fault = fault_message("no_table", cause, WHAT_TO_GIVE)
        unread = [warning.message for warning in reading.warnings[:10]]
        raise InputError(joined([fault, *unread], "\n", code=fault.code))
    return reading


def read_sheets(files: Files, options: Options) -> Reading:
    """As ``read_tables``, but it may hold no table at all."""
    if any(map(_marks_an_export, files.sheets)):
        for sheet in files.sheets:
            sheet.exported = True
    sheets = chosen_sheets(files.sheets, options)
    for convert in (*options.converters, from_odk):
        sheets = convert(sheets)
    reader = _Reader(sheets, options, None)
    # One office writes its dates one way, so a column with no evidence follows the others.
    if len(reader.proven) == 1 and reader.assumed and reader.proven != {installation_order()}:
        reader = _Reader(sheets, options, reader.proven.pop())
    reading = reader.reading
    reading.warnings[:0] = files.warnings
    reading.tables.sort(key=lambda rows: list(TABLES).index(rows.table))
    return reading


def _marks_an_export(sheet: Sheet) -> bool:
    is_about = (sheet.name or sheet.file) in ("about", "about.txt")
    return is_about and next(sheet.rows(), (0, []))[1][:1] == ["CEDRS export"]


class _Reader:
    def __init__(self, sheets: list[Sheet], options: Options, date_order: str | None) -> None:
        self.reading = Reading()
        self.proven: set[Any] = set()
        self.assumed = False
        self._options, self._date_order = options, date_order
        self._species, self._meant_species = SpeciesIndex(), matcher(options.matches.species)
        self._alone = sum(bool(len(sheet) or sheet.problems) for sheet in sheets) == 1
        named = {sheet: table_named(sheet, sheets, options) for sheet in sheets}
        self._named = {t for s, t in named.items() if t in TABLES and (len(s) > 1 or s.problems)}
        self._files_of: dict[str, Sheet] = {}
        # Declared species can head the columns of the sheets that come later.
        for sheet in sorted(sheets, key=lambda s: named[s] not in _DECLARING_SPECIES):
            if named[sheet] != IGNORE:
                self._add(sheet, named[sheet])

    def _is_species(self, header: str) -> bool:
        name = self._meant_species(without_unit(header, "kg"))
        return self._species.knows(name) or name_key(name) in self.reading.declared_species

    def _add(self, sheet: Sheet, named: str | None) -> None:
        reading = self.reading
        if sheet.hidden:
            remedy = phrase("Unhide it if it belongs to the data.")
            self._leave(sheet, phrase("It is hidden.").with_remedy(remedy))
        elif sheet.problems and (named or not self._named):
            reading.problems += sheet.problems
            reading.unreadable = True
        elif sheet.problems:
            self._leave(sheet, as_message(sheet.problems[0].message))
        elif len(sheet):
            heading = find_heading(sheet, self._options, self._is_species)
            layout = layout_of(heading, named, self._named, self._is_species)
            # Among a workbook's monthly sheets, one with a slip in its header must not be lost.
            if not layout and not self._named and (self._alone or sheet.name):
                layout = nearest_layout(heading)
            if layout:
                self._check_single(sheet, named)
                self._read(heading, layout)
            else:
                why = phrase("Its name and header are not those of a table that is missing.")
                seen = _headers_only(heading)
                if unknown := ", ".join(filter(None, seen.unknown_columns[:10])):
                    headers = phrase("These headers are not known: %(headers)s.", headers=unknown)
                    why = joined([why, headers])
                self._leave(sheet, why, seen)

    def _leave(self, sheet: Sheet, why: Message, seen: SheetReading | None = None) -> None:
        cause = joined([phrase("%(sheet)s was not read.", sheet=sheet), why.cause])
        notice = Notice("file_not_read", cause.with_remedy(why.remedy) if why.remedy else cause)
        self.reading.warnings.append(notice)
        seen = seen or SheetReading(sheet.file, sheet.name)
        self.reading.sheets.append(replace(seen, layout=None, warnings=[notice]))

    def _check_single(self, sheet: Sheet, named: str | None) -> None:
        if named and not sheet.table and not self._options.matches.sheets:
            first = self._files_of.setdefault(named, sheet)
            if first is not sheet and (first.file != sheet.file or not sheet.name):
                cause = f"{first} and {sheet} are one table."
                raise InputError(fault_message("table_twice", cause, "Keep one."))

    def _read(self, heading: Heading, layout: str) -> None:
        reading, body = self.reading, Body(heading, layout, self._date_order)
        if layout in (BY_ROWS, BY_COLUMNS):
            tables = read_office_sheet(body, self._is_species)
            # Its parts may lack their faulty trips.
            reading.unreadable |= bool(body.problems)
        else:
            if layout in (WIDE, "length_samples"):
                rows = (read_wide if layout == WIDE else read_long)(body, _SAMPLE_COLUMNS)
            else:
                rows = read_exchange_table(body, TABLES[layout])
            reading.unreadable |= rows is None
            tables = [] if rows is None else [self._sound(rows, body)]
        for rows in tables:
            reading.tables.append(self._within_ranges(rows, body))
            for name in _DECLARING_SPECIES.get(rows.table, ()):
                names = rows.columns[name].values if name in rows.columns else []
                reading.declared_species.update(map(name_key, filter(None, names)))
        body.reading.warnings[:0] = heading.sheet.warnings
        reading.sheets.append(body.described())
        reading.problems += body.problems
        reading.warnings += body.reading.warnings
        self.proven |= {dates.order for dates in body.date_readers if dates.proven}
        self.assumed |= any(dates.order and not dates.proven for dates in body.date_readers)

    def _sound(self, rows: Rows, body: Body) -> Rows:
        """Without the faulty rows and the classes with no fish, and with the user's matches."""
        self._note_faulty(rows, body.faulty)
        kept = ~body.faulty
        if rows.table == "length_samples" and "count" in rows.columns:
            kept &= rows.columns["count"].where(bool)
        rows = rows.take(kept)
        columns = matched_names(rows.columns, body)
        return replace(rows, columns=columns, complete=body.sheet.complete)

    def _within_ranges(self, rows: Rows, body: Body) -> Rows:
        model = MODELS[rows.table]
        fields = {f.name for f in model._meta.concrete_fields if not f.is_relation}
        faulty = np.zeros(len(rows), bool)
        for name in (name for name in rows.columns if name in fields):
            _, failed = rows.mapped(name, rows.columns[name], _possible(model, name), body.problems)
            faulty |= failed
        self._note_faulty(rows, faulty)
        return rows.take(~faulty) if faulty.any() else rows

    def _note_faulty(self, rows: Rows, faulty: Any) -> None:
        if name := {"trips": "trip_id", "experimental_nets": "panel_id"}.get(rows.table):
            self.reading.faulty_ids[name].update(rows.columns[name].take(faulty).values)


def _headers_only(heading: Heading) -> SheetReading:
    """Of a sheet that is not read, so that a person can say what its columns mean."""
    body = Body(heading, "", None)
    body.find(EVERY_COLUMN)
    return body.described()


def _possible(model: Any, name: str) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        for _, message in value_problems(model, {name: value}):
            raise InputError(message)
        return value

    return checked
