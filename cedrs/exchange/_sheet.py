"""The one place where a file's bytes become rows of text."""

from __future__ import annotations

import codecs
import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from cedrs.common.names import name_key, tidy
from cedrs.common.problems import InputError, Place, Problem, ProblemsError

MOST_TITLE_ROWS = 10
_DELIMITERS = ",;\t"
_LINES_TO_SNIFF = 12
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_SAVE_AS_CSV = 'Save it from the spreadsheet as "CSV UTF-8".'


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, trimmed, each with its number in the file."""

    name: str
    delimiter: str
    rows: list[tuple[int, list[str]]]

    def problem(self, row: int | None, column: str | None, message: str) -> Problem:
        return Problem(Place(self.name, row), column, message)

    def error(self, row: int | None, column: str | None, message: str) -> ProblemsError:
        return ProblemsError([self.problem(row, column, message)])


def header_key(text: str) -> str:
    """``Weight (kg)`` and ``weight_kg`` name the same column."""
    return re.sub(r"[\W_]+", "_", name_key(text)).strip("_")


def read_sheet(path: Path) -> Sheet:
    text = _decode(path)
    # Excel reads, and some programs write, a first line that names the separator.
    declared = re.match(r"sep=([,;\t|])(?=\r|\n)", text)
    delimiter = declared[1] if declared else _likeliest_delimiter(text)
    lines = io.StringIO(text[declared.end() :] if declared else text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    sheet = Sheet(path.name, delimiter, [])
    number = 0
    try:
        for number, raw in enumerate(reader, start=1):
            cells = [tidy(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                sheet.rows.append((number, cells))
    except csv.Error as error:
        message = f"A quotation mark is out of place ({error}). {_SAVE_AS_CSV}"
        raise sheet.error(number + 1, None, message) from error
    return sheet


def _decode(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from error
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook or a zip file. {_SAVE_AS_CSV}")
    utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if utf16 else "utf-8-sig").rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path.name}, row {line}: This is not UTF-8. {_SAVE_AS_CSV}") from error
    if control := _CONTROL_CHARACTERS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{path.name}, row {line}: This is not plain text. {_SAVE_AS_CSV}")
    return text


def _likeliest_delimiter(text: str) -> str:
    """The separator found on the most lines. Decimal commas leave the header without one."""
    unquoted = re.sub(r'"[^"]*"', "", text[:20_000])
    lines = unquoted.splitlines()[:_LINES_TO_SNIFF]
    return max(
        _DELIMITERS,
        key=lambda mark: (sum(mark in line for line in lines), "".join(lines).count(mark)),
    )
