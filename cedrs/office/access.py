"""Fetch what a request names, if its user may see it. Anything else is "not found"."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from cedrs.accounts.access import user_who, visible_reservoir
from cedrs.accounts.models import User
from cedrs.field.models import Kind
from cedrs.jobs.models import Job
from cedrs.office.record_kinds import MODELS
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import assessment_jobs
from cedrs.surveys.groups import Head


def assessable_reservoir(request: HttpRequest, reservoir_id: int) -> Reservoir:
    reservoir = visible_reservoir(request, reservoir_id)
    user_who("may_assess", request)
    return reservoir


def visible_job(request: HttpRequest, reservoir_id: int, job_id: UUID) -> Job:
    return get_object_or_404(assessment_jobs(visible_reservoir(request, reservoir_id)), pk=job_id)


def visible_heads(user: User, kind: str) -> QuerySet[Any]:
    if kind not in MODELS:
        raise Http404
    reservoir = "landing_day__site__reservoir" if kind == Kind.TRIP else "site__reservoir"
    heads = MODELS[kind].objects.select_related(reservoir)
    return heads.filter(**{f"{reservoir}__in": user.visible_reservoirs()})


def visible_head(user: User, kind: str, record_id: int) -> Head:
    return get_object_or_404(visible_heads(user, kind), pk=record_id)
