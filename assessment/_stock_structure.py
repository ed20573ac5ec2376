"""The end of the classic chain: recruitment, numbers by length, and yield per recruit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from assessment._classic import ClassicFit
from assessment._methods import Methods
from assessment._samples import Samples, length_weight
from assessment.mortality import (
    natural_mortality_at_length,
    natural_mortality_pauly,
    natural_mortality_then,
    natural_mortality_ursin,
)
from assessment.population import cohort_analysis, length_vpa, recruitment_pattern
from assessment.stock import StockInput
from assessment.yields import knife_edge_curves, pauly_soriano, yield_isopleths

_TERMINAL_E = (0.1, 0.9)


def describe_structure(
    stock: StockInput, samples: Samples, fit: ClassicFit, methods: Methods
) -> None:
    growth, curve, result = fit.growth, fit.catch_curve, fit.result
    assert result.m.value is not None
    m_over_k = result.m.value / growth.k
    lengths = samples.for_mortality(samples.lengths)
    with methods.attempt("recruitment") as results:
        results["recruitment"] = recruitment_pattern(lengths, growth)

    # With the catch and a weight for each length, numbers and biomass are those of the reservoir.
    weight = length_weight(stock) if sum(stock.catch_kg.values()) else None
    catch = lengths
    if weight:
        annual_kg = 12 * np.mean(list(stock.catch_kg.values()))
        measured_kg = lengths.fish_per_class @ weight.class_weights_g(lengths) / 1000
        catch = replace(lengths, counts=lengths.counts * annual_kg / measured_kg)
    terminal_e = float(np.clip(result.e.value or 0, *_TERMINAL_E))
    m = result.m.value
    with methods.attempt("cohort_analysis") as results:
        results["cohort_analysis"] = cohort_analysis(
            catch, growth, m=m, terminal_e=terminal_e, weight=weight
        )
    with methods.attempt("length_vpa") as results:
        results["length_vpa"] = length_vpa(catch, growth, m=m, terminal_e=terminal_e, weight=weight)

    with methods.attempt("isopleths") as results:
        results["isopleths"] = yield_isopleths(m_over_k=m_over_k)
    if (l50_cm := curve.l50_cm) and (ogive := curve.ogive):
        with methods.attempt("knife_edge") as results:
            results["knife_edge"] = knife_edge_curves(
                m_over_k=m_over_k, lc_over_linf=l50_cm / growth.linf_cm
            )
        mids_cm = np.arange(0.005, 1, 0.01) * growth.linf_cm
        with methods.attempt("pauly_soriano") as results:
            results["pauly_soriano"] = pauly_soriano(
                mids_cm, ogive.probability(mids_cm), linf_cm=growth.linf_cm, m_over_k=m_over_k
            )
    methods.results["natural_mortality"] = _natural_mortalities(stock, samples, fit)


def _natural_mortalities(stock: StockInput, samples: Samples, fit: ClassicFit) -> dict[str, float]:
    """Each formula's answer, to show how much the choice of one matters."""
    lengths, linf_cm, k = samples.lengths, fit.growth.linf_cm, fit.growth.k
    shares = lengths.fish_per_class / lengths.counts.sum()
    rates = {
        "then": natural_mortality_then(linf_cm, k),
        "at_mean_length": float(
            natural_mortality_at_length(float(shares @ lengths.mid_lengths_cm))
        ),
    }
    if stock.temperature_c:
        rates["pauly"] = natural_mortality_pauly(linf_cm, k, stock.temperature_c)
    if weight := length_weight(stock):
        rates["ursin"] = natural_mortality_ursin(float(shares @ weight.class_weights_g(lengths)))
    return rates
