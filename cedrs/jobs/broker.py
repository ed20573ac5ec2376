"""Send a job's id to the broker, which may be away."""

from __future__ import annotations

import logging
import time

from celery import current_app
from django.utils import timezone
from kombu.exceptions import OperationalError

from cedrs.jobs.models import Job

_BROKER_REST_SECONDS = 30
_broker_rests_until = 0.0
_logger = logging.getLogger(__name__)


def publish_promptly(job: Job) -> None:
    """Somebody waits, perhaps for fifty jobs. After one failure, sending is left to the sweep."""
    global _broker_rests_until
    if time.monotonic() >= _broker_rests_until and not publish(job):
        _broker_rests_until = time.monotonic() + _BROKER_REST_SECONDS


def publish(job: Job) -> bool:
    try:
        current_app.send_task("cedrs.run_job", args=[str(job.pk)], ignore_result=True)
    except OperationalError as error:
        _logger.warning("The broker is not reachable (%s). The job waits in the database.", error)
        return False
    Job.objects.filter(pk=job.pk).update(published_at=timezone.now())
    return True
