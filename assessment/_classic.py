"""The classic length-based chain, and a bootstrap that carries uncertainty through it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment._growth_search import GrowthSearch
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency, LengthRecords
from assessment.mortality import (
    CatchCurve,
    catch_curve,
    natural_mortality_pauly,
    natural_mortality_then,
)
from assessment.results import InsufficientDataError, Quantity
from assessment.stock import ClassicResult, Settings, StockInput
from assessment.yields import reference_points

# Fish of one catch are alike, so a sample of unknown trips counts as no more than this many.
_MOST_INDEPENDENT_FISH = 200
_FEWEST_TRIPS_TO_RESAMPLE = 20
_FEWEST_REPLICATES = 20


@dataclass(frozen=True)
class ClassicFit:
    result: ClassicResult
    catch_curve: CatchCurve
    at_bound: list[str]
    no_cohorts: bool
    failed_share: float


def fit_classic(
    stock: StockInput,
    records: LengthRecords,
    lengths: LengthFrequency,
    settings: Settings,
    on_progress: Callable[[float], None],
) -> ClassicFit:
    search = GrowthSearch.plan(stock, lengths)
    growth = search.best_fit(lengths)
    curve = catch_curve(lengths, growth.curve)
    assert curve.z.value is not None
    best = _chain(stock, growth.curve, curve, z=curve.z.value, m_factor=1.0)

    rng = np.random.default_rng(settings.seed)
    blind = not stock.k and not search.sees_cohorts(lengths, rng)
    replicates = []
    for done, resampled in enumerate(_resamples(records, lengths, settings, rng)):
        with suppress(InsufficientDataError):
            refit = search.possible_curve(resampled, rng, guessed_k=best["k"] if blind else None)
            replicates.append(_replicate(stock, resampled, refit, settings, rng))
        on_progress((done + 1) / settings.replicates)
    quantities: dict[str, Any] = {
        name: Quantity(value)
        if getattr(stock, name, None)
        else _with_limits(value, [replicate[name] for replicate in replicates])
        for name, value in best.items()
    }

    result = ClassicResult(**quantities, anchor=growth.curve.anchor, rn=growth.score.rn)
    if not best["f"]:
        # Z below M is a contradiction, not evidence that nobody fishes.
        result = replace(result, f=replace(result.f, value=None), e=replace(result.e, value=None))
    if stock.from_gillnets is not False:
        result = _down_to_no_fishing(result)
    if curve.l50_cm:
        points = reference_points(
            m_over_k=best["m"] / best["k"], lc_over_linf=curve.l50_cm / best["linf_cm"]
        )
        result = replace(result, e_01=points.e_01, e_05=points.e_05, e_max=points.e_max)
    failed_share = 1 - len(replicates) / settings.replicates if settings.replicates else 0.0
    return ClassicFit(result, curve, search.at_bound(growth.curve), blind, failed_share)


def _down_to_no_fishing(result: ClassicResult) -> ClassicResult:
    """Large fish that escape a gillnet could explain the whole decline, so no floor is known."""
    if result.z.lower is None:
        return result
    return replace(
        result,
        z=replace(result.z, lower=min(result.z.lower, result.m.lower or result.m.value or 0.0)),
        f=replace(result.f, lower=0.0),
        e=replace(result.e, lower=0.0),
    )


def _chain(
    stock: StockInput, growth: GrowthCurve, curve: CatchCurve, *, z: float, m_factor: float
) -> dict[str, float]:
    linf_cm, k = growth.linf_cm, growth.k
    if stock.m:
        m = stock.m
    elif stock.temperature_c:
        m = m_factor * natural_mortality_pauly(linf_cm, k, stock.temperature_c)
    else:
        m = m_factor * natural_mortality_then(linf_cm, k)
    f = max(z - m, 0.0)
    lc_cm = curve.l50_cm or np.nan
    return {"linf_cm": linf_cm, "k": k, "z": z, "m": m, "f": f, "e": f / (f + m), "lc_cm": lc_cm}


def _replicate(
    stock: StockInput,
    lengths: LengthFrequency,
    growth: GrowthCurve,
    settings: Settings,
    rng: np.random.Generator,
) -> dict[str, float]:
    curve = catch_curve(lengths, growth)
    assert curve.z.value is not None and curve.z.se is not None
    # Resampling fish changes neither the curve's lack of fit nor the faults of its assumptions.
    log_sd = np.hypot(min(curve.z.se / curve.z.value, 1.0), settings.z_log_sd)
    z = curve.z.value * rng.lognormal(0, log_sd)
    return _chain(stock, growth, curve, z=z, m_factor=rng.lognormal(0, settings.m_log_sd))


def _resamples(
    records: LengthRecords, lengths: LengthFrequency, settings: Settings, rng: np.random.Generator
) -> Iterator[LengthFrequency]:
    """Draw whole trips where there are enough of them, and otherwise fish within each sample."""
    trips = np.unique([] if records.trips is None else records.trips, return_inverse=True)[1]
    trip_count = trips.max(initial=-1) + 1
    fish = lengths.fish_per_sample
    draws = np.ceil(np.minimum(fish, _MOST_INDEPENDENT_FISH)).astype(int)
    for _ in range(settings.replicates):
        if trip_count >= _FEWEST_TRIPS_TO_RESAMPLE:
            times = np.bincount(rng.integers(trip_count, size=trip_count), minlength=trip_count)
            drawn = replace(records, counts=records.counts * times[trips])
            yield drawn.by_month(lengths.class_width_cm)
        else:
            counts = rng.multinomial(draws, (lengths.counts / fish).T).T
            yield replace(lengths, counts=counts * fish / draws)


def _with_limits(value: float, replicates: list[float]) -> Quantity:
    known = [replicate for replicate in replicates if np.isfinite(replicate)]
    if not np.isfinite(value) or len(known) < _FEWEST_REPLICATES:
        return Quantity(value)
    lower, upper = np.quantile(known, [0.025, 0.975])
    # ELEFAN's best curve can be one that few replicates find; the limits must still hold it.
    return Quantity(value, float(np.std(known, ddof=1)), min(lower, value), max(upper, value))
