"""A worker's part in an assessment: make the run, and write its report.

This loads numba, SciPy's statistics and ReportLab, which is slow, so no page imports it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from assessment.messages import Message
from assessment.months import Period
from cedrs.jobs.models import Job
from cedrs.jobs.running import Progress
from cedrs.registry.models import Reservoir, Species
from cedrs.reports import pdf
from cedrs.reports.models import Report
from cedrs.reports.witnesses import call_witnesses
from cedrs.stocks.assessing import assess_reservoir
from cedrs.stocks.models import Run

_ASSESSING_SHARE = 0.85


class Scope(NamedTuple):
    """What a job is to assess. Without a ``species``, that is all the main stocks."""

    reservoir: Reservoir
    period: Period
    species: Species | None


def scope_of(job: Job) -> Scope:
    return Scope(
        Reservoir.objects.get(pk=job.arguments["reservoir"]),
        Period.parse(job.arguments["from"], job.arguments["to"]),
        Species.objects.filter(pk=job.arguments["species"]).first(),
    )


def assess_and_report(job: Job, scope: Scope, progress: Progress) -> tuple[Run, Callable[[], None]]:
    """Return the unsaved run, and a function that stores it with its PDF."""
    reservoir, period, species = scope
    witnesses = [] if species else call_witnesses(reservoir, period)
    # The run must read nothing that is older than what the caller noted about the records.
    reservoir.refresh_from_db()
    run = assess_reservoir(
        reservoir,
        period,
        species=species,
        progress=lambda share, step: progress(_ASSESSING_SHARE * share, step),
    )
    run.job = job
    progress(_ASSESSING_SHARE, Message("writing_report", "Writing the report"))
    written = pdf.reservoir_pdf(run)

    def store() -> None:
        run.save()
        Report.objects.create(run=run, pdf=written)
        for tell in witnesses:
            tell(run)

    return run, store
