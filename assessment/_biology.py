"""What the measured fish and the scientist's own measurements add to a stock's input."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from assessment._methods import Methods
from assessment.growth import gulland_holt
from assessment.lengths import fit_length_weight, length_at_maturity
from assessment.messages import phrase
from assessment.priors import Prior
from assessment.selectivity import rapid_curve
from assessment.stock import StockInput

_FEWEST_WEIGHED = 30
_LIKELY_WEIGHT_B = (2.3, 3.7)
_WIDEST_MATURITY_LIMITS = 0.3
_AGED_SD, _AGED_FISH = 0.12, phrase("aged fish of this stock")
# Pet's mesh perimeter over the girth that it holds, for tilapia at the gills.
_PERIMETER_RATIO, _RAPID_SD = 0.974, 0.1


def with_own_measurements(stock: StockInput, methods: Methods) -> StockInput:
    """Fill what was not given from weighed, staged and aged fish, where they are good enough."""
    found: dict[str, Any] = {}
    records, priors = stock.lengths, dict(stock.priors)
    lengths_cm = records.central_lengths_cm
    if records.weights_g is not None:
        rows = records.weights_g > 0
        weighed = lengths_cm[rows], records.weights_g[rows], records.counts[rows]
        with methods.attempt("length_weight") as results:
            results["length_weight"] = fit_length_weight(*weighed)
        fit = methods.results.get("length_weight")
        likely = fit and _LIKELY_WEIGHT_B[0] < fit.relation.b < _LIKELY_WEIGHT_B[1]
        if (
            fit
            and likely
            and fit.fish >= _FEWEST_WEIGHED
            and not (stock.weight_a or stock.weight_b)
        ):
            found |= {"weight_a": fit.relation.a, "weight_b": fit.relation.b}

    if records.mature is not None:
        # Spawning potential is the females', so males are left out where the sex is known.
        males = np.zeros(len(lengths_cm), bool) if records.female is None else records.female == 0
        rows = ~np.isnan(records.mature) & ~males
        staged = lengths_cm[rows], records.mature[rows] == 1, records.counts[rows]
        with methods.attempt("maturity") as results:
            results["maturity"] = length_at_maturity(*staged)
        if (ogive := methods.results.get("maturity")) and not stock.maturity_cm:
            l50 = ogive.l50_cm
            if (
                l50.value
                and l50.lower
                and l50.upper
                and 0 < l50.upper - l50.lower < _WIDEST_MATURITY_LIMITS * l50.value
            ):
                found["maturity_cm"] = l50.value

    if ages := len(stock.lengths_at_age_cm):
        with methods.attempt("gulland_holt") as results:
            results["gulland_holt"] = gulland_holt(np.arange(1, ages + 1), stock.lengths_at_age_cm)
        aged = methods.results.get("gulland_holt")
        if aged and aged.curve.phi_prime > 0:
            priors["linf_cm"] = Prior(aged.curve.linf_cm, _AGED_SD, _AGED_FISH)
            priors["phi_prime"] = Prior(aged.curve.phi_prime, _AGED_SD / 2, _AGED_FISH)

    if stock.girth_mm_per_cm:
        curve = rapid_curve(girth_mm_per_cm=stock.girth_mm_per_cm, perimeter_ratio=_PERIMETER_RATIO)
        methods.results["rapid_selection"] = curve
        priors["selection_factor"] = Prior(
            curve.factor, _RAPID_SD, phrase("the girth of this stock")
        )
    return replace(stock, priors=priors, **found)
