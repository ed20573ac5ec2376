"""The quantities of a stock's result that go into its data frame, and their units."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from assessment.results import Quantity

_BY_UNIT = {
    "cm": ("linf_cm", "maturity_cm", "lc_cm", "l25_cm", "l75_cm", "best_lc_cm", "lopt_cm"),
    "per year": ("k", "m", "f", "z", "z_beverton_holt", "z_ssentongo_larkin"),
    "years": ("t0_years",),
    "share of the year": ("anchor", "phase"),
    "share": (
        "spr",
        "e",
        "e_01",
        "e_05",
        "e_max",
        "immature_share",
        "mature",
        "optimum",
        "very_large",
        "misfit",
    ),
    "ratio": ("linf_cv", "selection_cv", "e_over_e_max", "amplitude"),
    "cm per mm": ("selection_factor",),
    "fish": ("fish_measured", "effective_fish"),
    "g per cm^b": ("weight_a",),
    "exponent": ("weight_b",),
    "index": ("rn", "phi_prime"),
}
UNITS = {name: unit for unit, names in _BY_UNIT.items() for name in names}


def known_quantities(figures: Mapping[str, object]) -> Iterator[tuple[str, Quantity]]:
    """Those of ``figures`` that have a unit, and a value or limits."""
    for name, figure in figures.items():
        quantity = Quantity(figure) if isinstance(figure, int | float) else figure
        if name in UNITS and isinstance(quantity, Quantity) and quantity != Quantity():
            yield name, quantity
