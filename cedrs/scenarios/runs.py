"""The run that a request means."""

from __future__ import annotations

from uuid import UUID

from django.shortcuts import get_object_or_404

from cedrs.accounts.models import Role, User
from cedrs.registry.models import Reservoir
from cedrs.scenarios.saved_scenarios import latest_run
from cedrs.stocks.models import Run
from cedrs.yearbook.releases import released_run


def run_for(user: User, reservoir: Reservoir, job_id: UUID | None) -> Run | None:
    if job_id:
        runs = reservoir.runs.defer("inputs", "estimate", "diagnostics")
        return get_object_or_404(runs, job=job_id)
    released = released_run(reservoir) if user.role == Role.MINISTRY else None
    return released or latest_run(reservoir)
