"""Find the assessment jobs and runs that a page shows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import QuerySet

from assessment.months import Month, Period
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir, Species
from cedrs.reports.producing import assessment_jobs
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from assessment.stock import DiagnosticsJson
    from cedrs.stocks.shapes import RunStockJson

_MOST_RUNS_SEARCHED = 50


class StockInRun(NamedTuple):
    run: Run
    position: int

    @property
    def stock(self) -> RunStockJson:
        return self.run.result["stocks"][self.position]

    @property
    def diagnostics(self) -> DiagnosticsJson:
        return self.run.diagnostics[self.position]


def latest_job(reservoir: Reservoir, period: Period) -> Job | None:
    months = {"arguments__from": str(period.first), "arguments__to": str(period.last)}
    return assessment_jobs(reservoir).filter(**months).first()


def period_of(run: Run) -> Period:
    return Period(Month.of(run.first_month), Month.of(run.last_month))


def stock_runs(species: Species, runs: QuerySet[Run]) -> Iterator[StockInRun]:
    """Those of the ``runs`` that assessed the species, the newest first."""
    for run in runs.defer("inputs", "estimate", "diagnostics")[:_MOST_RUNS_SEARCHED]:
        for position, stock in enumerate(run.result["stocks"]):
            if (
                stock.get("species_id") == species.pk
                or stock["scientific_name"] == species.scientific_name
            ):
                yield StockInRun(run, position)
