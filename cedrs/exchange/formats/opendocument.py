"""LibreOffice's workbooks. Calamine gives their errors and merged cells as empty ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from cedrs.common.problems import Place
from cedrs.exchange.formats.workbook_cells import UNCALCULATED, Merge, check_extent, numbered
from cedrs.exchange.sheets import Cell, Sheet, _error_cell

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{space}:1.0}}"
    for space in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(name: str, archive: ZipFile) -> Iterator[Sheet]:
    hidden_styles = set()
    with archive.open("content.xml") as part:
        events = iterparse(part, ("start", "end"))
        for event, element in events:
            if event == "end" and element.tag == f"{_STYLE}style":
                if any(child.get(f"{_TABLE}display") == "false" for child in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif event == "start" and element.tag == f"{_TABLE}table":
                title = element.get(f"{_TABLE}name", "")
                if element.get(f"{_TABLE}style-name") in hidden_styles:
                    yield Sheet(name, title, hidden=True)
                    continue
                rows, merges = _table(str(Place(name, None, title)), events)
                yield Sheet.from_rows(name, numbered(rows, merges), name=title)


def _table(subject: str, events: Iterator[Any]) -> tuple[list[list[Cell]], list[Merge]]:
    """Empty rows and cells are repeated to the sheet's edge, so they are added only when needed."""
    rows: list[list[Cell]] = []
    merges = []
    position = width = 0
    for event, element in events:
        if event == "end" and element.tag == f"{_TABLE}table":
            break
        if event != "end" or element.tag != f"{_TABLE}table-row":
            continue
        cells: list[Cell] = []
        column = 0
        for cell in element:
            times = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
                check_extent(subject, 1, column + times)
                cells += [""] * (column - len(cells)) + [value] * times
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    merges.append(Merge(position, column, position + down - 1, column + across - 1))
            column += times
        times = _count(element, "rows-repeated")
        if cells:
            check_extent(subject, position + times, width := max(width, len(cells)))
            rows += ([] for _ in range(position - len(rows)))
            rows += (list(cells) for _ in range(times))
        position += times
        element.clear()
    return rows, merges


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element) -> Cell:
    paragraphs = cell.findall(f"{_TEXT}p")
    text = " ".join(map(_text, paragraphs))
    if cell.get(_CALC_TYPE) == "error":
        return _error_cell(text)
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    if day := cell.get(f"{_OFFICE}date-value"):
        return datetime.fromisoformat(day)
    if span := re.match(r"PT(\d+)H(\d+)M", cell.get(f"{_OFFICE}time-value", "")):
        return f"{int(span[1])}:{int(span[2]):02}"
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return truth.upper()
    stated = cell.get(f"{_OFFICE}string-value")
    if cell.get(f"{_TABLE}formula") and not paragraphs and stated is None:
        return UNCALCULATED
    return stated or text


def _text(element: Element) -> str:
    """The elements without text stand for spaces, tabs and line breaks."""
    inner = ((_text(child) or " ") + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
