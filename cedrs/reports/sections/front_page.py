"""The page that stands alone: the first of the report, and the whole of the brief."""

from __future__ import annotations

import math
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from django.utils import timezone
from django.utils.translation import gettext as _
from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from assessment.messages import Message
from cedrs.common.drawing import DARK
from cedrs.common.languages import is_english
from cedrs.common.wording import in_words
from cedrs.estimates.detail_tables import change_summary
from cedrs.estimates.tables import headlines
from cedrs.reports import layout
from cedrs.reports.charts.scenarios import course_charts
from cedrs.reports.markup import clipped
from cedrs.reports.sections.catch import monthly_charts
from cedrs.reports.sections.margins import period_words
from cedrs.reports.sections.status_table import status_table
from cedrs.reports.sections.trust import trust
from cedrs.reports.vector_charts import Drawings
from cedrs.stocks.advice_tables import paragraphs, said
from cedrs.stocks.catches import catch_shares

if TYPE_CHECKING:
    from assessment.forecast import AdviceJson
    from assessment.sentences import SentenceJson
    from cedrs.estimates.shapes import ReservoirFiguresJson
    from cedrs.stocks.shapes import RunResultJson


_COURSE_INCHES = (2.3, 1.95)
_LONGEST_DISTRICT, _LONGEST_NAMES = 60, 160
_MOST_STOCKS_ABOVE_A_CHART = 4


def front_page(
    estimate: ReservoirFiguresJson,
    result: RunResultJson,
    drawings: Drawings,
    *,
    kind: str,
    standing: str,
) -> Flowable:
    """``kind`` says what document this is, and ``standing`` whether it is released."""
    stocks, advice = result["stocks"], result["advice"]
    place = _("%(name)s district") % {
        "name": clipped(estimate["district"] or "", _LONGEST_DISTRICT)
    }
    subtitle = [kind, *[place] * bool(estimate["district"]), period_words(estimate)]
    parts = [
        layout.title(estimate["reservoir"]),
        layout.text(" · ".join(subtitle), "subtitle"),
        layout.text(standing, "small"),
        layout.headline_row(headlines(estimate)),
    ]
    if change := change_summary(estimate):
        parts.append(layout.text(change, "small"))
    if stocks:
        parts.append(layout.text(_("The stocks"), "heading"))
        parts += status_table(stocks, catch_shares(estimate))
    parts += [layout.text(_("The advice"), "heading"), *_advice(advice, drawings)]
    parts.append(layout.text(_("How far to trust it"), "heading"))
    parts += layout.bullets(trust(estimate, result))
    if not advice.get("outcome") and len(stocks) <= _MOST_STOCKS_ABOVE_A_CHART:
        parts += _by_month(estimate, drawings)
    # Whatever the names and the language, it must stay one page.
    return _OnePage(layout.columns([[parts]], [layout.WIDTH]))


class _OnePage(Flowable):
    """Made smaller if it is taller than the room that it gets."""

    def __init__(self, whole: Flowable) -> None:
        super().__init__()
        self._whole, self._scale = whole, 1.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, needed = self._whole.wrapOn(self.canv, width, math.inf)
        self.height = min(needed, height)
        self._scale = self.height / needed
        return self.width, self.height

    def draw(self) -> None:
        self.canv.translate((1 - self._scale) * self.width / 2, 0)
        self.canv.scale(self._scale, self._scale)
        self._whole.drawOn(self.canv, 0, 0)


def release_words(released_by: str | None, released_at: datetime | None) -> str:
    if not released_by:
        return _(
            "This is a draft. No district officer has released it, and its figures may change."
        )
    when = f"{timezone.localtime(released_at):%Y-%m-%d}"
    return _("Released by %(name)s on %(date)s.") % {"name": released_by, "date": when}


def _by_month(estimate: ReservoirFiguresJson, drawings: Drawings) -> list[Flowable]:
    charts = monthly_charts(estimate)
    if (name := "catch" if "catch" in charts else "cpue") not in charts:
        return []
    caption = layout.text(charts[name].caption, "caption")
    return [platypus.Spacer(0, 12), drawings.of(name, charts[name]), caption]


def _advice(advice: AdviceJson, drawings: Drawings) -> list[Flowable]:
    if "sentences" not in advice:
        summary = Message.from_stored(advice["summary"], advice.get("summary_wording"))
        return [layout.text(in_words(summary), "small")]
    lead = layout.text(said(advice["sentences"])[0], "lead", layout.WIDTH - 16)
    box = layout.columns(
        [[lead]],
        [layout.WIDTH],
        ("BACKGROUND", (0, 0), (-1, -1), layout.SHADE),
        ("LINEBEFORE", (0, 0), (0, 0), 3, HexColor(DARK), "butt"),
        *layout.padding(8, 5),
        spaceAfter=6,
    )
    texts = paragraphs(_with_short_names(advice))
    if not (outcome := advice["outcome"]):
        return [box, *(layout.text(words, "small") for words in texts)]
    chart = replace(course_charts(outcome)["catch"], size_inches=_COURSE_INCHES)
    beside = 72 * _COURSE_INCHES[0]
    room = layout.WIDTH - beside
    fitting = 3 if is_english() else 2  # Sinhala and Tamil run longer.
    cells = [
        [layout.text(words, "small", room - 10) for words in texts[:fitting]],
        [drawings.of("cost", chart), layout.text(chart.caption, "label", beside)],
    ]
    pair = layout.columns(
        [cells], [room, beside], ("RIGHTPADDING", (0, 0), (0, 0), 10), spaceAfter=4
    )
    return [box, pair, *(layout.text(words, "small") for words in texts[fitting:])]


def _with_short_names(advice: AdviceJson) -> AdviceJson:
    def short(sentences: list[SentenceJson]) -> list[SentenceJson]:
        return [
            one | {"values": {k: clipped(v, _LONGEST_NAMES) for k, v in one["values"].items()}}
            for one in sentences
        ]

    if outcome := advice["outcome"]:
        outcome = outcome | {"sentences": short(outcome["sentences"])}
    return advice | {"sentences": short(advice["sentences"]), "outcome": outcome}
