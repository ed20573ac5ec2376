"""What a run found for one stock, as the pages show it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from assessment.messages import Message, joined
from cedrs.reports.charts.stocks import GEAR_CHARTS, diagnostic_charts
from cedrs.stocks import tables
from cedrs.stocks.method_tables import other_methods

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson
    from cedrs.stocks.shapes import RunStockJson


def stock_overview(stock: RunStockJson) -> dict[str, Any]:
    """A stock's entry on its reservoir's page."""
    return {
        **_verdict(stock),
        "name": tables.stock_name(stock),
        "species_id": stock.get("species_id"),
        "table": tables.headline(stock) or tables.parameters(stock),
    }


def stock_details(stock: RunStockJson, diagnostics: DiagnosticsJson) -> dict[str, Any]:
    """The context of the stock's own page."""
    charts = diagnostic_charts(stock, diagnostics)
    return {
        **_verdict(stock),
        "stock": stock,
        "comparison": Message.from_stored(
            stock.get("comparison", ""), stock.get("comparison_wording")
        ),
        "headline": tables.headline(stock),
        "classic": tables.parameters(stock),
        "others": other_methods(stock, diagnostics),
        "gear_charts": {name: chart for name, chart in charts.items() if name in GEAR_CHARTS},
        "classic_charts": {
            name: chart for name, chart in charts.items() if name not in GEAR_CHARTS
        },
        "skipped": [
            joined([method.replace("_", " ").capitalize(), Message.from_json(reason)], ": ")
            for method, reason in diagnostics.get("skipped", {}).items()
        ],
    }


def _verdict(stock: RunStockJson) -> dict[str, Any]:
    return {
        "status": stock["status"],
        "status_words": tables.status_words(stock),
        "summary": Message.from_stored(stock["summary"], stock.get("summary_wording")),
        "warnings": tables.extra_warnings(stock),
    }
