"""Decide what each sheet is: an exchange table, an office sheet, a length table or none."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from pathlib import PurePath

from cedrs.common.names import name_key
from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.cell_values.headers import other_lengths
from cedrs.exchange.cell_values.words import header_key
from cedrs.exchange.layouts import office_sheet
from cedrs.exchange.layouts.heading import LENGTHS, MONTH, Heading
from cedrs.exchange.layouts.length_tables import WIDE
from cedrs.exchange.layouts.office_sheet import BY_COLUMNS, BY_ROWS
from cedrs.exchange.options import IGNORE, Options
from cedrs.exchange.schema import TABLES, Table
from cedrs.exchange.sheets import Sheet

_NOT_DATA = re.compile(r"instructions|read_?me|about|notes|lists|examples?(_.*)?")


def chosen_sheets(sheets: Sequence[Sheet], options: Options) -> list[Sheet]:
    if options.sheet is None:
        return list(sheets)
    chosen = [s for s in sheets if name_key(s.name or s.file) == name_key(options.sheet)]
    if not chosen:
        names = ", ".join(sheet.name or sheet.file for sheet in sheets)
        cause = f'There is no sheet "{options.sheet}".'
        raise InputError(fault_message("unknown_sheet", cause, f"Choose one of {names}."))
    return chosen


def table_named(sheet: Sheet, among: Sequence[Sheet], options: Options) -> str | None:
    """By the user's or a converter's word, the sheet's name, or that of a file with no other."""
    labels = {name_key(label) for label in (str(sheet), sheet.name or sheet.file)}
    for label, table in options.matches.sheets.items():
        if name_key(label) in labels:
            if table not in (*TABLES, IGNORE):
                cause = f'There is no table "{table}".'
                remedy = f"Choose one of {', '.join(TABLES)}."
                raise InputError(fault_message("unknown_table", cause, remedy))
            return table
    # "lengths_2" goes on from "lengths", but "lengths (2)" is Excel's name for a copy.
    names = [re.sub(r"_\d+$", "", sheet.name)] if sheet.name else []
    siblings = [other for other in among if other is not sheet and other.file == sheet.file]
    if not sheet.name or not any(map(len, siblings)):
        names.append(PurePath(sheet.file).stem)
    keys = [header_key(name) for name in names]
    if sheet.table or (keys and len(among) > 1 and _NOT_DATA.fullmatch(keys[0])):
        return sheet.table or IGNORE
    return next((key for key in keys if key in TABLES), None)


def layout_of(
    heading: Heading,
    named: str | None,
    all_named: Collection[str],
    is_species: Callable[[str], bool],
) -> str | None:
    """A sheet with a table's name is that table, unless it clearly has another layout.

    One without is known by its header. It never adds to a table that is there by name, since it
    is then most often a copy.
    """
    if heading.sheet.table:
        return named
    office = _office_layout(heading, is_species)
    if named:
        if named in ("lengths", "length_samples") and "trip_id" not in heading.names(
            TABLES["lengths"].columns
        ):
            return length_layout(heading) or named
        other = {"trips": "catches", "catches": "trips"}.get(named)
        return office if office and other and other not in all_named else named
    lengths = None if office and _weighs_catches(heading, office) else length_layout(heading)
    if lengths and not _fits(heading, TABLES["experimental_nets"]):
        return None if {"lengths", "length_samples"} & set(all_named) else lengths
    fitting = [t for t in TABLES.values() if t.name != "length_samples" and _fits(heading, t)]
    best = max(fitting, key=lambda table: len(heading.names(table.columns)), default=None)
    if office and (best is None or best.name in ("trips", "catches", "landing_days", "frame_nets")):
        return None if {"trips", "catches"} & set(all_named) else office
    return best.name if best and best.name not in all_named else None


def nearest_layout(heading: Heading) -> str | None:
    """For a sheet that fits none: what it is probably meant to be, so that its faults are named."""
    in_office = heading.names(office_sheet.COLUMNS)
    if other_lengths(heading.headers) and len(in_office) > 1:
        return "length_samples" if "date" in in_office else "lengths"
    best = max(
        TABLES.values(),
        key=lambda t: (
            len(heading.names(t.columns)),
            -len(set(t.required) - heading.names(t.columns)),
        ),
    )
    known = len(heading.names(best.columns))
    if "date" in in_office and len(in_office) >= max(known, 3):
        return BY_ROWS if {"species", "weight_kg"} & in_office else BY_COLUMNS
    return (
        best.name
        if known >= 2 and len(set(best.required) - heading.names(best.columns)) == 1
        else None
    )


def _fits(heading: Heading, table: Table) -> bool:
    names = heading.names(table.columns)
    given = {
        n for n in ("reservoir", "site") if n in table.required and getattr(heading.options, n)
    }
    if not set(table.required) <= names | given:
        return False
    # Almost any sheet has a reservoir and a date, or a gear.
    headers = [header for header in heading.headers if header and heading.meant(header) != IGNORE]
    if table.name == "trips" and "trip_id" not in map(header_key, map(heading.meant, headers)):
        return False
    return (
        len(table.required) > 2 or len(names) >= len(headers) > (table.name == "water_levels") * 2
    )


def _weighs_catches(heading: Heading, office: str) -> bool:
    """Then a length beside the weights is that of a net, or a typical one."""
    meanings = heading.meanings(office_sheet.COLUMNS)
    names = {meaning.column.name: heading.headers[index] for index, meaning in meanings.items()}
    is_catch = office == BY_COLUMNS or "catch" in header_key(names["weight_kg"])
    return is_catch and "craft" in names and not heading.has_dates


def length_layout(heading: Heading) -> str | None:
    if heading.has_dates:
        return WIDE
    is_dated = heading.has_date or heading.names((MONTH,))
    return "length_samples" if is_dated and heading.names(LENGTHS) else None


def _office_layout(heading: Heading, is_species: Callable[[str], bool]) -> str | None:
    if not heading.has_date:
        return None
    meanings = heading.meanings(office_sheet.COLUMNS)
    names = {meaning.column.name for meaning in meanings.values()}
    if {"species", "weight_kg"} <= names:
        return BY_ROWS
    others = (header for index, header in enumerate(heading.headers) if index not in meanings)
    if any(is_species(heading.meant(header)) for header in others):
        return BY_COLUMNS
    return BY_ROWS if "weight_kg" in names and heading.options.species else None
