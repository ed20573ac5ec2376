"""The classic length-based chain, and a bootstrap that carries uncertainty through it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment._growth_search import GrowthSearch
from assessment._limits import with_limits
from assessment._methods import BootstrapJson, Methods
from assessment._natural_mortality import predicted_natural_mortality
from assessment._samples import Samples
from assessment.growth import GrowthCurve, pauly_t0_years, powell_wetherall
from assessment.lengths import LengthFrequency
from assessment.mortality import CatchCurve, beverton_holt_z, catch_curve, ssentongo_larkin_z
from assessment.results import InsufficientDataError, Quantity
from assessment.stock import ClassicResult, Settings, StockInput
from assessment.yields import best_lc_over_linf, reference_points

_MEAN_LENGTH_METHODS = {
    "z_beverton_holt": beverton_holt_z,
    "z_ssentongo_larkin": ssentongo_larkin_z,
}


@dataclass(frozen=True)
class ClassicFit:
    result: ClassicResult
    growth: GrowthCurve
    catch_curve: CatchCurve
    at_bound: list[str]
    no_cohorts: bool
    failed_share: float


def fit_classic(
    stock: StockInput,
    samples: Samples,
    settings: Settings,
    methods: Methods,
    on_progress: Callable[[float], None],
) -> ClassicFit:
    lengths = samples.lengths
    for_growth = methods.results["growth_lengths"] = samples.for_growth(lengths)
    with methods.attempt("powell_wetherall") as results:
        results["powell_wetherall"] = powell_wetherall(samples.for_mortality(lengths))
    search = GrowthSearch.plan(stock, samples.measured(lengths))
    growth = search.best_fit(for_growth)
    with methods.attempt("response_surface") as results:
        results["response_surface"] = search.surface(for_growth, growth.curve)
    with methods.attempt("k_scan") as results:
        results["k_scan"] = search.scan(for_growth, growth.curve)
    curve, best = _chain(stock, samples.for_mortality(lengths), growth.curve, settings)

    rng = np.random.default_rng(settings.seed)
    blind = not stock.k and not search.sees_cohorts(for_growth, rng)
    replicates = []
    for done, resampled in enumerate(samples.resamples(settings.replicates, rng)):
        with suppress(InsufficientDataError):
            refit = search.possible_curve(
                samples.for_growth(resampled), rng, growth.curve, blind=blind
            )
            replicates.append(
                _chain(stock, samples.for_mortality(resampled), refit, settings, rng)[1]
            )
        on_progress((done + 1) / settings.replicates)
    methods.results["bootstrap"] = _bootstrap_json(replicates)
    quantities: dict[str, Any] = {
        name: Quantity(value)
        if getattr(stock, name, None)
        else with_limits(value, [replicate[name] for replicate in replicates])
        for name, value in best.items()
    }

    shape = {name: getattr(growth.curve, name) for name in ("anchor", "amplitude", "phase")}
    result = ClassicResult(**quantities, **shape, rn=growth.score.rn)
    if not best["f"]:
        # Z below M is a contradiction, not evidence that nobody fishes.
        unknown: Any = {
            name: replace(quantities[name], value=None) for name in ("f", "e", "e_over_e_max")
        }
        result = replace(result, **unknown)
    if stock.from_gillnets is not False:
        result = _down_to_no_fishing(result)
    if curve.l50_cm:
        points = reference_points(
            m_over_k=best["m"] / best["k"], lc_over_linf=curve.l50_cm / best["linf_cm"]
        )
        result = replace(result, e_01=points.e_01, e_05=points.e_05, e_max=points.e_max)
    failed_share = 1 - len(replicates) / settings.replicates if settings.replicates else 0.0
    return ClassicFit(
        result, growth.curve, curve, search.at_bound(growth.curve), blind, failed_share
    )


def _bootstrap_json(replicates: list[dict[str, float]]) -> BootstrapJson:
    def column(name: str) -> list[float]:
        return [round(float(replicate[name]), 4) for replicate in replicates]

    return {
        "linf_cm": column("linf_cm"),
        "k": column("k"),
        "z": column("z"),
        "m": column("m"),
        "e": column("e"),
    }


def _down_to_no_fishing(result: ClassicResult) -> ClassicResult:
    """Large fish that escape a gillnet could explain the whole decline, so no floor is known."""
    if result.z.lower is None:
        return result
    least_z = result.m.lower or result.m.value or 0.0
    floors = dict.fromkeys(("z", *_MEAN_LENGTH_METHODS), least_z) | {
        "f": 0,
        "e": 0,
        "e_over_e_max": 0,
    }
    lowered: Any = {
        name: replace(quantity, lower=min(quantity.lower, floor))
        for name, floor in floors.items()
        if (quantity := getattr(result, name)).lower is not None
    }
    return replace(result, **lowered)


def _chain(
    stock: StockInput,
    lengths: LengthFrequency,
    growth: GrowthCurve,
    settings: Settings,
    rng: np.random.Generator | None = None,
) -> tuple[CatchCurve, dict[str, float]]:
    """From a growth curve to yield. What cannot be had is NaN. ``rng`` adds the assumed errors."""
    curve = catch_curve(lengths, growth, range_cm=stock.choices.catch_curve_range_cm)
    assert curve.z.value is not None and curve.z.se is not None
    z_error = m_error = 1.0
    if rng:
        # Resampling fish changes neither the curve's lack of fit nor the faults of its assumptions.
        z_error = rng.lognormal(
            0, np.hypot(min(curve.z.se / curve.z.value, 1.0), settings.z_log_sd)
        )
        m_error = rng.lognormal(0, settings.m_log_sd)
    linf_cm, k, z = growth.linf_cm, growth.k, z_error * curve.z.value
    m = stock.m or m_error * predicted_natural_mortality(linf_cm, k, stock.temperature_c)
    f = max(z - m, 0.0)
    e = f / (f + m)
    values = {"linf_cm": linf_cm, "k": k, "z": z, "m": m, "f": f, "e": e}
    values |= {"phi_prime": growth.phi_prime, "t0_years": pauly_t0_years(linf_cm, k)}
    captures = {"l25_cm": curve.l25_cm, "lc_cm": curve.l50_cm, "l75_cm": curve.l75_cm}
    values |= {name: length_cm or np.nan for name, length_cm in captures.items()}
    for name, method in _MEAN_LENGTH_METHODS.items():
        values[name] = np.nan
        with suppress(InsufficientDataError):
            values[name] = z_error * (method(lengths, growth).z.value or np.nan)
    values["best_lc_cm"] = linf_cm * best_lc_over_linf(e, m_over_k=m / k) if e else np.nan
    points = curve.l50_cm and reference_points(m_over_k=m / k, lc_over_linf=curve.l50_cm / linf_cm)
    values["e_over_e_max"] = e / points.e_max if points and points.e_max else np.nan
    return curve, values
