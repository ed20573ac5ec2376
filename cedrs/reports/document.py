"""A PDF of numbered sections, tables and figures, put together from top to bottom."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from django.utils.translation import gettext as _
from reportlab import platypus
from reportlab.lib.colors import HexColor, gray
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from cedrs.common.display import Table
from cedrs.common.drawing import LIGHT, Chart
from cedrs.reports import layout
from cedrs.reports.layout import WIDTH
from cedrs.reports.markup import clipped
from cedrs.reports.pages import Bookmark, PageOf, build_pdf
from cedrs.reports.vector_charts import Drawings

__all__ = ["Document"]

_LONGEST_ENTRY = 80
_GUTTER = 10


class Document:
    """``earlier`` is a PDF of the same results, whose charts need not be drawn again."""

    def __init__(self, earlier: bytes = b"") -> None:
        self.drawings = Drawings(earlier)
        self._story: list[Flowable] = []
        # Headings wait for what follows them, so that none is left at the foot of a page.
        self._headings: list[Flowable] = []
        self._bookmarks: list[Bookmark] = []
        self._contents_at: int | None = None
        self._sections, self._tables, self._figures = count(1), count(1), count(1)

    def add(self, *parts: Flowable) -> None:
        headings, self._headings = self._headings, []
        if not headings:
            self._story += parts
        elif isinstance(parts[0], platypus.CondPageBreak):
            room = platypus.CondPageBreak(parts[0].height + 15 * mm * len(headings))
            self._story += [room, *headings, *parts[1:]]
        else:
            first = getattr(parts[0], "_content", parts[:1])
            self._story += [platypus.KeepTogether([*headings, *first]), *parts[1:]]

    def bookmark(self, content: Flowable, words: str, level: int = 0) -> Bookmark:
        key, words = str(len(self._bookmarks)), clipped(words, _LONGEST_ENTRY)
        mark = Bookmark(content, key=key, words=words, level=level)
        self._bookmarks.append(mark)
        return mark

    def section(self, words: str, *, room_mm: float = 0) -> None:
        """It starts a new page unless this one has ``room_mm`` left."""
        words = f"{next(self._sections)}. {words}"
        self._head(words, "section", 0, room_mm)

    def subsection(self, words: str, *, room_mm: float = 0) -> None:
        self._head(words, "heading", 1, room_mm)

    def minor_heading(self, words: str) -> None:
        self._headings.append(layout.text(words, "table title"))

    def text(self, *sentences: str | None, style: str = "body") -> None:
        """One paragraph, or none if every sentence is empty."""
        if words := " ".join(filter(None, sentences)):
            self.add(layout.text(words, style))

    def bullets(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.text(line, style="bullet")

    def table(self, content: Table | None) -> None:
        if content and content.rows:
            words = _("Table %(number)s. %(title)s")
            title = words % {"number": next(self._tables), "title": content.title}
            self.add(*layout.table(replace(content, title=title)))

    def charts(self, charts: Mapping[str, Chart], *names: str, of: str = "") -> None:
        """Those of ``names`` that exist, two in a row where they fit. ``of`` names their owner."""
        rows: list[list[str]] = []
        for name in filter(charts.__contains__, names):
            if not rows or 72 * sum(charts[n].size_inches[0] for n in (*rows[-1], name)) > WIDTH:
                rows.append([])
            rows[-1].append(name)
        for row in rows:
            cells = [self._figure(f"{of}{name}", charts[name]) for name in row]
            gutter = ("RIGHTPADDING", (0, 0), (-1, -1), _GUTTER)
            widths = [WIDTH / len(row)] * len(row)
            self.add(layout.columns([cells], widths, gutter, spaceBefore=10, spaceAfter=10))

    def signatures(self, offices: Sequence[str], *above: Flowable) -> None:
        """A line to sign on for each office, on one page with what stands ``above``."""
        shares = (0.2, 0.3, 0.33, 0.17)
        labels = [layout.text(words, "label") for words in (_("Name"), _("Signature"), _("Date"))]
        lines = [
            layout.columns(
                [[layout.text(office, "strong", shares[0] * WIDTH), "", "", ""], ["", *labels]],
                [share * WIDTH for share in shares],
                ("TOPPADDING", (0, 0), (-1, 0), 8 * mm),
                ("LINEBELOW", (1, 0), (-1, 0), 0.5, gray),
            )
            for office in offices
        ]
        self.add(platypus.KeepTogether([*above, *lines]))

    def contents(self) -> None:
        """They stand here, and list what comes before and after."""
        self._contents_at = len(self._story)

    def pdf(
        self, *, title: str, footer: Sequence[str], stamp: str | None, watermark: str | None
    ) -> bytes:
        story = list(self._story)
        if self._contents_at is not None:
            story[self._contents_at : self._contents_at] = self._contents()
        return build_pdf(story, title=title, footer=footer, stamp=stamp, watermark=watermark)

    def _head(self, words: str, style: str, level: int, room_mm: float) -> None:
        if room_mm and not self._headings:
            self._story.append(platypus.CondPageBreak(room_mm * mm))
        self._headings.append(self.bookmark(layout.text(words, style), words, level))

    def _figure(self, name: str, chart: Chart) -> list[Flowable]:
        words = _("Figure %(number)s. %(caption)s")
        caption = words % {"number": next(self._figures), "caption": chart.caption}
        width = 72 * chart.size_inches[0] - _GUTTER
        return [self.drawings.of(name, chart), layout.text(caption, "caption", width)]

    def _contents(self) -> list[Flowable]:
        marks = self._bookmarks
        rows = [
            [layout.text(mark.words, "plain" if mark.level else "strong"), PageOf(mark)]
            for mark in marks
        ]
        listed = layout.columns(
            rows,
            [WIDTH - 12 * mm, 12 * mm],
            *layout.padding(0, 1.5),
            *(("LEFTPADDING", (0, n), (0, n), 12) for n, mark in enumerate(marks) if mark.level),
            ("LINEBELOW", (0, 0), (-1, -1), 0.3, HexColor(LIGHT)),
        )
        return [layout.text(_("Contents"), "section"), listed]
