"""Text files: their encoding, their separator and their rows."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import partial

from assessment.messages import phrase
from assessment.results import Notice
from cedrs.common.problems import InputError, Place, Problem, ProblemsError, fault_message
from cedrs.exchange import size_limits
from cedrs.exchange.sheets import Sheet

_SAVE_AS_CSV = 'Save it from the spreadsheet as "CSV UTF-8".'
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1259)), "cp874", "cp932", "gbk", "cp949"]
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f\x7f]")
_LINES_TO_SNIFF = 40
_BLOCK = 1 << 20


def read_text(name: str, content: bytes, encoding: str | None) -> Sheet:
    lines = max(content.count(b"\n"), content.count(b"\r"))
    size_limits.check(name, lines, size_limits.MOST_ROWS, "rows")
    content = content.removesuffix(b"\x1a") if content[-2:] in (b"\n\x1a", b"\r\x1a") else content
    encoding, warnings = _encoding(name, content, encoding)
    _check_text(name, content, encoding)
    text = _opened(content, encoding)
    start = text.read(50_000)
    if re.match(r"\s*<(!doctype|html|table|\?xml)", start, re.IGNORECASE):
        raise _error(name, None, "web_page", "This is a web page or XML, not a table.")
    text.seek(0)
    # Excel reads, and some programs write, a first line that names the separator.
    if declared := re.match(r'"?sep=([,;\t|])"?(?=\r|\n)', start):
        text.readline()
    delimiter = declared[1] if declared else _likeliest_delimiter(start)
    rows = _rows(name, text, delimiter)
    return Sheet.from_rows(name, rows, delimiter=delimiter, warnings=warnings)


def _rows(name: str, text: io.TextIOBase, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    number, start = 0, text.tell()
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, cells in enumerate(reader, start=1):
            yield number, cells
    except csv.Error as error:
        cause = f"A quotation mark is out of place ({error})."
        raise _error(name, number + 1, "stray_quotation_mark", cause) from error
    # Few files have a cell of several lines, so the others are spared this search.
    if reader.line_num > number:
        text.seek(start)
        _check_dittos(name, csv.reader(text, reader.dialect), delimiter)


def _check_dittos(name: str, rows: Iterator[list[str]], delimiter: str) -> None:
    """Two typed ditto marks quote all that lies between them, which is a whole row."""
    for number, cells in enumerate(rows, start=1):
        for cell in (cell for cell in cells if "\n" in cell or "\r" in cell):
            was_lone = cell.lstrip(" ")[0] in (delimiter, "\r", "\n")
            if was_lone and cell.count(delimiter) >= len(cells) - 1 > 0:
                cause = "A lone quotation mark hides the next row."
                raise _error(name, number, "lone_ditto", cause, "If it is a ditto, write -do-.")


def _opened(content: bytes, encoding: str, errors: str = "strict") -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(content), encoding, errors, newline="")


def _encoding(name: str, content: bytes, given: str | None) -> tuple[str, list[Notice]]:
    if marked := next((found for mark, found in _MARKS.items() if content.startswith(mark)), None):
        return marked, []
    start = content[:400]
    for order, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 5:
            return order, []
    if given:
        try:
            b"a".decode(given, "replace")
        except LookupError:
            cause, remedy = f'"{given}" is no encoding.', "Give one such as cp1252."
            raise InputError(fault_message("unknown_encoding", cause, remedy)) from None
        return given, []
    wide, broken = 0, 0
    for block in iter(partial(_opened(content, "utf-8", "replace").read, _BLOCK), ""):
        broken += block.count("\ufffd")
        wide += len(block) - len(block.encode("ascii", "ignore"))
    # A file that is mostly UTF-8 is damaged, and a code page would garble all of it.
    if broken <= wide / 2:
        return "utf-8", []
    words = list(
        dict.fromkeys(re.findall(rb"[^,;\t\r\n]{0,30}[\x80-\xff][^,;\t\r\n]{0,30}", content))
    )
    page = _code_page(b"\n".join(words[:500]))
    message = phrase(
        '%(file)s is not UTF-8, and was read as %(encoding)s: "%(example)s".',
        file=name,
        encoding=page,
        example=words[0].decode(page, "replace"),
    ).with_remedy(phrase('If that is garbled, save the file as "CSV UTF-8" or use --encoding.'))
    return page, [Notice("encoding_assumed", message)]


def _code_page(sample: bytes) -> str:
    """Western pages give accents among plain letters. Other scripts give runs of high bytes."""
    if not re.search(rb"[\x80-\xff]{4}", sample):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN


def _check_text(name: str, content: bytes, encoding: str) -> None:
    line = 1
    for block in iter(partial(_opened(content, encoding, "replace").read, _BLOCK), ""):
        control, broken = _CONTROL_CHARACTERS.search(block), block.find("\ufffd")
        if control or broken >= 0:
            line += block.count("\n", 0, control.start() if control else broken)
            page = encoding.removesuffix("-sig").upper()
            if control:
                raise _error(name, line, "not_text", "This is not plain text.")
            raise _error(name, line, "wrong_encoding", f"This is not {page}, or is damaged.")
        line += block.count("\n")


def _likeliest_delimiter(start: str) -> str:
    """The separator found on the most lines. A comma between digits may be a decimal mark."""
    lines = re.sub(r'"[^"\n]*"', "_", start).splitlines()[:_LINES_TO_SNIFF]
    plain = [re.sub(r"(?<=\d),(?=\d)", "", line) for line in lines]
    # R's write.table and Excel's .prn use spaces. A list of names has no numbers after them.
    has_marks = any(mark in line for line in lines for mark in ",;\t|")
    if (
        not has_marks
        and 2 * sum(bool(re.search(r"\S +[\d.]+ *$", x)) for x in lines) >= len(lines) > 1
        and len(lines[0].split()) > 1
    ):
        return " "
    return max(
        ",;\t|",
        key=lambda mark: (sum(mark in line for line in plain), "".join(lines).count(mark)),
    )


def _error(
    name: str, row: int | None, code: str, cause: str, remedy: str = _SAVE_AS_CSV
) -> ProblemsError:
    return ProblemsError([Problem(Place(name, row), None, fault_message(code, cause, remedy))])
