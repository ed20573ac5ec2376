"""The names in an upload that a person can say the meaning of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from cedrs.common.problems import Place
from cedrs.exchange.findings import Match, SheetReading, Understanding
from cedrs.exchange.uploads.remembered_matches import Key, key_of
from cedrs.exchange.uploads.shapes import (
    QuestionJson,
)

# Of each kind. The next ones come up when these are settled.
_MOST_ASKED = 100


@dataclass(frozen=True)
class Question:
    """``meant`` is the present answer. One that ``is_open`` needs a look, and the rest do not.

    ``layout`` is that of the sheet, or of a column's sheet. ``taken_for`` is a column's meaning.
    """

    kind: str
    written: str
    reservoir: str = ""
    meant: str = ""
    is_open: bool = True
    is_remembered: bool = False
    similar: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    layout: str | None = None
    taken_for: str | None = None

    def to_json(self) -> QuestionJson:
        return {
            "kind": self.kind,
            "written": self.written,
            "reservoir": self.reservoir,
            "meant": self.meant,
            "is_open": self.is_open,
            "is_remembered": self.is_remembered,
            "similar": self.similar,
            "examples": self.examples,
            "layout": self.layout,
            "taken_for": self.taken_for,
        }


def questions_about(seen: Understanding, own: Sequence[Match]) -> list[Question]:
    """Every match that was used is among them, so that none works unseen."""
    asked: dict[Key, Question] = {}
    for question in _unmatched(seen):
        earlier = asked.setdefault(key_of(question), question)
        if question.is_open and not earlier.is_open:
            asked[key_of(question)] = question
    used = [match for sheet in seen.sheets for match in sheet.matches]
    for matches, is_remembered in ((used, True), (own, False)):
        for match in matches:
            question = asked.get(key_of(match)) or Question(**vars(match))
            asked[key_of(match)] = replace(
                question, meant=match.meant, is_open=True, is_remembered=is_remembered
            )
    answered = {key_of(match) for match in (*used, *own)}
    counts: Counter[tuple[str, bool]] = Counter()
    kept = []
    for key, question in asked.items():
        counts[group := (question.kind, question.is_open)] += key not in answered
        if key in answered or counts[group] <= _MOST_ASKED:
            kept.append(question)
    return kept


def _unmatched(seen: Understanding) -> Iterator[Question]:
    for sheet in (sheet for sheet in seen.sheets if sheet.rows):
        label = str(Place(sheet.file, None, sheet.sheet))
        if sheet.header_row:
            yield Question("sheet", label, is_open=not sheet.layout, layout=sheet.layout)
        yield from _columns(sheet)
    for kind, names in (("species", seen.unknown_species), ("gear", seen.unknown_gears)):
        yield from (Question(kind, one.name, similar=one.similar) for one in names)
    for new in seen.new_names:
        where = ("site", new.site, new.reservoir) if new.site else ("reservoir", new.reservoir, "")
        yield Question(*where, is_open=bool(new.similar), similar=new.similar)


def _columns(sheet: SheetReading) -> Iterator[Question]:
    for column in sheet.columns:
        is_sample = column.meaning == "count" and column.date_order_reason
        if column.header and not is_sample:
            yield Question(
                "column",
                column.header,
                is_open=not column.meaning,
                examples=column.examples,
                layout=sheet.layout,
                taken_for=column.species or column.meaning,
            )
