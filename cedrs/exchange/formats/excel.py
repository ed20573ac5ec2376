"""Excel's workbooks."""

from __future__ import annotations

import io
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import IO, Any
from xml.etree import ElementTree
from zipfile import ZipFile

from cedrs.common.problems import InputError, Place, located
from cedrs.exchange.formats.workbook_cells import (
    UNCALCULATED,
    Merge,
    check_extent,
    numbered,
    typed,
)
from cedrs.exchange.sheets import Cell, Fault, Sheet, _error_cell

_Faults = dict[int, dict[int, Fault]]
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)["'][^>/]*>""")
_SIGN_OF_FAULT = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_CELL = re.compile(rb"<(?:\w+:)?c((?:\s[^>]*[^/>])?)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(rb"[<:]v(?:\s[^>/]*)?>([^<]+)<")
_BLOCK = 1 << 22


def read_xlsx(name: str, content: bytes, archive: ZipFile) -> Iterator[Sheet]:
    """Calamine gives errors and formulas without a result as empty, so the XML is searched too."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    parts, never_calculated = _sheet_parts(archive)
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            if about.visible != SheetVisibleEnum.Visible:
                yield Sheet(name, about.name, hidden=True)
                continue
            with archive.open(parts[about.name]) as part:
                faults = _searched(str(Place(name, None, about.name)), part, never_calculated)
            sheet = book.get_sheet_by_name(about.name)
            merges = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
            yield Sheet.from_rows(name, numbered(_rows(sheet, faults), merges), name=about.name)


def _rows(sheet: Any, faults: _Faults) -> Iterator[list[Cell]]:
    rows = sheet.iter_rows() if sheet.start else iter(())
    margin: list[Cell] = [""] * (sheet.start[1] if sheet.start else 0)
    last = max(sheet.end[0] if sheet.end else -1, max(faults, default=-1))
    for position in range(last + 1):
        cells = margin + typed(next(rows, []))
        for column, fault in faults.get(position, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = fault
        yield cells


def _sheet_parts(archive: ZipFile) -> tuple[dict[str, str], bool]:
    """Each sheet's file in the archive, and whether a program left the formulas to Excel."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    parts = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = next(targets[link] for key, link in sheet.items() if key.endswith("}id"))
        parts[sheet.attrib["name"]] = posixpath.normpath(posixpath.join("xl", target)).lstrip("/")
    on_load = [settings.get("fullCalcOnLoad") for settings in book.iterfind("{*}calcPr")]
    return parts, bool({"1", "true"} & set(on_load))


def _searched(subject: str, part: IO[bytes], never_calculated: bool) -> _Faults:
    """Also refuses a sheet whose far corner would make Calamine ask for all the memory."""
    faults: _Faults = defaultdict(dict)
    rows = columns = 0
    rest = b""
    for block in iter(partial(part.read, _BLOCK), b""):
        xml, _, rest = (rest + block).rpartition(b"row>")
        if places := _FILLED_CELL.findall(xml):
            letters, numbers = map(set, zip(*places, strict=True))
            columns = max(columns, *(_column(text) + 1 for text in letters))
            rows = max(rows, *map(int, numbers))
            check_extent(subject, rows, columns)
        for cell in _CELL.finditer(xml) if _SIGN_OF_FAULT.search(xml) else ():
            if fault := _fault(cell[1], cell[2], never_calculated):
                if not (place := _FILLED_CELL.search(cell[0])):
                    raise InputError(located(f"{subject}, in one of its cells", fault.message))
                faults[int(place[2]) - 1][_column(place[1])] = fault
    return faults


def _fault(attributes: bytes, inside: bytes, never_calculated: bool) -> Fault | None:
    value = found[1] if (found := _VALUE.search(inside)) else b""
    if re.search(rb"""\bt=["']e["']""", attributes):
        return _error_cell(value.decode(errors="replace"))
    if not re.search(rb"[<:]f[ >/]", inside):
        return None
    # Programs that cannot calculate write no result, or a 0 in its place.
    if never_calculated:
        return UNCALCULATED if value in (b"", b"0") else None
    return None if value or b"str" in attributes else UNCALCULATED


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def read_xls(name: str, content: bytes) -> Iterator[Sheet]:
    """With xlrd, which unlike Calamine tells an error from an empty cell."""
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return _error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= 1 else moment.time()
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        if sheet.visibility:
            yield Sheet(name, sheet.name, hidden=True)
            continue
        rows = (typed([value(cell) for cell in row]) for row in sheet.get_rows())
        merges = [Merge(top, left, end - 1, far - 1) for top, end, left, far in sheet.merged_cells]
        yield Sheet.from_rows(name, numbered(rows, merges), name=sheet.name)
