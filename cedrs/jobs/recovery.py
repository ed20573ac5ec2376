"""Put jobs back in the queue when a message or a worker is lost."""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from assessment.messages import Message, phrase
from cedrs.common.models import with_wording
from cedrs.jobs.broker import publish
from cedrs.jobs.models import Job

MOST_ATTEMPTS = 3
QUEUED_AGAIN = with_wording(
    Job, {"state": Job.State.QUEUED, "published_at": None, "progress": 0, "message": ""}
)
_KEPT_STOPPING = Message(
    "worker_stopped",
    "The worker stopped %(times)s times while running this job.",
    times=MOST_ATTEMPTS,
).with_remedy(phrase("Ask the administrator to check its memory and its log."))


def failed_with(message: Message) -> dict[str, Any]:
    """The values that end a job as failed."""
    return with_wording(
        Job, {"state": Job.State.FAILED, "message": message, "finished_at": timezone.now()}
    )


def take_back_stale_jobs() -> None:
    """Queue the jobs whose heartbeat has stopped, or fail them if that keeps happening."""
    stale = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=_long_ago())
    if not stale.exists():
        return
    with transaction.atomic():
        # A job that is storing its result has no heartbeat, but its worker holds the row.
        free = stale.select_for_update(skip_locked=True).values_list("pk", flat=True)
        stale = stale.filter(pk__in=list(free))
        stale.filter(attempts__gte=MOST_ATTEMPTS).update(**failed_with(_KEPT_STOPPING))
        stale.update(**QUEUED_AGAIN)


def publish_waiting_jobs(*, resend_all: bool = False) -> None:
    """Send the jobs that were never sent, or so long ago that the message may be lost."""
    waiting = Job.objects.filter(state=Job.State.QUEUED).order_by("created_at")
    if not resend_all:
        waiting = waiting.filter(Q(published_at=None) | Q(published_at__lt=_long_ago()))
    for job in waiting:
        if not publish(job):
            break


def _long_ago() -> datetime:
    return timezone.now() - timedelta(seconds=settings.CEDRS_JOB_STALE_SECONDS)
