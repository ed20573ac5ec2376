"""Ask for a reservoir's assessment and report, and find the jobs that were asked for.

A worker does such a job with ``cedrs.yearbook.drafts.assess_and_draft``.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from django.db.models import Max, QuerySet

from assessment.months import Period
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.registry.models import Reservoir, Species, SpeciesPrior, StockParameters
from cedrs.reports.witnesses import register_witness
from cedrs.stocks.models import SavedScenario

__all__ = ["assessment_jobs", "latest_assessment_jobs", "register_witness", "request_assessment"]

_KIND = "assessment"


def request_assessment(
    *, reservoir: Reservoir, period: Period, species: Species | None = None, user: Any = None
) -> Job:
    """Queue the job. Once done, ``job.run`` holds the results and ``job.run.report`` the PDF."""
    arguments = {
        "reservoir": reservoir.pk,
        "from": str(period.first),
        "to": str(period.last),
        "species": species and species.pk,
        # A job that started before a parameter changed does not answer a request made after it.
        "parameters": [
            model.history.aggregate(last=Max("history_id"))["last"]
            for model in (Species, SpeciesPrior)
        ]
        + [
            model.history.filter(reservoir=reservoir).count()
            for model in (StockParameters, SavedScenario)
        ],
    }
    return submit_job(kind=_KIND, arguments=arguments, subject=_subject(reservoir), user=user)


def assessment_jobs(reservoir: Reservoir) -> QuerySet[Job]:
    """The newest first."""
    return Job.objects.filter(kind=_KIND, subject=_subject(reservoir))


def latest_assessment_jobs(reservoirs: Iterable[Reservoir], period: Period) -> dict[int, Job]:
    """By reservoir id, the newest job that assesses all main stocks for this period."""
    jobs = Job.objects.filter(
        kind=_KIND,
        subject__in=[_subject(reservoir) for reservoir in reservoirs],
        arguments__from=str(period.first),
        arguments__to=str(period.last),
    ).order_by("created_at")
    return {job.arguments["reservoir"]: job for job in jobs if not job.arguments["species"]}


def _subject(reservoir: Reservoir) -> str:
    return f"reservoir:{reservoir.pk}"
