"""What the what-if page shows of a run and of a scenario's outcome."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from assessment.scenario import Scenario
from cedrs.common.display import Table
from cedrs.common.drawing import embedded
from cedrs.reports.charts.scenarios import course_charts
from cedrs.scenarios.forms import as_query
from cedrs.stocks import advice_tables as tables
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from cedrs.stocks.shapes import SimulationJson


def linked_options(run: Run) -> Table | None:
    """The changes that the advice weighed, each with a link to its outcome."""
    advice = run.result["advice"]
    asked = [Scenario().to_json(), *(option["scenario"] for option in advice["options"])]
    links = [f"?run={run.job_id}&{as_query(scenario)}#outcome" for scenario in asked]
    table = tables.options(advice, run.result["stocks"])
    return table and replace(table, links=links)


def findings(run: Run, outcome: SimulationJson) -> dict[str, Any]:
    """The part of the page's context that shows the outcome."""
    scenario, advised = outcome["scenario"], run.result["advice"]["outcome"]
    if outcome["sentences"][0]["code"] == "no_effect" and not scenario["small_mesh_mm"]:
        return {"idle_mesh_mm": scenario["min_mesh_mm"]}
    return {
        "is_advised": advised
        and Scenario.from_json(advised["scenario"]) == Scenario.from_json(scenario),
        "headlines": tables.headlines(outcome),
        "words": tables.scenario_words(outcome["scenario"]),
        "sentences": tables.said(outcome["sentences"]),
        "warnings": tables.said(outcome["warnings"]),
        "charts": embedded(course_charts(outcome).values()),
        "by_stock": tables.by_stock(outcome),
        "by_year": tables.by_year(outcome),
        "sensitivity": tables.sensitivity(outcome["sensitivity"], outcome["stocks"], outcome),
    }
