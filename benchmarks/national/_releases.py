"""Fill the ministry's shelves: a released report for every reservoir and year.

A thousand assessments would take hours. So each release holds its own year's estimate, but the
stocks and the advice of one real run.
"""

from __future__ import annotations

from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from benchmarks.national._country import YEAR, require
from cedrs.accounts.models import User
from cedrs.jobs.models import Job
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.models import Draft, Release, YearFigures
from cedrs.yearbook.refreshing import update_now
from cedrs.yearbook.summary import Figures, year_summary
from cedrs.yearbook.write_counts import Writes, fold_writes


def release_everything(user: User) -> None:
    model = Draft.objects.filter(year=YEAR).order_by("pk").first()
    require(model, "There is no report to copy. Run the step `report` first.")
    fold_writes()
    update_now(year_summary(YEAR, figures=Figures.RECORDS))
    released = set(Release.objects.values_list("draft__reservoir", "draft__year"))
    stored = list(YearFigures.objects.exclude(sampling=[]))
    writes = Writes({figures.reservoir_id for figures in stored})
    with transaction.atomic():
        for figures in stored:
            count = writes.bearing_on(figures.reservoir_id, year_period(figures.year))
            if (figures.reservoir_id, figures.year) not in released:
                _release(figures, model, count, user)


def _release(figures: YearFigures, model: Any, writes: int, user: User) -> None:
    year, now, reservoir = figures.year, timezone.now(), figures.reservoir_id
    asked = {"reservoir": reservoir, "from": f"{year}-01", "to": f"{year}-12", "species": None}
    job = Job.objects.create(
        kind="assessment", arguments=asked, subject=f"reservoir:{reservoir}", state=Job.State.DONE
    )
    scope = {
        "reservoir_id": reservoir,
        "first_month": date(year, 1, 1),
        "last_month": date(year, 12, 1),
    }
    # The pages that are timed show the last year's run, and none reads its inputs.
    texts: dict[str, Any] = {name: {} for name in ("settings", "inputs", "estimate", "diagnostics")}
    result: Any = model.run.result if year == YEAR else {}
    run = Run.objects.create(job=job, created_at=now, result=result, **scope, **texts)
    draft = Draft.objects.create(
        run=run,
        year=year,
        totals=figures.totals,
        parts=figures.parts,
        findings=model.findings | {"job": str(job.pk)},
        read_on=now.date(),
        digests={},
        checked_at_writes=writes,
        **scope,
    )
    report = Report.objects.create(run=run, pdf=b"")
    Release.objects.create(draft=draft, report=report, user=user, released_at=now)
