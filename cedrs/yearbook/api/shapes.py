"""The JSON that the yearbook's routes answer with, apart from the year's summary."""

from __future__ import annotations

from typing import NotRequired, TypedDict

from django.urls import reverse

from assessment.messages import MessageJson
from assessment.months import PeriodJson
from cedrs.jobs.models import Job
from cedrs.stocks.models import Run
from cedrs.yearbook.releases import standing_of
from cedrs.yearbook.shapes import DistrictJson


class DistrictsJson(TypedDict):
    count: int
    results: list[DistrictJson]


class ReportJobJson(TypedDict):
    """``message`` is the job's current step, or why it failed."""

    reservoir: int
    job: str
    state: str
    progress: float
    message: str
    message_wording: NotRequired[MessageJson]


class ReportsProgressJson(TypedDict):
    year: int
    update_state: str | None
    results: list[ReportJobJson]


class StandingJson(PeriodJson):
    job: str
    state: str
    changed: list[str]
    released_by: str | None
    released_at: str | None
    pdf_sha256: str | None
    report_url: str


class ReleasesJson(TypedDict):
    count: int
    results: list[StandingJson]


def report_job_json(reservoir_id: int, job: Job) -> ReportJobJson:
    answer: ReportJobJson = {
        "reservoir": reservoir_id,
        "job": str(job.pk),
        "state": job.state,
        "progress": job.progress,
        "message": job.message,
    }
    if job.message:
        answer["message_wording"] = job.shown_message.to_json()
    return answer


def standing_json(run: Run) -> StandingJson:
    standing = standing_of(run)
    release = standing.release
    return {
        "job": str(run.job_id),
        "from": f"{run.first_month:%Y-%m}",
        "to": f"{run.last_month:%Y-%m}",
        "state": standing.state.value,
        "changed": standing.changed,
        "released_by": release.released_by if release else None,
        "released_at": release.released_at.isoformat().replace("+00:00", "Z") if release else None,
        "pdf_sha256": release.pdf_sha256 if release else None,
        "report_url": reverse("report", args=[run.reservoir_id, run.job_id]),
    }
