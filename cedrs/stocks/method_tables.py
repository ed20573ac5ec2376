"""The results of the methods beside the main chain, laid out for a scientist."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.results import Quantity
from cedrs.common.display import Table, format_quantity
from cedrs.stocks.tables import without_cohorts

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from assessment.stock import DiagnosticsJson, StockJson

__all__ = ["other_methods"]

_Further = Literal[
    "phi_prime",
    "t0_years",
    "z_beverton_holt",
    "z_ssentongo_larkin",
    "l25_cm",
    "l75_cm",
    "best_lc_cm",
    "e_over_e_max",
]
# Runs of earlier releases lack these.
_FURTHER_QUANTITIES: dict[_Further, StrOrPromise] = {
    "phi_prime": gettext_lazy("Growth index φ′"),
    "t0_years": gettext_lazy("Age at length zero t₀, years"),
    "z_beverton_holt": gettext_lazy("Z by Beverton and Holt"),
    "z_ssentongo_larkin": gettext_lazy("Z by Ssentongo and Larkin"),
    "l25_cm": gettext_lazy("Length at 25% capture, cm"),
    "l75_cm": gettext_lazy("Length at 75% capture, cm"),
    "best_lc_cm": gettext_lazy("Best length at first capture, cm"),
    "e_over_e_max": gettext_lazy("E over E at the greatest yield"),
}
_M_FORMULAS = {
    "pauly": "Pauly",
    "then": "Then et al.",
    "ursin": "Ursin",
    "at_mean_length": gettext_lazy("length"),
}


def other_methods(stock: StockJson, diagnostics: DiagnosticsJson) -> Table | None:
    classic = stock["classic"]
    rows = [
        [str(label), format_quantity(classic[key])]
        for key, label in _FURTHER_QUANTITIES.items()
        if key in classic and classic[key]["value"] is not None
    ]
    numbers = [*_growth_and_mortality(diagnostics), *_selection(diagnostics)]
    numbers += _yield_and_biomass(stock, diagnostics)
    rows += [[label, format_quantity(Quantity(value).to_json())] for label, value in numbers]
    if weight := diagnostics.get("length_weight"):
        rows += [
            [_("Length–weight %(name)s") % {"name": name}, format_quantity(quantity)]
            for name, quantity in (("a", weight["a"]), ("b", weight["b"]))
        ]
    if maturity := diagnostics.get("maturity"):
        rows.append(
            [_("Length at maturity of the staged fish, cm"), format_quantity(maturity["l50_cm"])]
        )
    return (
        Table(_("Other methods"), [_("Quantity"), _("Estimate (95% limits)")], rows)
        if rows
        else None
    )


def _growth_and_mortality(diagnostics: DiagnosticsJson) -> Iterator[tuple[str, float]]:
    for name, m in diagnostics.get("natural_mortality", {}).items():
        yield _("M by %(method)s") % {"method": _M_FORMULAS[name]}, m
    if line := diagnostics.get("powell_wetherall"):
        yield "Powell–Wetherall L∞, cm", line["linf_cm"]
        yield "Powell–Wetherall Z/K", line["z_over_k"]
    if aged := diagnostics.get("gulland_holt"):
        yield "Gulland–Holt L∞, cm", aged["curve"]["linf_cm"]
        yield "Gulland–Holt K", aged["curve"]["k"]


def _selection(diagnostics: DiagnosticsJson) -> Iterator[tuple[str, float]]:
    for words, fit in (("SELECT", diagnostics.get("select")), ("Holt", diagnostics.get("holt"))):
        if fit:
            shape = fit["curve"]["shape"].replace("_", " ")
            label = _("Selection factor by %(method)s") % {"method": f"{words} ({shape})"}
            yield label, fit["curve"]["factor"]
    if rapid := diagnostics.get("rapid_selection"):
        yield _("Selection factor from the girth"), rapid["factor"]


def _yield_and_biomass(
    stock: StockJson, diagnostics: DiagnosticsJson
) -> Iterator[tuple[str, float]]:
    if curves := diagnostics.get("pauly_soriano"):
        points = curves["points"]
        named = {"E0.1": points["e_01"], "E0.5": points["e_05"], "Emax": points["e_max"]}
        for name, e in named.items():
            yield _("%(point)s by Pauly and Soriano") % {"point": name}, e
    vpa = diagnostics.get("length_vpa")
    if not (vpa and stock["classic"]["e"]["value"]) or without_cohorts(stock):
        return
    biomass_kg, production_kg = vpa["total_biomass_kg"], vpa["total_production_kg"]
    if biomass_kg and production_kg is not None:
        yield _("Biomass by length VPA, t (very rough)"), _rough_tonnes(biomass_kg)
        yield _("Production by length VPA, t (very rough)"), _rough_tonnes(production_kg)


def _rough_tonnes(kg: float) -> float:
    return float(f"{kg / 1000:.2g}")
