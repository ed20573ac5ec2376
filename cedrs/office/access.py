"""Fetch what a request names, if its user may see it. Anything else is "not found"."""

from __future__ import annotations

from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_http_methods

from assessment.months import Period
from cedrs.accounts.access import user_who, visible_reservoir
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import assessment_jobs

form_page = require_http_methods(["GET", "HEAD", "POST"])


def assessable_reservoir(request: HttpRequest, reservoir_id: int) -> Reservoir:
    reservoir = visible_reservoir(request, reservoir_id)
    user_who("may_assess", request)
    return reservoir


def visible_job(request: HttpRequest, reservoir_id: int, job_id: UUID) -> Job:
    return get_object_or_404(assessment_jobs(visible_reservoir(request, reservoir_id)), pk=job_id)


def latest_job(reservoir: Reservoir, period: Period) -> Job | None:
    months = {"arguments__from": str(period.first), "arguments__to": str(period.last)}
    return assessment_jobs(reservoir).filter(**months).first()
