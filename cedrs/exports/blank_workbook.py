"""A blank workbook of the exchange tables, with instructions, lists and examples."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.utils.translation import gettext as _
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from cedrs.common.models import YEARS, range_of
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import write_cell
from cedrs.exchange.odk.choices import open_sites, species_names
from cedrs.exchange.schema import TABLES, Column, Kind, Table
from cedrs.exports.formats import SHEET_ROWS
from cedrs.exports.record_rows import ORIGINS
from cedrs.registry.lookup import SpeciesIndex
from cedrs.registry.models import Gear, Reservoir, Species

# No example can be imported, even when pasted: 20YY is no year, so its trips never exist.
_PLACE = ["Example Wewa", "Dam"]
_EXAMPLES: dict[str, list[list[Any]]] = {
    "landing_days": [[*_PLACE, "20YY-03-15", 12], [*_PLACE, "20YY-03-22", None, "weather"]],
    "trips": [
        ["example-1", *_PLACE, "20YY-03-15", "gillnet", "normal", "C-17", 2, 12],
        ["example-2", *_PLACE, "20YY-03-15", "cast net", None, "C-04", 1, 3],
    ],
    "nets": [["example-1", 89, 10, 50], ["example-1", 102, 5, 50]],
    "catches": [["example-1", "Nile tilapia", 6.5], ["example-1", "Rohu", 2.1, 1]],
    "lengths": [["example-1", "Nile tilapia", 21.5, 3, 89], ["example-1", "Nile tilapia", 24]],
    "frame": [[*_PLACE, "20YY-03-01", 14, 20, 25]],
    "frame_nets": [[*_PLACE, "20YY-03-01", 89, 140]],
    "fishing_days": [[_PLACE[0], "20YY-03", 29]],
    "water_levels": [[_PLACE[0], "20YY-03-01", 21.4, 580]],
    "length_samples": [[_PLACE[0], "20YY-03-15", "Nile tilapia", 22.5, 4]],
}
_IN_ORDER = [TABLES[name] for name in {**_EXAMPLES, **TABLES}]
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#174a5b"},
    "needed": {"bold": True, "font_color": "white", "bg_color": "#174a5b"},
    "optional": {"bg_color": "#d5e1e5"},
    "example": {"italic": True, "font_color": "#52626a"},
    # In a text cell, Excel keeps 007 and runs no formula.
    "text": {"num_format": "@"},
    "date": {"num_format": "yyyy-mm-dd"},
}
_CELL_STYLES = dict.fromkeys([Kind.TEXT, Kind.MONTH, Kind.NUMBERS], "text") | {Kind.DATE: "date"}


def blank_workbook(reservoirs: Sequence[Reservoir]) -> bytes:
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        # The reader knows the names of these three sheets, and passes over them.
        _fill(book.add_worksheet("instructions"), _instructions(), styles, width=24)
        _fill(book.add_worksheet("examples"), _examples(), styles, width=15)
        sheets = [book.add_worksheet(table.name) for table in _IN_ORDER]
        sizes = _add_lists(book.add_worksheet("lists"), reservoirs, styles)
        for sheet, table in zip(sheets, _IN_ORDER, strict=True):
            sheet.freeze_panes(1, 0)
            for index, column in enumerate(_columns(table)):
                width = max(len(column.name) + 3, 22 if column.kind == Kind.TEXT else 12)
                sheet.set_column(index, index, width, styles.get(_CELL_STYLES.get(column.kind, "")))
                write_cell(sheet, 0, index, column.name, styles[_header_style(column)])
                prompt = {"input_title": column.name, "input_message": _help(column)}
                rule = _rule(table, column, sizes) | prompt
                sheet.data_validation(1, index, SHEET_ROWS - 1, index, rule)
    return output.getvalue()


_Line = list[tuple[Any, str]]


def _fill(sheet: Any, lines: Iterator[_Line], styles: dict[str, Any], width: int) -> None:
    sheet.set_column(0, 12, width)
    for row, line in enumerate(lines):
        for column, (cell, style) in enumerate(line):
            write_cell(sheet, row, column, cell, styles.get(style))


def _columns(table: Table) -> list[Column]:
    return [column for column in table.columns if column.name != "review"]


def _header_style(column: Column) -> str:
    return "needed" if column.required else "optional"


def _help(column: Column) -> str:
    return f"{column.help} [{column.unit}]" if column.unit else column.help


def _instructions() -> Iterator[_Line]:
    yield [(_("How to fill in this workbook"), "title")]
    for line in (
        _("Fill in the sheets that you need, and leave the others empty. Keep their names."),
        _("Dark columns are required. Leave a cell empty if nothing was recorded; 0 means zero."),
        _("For each sampled day, give the count of all trips in landing_days."),
        _("Give each interviewed trip a row in trips, with an id that no other trip has ever had."),
        _("Use that id in nets, catches and lengths. A trip with no catch row caught nothing."),
        _("Choose the reservoir before the site. A name that is not in the list makes a new one."),
        _("The sheet examples shows filled rows. Nothing in it is imported."),
        _("Save the workbook and import it. You can add rows and import it again."),
    ):
        yield [(line, "")]
    for table in _IN_ORDER:
        yield []
        yield [(table.name, "title"), (table.help, "")]
        yield from ([(c.name, _header_style(c)), (_help(c), "")] for c in _columns(table))


def _examples() -> Iterator[_Line]:
    yield [(_("Invented examples"), "title")]
    yield [(_("20YY stands for the year. The trip example-2 caught nothing."), "")]
    for name, rows in _EXAMPLES.items():
        yield []
        yield [(name, "title")]
        yield [(column.name, _header_style(column)) for column in _columns(TABLES[name])]
        yield from ([(cell, "example") for cell in row] for row in rows)


def _add_lists(
    sheet: Any, reservoirs: Sequence[Reservoir], styles: dict[str, Any]
) -> dict[str, tuple[str, int]]:
    """Return the letter and the length of each list."""
    sites, index = open_sites(reservoirs), SpeciesIndex()
    names = species_names()
    species = sorted(names, key=lambda one: _listed_name(one, index))
    lists: dict[str, list[Any]] = {
        "reservoir": [one.name for one in reservoirs],
        "reservoir of site": [site.reservoir.name for site in sites],
        "site": [site.name for site in sites],
        "gear": [gear.name for gear in Gear.objects.all()],
        "species": [_listed_name(one, index) for one in species],
        "code": [one.code for one in species],
        "scientific name": [one.scientific_name for one in species],
        "Sinhala": [names[one].get("si") for one in species],
        "Tamil": [names[one].get("ta") for one in species],
    }
    sheet.set_column(0, len(lists), 26, styles["text"])
    for column, (header, cells) in enumerate(lists.items()):
        for row, cell in enumerate([header, *cells]):
            write_cell(sheet, row, column, cell, None if row else styles["needed"])
    return {name: (xl_col_to_name(i), len(lists[name])) for i, name in enumerate(lists)}


def _listed_name(species: Species, index: SpeciesIndex) -> str:
    with suppress(InputError):
        if index.find(species.common_name) == species:
            return species.common_name
    return species.scientific_name


def _rule(table: Table, column: Column, lists: dict[str, tuple[str, int]]) -> dict[str, Any]:
    def cells(name: str) -> str:
        letter, size = lists[name]
        return f"lists!${letter}$2:${letter}${size + 1}"

    names = [one.name for one in _columns(table)]
    declares = table.name == f"{column.name}s"
    if column.name in lists and column.name != "code" and lists[column.name][1] and not declares:
        source = f"={cells(column.name)}"
        if column.name == "site":
            chosen, owners = f"${xl_col_to_name(names.index('reservoir'))}2", "reservoir of site"
            start, size = (
                f"MATCH({chosen},{cells(owners)},0)-1",
                f"COUNTIF({cells(owners)},{chosen})",
            )
            source = f"=OFFSET({cells('site')},{start},0,{size},1)"
        message = _("This name is not in the list. Keep it only if it is spelt right.")
        return {"validate": "list", "source": source, "error_type": "warning"} | {
            "error_message": message
        }
    if column.choices:
        return {"validate": "list", "source": list(column.choices)}
    if column.kind == Kind.DATE:
        return _between("date", date(YEARS[0], 3, 1), date(YEARS[-1], 12, 31))
    if column.kind in (Kind.NUMBER, Kind.WHOLE):
        with suppress(FieldDoesNotExist, ValueError):
            limits = range_of(ORIGINS[table.name].model, column.name)
            return _between("integer" if column.kind == Kind.WHOLE else "decimal", *limits)
    return {"validate": "any"}


def _between(kind: str, low: Any, high: Any) -> dict[str, Any]:
    message = _("Give one value from %(low)s to %(high)s.") % {"low": low, "high": high}
    limits = {"criteria": "between", "minimum": low, "maximum": high}
    return {"validate": kind, **limits, "error_message": message}
