"""Drawings of the gear-aware fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from cedrs.common.drawing import ACCENT, DARK, LIGHT, MID, birth_months
from cedrs.reports.charts.parts import or_nan, present

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson, StockJson


_LENGTH = "Total length, cm"


def spr(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    axes.hist(present(diagnostics["gear_fit"])["draws"]["spr"], 25, range=(0, 1), color=MID)
    for name, at, style in (
        ("limit", stock["spr_limit"], "-"),
        ("target", stock["spr_target"], "--"),
    ):
        axes.axvline(at, color=ACCENT, linestyle=style)
        axes.text(at, 1.01, name, transform=axes.get_xaxis_transform(), ha="center", va="bottom")
    axes.set(xlim=(0, 1), xlabel="Spawning potential ratio", yticks=[])
    axes.spines["left"].set_visible(False)


def fit_by_mesh(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    fit = present(diagnostics["gear_fit"])
    order = np.argsort(fit["set_meshes_mm"])
    for row, at in enumerate(order):
        seen, fitted = np.array(fit["seen_by_set"][at]), np.array(fit["fitted_by_set"][at])
        scale = 0.9 / max(seen.max(), fitted.max())
        axes.fill_between(fit["mid_lengths_cm"], row, row + scale * seen, step="mid", color=LIGHT)
        axes.plot(fit["mid_lengths_cm"], row + scale * fitted, color=DARK, linewidth=0.9)
    names = [
        f"{'mix, ' * fit['set_is_mixed'][at]}{fit['set_meshes_mm'][at]:.0f} mm" for at in order
    ]
    with_meshes = present(stock["gear_fit"])["gear"] == "meshes"
    axes.set_yticks(np.arange(len(order)) + 0.1, names if with_meshes else ["all fish"])
    axes.set(xlabel=_LENGTH, ylim=(0, len(order)))


def fit_by_month(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    fit = present(diagnostics["gear_fit"])
    seen, fitted = np.array(fit["seen_by_month"]), np.array(fit["fitted_by_month"])
    residuals = (2 * (np.sqrt(seen + 0.375) - np.sqrt(fitted + 0.375))).ravel()
    years, lengths_cm = (
        a.ravel() for a in np.meshgrid(fit["years"], fit["mid_lengths_cm"], indexing="ij")
    )
    fills = np.where(residuals > 0, DARK, "white")
    axes.scatter(
        years,
        lengths_cm,
        np.minimum(2.5 * residuals**2, 60),
        fills,
        edgecolors=DARK,
        linewidths=0.3,
    )
    axes.ticklabel_format(useOffset=False)
    axes.set(xlabel="Year", ylabel=_LENGTH)


def fleet(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    fit = present(diagnostics["gear_fit"])
    axes.plot(fit["mid_lengths_cm"], fit["fleet_selection"], color=DARK)
    axes.axvline(
        present(present(stock["gear_fit"])["maturity_cm"]["value"]), color=ACCENT, linestyle="--"
    )
    axes.set(xlabel=_LENGTH, ylabel="Share of peak F", ylim=(0, 1.05))


def growth_draws(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    draws, classic = present(diagnostics["gear_fit"])["draws"], stock["classic"]
    axes.plot(draws["linf_cm"], draws["k"], ".", color=MID, markersize=2.5)
    axes.plot(or_nan(stock["linf_cm"]["value"]), or_nan(stock["k"]["value"]), "o", color=DARK)
    if classic["k"]["value"]:
        axes.plot(or_nan(classic["linf_cm"]["value"]), classic["k"]["value"], "x", color=ACCENT)
    axes.set(xlabel="Asymptotic length, cm", ylabel="K, per year")


def births(axes: Axes, stock: StockJson, diagnostics: DiagnosticsJson) -> None:
    birth_months(axes, 100 * np.array(present(diagnostics["gear_fit"])["recruits_by_month"]))
