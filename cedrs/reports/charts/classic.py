"""Drawings of the classic chain's steps."""

from __future__ import annotations

import calendar
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.selectivity import GillnetCurve
from assessment.yields import relative_yield_per_recruit
from cedrs.common.drawing import ACCENT, DARK, LIGHT, MID, birth_months
from cedrs.reports.charts.parts import or_nan, present

if TYPE_CHECKING:
    from assessment.growth import PowellWetherallJson
    from assessment.mortality import CatchCurveJson
    from assessment.stock import DiagnosticsJson, StockJson


_MOST_YEARS_IN_A_ROW = 3
_SAMPLE_WIDTH_YEARS = 0.075
_LENGTH = "Total length, cm"


def is_folded(diagnostics: DiagnosticsJson) -> bool:
    """Whether the samples span so many years that they are drawn as one."""
    years = LengthFrequency.from_json(present(diagnostics["lengths"])).years
    return bool(np.ptp(years) > _MOST_YEARS_IN_A_ROW)


def growth(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    lengths, folded = (
        LengthFrequency.from_json(present(diagnostics["lengths"])),
        is_folded(diagnostics),
    )
    classic = stock["classic"]
    curve = GrowthCurve(
        present(classic["linf_cm"]["value"]),
        present(classic["k"]["value"]),
        present(classic["anchor"]),
        classic.get("amplitude", 0.0),
        classic.get("phase", 0.0),
    )
    times, counts = lengths.years, lengths.counts
    if folded:
        months = np.array([day.month for day in lengths.dates])
        times = (np.unique(months) - 0.5) / 12
        counts = np.column_stack([counts[:, months == m].sum(axis=1) for m in np.unique(months)])
    edges = lengths.edges_cm
    for time, sample in zip(times, counts.T, strict=True):
        outline = time + _SAMPLE_WIDTH_YEARS * sample / sample.max()
        axes.stairs(outline, edges, orientation="horizontal", baseline=time, fill=True, color=MID)

    start, end = times.min() - 0.05, times.max() + 0.1
    for year in range(math.floor(start) - curve.longevity_years, math.ceil(end)):
        line = np.linspace(max(start, year + curve.anchor), end, 60)
        if line[0] < end:
            axes.plot(line, curve.length_cm(line - year - curve.anchor), color=DARK, linewidth=0.7)
    step = 1 if end - start < 1.3 else 3
    ticks = [m for m in range(math.ceil(start * 12), math.ceil(end * 12)) if m % step == 0]
    labels = [calendar.month_abbr[m % 12 + 1] + ("" if folded else f"\n{m // 12}") for m in ticks]
    axes.set_xticks(np.array(ticks) / 12, labels)
    axes.set(xlim=(start, end), ylim=(0, 1.1 * edges[-1]), ylabel="Total length, cm")


def catch_curve(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    curve = present(diagnostics["catch_curve"])
    _regression(axes, curve, curve["ages_years"], curve["log_fish_per_year"])
    # The range is pinned by length, so its ends are named that way.
    for at in np.flatnonzero(curve["used"])[[0, -1]]:
        point = (curve["ages_years"][at], curve["log_fish_per_year"][at])
        label = f"{curve['mid_lengths_cm'][at]:g} cm"
        axes.annotate(label, point, xytext=(3, 4), textcoords="offset points", fontsize=7)
    axes.margins(0.1)
    axes.set(xlabel="Relative age, years", ylabel="ln(fish per year of age)")


def yield_per_recruit(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    classic = stock["classic"]
    m, k, lc_cm, linf_cm = (
        present(classic[name]["value"]) for name in ("m", "k", "lc_cm", "linf_cm")
    )
    rates = np.linspace(0, 1, 101)
    yields = relative_yield_per_recruit(rates, m_over_k=m / k, lc_over_linf=lc_cm / linf_cm)
    axes.plot(rates, 100 * yields / yields.max(), color=DARK)
    if graded := diagnostics.get("pauly_soriano"):
        axes.plot(graded["e"], 100 * np.array(graded["yields"]) / yields.max(), "--", color=DARK)
    e = classic["e"]
    if e["value"] is not None:
        axes.axvline(e["value"], color=ACCENT)
    if e["lower"] is not None and e["upper"] is not None:
        axes.axvspan(e["lower"], e["upper"], color=ACCENT, alpha=0.1, linewidth=0)
    axes.set(
        xlim=(0, 1), ylim=(0, None), xlabel="Exploitation rate E", ylabel="% of greatest yield"
    )


def powell_wetherall(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    fit = diagnostics["powell_wetherall"]
    _regression(axes, fit, fit["cutoffs_cm"], fit["mean_excess_cm"])
    axes.set(xlabel="Cut-off length, cm", ylabel="Mean excess length, cm", ylim=(0, None))


def response_surface(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    surface, draws = diagnostics["response_surface"], diagnostics["bootstrap"]
    axes.pcolormesh(
        surface["linf_cm"], surface["k"], np.transpose(surface["rn"]), cmap="Blues", rasterized=True
    )
    axes.plot(draws["linf_cm"], draws["k"], ".", color="black", markersize=1.5)
    linf_cm, k = stock["classic"]["linf_cm"]["value"], stock["classic"]["k"]["value"]
    axes.plot(or_nan(linf_cm), or_nan(k), "o", color=ACCENT)
    axes.set(xlabel="Asymptotic length, cm", ylabel="K, per year", yscale="log")
    _plain_log_ticks(axes.yaxis)


def k_scan(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    axes.plot(diagnostics["k_scan"]["k"], diagnostics["k_scan"]["rn"], color=DARK)
    axes.axvline(present(stock["classic"]["k"]["value"]), color=ACCENT)
    axes.set(xlabel="K, per year", ylabel="Fit Rn", xscale="log")
    _plain_log_ticks(axes.xaxis)


def capture(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    curve = present(diagnostics["catch_curve"])
    axes.plot(
        curve["mid_lengths_cm"],
        present(curve["capture_probabilities"]),
        "o",
        color=DARK,
        markersize=3,
    )
    axes.plot(curve["mid_lengths_cm"], present(curve["ogive_probabilities"]), color=ACCENT)
    axes.set(xlabel=_LENGTH, ylabel="Chance of capture")


def select(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    catches = diagnostics["select"]["catches"]
    lengths_cm = np.linspace(catches["mid_lengths_cm"][0], catches["mid_lengths_cm"][-1], 150)
    for fit, style in ((diagnostics["select"], "-"), (diagnostics.get("holt"), ":")):
        if fit:
            chances = GillnetCurve(**fit["curve"]).probability(
                lengths_cm[:, None], catches["meshes_mm"]
            )
            axes.plot(lengths_cm, chances, style, color=DARK, linewidth=0.9)
    axes.set(xlabel=_LENGTH, ylabel="Share held")


def recruitment(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    birth_months(axes, diagnostics["recruitment"]["percent"])


def cohort_analysis(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    jones = diagnostics["cohort_analysis"]
    mids_cm, numbers = np.array(jones["mid_lengths_cm"]), np.array(jones["entering_numbers"])
    axes.fill_between(mids_cm, numbers / numbers[0] * max(jones["f"]), step="mid", color=LIGHT)
    axes.plot(mids_cm, jones["f"], color=DARK)
    if exact := diagnostics.get("length_vpa"):
        axes.plot(exact["mid_lengths_cm"], exact["f"], ".", color=ACCENT, markersize=3)
    axes.set(xlabel=_LENGTH, ylabel="Fishing mortality, per year", ylim=(0, None))


def isopleths(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    grid, classic = diagnostics["isopleths"], stock["classic"]
    lengths_cm = np.array(grid["lc_over_linf"]) * present(classic["linf_cm"]["value"])
    percent = 100 * np.array(grid["yields"]) / np.max(grid["yields"])
    lines = axes.contour(
        grid["e"], lengths_cm, percent, [20, 40, 60, 80, 90], colors=DARK, linewidths=0.8
    )
    axes.clabel(lines, fmt="%d%%", fontsize=7)
    if classic["e"]["value"] and classic["lc_cm"]["value"]:
        axes.plot(classic["e"]["value"], classic["lc_cm"]["value"], "o", color=ACCENT)
    axes.set(xlabel="Exploitation rate E", ylabel="Length at first capture, cm")


def _regression(
    axes: Axes, fit: CatchCurveJson | PowellWetherallJson, xs: list[float], ys: list[float]
) -> None:
    x, y, used = np.array(xs), np.array(ys), np.array(fit["used"])
    axes.plot(x[~used], y[~used], "o", color=DARK, markerfacecolor="white", markersize=3.5)
    axes.plot(x[used], y[used], "o", color=DARK, markersize=3.5)
    axes.plot(x[used], fit["intercept"] + fit["slope"] * x[used], color=ACCENT)


def _plain_log_ticks(axis: Any) -> None:
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_formatter(NullFormatter())
