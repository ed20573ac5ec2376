"""Put a job in the queue."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.db import transaction

from cedrs.jobs.broker import publish_promptly
from cedrs.jobs.models import Job

__all__ = ["submit_job"]


def submit_job(*, kind: str, arguments: Mapping[str, Any], subject: str, user: Any = None) -> Job:
    """Queue a job. Asking again while the same job is waiting or running returns that job."""
    fingerprint = hashlib.sha256(json.dumps([kind, arguments], sort_keys=True).encode()).hexdigest()
    job, created = Job.objects.get_or_create(
        fingerprint=fingerprint,
        state__in=Job.ACTIVE_STATES,
        defaults={"kind": kind, "arguments": arguments, "subject": subject, "requested_by": user},
    )
    if created and settings.CEDRS_HAS_BROKER:
        transaction.on_commit(lambda: publish_promptly(job))
    return job
