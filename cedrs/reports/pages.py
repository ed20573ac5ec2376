"""What stands on every page of a PDF, and the bookmarks that lead to them.

A page number that is not yet known is drawn as a reference to a PDF form, which is filled in at
the end. So the pages are laid out only once.
"""

from __future__ import annotations

import io
import threading
from collections.abc import Sequence
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from cedrs.reports.layout import MARGIN, WIDTH, text
from cedrs.reports.markup import BOLD, REGULAR, fitted, register_fonts, width_em

__all__ = ["Bookmark", "PageOf", "build_pdf"]

_LEFT = MARGIN + 6
_PAGE_NUMBER_WIDTH, _FOOTER_SIZE = 38 * mm, 8
_WATERMARK_SIZE, _WATERMARK_WIDTH, _LARGEST_WATERMARK = 10, 190 * mm, 130
# ReportLab's fonts are shared, and the web server writes PDFs from several threads.
_building = threading.Lock()


class Bookmark(Flowable):
    """``content``, with an entry in the PDF's outline that leads to it."""

    def __init__(self, content: Flowable, *, key: str, words: str, level: int) -> None:
        super().__init__()
        self._marked, self.key, self.words, self.level = content, key, words, level
        self.spaceBefore, self.spaceAfter = content.getSpaceBefore(), content.getSpaceAfter()

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = self._marked.wrapOn(self.canv, width, height)
        return self.width, self.height

    def draw(self) -> None:
        canvas: Any = self.canv
        canvas.bookmarkHorizontal(self.key, 0, self.height)
        canvas.addOutlineEntry(self.words, self.key, self.level)
        canvas.page_of[self.key] = canvas.getPageNumber()
        self._marked.drawOn(canvas, 0, 0)


class PageOf(Flowable):
    """The number of a bookmark's page, at the right end of a line that leads there."""

    def __init__(self, bookmark: Bookmark) -> None:
        super().__init__()
        self._key, self.width, self.height = bookmark.key, 12 * mm, 12.4

    def draw(self) -> None:
        self.canv.doForm(f"at{self._key}")
        line = (self.width - WIDTH, 0, self.width, self.height)
        self.canv.linkRect("", self._key, line, relative=1, thickness=0)


def build_pdf(
    story: list[Flowable],
    *,
    title: str,
    footer: Sequence[str],
    stamp: str | None,
    watermark: str | None = None,
) -> bytes:
    """Every page has ``stamp`` at its head, ``watermark`` across it and the ``footer``'s lines."""

    class Pages(Canvas):
        page_of: dict[str, int] = {}

        def showPage(self) -> None:
            for number, line in enumerate(footer):
                room = WIDTH - _PAGE_NUMBER_WIDTH
                words = fitted(line, REGULAR, room / _FOOTER_SIZE)
                _write(self, words, "label", _LEFT, 16 * mm - 11 * number, room)
            self.doForm(f"page{self.getPageNumber()}")
            if stamp:
                _write(self, stamp, "stamp", 8 * mm, A4[1] - 9 * mm, A4[0] - 16 * mm)
            # Last, or the charts' white ground would hide it.
            if watermark:
                _draw_watermark(self, watermark)
            super().showPage()

        def save(self) -> None:
            _fill_in_page_numbers(self, self.page_of)
            super().save()

    register_fonts()
    output = io.BytesIO()
    margins: dict[str, Any] = {f"{s}Margin": MARGIN for s in ("left", "right", "top", "bottom")}
    document = platypus.SimpleDocTemplate(
        output,
        pagesize=A4,
        title=title,
        author="CEDRS",
        subject="",
        creator="CEDRS",
        lang=get_language(),
        initialFontName=REGULAR,
        **margins,
    )
    with _building:
        document.build(story, canvasmaker=Pages)
    return output.getvalue()


def _fill_in_page_numbers(canvas: Canvas, page_of: dict[str, int]) -> None:
    pages = canvas.getPageNumber() - 1
    for page in range(1, pages + 1):
        canvas.beginForm(f"page{page}")
        words = _("Page %(page)s of %(pages)s") % {"page": page, "pages": pages}
        left = _LEFT + WIDTH - _PAGE_NUMBER_WIDTH
        _write(canvas, words, "right label", left, 16 * mm, _PAGE_NUMBER_WIDTH)
        canvas.endForm()
    for key, page in page_of.items():
        canvas.beginForm(f"at{key}")
        _write(canvas, str(page), "right", 0, 12.4, 12 * mm)
        canvas.endForm()
    if page_of:
        canvas.showOutline()


def _write(canvas: Canvas, words: str, style: str, left: float, top: float, width: float) -> None:
    line = text(words, style, width)
    _width, height = line.wrapOn(canvas, width, MARGIN)
    line.drawOn(canvas, left, top - height)


def _draw_watermark(canvas: Canvas, words: str) -> None:
    """As a paragraph, since the canvas's own strings are not shaped."""
    scale = min(_WATERMARK_WIDTH / width_em(words, BOLD), _LARGEST_WATERMARK) / _WATERMARK_SIZE
    canvas.saveState()
    canvas.translate(A4[0] / 2, A4[1] / 2)
    canvas.rotate(50)
    canvas.scale(scale, scale)
    _write(canvas, words, "watermark", -WIDTH / 2, 0.65 * _WATERMARK_SIZE, WIDTH)
    canvas.restoreState()
