"""The JSON that a run stores, and that the what-if command and API serve.

This module loads numba, so import it under ``TYPE_CHECKING``.
"""

from typing import TypedDict

from assessment.forecast import AdviceJson, DescribedOutcomeJson, SensitivityJson
from assessment.messages import MessageJson
from assessment.months import PeriodJson
from assessment.scenario import ScenarioJson
from assessment.sentences import SentenceJson
from assessment.stock import StockJson


class RunStockJson(StockJson):
    """A stock of a run. It always has its names, and the id of its row in ``Species``."""

    species_id: int


class RunScopeJson(PeriodJson):
    """The reservoir and the months, as YYYY-MM, that a run assessed."""

    reservoir: str
    simulated: bool


class SavedScenarioJson(TypedDict):
    """A saved scenario as a run worked it out. Without an ``outcome`` it has a ``reason``."""

    name: str
    scenario: ScenarioJson
    outcome: DescribedOutcomeJson | None
    reason: SentenceJson | MessageJson | None


class ForecastJson(TypedDict):
    advice: AdviceJson
    scenarios: list[SavedScenarioJson]


class RunResultJson(RunScopeJson, ForecastJson):
    """``Run.result``. Its stocks are in the order of ``Run.inputs`` and ``Run.diagnostics``."""

    warnings: list[MessageJson]
    stocks: list[RunStockJson]


class SimulationJson(RunScopeJson, DescribedOutcomeJson):
    """What ``simulate`` returns. ``run`` is the id of the assessment that it rests on."""

    run: str
    sensitivity: list[SensitivityJson]
