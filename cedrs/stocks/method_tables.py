"""The results of the methods beside the main chain, laid out for a scientist."""

from __future__ import annotations

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.results import Quantity
from cedrs.common.display import Table, format_quantity
from cedrs.stocks.tables import without_cohorts

__all__ = ["other_methods"]

_Json = dict[str, Any]
# Runs of earlier releases lack these.
_FURTHER_QUANTITIES = {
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


def other_methods(stock: _Json, diagnostics: _Json) -> Table | None:
    classic, found = stock["classic"], diagnostics.get
    rows = [
        [str(label), format_quantity(classic[key])]
        for key, label in _FURTHER_QUANTITIES.items()
        if classic.get(key, {}).get("value") is not None
    ]
    numbers = [
        (_("M by %(method)s") % {"method": _M_FORMULAS[name]}, m)
        for name, m in found("natural_mortality", {}).items()
    ]
    if line := found("powell_wetherall"):
        numbers += [
            ("Powell–Wetherall L∞, cm", line["linf_cm"]),
            ("Powell–Wetherall Z/K", line["z_over_k"]),
        ]
    if aged := found("gulland_holt"):
        numbers += [
            ("Gulland–Holt L∞, cm", aged["curve"]["linf_cm"]),
            ("Gulland–Holt K", aged["curve"]["k"]),
        ]
    for name, words in (("select", "SELECT"), ("holt", "Holt")):
        if fit := found(name):
            shape = fit["curve"]["shape"].replace("_", " ")
            label = _("Selection factor by %(method)s") % {"method": f"{words} ({shape})"}
            numbers.append((label, fit["curve"]["factor"]))
    if rapid := found("rapid_selection"):
        numbers.append((_("Selection factor from the girth"), rapid["factor"]))
    if curves := found("pauly_soriano"):
        names = {"e_01": "E0.1", "e_05": "E0.5", "e_max": "Emax"}
        numbers += [
            (_("%(point)s by Pauly and Soriano") % {"point": names[key]}, curves["points"][key])
            for key in names
        ]
    vpa = found("length_vpa") or {}
    if vpa.get("total_biomass_kg") and classic["e"]["value"] and not without_cohorts(stock):
        numbers += [
            (words, float(f"{vpa[f'total_{name}_kg'] / 1000:.2g}"))
            for name, words in (
                ("biomass", _("Biomass by length VPA, t (very rough)")),
                ("production", _("Production by length VPA, t (very rough)")),
            )
        ]
    rows += [[label, format_quantity(Quantity(value).to_json())] for label, value in numbers]
    if weight := found("length_weight"):
        rows += [
            [_("Length–weight %(name)s") % {"name": key}, format_quantity(weight[key])]
            for key in ("a", "b")
        ]
    if maturity := found("maturity"):
        rows.append(
            [_("Length at maturity of the staged fish, cm"), format_quantity(maturity["l50_cm"])]
        )
    return (
        Table(_("Other methods"), [_("Quantity"), _("Estimate (95% limits)")], rows)
        if rows
        else None
    )
