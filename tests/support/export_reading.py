"""Read exports with other libraries than wrote them."""

import csv
import io
from zipfile import ZipFile

import openpyxl


def tables_in(source):
    """Each table's rows with the header first, from a folder, or a file's path or bytes."""
    if not isinstance(source, bytes):
        if source.is_dir():
            return {path.stem: _rows(path.read_bytes()) for path in source.glob("*.csv")}
        source = source.read_bytes()
    with ZipFile(io.BytesIO(source)) as archive:
        if "xl/workbook.xml" not in (names := archive.namelist()):
            return {n[:-4]: _rows(archive.read(n)) for n in names if n.endswith(".csv")}
    book = openpyxl.load_workbook(io.BytesIO(source))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


def column(rows, name):
    return [row[rows[0].index(name)] for row in rows[1:]]


def _rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
