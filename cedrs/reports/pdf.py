"""What the reports say, and in which order."""

from __future__ import annotations

from typing import Any

from django.utils import timezone
from reportlab.platypus import Flowable

from assessment.months import Period
from cedrs import __version__
from cedrs.estimates.reading import SIMULATED
from cedrs.estimates.tables import estimate_tables, headlines, notes
from cedrs.reports import _stock_charts
from cedrs.reports._layout import build_pdf, bullets, charts, heading, headline_row, table, text
from cedrs.reports.catch_charts import catch_charts
from cedrs.stocks.models import Run
from cedrs.stocks.tables import extra_warnings, overview, parameters, status_words, stock_name

__all__ = ["reservoir_pdf", "stock_pdf"]

_Json = dict[str, Any]
_CATCH_METHOD = (
    "A month's catch at each landing site is trips per day × catch per trip × fishing days (Pet "
    "1995). Effort is counted, never taken from the boat register. The limits treat days and trips "
    "as two stages of sampling. They cover sampling error, and not landings that "
    "bypass the sites."
)
_STOCK_METHOD = (
    "Growth is fitted to monthly length samples by ELEFAN. Total mortality and the length at first "
    "capture come from the length-converted catch curve, natural mortality from an empirical "
    "formula, and yield per recruit from Beverton and Holt's model. The limits come from "
    "resampling the fish, and allow for doubt about L∞ and both mortalities. The methods assume a "
    "stock in a steady state, and gear that holds large fish. A verdict is given only when the "
    "limits of the exploitation rate support it."
)
_REFERENCE = (
    "Pet, J.S. (1995). On the management of a tropical reservoir fishery. Doctoral thesis, "
    "Wageningen Agricultural University."
)


def reservoir_pdf(run: Run) -> bytes:
    """The management report, made from the stored run alone."""
    estimate, result = run.estimate, run.result
    period = Period.parse(estimate["from"], estimate["to"])
    district = f"{estimate['district']} district · " if estimate["district"] else ""
    story: list[Flowable] = [
        text(estimate["reservoir"], "title"),
        text(f"Fishery management report · {district}{period}", "subtitle"),
        headline_row(headlines(estimate)),
        *bullets(notes(estimate)),
        *heading("The stocks"),
        text(result["advice"]["summary"]),
        *(table(overview(result["stocks"])) if result["stocks"] else []),
    ]
    if tables := estimate_tables(estimate):
        story += heading("Catch and effort", room_mm=80)
        story += map(charts, catch_charts(estimate))
        story += (part for content in tables for part in table(content))
    stocks = list(zip(result["stocks"], run.diagnostics, strict=True))
    for stock, diagnostics in sorted(stocks, key=lambda pair: parameters(pair[0]) is None):
        story += _stock_section(stock, diagnostics)
    story += [*heading("Methods", room_mm=70), text(_CATCH_METHOD), text(_STOCK_METHOD)]
    story.append(text(_REFERENCE, "caption"))
    made_on = timezone.localdate(run.created_at)
    return build_pdf(
        story,
        title=f"{estimate['reservoir']}, {period}",
        footer=f"CEDRS {run.software_version} · {made_on} · run {run.job_id}",
        stamp=SIMULATED.message if estimate["simulated"] else None,
    )


def stock_pdf(stock: _Json, diagnostics: _Json, *, source_name: str) -> bytes:
    """The assessment of one length table."""
    story = [
        text("Stock assessment", "title"),
        text(f"From {source_name}", "subtitle"),
        *_stock_section(stock, diagnostics),
        *heading("Methods"),
        text(_STOCK_METHOD),
    ]
    footer = f"CEDRS {__version__} · {timezone.localdate()}"
    return build_pdf(story, title=f"Stock assessment of {source_name}", footer=footer, stamp=None)


def _stock_section(stock: _Json, diagnostics: _Json) -> list[Flowable]:
    figures = parameters(stock)
    title = f"{stock_name(stock)}: {status_words(stock).lower()}"
    measured = f" Fish measured: {stock['fish_measured']:,}." if stock["fish_measured"] else ""
    story = [
        *heading(title, room_mm=200 if figures else 30),
        text(stock["summary"] + measured),
        *bullets(extra_warnings(stock)),
    ]
    if figures:
        small = (_stock_charts.catch_curve_chart(diagnostics), _stock_charts.yield_chart(stock))
        story += table(figures)
        story.append(charts(_stock_charts.growth_chart(stock, diagnostics)))
        story.append(charts(*(chart for chart in small if chart)))
    return story
