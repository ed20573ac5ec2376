"""Wait for a job from the command line."""

from __future__ import annotations

import time
from collections.abc import Callable

from celery import current_app
from django.conf import settings
from kombu.exceptions import OperationalError

from cedrs.jobs.models import Job
from cedrs.jobs.recovery import take_back_stale_jobs
from cedrs.jobs.tasks import run_job

__all__ = ["wait_for_job"]

_POLL_SECONDS = 0.25
_PATIENCE_SECONDS = 10


def wait_for_job(job: Job, note: Callable[[str], None]) -> Job:
    """Return the finished job. With no worker to take it, its task runs in this process."""
    step, last_check = "", time.monotonic()
    while job.active:
        if job.state == Job.State.QUEUED and not settings.CEDRS_HAS_BROKER:
            run_job.apply(args=(str(job.pk),), throw=True)
        elif time.monotonic() - last_check > _PATIENCE_SECONDS:
            take_back_stale_jobs()
            if job.state == Job.State.QUEUED and not _worker_answers():
                note("No worker answers, so the job runs here.")
                run_job.apply(args=(str(job.pk),), throw=True)
            last_check = time.monotonic()
        else:
            time.sleep(_POLL_SECONDS)
        job.refresh_from_db()
        if job.active and job.message not in ("", step):
            note(step := job.message)
    return job


def _worker_answers() -> bool:
    try:
        replies = current_app.control.inspect(timeout=2).active_queues() or {}
    except OperationalError:
        return False
    names = {queue["name"] for queues in replies.values() for queue in queues}
    return settings.CELERY_TASK_DEFAULT_QUEUE in names
