"""How a PDF looks: its type, tables and boxes. All text that comes in is plain."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import Color, HexColor
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Paragraph

from cedrs.common.display import Table
from cedrs.common.drawing import ACCENT, DARK, LIGHT
from cedrs.estimates.tables import Headline
from cedrs.reports.markup import BOLD, REGULAR, markup, needs_shaping, width_em, word_widths_em

__all__ = ["MARGIN", "WIDTH", "bullets", "columns", "headline_row", "table", "text", "title"]

MARGIN = 18 * mm
WIDTH = A4[0] - 2 * MARGIN - 12  # A frame is padded by 6 points on each side.
SHADE = HexColor("#eef4f6")
_GREY, _DARK = HexColor("#555555"), HexColor(DARK)
_CELL_SIZE, _CELL_PADDING, _ROW_HEIGHT = 8, 4, 14.2
_WIDEST_UNBROKEN = 0.23 * WIDTH
_ROWS_KEPT_TOGETHER, _FEWEST_ROWS_ON_A_PAGE = 16, 5
_LONG_TITLE, _LONG_CELL = 60, 500

_STYLES: dict[str, tuple[float, str, dict[str, Any]]] = {
    "title": (21, BOLD, {"textColor": _DARK}),
    "long title": (12, BOLD, {"textColor": _DARK}),
    "subtitle": (10.5, REGULAR, {"textColor": _GREY, "spaceAfter": 6}),
    "section": (15, BOLD, {"textColor": _DARK, "spaceBefore": 16, "spaceAfter": 5}),
    "heading": (12, BOLD, {"textColor": _DARK, "spaceBefore": 11, "spaceAfter": 4}),
    "lead": (12.5, BOLD, {"spaceAfter": 4}),
    "table title": (9, BOLD, {"spaceBefore": 8, "spaceAfter": 3}),
    "body": (9.5, REGULAR, {"spaceAfter": 5}),
    "small": (9, REGULAR, {"spaceAfter": 4}),
    "plain": (9, REGULAR, {}),
    "strong": (9, BOLD, {}),
    "alarm": (9, BOLD, {"textColor": HexColor(ACCENT)}),
    "bullet": (9, REGULAR, {"leftIndent": 10, "spaceAfter": 2}),
    "caption": (8, REGULAR, {"textColor": _GREY, "spaceAfter": 7}),
    "reference": (8.5, REGULAR, {"leftIndent": 12, "firstLineIndent": -12, "spaceAfter": 2}),
    "figure": (17, BOLD, {"textColor": _DARK}),
    "label": (8, REGULAR, {"textColor": _GREY}),
    "right label": (8, REGULAR, {"textColor": _GREY, "alignment": TA_RIGHT}),
    "right": (9, REGULAR, {"alignment": TA_RIGHT}),
    "stamp": (9, BOLD, {"textColor": HexColor(ACCENT), "alignment": TA_CENTER}),
    "watermark": (10, BOLD, {"textColor": Color(0, 0, 0, 0.07), "alignment": TA_CENTER}),
    "cell": (_CELL_SIZE, REGULAR, {}),
    "bold cell": (_CELL_SIZE, BOLD, {}),
    "right cell": (_CELL_SIZE, REGULAR, {"alignment": TA_RIGHT}),
    "right bold cell": (_CELL_SIZE, BOLD, {"alignment": TA_RIGHT}),
}


@cache
def _style(name: str, shaped: bool) -> ParagraphStyle:
    size, font, options = _STYLES[name]
    options = options | {"shaping": shaped, "splitLongWords": not shaped, "bulletFontName": REGULAR}
    leading = (1.5 if shaped else 1.38) * size
    return ParagraphStyle(name, fontName=font, fontSize=size, leading=leading, **options)


def text(words: str, style: str = "body", width: float = WIDTH) -> Paragraph:
    """``width`` is the room that it will have."""
    look = _style(style, needs_shaping(words))
    marked = markup(words, look.fontName, (width - look.leftIndent) / look.fontSize)
    return Paragraph(marked, look, bulletText="•" if style == "bullet" else None)


def title(words: str) -> Paragraph:
    return text(words, "long title" if len(words) > _LONG_TITLE else "title")


def bullets(lines: Iterable[str]) -> list[Flowable]:
    return [text(line, "bullet") for line in lines]


def columns(
    rows: Sequence[list[Any]], widths: Sequence[float], *style: Any, **options: Any
) -> platypus.Table:
    """Flowables side by side, with no padding unless ``style`` adds it."""
    plain: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), REGULAR)]
    return platypus.Table(rows, widths, style=[*plain, *padding(0, 0), *style], **options)


def padding(sideways: float, upright: float) -> list[Any]:
    sides = {"LEFT": sideways, "RIGHT": sideways, "TOP": upright, "BOTTOM": upright}
    return [(f"{side}PADDING", (0, 0), (-1, -1), points) for side, points in sides.items()]


def rules() -> list[Any]:
    """A dark line below the header, and a pale one below each row."""
    return [
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, _DARK),
        ("LINEBELOW", (0, 1), (-1, -1), 0.3, HexColor(LIGHT)),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
    ]


def headline_row(headlines: Sequence[Headline]) -> Flowable:
    width = WIDTH / len(headlines)
    styles = ("label", "figure", "label")
    cells = [
        [text(words, style, width - 10) for words, style in zip(one, styles, strict=True)]
        for one in headlines
    ]
    return columns(
        [cells],
        [width] * len(headlines),
        ("BACKGROUND", (0, 0), (-1, -1), SHADE),
        # The figures stay in line when a label wraps.
        ("VALIGN", (0, 0), (-1, -1), "BOTTOM"),
        *padding(7, 7),
        ("RIGHTPADDING", (0, 0), (-1, -1), 0),
        spaceAfter=6,
    )


def table(content: Table) -> list[Flowable]:
    """With its title and note. Columns of figures that do not fit go on in a grid below."""
    lines = [[" ".join(cell.split()) for cell in line] for line in (content.header, *content.rows)]
    bold = {0, len(lines) - 1} if content.ends_with_total else {0}
    measures = [_Column([line[at] for line in lines], bold) for at in range(len(content.header))]
    grids = [
        _grid([measures[at] for at in chosen], bold, content.text_columns)
        for chosen in _side_by_side(measures, content.text_columns)
    ]
    parts = [text(content.title, "table title"), *grids]
    parts += [text(content.note, "caption")] if content.note else []
    if len(lines) * len(grids) <= _ROWS_KEPT_TOGETHER:
        return [platypus.KeepTogether(parts)]
    return [platypus.CondPageBreak(45 + _ROW_HEIGHT * _FEWEST_ROWS_ON_A_PAGE), *parts]


class _Column:
    """Its cells, the width that it needs at ``least``, and that at which no row wraps."""

    def __init__(self, cells: list[str], bold: set[int]) -> None:
        self.cells = cells
        set_in = [(cell, BOLD if row in bold else REGULAR) for row, cell in enumerate(cells)]

        def points(em: float) -> float:
            return em * _CELL_SIZE + 2 * _CELL_PADDING + 1

        self.unwrapped = [points(width_em(*one)) for one in set_in]
        longest_em = max((em for one in set_in for em in word_widths_em(*one)), default=0)
        self.least = min(points(longest_em), _WIDEST_UNBROKEN)
        # A heading may take three lines.
        heading = min(self.unwrapped[0] / 3, _WIDEST_UNBROKEN)
        self.wanted = max(self.least, heading, *self.unwrapped[1:])


def _side_by_side(measures: list[_Column], text_columns: int) -> Iterator[list[int]]:
    labels = list(range(min(text_columns, len(measures))))
    room = WIDTH - min(sum(measures[at].wanted for at in labels), 0.3 * WIDTH)
    chosen: list[int] = []
    for at in range(len(labels), len(measures)):
        if chosen and sum(measures[n].least for n in (*chosen, at)) > room:
            yield labels + chosen
            chosen = []
        chosen.append(at)
    yield labels + chosen


def _widths(measures: list[_Column], text_columns: int) -> list[float]:
    """Words wrap before figures do, and headings before either."""
    least = [column.least for column in measures]
    figures = [
        c.wanted if at >= text_columns else min(c.wanted, _WIDEST_UNBROKEN)
        for at, c in enumerate(measures)
    ]
    wanted = [column.wanted for column in measures]
    whole = [max(column.wanted, column.unwrapped[0]) for column in measures]
    narrow = [0.0] * len(measures)
    for wide in (least, figures, wanted, whole, [width + WIDTH for width in whole]):
        if sum(wide) >= WIDTH:
            break
        narrow = wide
    share = (WIDTH - sum(narrow)) / (sum(wide) - sum(narrow))
    return [low + share * (high - low) for low, high in zip(narrow, wide, strict=True)]


def _grid(measures: list[_Column], bold: set[int], text_columns: int) -> Flowable:
    widths = _widths(measures, text_columns)

    def cell(row: int, at: int) -> str | Paragraph:
        words = measures[at].cells[row]
        # A string is set many times faster than a paragraph, but has one line and one font.
        if measures[at].unwrapped[row] <= widths[at] and words.replace("–", "").isascii():
            return words if words.isprintable() else text(words, "cell")
        style = f"{'right ' * (at >= text_columns)}{'bold ' * (row in bold)}cell"
        return text(words, style, widths[at] - 2 * _CELL_PADDING)

    count, leading = len(measures[0].cells), _style("cell", False).leading
    return columns(
        [[cell(row, at) for at in range(len(measures))] for row in range(count)],
        widths,
        *rules(),
        *padding(_CELL_PADDING, 1.5),
        ("FONT", (0, 0), (-1, -1), REGULAR, _CELL_SIZE, leading),
        *(("FONT", (0, row), (-1, row), BOLD, _CELL_SIZE, leading) for row in bold),
        ("ALIGN", (text_columns, 0), (-1, -1), "RIGHT"),
        repeatRows=1,
        # A row that could be taller than a page must be allowed to break.
        splitInRow=any(len(cell) > _LONG_CELL for column in measures for cell in column.cells),
        # No page ends or begins with a row alone.
        rowSplitRange=(3, -2) if count > _ROWS_KEPT_TOGETHER else None,
        spaceAfter=5,
    )
