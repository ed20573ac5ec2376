"""Every chart of one stock's assessment, for the scientist's page and the reports."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from assessment.messages import phrase
from cedrs.common.drawing import Chart
from cedrs.reports.charts import classic
from cedrs.reports.charts import gear_aware as gear

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson, StockJson


__all__ = ["GEAR_CHARTS", "diagnostic_charts"]

_HALF_INCHES, _WIDE_INCHES = (3.3, 2.2), (6.7, 2.5)
_WIDE = ("fit-by-month", "growth")
GEAR_CHARTS = {
    "spr": (
        gear.spr,
        phrase("The spawning potentials that the data allow. Taller bars are likelier."),
    ),
    "fit-by-mesh": (
        gear.fit_by_mesh,
        phrase("The measured fish (shaded) and the fit (line), by the nets that took them."),
    ),
    "fit-by-month": (
        gear.fit_by_month,
        phrase(
            "More fish than fitted (filled) and fewer (open), by month. "
            "Bands or patches show what the fit misses."
        ),
    ),
    "fleet": (
        gear.fleet,
        phrase("The fleet's selection. The dashed line is the length at maturity."),
    ),
    "growth-draws": (
        gear.growth_draws,
        phrase("The growth that the data allow, with its median (dot) and ELEFAN's curve (cross)."),
    ),
    "births": (
        gear.births,
        phrase("When the fish had length zero, in the best fit. It moves with K."),
    ),
}
# Each with the stored result that it needs.
_CLASSIC_CHARTS = {
    "growth": (
        classic.growth,
        "catch_curve",
        phrase("Lengths by month, and ELEFAN's curve for each year's cohort."),
    ),
    "catch-curve": (
        classic.catch_curve,
        "catch_curve",
        phrase("Catch curve. The slope through the filled points is total mortality."),
    ),
    "yield": (
        classic.yield_per_recruit,
        "catch_curve",
        phrase(
            "Yield per recruit, for a knife edge and (dashed) gradual capture. "
            "The line and band are E and its limits."
        ),
    ),
    "surface": (
        classic.response_surface,
        "bootstrap",
        phrase(
            "ELEFAN's fit, darker where better, with the best curve and those of the bootstrap."
        ),
    ),
    "k-scan": (
        classic.k_scan,
        "bootstrap",
        phrase("ELEFAN's fit along K, at its best asymptotic length."),
    ),
    "powell-wetherall": (
        classic.powell_wetherall,
        "powell_wetherall",
        phrase("Powell–Wetherall. The line through the filled points reaches zero at L∞."),
    ),
    "capture": (
        classic.capture,
        "pauly_soriano",
        phrase("The chance of capture, from the shortfall below the catch curve's line."),
    ),
    "select": (
        classic.select,
        "select",
        phrase("Each mesh's selection by SELECT and (dotted) by Holt's method."),
    ),
    "recruitment": (
        classic.recruitment,
        "recruitment",
        phrase("When the fish had length zero, along ELEFAN's curve."),
    ),
    "cohorts": (
        classic.cohort_analysis,
        "cohort_analysis",
        phrase("F by cohort analysis (line) and length VPA (dots), over the survivors (shaded)."),
    ),
    "isopleths": (
        classic.isopleths,
        "isopleths",
        phrase("Yield per recruit, as a share of the greatest. The dot is the fishery now."),
    ),
}


def diagnostic_charts(stock: StockJson, diagnostics: DiagnosticsJson) -> dict[str, Chart]:
    """Those that the run has the results for, by name. Runs of earlier releases have fewer."""
    listed = dict(GEAR_CHARTS) if diagnostics.get("gear_fit") else {}
    listed |= {
        name: (draw, caption)
        for name, (draw, needs, caption) in _CLASSIC_CHARTS.items()
        if diagnostics.get(needs)
    }
    if stock["classic"]["e_max"] is None:
        listed.pop("yield", None)
    if {"k", "linf_cm"} & set(stock["given"]):
        listed.pop("surface", None)
    if "k" in stock["given"]:
        listed.pop("k-scan", None)
    if "growth" in listed and classic.is_folded(diagnostics):
        listed["growth"] = (
            classic.growth,
            phrase("Lengths by calendar month, all years together, and ELEFAN's curves."),
        )
    return {
        name: Chart(
            caption,
            partial(draw, stock=stock, diagnostics=diagnostics),
            _WIDE_INCHES if name in _WIDE else _HALF_INCHES,
        )
        for name, (draw, caption) in listed.items()
    }
