"""Fetch what a request names, if its user may see it. Anything else is "not found"."""

from __future__ import annotations

from typing import cast
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from cedrs.accounts.models import User
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import assessment_jobs


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def visible_reservoir(request: HttpRequest, reservoir_id: int) -> Reservoir:
    return get_object_or_404(user_of(request).visible_reservoirs(), pk=reservoir_id)


def assessable_reservoir(request: HttpRequest, reservoir_id: int) -> Reservoir:
    reservoir = visible_reservoir(request, reservoir_id)
    if not user_of(request).may_assess:
        raise PermissionDenied("Only district officers and scientists start assessments.")
    return reservoir


def visible_job(request: HttpRequest, reservoir_id: int, job_id: UUID) -> Job:
    return get_object_or_404(assessment_jobs(visible_reservoir(request, reservoir_id)), pk=job_id)
