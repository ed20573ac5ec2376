"""The work that a worker does for large uploads and large withdrawals.

Every process loads this module when it starts, so each job imports the reader only when it runs.
"""

from __future__ import annotations

from collections.abc import Callable

from assessment.messages import Message
from cedrs.common.problems import InputError
from cedrs.exchange.models import Upload
from cedrs.jobs.models import Job
from cedrs.jobs.running import Progress


def upload_job(job: Job, progress: Progress) -> Callable[[], None]:
    """Storing, even on trial, is left to the transaction that ends the job.

    That holds the job's row, so however long it takes, nobody can take the job for dead and run it
    again. If the worker does die, the records and the job's end are rolled back together.
    """
    from cedrs.exchange.uploads.lifecycle import DAYS_KEPT, check_or_import
    from cedrs.exchange.uploads.preview import read_upload
    from cedrs.exchange.uploads.progress import reporting

    if not (upload := Upload.objects.filter(pk=job.arguments["upload"]).first()):
        raise InputError(
            Message(
                "upload_deleted",
                "The upload waited for more than %(days)s days, and was deleted.",
                days=DAYS_KEPT,
            )
        )
    if not upload.user.is_active:
        raise InputError(
            Message("uploader_inactive", "The user who uploaded these files may no longer log in.")
        )
    with reporting(upload) as report:
        check = read_upload(upload, report)

    def store() -> None:
        with reporting(upload) as report:
            check_or_import(check, job.arguments["confirmed"], report)

    return store


def withdrawal_job(job: Job, progress: Progress) -> Callable[[], object]:
    from cedrs.exchange.withdrawing import withdraw_import

    return lambda: withdraw_import(**job.arguments, user=job.requested_by)
