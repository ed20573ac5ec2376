"""An export as a folder, a zip file or a workbook, and how to know one that is unchanged."""

from __future__ import annotations

import csv
import hashlib
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
from zipfile import Path as ZipPath

from django.utils import timezone

from cedrs import __version__
from cedrs.common.spreadsheets import guarded, write_cell
from cedrs.exchange.schema import TABLES, Column, Kind, Table
from cedrs.exports.record_rows import Records, plain

SHEET_ROWS = 1_048_576
"""Excel's limit, with the header."""
Counts = dict[str, int]

_MARK, _ABOUT = "CEDRS export", "about.txt"
_MADE_BY_SYSTEMS = {".DS_Store", "Thumbs.db", "desktop.ini"}
_REMEMBERED_CELLS = 4096


def write_folder(records: Records, folder: Path) -> Counts:
    folder.mkdir()
    return _write_csvs(records, lambda name: (folder / name).open("wb"))


def write_zip(records: Records, file: Path | IO[bytes]) -> Counts:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        return _write_csvs(records, lambda name: archive.open(name, "w", force_zip64=True))


def write_workbook(records: Records, file: Path | IO[bytes]) -> Counts:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with TemporaryDirectory() as scratch:
        options = {"constant_memory": True, "use_zip64": True, "tmpdir": scratch}
        book = Workbook(file, options | {"default_date_format": "yyyy-mm-dd"})
        book.set_properties({"title": _MARK, "created": timezone.now()})
        bold = book.add_format({"bold": True})
        counts = {name: _add_table(book, records, table, bold) for name, table in TABLES.items()}
        about = book.add_worksheet("about")
        for row, line in enumerate(_about(records)):
            write_cell(about, row, 0, line)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from error
    return counts


def is_unchanged_export(path: Path) -> bool:
    """Whether replacing it would lose nothing that a person has put there."""
    with suppress(BadZipFile, KeyError, OSError, ValueError, ElementTree.ParseError):
        if path.is_dir():
            return _holds_only_its_tables(path)
        with ZipFile(path) as archive:
            if path.suffix.lower() == ".zip":
                return _holds_only_its_tables(ZipPath(archive))
            about = ElementTree.fromstring(archive.read("docProps/core.xml"))
        title, made, saved = (about.findtext(f"{{*}}{n}") for n in ("title", "created", "modified"))
        return title == _MARK and made == saved
    return False


def _holds_only_its_tables(folder: Any) -> bool:
    files = {one.name: one for one in folder.iterdir() if one.name not in _MADE_BY_SYSTEMS}
    if not files:
        return True
    about = files.pop(_ABOUT).read_text(encoding="utf-8-sig")
    digests = {name: digest for digest, name in re.findall(r"^(\w{64})  (\S+)$", about, re.M)}
    for name, one in files.items():
        with one.open("rb") as file:
            if digests[name] != hashlib.file_digest(file, "sha256").hexdigest():
                return False
    return about.startswith(_MARK)


def _about(records: Records) -> Iterator[str]:
    """It holds no time, so that the same records give the same files."""
    yield _MARK
    yield f"Exchange tables from CEDRS {__version__}. `cedrs import_data` reads them."
    yield "A record counts in the figures only if its review is empty or accepted."
    yield "Its trip must count too. A flagged or rejected catch takes its whole trip out."
    if not records.names:
        yield "Craft are left out and trips have new ids. Do not import this where it came from."
    if any(reservoir.simulated for reservoir in records.reservoirs):
        yield "The records of reservoirs marked simulated describe no real fishery."


def _write_csvs(records: Records, create: Callable[[str], IO[bytes]]) -> Counts:
    counts, lines = dict.fromkeys(TABLES, 0), [*_about(records), "", "SHA-256 of each table:"]
    for name, table in TABLES.items():
        digest = hashlib.sha256()
        with create(f"{name}.csv") as file:
            for rows, content in _csv_blocks(records, table):
                file.write(content)
                digest.update(content)
                counts[name] += rows
        lines.append(f"{digest.hexdigest()}  {name}.csv")
    with create(_ABOUT) as file:
        file.write("".join(f"{line}\n" for line in lines).encode())
    return counts


def _csv_blocks(records: Records, table: Table) -> Iterator[tuple[int, bytes]]:
    columns = records.columns(table)
    # Without the byte order mark, Excel garbles Sinhala and Tamil.
    yield 0, f"{','.join(column.name for column in columns)}\r\n".encode("utf-8-sig")
    as_text = [
        lru_cache(_REMEMBERED_CELLS)(plain if column.kind == Kind.NUMBER else guarded)
        for column in columns
    ]
    for chunk in records.chunks(table):
        text = io.StringIO()
        csv.writer(text).writerows(zip(*map(map, as_text, chunk), strict=True))
        yield len(chunk[0]), text.getvalue().encode()


def _add_table(book: Any, records: Records, table: Table, bold: Any) -> int:
    columns, count = records.columns(table), 0
    sheet = _add_sheet(book, table.name, columns, bold)
    for chunk in records.chunks(table):
        for cells in zip(*chunk, strict=True):
            full_sheets, row = divmod(count, SHEET_ROWS - 1)
            if full_sheets and not row:
                sheet = _add_sheet(book, f"{table.name}_{full_sheets + 1}", columns, bold)
            for column, cell in enumerate(cells):
                write_cell(sheet, row + 1, column, cell)
            count += 1
    return count


def _add_sheet(book: Any, name: str, columns: list[Column], bold: Any) -> Any:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    for index, column in enumerate(columns):
        least = 20 if column.kind == Kind.TEXT else 11
        sheet.set_column(index, index, max(len(column.name) + 2, least))
        sheet.write_string(0, index, column.name, bold)
    return sheet
