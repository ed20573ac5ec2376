"""The advice and scenarios that a run stores, and what they need beside its stocks."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from assessment.effort import pooled_nets
from assessment.forecast import AssessedStock, Fishery, Setting, advise, describe
from assessment.messages import Message
from assessment.results import InsufficientDataError
from assessment.scenario import Scenario, ScenarioJson
from assessment.sentences import sentence
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.registry.models import MeshOnSale, Reservoir
from cedrs.stocks.catches import annual_catch_kg, catch_shares
from cedrs.stocks.shapes import ForecastJson, SavedScenarioJson

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Context:
    """What the forecast needs from the database. ``saved`` holds each scenario with its name."""

    setting: Setting
    catch_shares: dict[str | None, float]
    saved: list[tuple[str, ScenarioJson]]


def context_of(reservoir: Reservoir, estimate: ReservoirFiguresJson) -> Context:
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


def advice_and_scenarios(stocks: Sequence[AssessedStock], context: Context) -> ForecastJson:
    """A fault in the forecast's arithmetic must not cost the reservoir its report."""
    try:
        return _worked_out(stocks, context)
    except (ArithmeticError, ValueError):
        _logger.exception("The advice failed")
    failed = sentence(
        "advice_failed", "The advice could not be worked out. The worker's log has the details."
    )
    advice = advise(Fishery.from_stocks([]), context.setting)
    advice["headline"] = advice["summary"] = failed.english
    advice["headline_wording"] = advice["summary_wording"] = Message.to_json(failed)
    advice["sentences"] = [failed.to_json()]
    return {
        "advice": advice,
        "scenarios": [
            {"name": name, "scenario": scenario, "outcome": None, "reason": failed.to_json()}
            for name, scenario in context.saved
        ],
    }


def _worked_out(stocks: Sequence[AssessedStock], context: Context) -> ForecastJson:
    fishery = Fishery.from_stocks(stocks, context.catch_shares)
    scenarios = [_tried(fishery, name, saved, context.setting) for name, saved in context.saved]
    return {"advice": advise(fishery, context.setting), "scenarios": scenarios}


def _tried(fishery: Fishery, name: str, saved: ScenarioJson, setting: Setting) -> SavedScenarioJson:
    try:
        outcome = describe(fishery, Scenario.from_json(saved), setting.annual_catch_kg)
    except InsufficientDataError as error:
        return {"name": name, "scenario": saved, "outcome": None, "reason": error.notice.to_json()}
    return {"name": name, "scenario": saved, "outcome": outcome, "reason": None}
