"""Charts of one stock's assessment."""

from __future__ import annotations

import calendar
import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.yields import relative_yield_per_recruit
from cedrs.reports._drawing import ACCENT, DARK, MID, Chart

_Json = dict[str, Any]
_HALF_WIDTH_INCHES = (3.3, 2.2)
_MOST_YEARS_IN_A_ROW = 3
_SAMPLE_WIDTH_YEARS = 0.075


def growth_chart(stock: _Json, diagnostics: _Json) -> Chart:
    lengths = LengthFrequency.from_json(diagnostics["lengths"])
    classic = stock["classic"]
    curve = GrowthCurve(classic["linf_cm"]["value"], classic["k"]["value"], classic["anchor"])
    folded = bool(np.ptp(lengths.years) > _MOST_YEARS_IN_A_ROW)
    samples = "Lengths by calendar month, all years together" if folded else "Lengths by month"
    return Chart(
        f"{samples}, and the growth curve of each year's cohort.",
        partial(_draw_growth, lengths=lengths, curve=curve, folded=folded),
        (6.7, 2.5),
    )


def catch_curve_chart(diagnostics: _Json) -> Chart:
    return Chart(
        "Catch curve. The slope through the filled points is total mortality.",
        partial(_draw_catch_curve, curve=diagnostics["catch_curve"]),
        _HALF_WIDTH_INCHES,
    )


def yield_chart(stock: _Json) -> Chart | None:
    if stock["classic"]["e_max"] is None:
        return None
    return Chart(
        "Yield per recruit. The line and band are the estimated exploitation rate and its limits.",
        partial(_draw_yield, classic=stock["classic"]),
        _HALF_WIDTH_INCHES,
    )


def _draw_growth(axes: Axes, *, lengths: LengthFrequency, curve: GrowthCurve, folded: bool) -> None:
    times, counts = lengths.years, lengths.counts
    if folded:
        months = np.array([day.month for day in lengths.dates])
        times = (np.unique(months) - 0.5) / 12
        counts = np.column_stack([counts[:, months == m].sum(axis=1) for m in np.unique(months)])
    edges = np.append(lengths.mid_lengths_cm, lengths.mid_lengths_cm[-1] + lengths.class_width_cm)
    edges -= lengths.class_width_cm / 2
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


def _draw_catch_curve(axes: Axes, *, curve: _Json) -> None:
    ages, logs, used = (np.array(curve[k]) for k in ("ages_years", "log_fish_per_year", "used"))
    axes.plot(ages[~used], logs[~used], "o", color=DARK, markerfacecolor="white", markersize=3.5)
    axes.plot(ages[used], logs[used], "o", color=DARK, markersize=3.5)
    axes.plot(ages[used], curve["intercept"] + curve["slope"] * ages[used], color=ACCENT)
    axes.set(xlabel="Relative age, years", ylabel="ln(fish per year of age)")


def _draw_yield(axes: Axes, *, classic: _Json) -> None:
    m, k, lc_cm, linf_cm = (classic[name]["value"] for name in ("m", "k", "lc_cm", "linf_cm"))
    rates = np.linspace(0, 1, 101)
    yields = relative_yield_per_recruit(rates, m_over_k=m / k, lc_over_linf=lc_cm / linf_cm)
    axes.plot(rates, 100 * yields / yields.max(), color=DARK)
    e = classic["e"]
    if e["value"] is not None:
        axes.axvline(e["value"], color=ACCENT)
    if e["upper"] is not None:
        axes.axvspan(e["lower"], e["upper"], color=ACCENT, alpha=0.1, linewidth=0)
    axes.set(xlim=(0, 1), ylim=(0, 105), xlabel="Exploitation rate E", ylabel="% of greatest yield")
