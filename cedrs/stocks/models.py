from __future__ import annotations

from typing import TYPE_CHECKING

from django.db import models

from cedrs.common.models import Tracked
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir

if TYPE_CHECKING:
    from assessment.scenario import ScenarioJson
    from assessment.stock import DiagnosticsJson, SettingsJson, StockInputJson
    from cedrs.estimates.shapes import ReservoirFiguresJson
    from cedrs.stocks.shapes import RunResultJson

__all__ = ["Run", "SavedScenario"]


class Run(models.Model):
    """One finished assessment. It keeps all that is needed to repeat it, and never changes."""

    job = models.OneToOneField(Job, models.PROTECT, related_name="run")
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="runs")
    first_month = models.DateField()
    last_month = models.DateField()
    created_at = models.DateTimeField()
    software_version = models.CharField(max_length=50)
    settings: models.JSONField[SettingsJson, SettingsJson] = models.JSONField(
        help_text="assessment.stock.Settings, the seed included."
    )
    inputs: models.JSONField[list[StockInputJson], list[StockInputJson]] = models.JSONField(
        help_text="An assessment.stock.StockInput for each stock."
    )
    estimate: models.JSONField[ReservoirFiguresJson, ReservoirFiguresJson] = models.JSONField(
        help_text="As `estimate --format json` gave it at the time."
    )
    result: models.JSONField[RunResultJson, RunResultJson] = models.JSONField(
        help_text="As `assess --format json` gives it."
    )
    diagnostics: models.JSONField[list[DiagnosticsJson], list[DiagnosticsJson]] = models.JSONField(
        help_text="The tables behind each stock's charts."
    )

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.first_month:%Y-%m} to {self.last_month:%Y-%m}"


class SavedScenario(Tracked):
    """A change that every later run of the reservoir works out and reports."""

    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=100)
    scenario: models.JSONField[ScenarioJson, ScenarioJson] = models.JSONField(
        help_text="The arguments of assessment.scenario.Scenario."
    )

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["reservoir", "name"], name="scenario_once")]

    def __str__(self) -> str:
        return self.name
