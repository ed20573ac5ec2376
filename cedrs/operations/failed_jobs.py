"""The failed jobs that need an administrator's attention, and trying them again."""

from __future__ import annotations

from django.db.models import Exists, OuterRef, QuerySet

from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job


def failed_jobs() -> QuerySet[Job]:
    """The failed jobs whose work nobody has asked for again."""
    later = Job.objects.filter(
        subject=OuterRef("subject"),
        fingerprint=OuterRef("fingerprint"),
        created_at__gt=OuterRef("created_at"),
    )
    return Job.objects.filter(~Exists(later), state=Job.State.FAILED).select_related("requested_by")


def may_be_retried(job: Job) -> bool:
    """An upload may not: its owner may have changed their answers, and must see the preview."""
    return job.kind != "upload"


def retry_job(job: Job) -> bool:
    """Queue the same work as a new job, so that the failure stays on record.

    Returns False if nothing was queued, as when the button is clicked a second time.
    """
    if not (may_be_retried(job) and failed_jobs().contains(job)):
        return False
    submit_job(kind=job.kind, arguments=job.arguments, subject=job.subject, user=job.requested_by)
    return True
