"""A district's or the nation's year as a PDF, in the reader's language."""

from __future__ import annotations

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from cedrs import __version__
from cedrs.common.display import Table
from cedrs.common.wording import in_words
from cedrs.estimates.reading import SIMULATED
from cedrs.reports import layout
from cedrs.reports.brief import translation_note
from cedrs.reports.document import Document
from cedrs.yearbook.charts import summary_charts
from cedrs.yearbook.shapes import YearSummaryJson
from cedrs.yearbook.summary import Figures
from cedrs.yearbook.tables import summary_headlines, summary_tables

__all__ = ["summary_pdf"]


def summary_pdf(summary: YearSummaryJson) -> bytes:
    """Of ``year_summary``. Released figures get a line to sign, others a watermark."""
    title, document = _title(summary), Document()
    tables, charts = summary_tables(summary), summary_charts(summary)
    document.add(layout.title(title))
    kind = Figures(summary["figures"]).label
    document.text(f"{kind} · {timezone.localdate()}", style="subtitle")
    document.text(translation_note(), style="small")
    document.add(layout.headline_row(summary_headlines(summary)))
    document.bullets(in_words(one) for one in summary["warnings"] if one["code"] != SIMULATED.code)
    if is_released := summary["figures"] == Figures.RELEASED:
        office = _("For the district") if summary["district"] else _("For the ministry")
        document.signatures([office])
    if summary["reservoirs"]:
        tables["reservoirs"] = _reservoirs(tables["reservoirs"], summary)
    else:
        document.text(
            _("There are no reservoirs yet. They appear here once a district has added them.")
        )
    if not any(year["reservoirs_covered"] for year in summary["trend"]["years"]):
        tables.pop("trend", None)
    for name, heading in {
        "districts": _("Districts"),
        "reservoirs": _("Reservoirs by need of attention"),
        "trend": _("Trend"),
        "months": _("Through the year"),
        "species": _("Annual catch by species"),
    }.items():
        if name in tables:
            document.section(heading)
            document.charts(charts, name)
            document.table(tables[name])
    return document.pdf(
        title=title,
        footer=[title, f"CEDRS {__version__} · {timezone.localdate()} · {kind}"],
        stamp=in_words(SIMULATED.message) if summary["simulated"] else None,
        watermark=None if is_released else _("DRAFT"),
    )


def _title(summary: YearSummaryJson) -> str:
    if district := summary["district"]:
        return _("%(name)s district, %(year)s") % {
            "name": district["name"],
            "year": summary["year"],
        }
    return _("The nation's reservoirs, %(year)s") % {"year": summary["year"]}


def _reservoirs(table: Table, summary: YearSummaryJson) -> Table:
    """Its own title is that of its section, and the nation's readers need the districts."""
    rows = [
        [", ".join(filter(None, [name, None if summary["district"] else entry["district"]])), *rest]
        for (name, *rest), entry in zip(table.rows, summary["reservoirs"], strict=True)
    ]
    return replace(table, title=_("By reservoir, with 95% limits"), rows=rows)
