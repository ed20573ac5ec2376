"""The report's pages on each stock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from cedrs.common.drawing import Chart
from cedrs.reports.charts.stocks import diagnostic_charts
from cedrs.reports.document import Document
from cedrs.reports.markup import clipped
from cedrs.stocks.tables import (
    extra_warnings,
    has_failed,
    headline,
    parameters,
    status_words,
    stock_name,
)

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson, StockJson


_LONGEST_NAME, _CHART_HEIGHT_INCHES = 40, 1.9


def the_stocks(
    document: Document, stocks: Sequence[StockJson], diagnostics: Sequence[DiagnosticsJson]
) -> None:
    assessed = [at for at, stock in enumerate(stocks) if is_assessed(stock)]
    document.section("The stocks", room_mm=90 if assessed else 0)
    if not stocks:
        document.text("None was assessed. Measure at least 40 fish of each main species a month.")
    for at in assessed:
        document.subsection(stock_heading(stocks[at]), room_mm=80)
        stock_findings(document, stocks[at], diagnostics[at], of=f"stock {at} ")
    others = [stock for stock in stocks if not is_assessed(stock)]
    if assessed and others:
        document.subsection("Stocks that could not be assessed")
    document.bullets(
        " ".join([f"{stock_heading(stock)}.", stock["summary"], *extra_warnings(stock)])
        for stock in others
    )


def is_assessed(stock: StockJson) -> bool:
    return bool(stock.get("gear_fit") or stock["classic"]["k"]["value"])


def stock_heading(stock: StockJson) -> str:
    return f"{stock_name(stock)}: {status_words(stock).lower()}"


def stock_findings(
    document: Document, stock: StockJson, diagnostics: DiagnosticsJson, *, of: str = ""
) -> None:
    name, fish = stock.get("common_name"), stock["fish_measured"]
    document.text(name and f"{name}.", stock["summary"], f"Fish measured: {fish:,}." * bool(fish))
    document.bullets(extra_warnings(stock))
    # A stock runs over pages, so each table and figure says whose it is.
    whose = f"{clipped(stock_name(stock), _LONGEST_NAME)}. " if of else ""
    charts = {
        key: Chart(whose + chart.caption, chart.draw, (chart.size_inches[0], _CHART_HEIGHT_INCHES))
        for key, chart in diagnostic_charts(stock, diagnostics).items()
    }
    if fit := headline(stock):
        document.table(replace(fit, title=whose + fit.title))
        # The spread of a fit that failed would look like a finding.
        shown = ["fit-by-mesh", "fleet"]
        if not has_failed(stock):
            shown = ["spr", *shown, "select" if "select" in charts else "births"]
        document.charts(charts, *shown, of=of)
    if classic := parameters(stock):
        aside = "It is shown for comparison with the literature. The status does not rest on it."
        note = f"{aside} {stock.get('comparison') or ''}" if fit else ""
        document.table(replace(classic, title=whose + classic.title, note=note))
        steps = ("growth", "catch-curve", "recruitment", "cohorts", "yield")
        document.charts(charts, *steps, *["capture"] * (not fit), of=of)
