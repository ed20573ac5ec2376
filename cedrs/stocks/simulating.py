"""Scenarios worked out on a stored run."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING
from uuid import UUID

from assessment.scenario import Scenario
from cedrs.stocks.catches import annual_catch_kg, catch_shares
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from assessment.forecast import Fishery
    from cedrs.stocks.shapes import SimulationJson

__all__ = ["simulate"]

_RUNS_KEPT = 4


def simulate(run: Run, scenario: Scenario) -> SimulationJson:
    """The outcome as JSON. Raises ``InsufficientDataError`` if the run cannot carry it."""
    # Most commands and pages need no numba, and it is slow to load.
    from assessment.forecast import describe

    fishery, catch_kg = _fishery(run.job_id)
    return {
        "reservoir": run.result["reservoir"],
        "from": run.result["from"],
        "to": run.result["to"],
        "simulated": run.result["simulated"],
        "run": str(run.job_id),
        **describe(fishery, scenario, catch_kg),
        "sensitivity": fishery.sensitivity(scenario),
    }


@lru_cache(_RUNS_KEPT)
def _fishery(job_id: UUID) -> tuple[Fishery, float | None]:
    """A run never changes, and setting up its draws takes longer than a scenario."""
    from assessment.forecast import Fishery

    run = Run.objects.defer("inputs").get(job=job_id)
    fishery = Fishery(run.result["stocks"], run.diagnostics, catch_shares(run.estimate))
    return fishery, annual_catch_kg(run.estimate)
