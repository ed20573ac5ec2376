"""The rule that picks a reservoir's mesh and effort. docs/advice.md states it in words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.forecast._cautions import TRUSTED_MESH_RATIO
from assessment.forecast._course import known
from assessment.forecast._fishery import Fishery
from assessment.forecast._simulated_stock import SimulatedStock
from assessment.scenario import Scenario, share_below
from assessment.stock import Status

LEAST_SIMULATED_SHARE = 0.5
MOST_LASTING_LOSS = 0.2
_SURE_OF_LIMIT, _SURE_OF_GAIN, _MOST_ADDED_RISK = 0.8, 0.9, 0.1
_EFFORTS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)
FEWEST_NETS_CHANGED = 0.05
# Catches this close are a tie, which the smaller change wins.
_TIE = 0.02
_WORTHWHILE_CATCH, _LATEST_REPAYMENT_YEARS = 1.05, 5


@dataclass(frozen=True)
class Choice:
    """The change to advise. ``reason`` is "protects", "first_step" or "pays".

    ``limiting_species`` is the stock that would be worst off among those that call for a change.
    ``harmful_mesh_mm`` is the next mesh on sale, if it is passed over because it lowers that
    stock's spawning: fish grow slowly through the lengths that a wider net holds.
    """

    scenario: Scenario
    reason: str
    limiting_species: str | None
    harmful_mesh_mm: float | None = None


def candidate_meshes_mm(
    fishery: Fishery, on_sale_mm: Sequence[float], legal_mm: float | None
) -> list[float]:
    """The meshes that could be advised.

    Each is on sale, is lawful, changes some of the nets, and is near enough to the meshes in use
    for its catch to be judged.
    """
    if not fishery.nets:
        return []
    widest_mm = TRUSTED_MESH_RATIO * fishery._meshes_in_use_mm()[-1]
    return [
        mesh_mm
        for mesh_mm in sorted(set(on_sale_mm))
        if mesh_mm <= widest_mm
        and not share_below(((mesh_mm, 1),), legal_mm or 0)
        and (share_below(fishery.nets, mesh_mm) or 0) >= FEWEST_NETS_CHANGED
    ]


def choose(fishery: Fishery, meshes_mm: Sequence[float]) -> Choice | None:
    """None means that no change is called for, or that its cost cannot be told."""
    if fishery.catch_share < LEAST_SIMULATED_SHARE:
        return None
    if in_need := _with_status(fishery, Status.OVEREXPLOITED):
        return _protect(fishery, in_need, meshes_mm)
    if at_capacity := _with_status(fishery, Status.FULLY_EXPLOITED):
        return _improve(fishery, at_capacity, meshes_mm)
    return None


def _protect(
    fishery: Fishery, in_need: list[SimulatedStock], meshes_mm: Sequence[float]
) -> Choice | None:
    bearable = []
    for effort in _EFFORTS:
        options = [Scenario(min_mesh_mm=mm, effort=effort) for mm in (None, *meshes_mm)]
        options = [
            option
            for option in options
            if _helps(fishery, in_need, option)
            and np.median(fishery._settled_catch(option)) >= 1 - MOST_LASTING_LOSS
        ]
        enough = [
            option
            for option in options
            if all(1 - _risk(stock, option) >= _SURE_OF_LIMIT for stock in in_need)
        ]
        if enough:
            return _choice(_best_catch(fishery, enough), "protects", in_need, meshes_mm)
        bearable += options
    if not bearable:
        return None
    best = max(bearable, key=lambda option: _safety(_worst_off(in_need, option), option))
    return _choice(best, "first_step", in_need, meshes_mm)


def _improve(
    fishery: Fishery, at_capacity: list[SimulatedStock], meshes_mm: Sequence[float]
) -> Choice | None:
    def pays(option: Scenario) -> bool:
        catch = fishery._settled_catch(option)
        if np.median(catch) < _WORTHWHILE_CATCH or np.mean(catch > 1) < _SURE_OF_GAIN:
            return False
        years = fishery.outcome(option)["years_to_repay"]["value"]
        return years is not None and years <= _LATEST_REPAYMENT_YEARS

    options = [Scenario(min_mesh_mm=mesh_mm) for mesh_mm in meshes_mm]
    if not (paying := [o for o in options if _helps(fishery, at_capacity, o) and pays(o)]):
        return None
    return _choice(_best_catch(fishery, paying), "pays", at_capacity, meshes_mm)


def _choice(
    best: Scenario, reason: str, stocks: list[SimulatedStock], meshes_mm: Sequence[float]
) -> Choice:
    limiting = _worst_off(stocks, best)
    if best.min_mesh_mm is None and meshes_mm:
        wider = Scenario(min_mesh_mm=meshes_mm[0])
        if _safety(limiting, wider) < _safety(limiting, Scenario()):
            return Choice(best, reason, limiting.assessed.species, meshes_mm[0])
    return Choice(best, reason, limiting.assessed.species)


def _helps(fishery: Fishery, stocks: list[SimulatedStock], option: Scenario) -> bool:
    """A wider mesh moves the nets onto larger species, so none of the others may be put at risk."""
    today = Scenario()
    return all(
        np.mean(stock.spr(option) > stock.spr(today)) >= _SURE_OF_GAIN for stock in stocks
    ) and all(
        _risk(stock, option) - _risk(stock, today) <= _MOST_ADDED_RISK for stock in fishery._stocks
    )


def _best_catch(fishery: Fishery, options: list[Scenario]) -> Scenario:
    catches = [known(fishery.outcome(option)["mean_catch"]["value"]) for option in options]
    return next(
        o for o, catch in zip(options, catches, strict=True) if catch >= max(catches) - _TIE
    )


def _with_status(fishery: Fishery, status: Status) -> list[SimulatedStock]:
    return [stock for stock in fishery._stocks if stock.assessed.status == status]


def _worst_off(stocks: list[SimulatedStock], option: Scenario) -> SimulatedStock:
    return min(stocks, key=lambda stock: _safety(stock, option))


def _safety(stock: SimulatedStock, option: Scenario) -> float:
    return float(np.median(stock.spr(option)) / stock.fit.spr_limit)


def _risk(stock: SimulatedStock, option: Scenario) -> float:
    return float(np.mean(stock.spr(option) < stock.fit.spr_limit))
