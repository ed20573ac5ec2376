"""Assess a reservoir, and keep the run as a draft that knows which records it rests on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from assessment.months import Period
from cedrs.jobs.models import Job
from cedrs.jobs.running import Progress
from cedrs.registry.models import Reservoir
from cedrs.reports.assessing import assess_and_report, scope_of
from cedrs.stocks.models import Run
from cedrs.yearbook.condensed import findings_of, parts_of, totals_of, year_period
from cedrs.yearbook.digests import digests_of
from cedrs.yearbook.models import Draft
from cedrs.yearbook.write_counts import Writes


@dataclass(frozen=True)
class _RecordsSeen:
    writes: int
    read_on: date
    digests: dict[str, str]


def assess_and_draft(job: Job, progress: Progress) -> Callable[[], None]:
    """Do an assessment's job. A run of one species cannot be released, so it gets no draft."""
    scope = scope_of(job)
    # Noted before the run reads anything, so that a write during the run counts as a later one.
    seen = None if scope.species else _note_records(scope.reservoir, scope.period)
    run, store_run_and_report = assess_and_report(job, scope, progress)

    def store() -> None:
        store_run_and_report()
        if seen:
            _store_draft(run, scope.period, seen)

    return store


def _note_records(reservoir: Reservoir, period: Period) -> _RecordsSeen:
    writes = Writes([reservoir.pk]).bearing_on(reservoir.pk, period)
    today = timezone.localdate()
    return _RecordsSeen(writes, today, digests_of(reservoir.pk, period, today))


def _store_draft(run: Run, period: Period, seen: _RecordsSeen) -> None:
    Draft.objects.create(
        run=run,
        reservoir_id=run.reservoir_id,
        first_month=run.first_month,
        last_month=run.last_month,
        year=period.first.year if period == year_period(period.first.year) else None,
        totals=totals_of(run.estimate),
        parts=parts_of(run.estimate),
        findings=findings_of(run),
        read_on=seen.read_on,
        digests=seen.digests,
        checked_at_writes=seen.writes,
    )
