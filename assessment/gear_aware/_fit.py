"""Growth, mortality and spawning potential from lengths, with the gear in the model."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import expit, logit
from threadpoolctl import threadpool_limits

from assessment._arrays import Floats
from assessment._at_length import MeshCurve, RetainingCurve
from assessment._limits import with_limits
from assessment.gear_aware._data import Gear, GearData, arrange
from assessment.gear_aware._model import Model
from assessment.gear_aware._noise import blurred
from assessment.gear_aware._parameters import Parameters, Stock
from assessment.gear_aware._search import BOUND, Mode, Search
from assessment.gear_result import DrawsJson, GearDiagnosticsJson, GearFit, PriorUse
from assessment.results import Quantity
from assessment.stock import Settings, StockInput

_CUBE = 3.0
# Real growth also varies in K and by season, so even clear cohorts do not fix it exactly.
_GROWTH_LOG_SD = {"k": 0.1, "linf_cm": 0.04}
_EXACT_IF_GIVEN = ("linf_cm", "k", "m", "maturity_cm")
_FEWEST_DRAWS = 40
# The data halve a prior's variance at least, or the prior is said to have decided.
_MOST_VARIANCE_LEFT = 0.5
_REPORTED_PRIORS = {
    "linf_cm": "linf_cm",
    "growth_index": "k",
    "m_over_predicted": "m",
    "f_over_m": "f",
    "maturity_over_linf": "maturity_cm",
    "selection_factor": "selection_factor",
}


# The matrices are small, and threads would only fight over them with other workers.
@threadpool_limits.wrap(limits=1)
def fit_gear_aware(
    stock: StockInput,
    settings: Settings | None = None,
    *,
    on_progress: Callable[[float], None] = lambda share: None,
) -> GearFit:
    """Fit monthly lengths by mesh, and each mesh's share of the catch, to a steady-state stock.

    Fish grow by von Bertalanffy's curve with their own L∞, are born by season and year class, and
    die at M + F·S(L). S is the fleet's selection: bells that move with the mesh for gillnets, and a
    logistic curve for gear that holds large fish. docs/stock-assessment.md gives the priors and the
    measured accuracy. ``assess_stock`` screens the lengths first, and this function does not.

    Args:
        stock: The measured fish, the trips, and what is known of the species. It must hold fish.
        settings: The seed, the number of resamples and the assumed errors. Without it, the defaults
            are used.
        on_progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        SPR, growth, mortality and selection with 95% limits, and the draws behind those limits.
    """
    settings = settings or Settings()
    data = arrange(stock.lengths, stock.trips, stock.mesh_counts, stock.from_gillnets)
    parameters = Parameters(stock, data)
    model = Model(data, parameters.cohort_years, stock.weight_b or _CUBE)
    search = Search(data, parameters, model)
    modes = search.modes()
    on_progress(0.5)

    rng = np.random.default_rng(settings.seed)
    vectors = np.array(list(search.draws(modes, max(2 * settings.replicates, _FEWEST_DRAWS), rng)))
    drawn = [_values(parameters.stock_at(vector), model, data) for vector in vectors]
    best = parameters.stock_at(modes[0].vector)
    columns = {name: [values[name] for values in drawn] for name in drawn[0]}
    # What the model leaves out, such as a trend in effort, widens the limits of SPR.
    spr_logits = logit(np.clip(columns["spr"], 1e-9, 1 - 1e-9))
    columns["spr"] = expit(blurred(spr_logits, settings.spr_logit_sd, rng)).tolist()
    quantities: dict[str, Any] = {
        name: Quantity(column[0])
        if name in _EXACT_IF_GIVEN and getattr(stock, name)
        else with_limits(float(np.median(column)), column)
        for name, column in columns.items()
    }
    for name, log_sd in _GROWTH_LOG_SD.items():
        quantities[name] = _widened(quantities[name], log_sd)
    expected, _ = model.expected(best)
    draws = _draws(columns, [parameters.stock_at(vector) for vector in vectors])
    conflict = None
    if data.pieces.any() and len(data.meshes_mm) > 1:
        freed = Parameters(stock, data, free_power=True)
        conflict = max(search.gain_with(freed, modes[0], "power"), 0.0)
    on_progress(1.0)
    return GearFit(
        **quantities,
        gear=data.gear.value,
        fleet_is_guessed=data.fleet_is_guessed,
        priors=_prior_uses(parameters, vectors, data),
        at_bound=_at_bound(parameters, modes[0]),
        effective_fish=round(data.fish.sum() / search.dispersion),
        misfit=_misfit(data.fish.sum(axis=0), expected.sum(axis=0)),
        catch_rate_conflict=conflict,
        diagnostics=_diagnostics(data, model, best, expected, draws, stock.weight_b or _CUBE),
    )


def _widened(quantity: Quantity, log_sd: float) -> Quantity:
    value, se, lower, upper = quantity.value, quantity.se, quantity.lower, quantity.upper
    if not (value and se and lower and upper):
        return quantity
    below, above = (math.hypot(math.log(end / value), 1.96 * log_sd) for end in (lower, upper))
    se = math.hypot(se, value * log_sd)
    return Quantity(value, se, value * math.exp(-below), value * math.exp(above))


def _values(stock: Stock, model: Model, data: GearData) -> dict[str, float]:
    lengths_cm = np.linspace(0, data.mid_lengths_cm[-1], 200)
    values = {
        name: getattr(stock, name) for name in ("linf_cm", "k", "m", "f", "linf_cv", "maturity_cm")
    }
    values["spr"] = model.spr(stock)
    rising = np.maximum.accumulate(model.selection(stock, lengths_cm))
    values["lc_cm"] = np.interp(0.5, rising, lengths_cm)
    if isinstance(stock.curve, MeshCurve) and data.gear is Gear.MESHES:
        values |= {"selection_factor": stock.curve.factor, "selection_cv": stock.curve.cv}
    return {name: float(value) for name, value in values.items()}


def _draws(columns: dict[str, list[float]], stocks: list[Stock]) -> DrawsJson:
    """The reported values of each drawn stock, and what else a scenario needs to rebuild it."""
    draws: DrawsJson = {
        "linf_cm": _rounded(columns["linf_cm"]),
        "k": _rounded(columns["k"]),
        "m": _rounded(columns["m"]),
        "f": _rounded(columns["f"]),
        "linf_cv": _rounded(columns["linf_cv"]),
        "maturity_cm": _rounded(columns["maturity_cm"]),
        "spr": _rounded(columns["spr"]),
        "lc_cm": _rounded(columns["lc_cm"]),
        "m_exponent": _rounded([stock.m_exponent for stock in stocks]),
    }
    if "selection_factor" in columns:
        draws["selection_factor"] = _rounded(columns["selection_factor"])
        draws["selection_cv"] = _rounded(columns["selection_cv"])
    if bells := [stock.curve for stock in stocks if isinstance(stock.curve, MeshCurve)]:
        draws["curve_factor"] = _rounded([curve.factor for curve in bells])
        draws["curve_cv"] = _rounded([curve.cv for curve in bells])
        draws["curve_skew"] = _rounded([curve.skew for curve in bells])
        draws["curve_bend"] = _rounded([curve.bend for curve in bells])
        draws["curve_tangled"] = _rounded([curve.tangled for curve in bells])
        draws["curve_power"] = _rounded([curve.power for curve in bells])
    if ogives := [stock.curve for stock in stocks if isinstance(stock.curve, RetainingCurve)]:
        draws["curve_l50_cm"] = _rounded([curve.l50_cm for curve in ogives])
        draws["curve_width"] = _rounded([curve.width for curve in ogives])
    return draws


def _prior_uses(parameters: Parameters, vectors: Floats, data: GearData) -> dict[str, PriorUse]:
    variances, medians = vectors.var(axis=0), np.median(vectors, axis=0)
    uses = {}
    for position, (name, prior) in enumerate(parameters.priors.items()):
        if name in _REPORTED_PRIORS and (name != "selection_factor" or data.gear is Gear.MESHES):
            uses[_REPORTED_PRIORS[name]] = PriorUse(
                source=prior.source,
                decided=bool(variances[position] > _MOST_VARIANCE_LEFT),
                sds_away=float(medians[position]),
            )
    return uses


def _at_bound(parameters: Parameters, mode: Mode) -> tuple[str, ...]:
    sds = dict(zip(parameters.priors, mode.vector, strict=False))
    # Cohorts that are tighter than the model allows do no harm.
    sds["linf_cv"] = max(sds["linf_cv"], 0)
    return tuple(_REPORTED_PRIORS.get(name, name) for name in sds if abs(sds[name]) > 0.98 * BOUND)


def _misfit(seen: Floats, expected: Floats) -> float:
    """The share of fish in the wrong class, by set of nets, beyond what chance would put there."""
    by_chance = np.minimum(np.sqrt(2 * expected / math.pi), 2 * expected).sum()
    return float(max(np.abs(seen - expected).sum() - by_chance, 0) / (2 * seen.sum()))


def _diagnostics(
    data: GearData, model: Model, best: Stock, expected: Floats, draws: DrawsJson, weight_b: float
) -> GearDiagnosticsJson:
    measured = data.fish.any(axis=(0, 2))
    return {
        "mid_lengths_cm": _rounded(data.mid_lengths_cm),
        "years": _rounded(data.years),
        "set_meshes_mm": _rounded((data.sets @ data.meshes_mm)[measured]),
        "set_is_mixed": (data.sets.max(axis=1) < 1)[measured].tolist(),
        "seen_by_set": _rounded(data.fish.sum(axis=0)[measured]),
        "fitted_by_set": _rounded(expected.sum(axis=0)[measured]),
        "seen_by_month": _rounded(data.fish.sum(axis=1)),
        "fitted_by_month": _rounded(expected.sum(axis=1)),
        "meshes_mm": _rounded(data.meshes_mm),
        "fleet_shares": _rounded(data.fleet),
        "fleet_selection": _rounded(model.selection(best, data.mid_lengths_cm)),
        "recruits_by_month": _rounded(model.recruits_by_month(best)),
        "draws": draws,
        "weight_b": weight_b,
    }


def _rounded(table: Floats | list[float]) -> list[Any]:
    """A list of numbers, or of rows of numbers."""
    return np.round(table, 4).tolist()
