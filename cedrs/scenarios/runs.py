"""Which run a scenario rests on."""

from __future__ import annotations

from uuid import UUID

from django.shortcuts import get_object_or_404

from assessment.months import Period
from cedrs.accounts.models import Role, User
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run
from cedrs.yearbook.releases import released_run


def latest_run(reservoir: Reservoir, period: Period | None = None) -> Run | None:
    """Of the latest period, if none is given. A run of one species alone is the last resort."""
    runs = reservoir.runs.defer("inputs", "estimate", "diagnostics")
    if period:
        runs = runs.filter(first_month=period.first.first_day, last_month=period.last.first_day)
    runs = runs.order_by("-last_month", "-created_at")
    return runs.filter(job__arguments__species=None).first() or runs.first()


def run_for(user: User, reservoir: Reservoir, job_id: UUID | None) -> Run | None:
    """The run that was asked for, or else the latest. The ministry starts from the released one."""
    if job_id:
        runs = reservoir.runs.defer("inputs", "estimate", "diagnostics")
        return get_object_or_404(runs, job=job_id)
    released = released_run(reservoir) if user.role == Role.MINISTRY else None
    return released or latest_run(reservoir)
