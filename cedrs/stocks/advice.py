"""The advice and scenarios that a run stores, and what they need beside its stocks."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from assessment.effort import pooled_nets
from assessment.forecast import Fishery, Setting, advise, describe
from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from assessment.sentences import sentence
from cedrs.registry.models import MeshOnSale, Reservoir
from cedrs.stocks.tables import catch_shares

_logger = logging.getLogger(__name__)
_Json = dict[str, Any]
_MONTHS_A_YEAR = 12


@dataclass(frozen=True)
class Context:
    setting: Setting
    catch_shares: dict[str | None, float]
    saved: list[tuple[str, _Json]]


def context_of(reservoir: Reservoir, estimate: _Json) -> Context:
    meshes = estimate["meshes"]
    nets = meshes["frame"]["by_mesh"] or meshes["interviews"]["by_mesh"]
    setting = Setting(
        annual_catch_kg=annual_catch_kg(estimate),
        legal_mesh_mm=reservoir.min_mesh_mm,
        # The fit merges meshes such as 84 and 85 mm, between which the law may run.
        counted_nets=pooled_nets((net["mesh_mm"], net["pieces"]) for net in nets),
        meshes_on_sale_mm=list(MeshOnSale.objects.values_list("mesh_mm", flat=True)),
    )
    saved = list(reservoir.scenarios.values_list("name", "scenario"))
    return Context(setting, catch_shares(estimate), saved)


def annual_catch_kg(estimate: _Json) -> float | None:
    """Each calendar month counts once, at its mean. Part of a year says too little of seasons."""
    months = estimate["months"]
    if not estimate["total"]["catch_kg"]["value"] or len(months) < _MONTHS_A_YEAR:
        return None
    catches_kg = [month["catch_kg"]["value"] for month in months]
    return sum(fmean(catches_kg[first::_MONTHS_A_YEAR]) for first in range(_MONTHS_A_YEAR))


def advice_and_scenarios(stocks: list[_Json], diagnostics: list[_Json], context: Context) -> _Json:
    """A fault in the forecast's arithmetic must not cost the reservoir its report."""
    try:
        return _worked_out(stocks, diagnostics, context)
    except (ArithmeticError, ValueError):
        _logger.exception("The advice failed")
    failed = sentence(
        "advice_failed", "The advice could not be worked out. The worker's log has the details."
    ).to_json()
    advice = advise(Fishery([], []), context.setting)
    advice |= {"headline": failed["message"], "summary": failed["message"], "sentences": [failed]}
    scenarios = [
        {"name": name, "scenario": arguments, "outcome": None, "reason": failed}
        for name, arguments in context.saved
    ]
    return {"advice": advice, "scenarios": scenarios}


def _worked_out(stocks: list[_Json], diagnostics: list[_Json], context: Context) -> _Json:
    fishery, scenarios = Fishery(stocks, diagnostics, context.catch_shares), []
    for name, arguments in context.saved:
        entry = {"name": name, "scenario": arguments, "outcome": None, "reason": None}
        try:
            scenario = Scenario(**arguments)
            entry["outcome"] = describe(fishery, scenario, context.setting.annual_catch_kg)
        except InsufficientDataError as error:
            entry["reason"] = error.notice.to_json()
        scenarios.append(entry)
    return {"advice": advise(fishery, context.setting), "scenarios": scenarios}
