"""Run a job so that its result is stored exactly once, however often it is delivered."""

from __future__ import annotations

import logging
import os
import socket
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, overload
from uuid import UUID

from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from assessment.messages import Message, phrase
from cedrs.common.models import with_wording
from cedrs.common.outages import is_outage
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.jobs.recovery import MOST_ATTEMPTS, QUEUED_AGAIN, failed_with

__all__ = ["Handler", "Progress", "execute_job", "register_handler"]

Progress = Callable[[float, str], None]
"""Takes the share of the work done and the current step, which is translated if a ``Message``."""

Handler = Callable[[Job, Progress], Callable[[], object]]
"""Does a job's work, writes nothing, and returns a function that stores the result.

That function runs in the transaction that ends the job, and only if the job is still ours.
"""

_Result = TypeVar("_Result")
_HEARTBEAT_SECONDS = 1.0
_handlers: dict[str, Handler] = {}
_logger = logging.getLogger(__name__)


@overload
def register_handler(kind: str, handler: Handler, /) -> None: ...
@overload
def register_handler(kind: str, dotted_path: str) -> None: ...
def register_handler(kind: str, dotted_path: Handler | str) -> None:
    """Give the function that does a kind of job.

    Release 0.1.0 took its dotted path instead, which is still imported when a job needs it.
    """
    if isinstance(dotted_path, str):
        _handlers[kind] = lambda job, progress: import_string(dotted_path)(job, progress)
    else:
        _handlers[kind] = dotted_path


def execute_job(job_id: UUID | str) -> None:
    job = _patiently(Job.objects.filter(pk=job_id, state=Job.State.QUEUED).first)
    if job is None:
        return
    this_job = Job.objects.filter(pk=job_id)
    claimed = this_job.filter(state=Job.State.QUEUED, attempts=job.attempts).update(
        state=Job.State.RUNNING,
        attempts=F("attempts") + 1,
        worker=f"{socket.gethostname()}:{os.getpid()}",
        heartbeat_at=timezone.now(),
    )
    if not claimed:
        return
    # The attempt number shuts out a worker that was given up for dead and then woke.
    ours = this_job.filter(state=Job.State.RUNNING, attempts=job.attempts + 1)
    try:
        with _Heartbeat(ours) as heartbeat:
            store = _handlers[job.kind](job, heartbeat.report)
            # An outage during the work has broken our connection, but need not cost the result.
            _patiently(ours.exists)
        with transaction.atomic():
            done = with_wording(Job, {"state": Job.State.DONE, "progress": 1, "message": ""})
            if ours.update(**done, finished_at=timezone.now()):
                store()
    except KeyboardInterrupt:
        ours.update(**QUEUED_AGAIN)
        raise
    except Exception as error:
        outcome = _outcome_of(error, job)
        _patiently(lambda: ours.update(**outcome))


def _outcome_of(error: Exception, job: Job) -> dict[str, Any]:
    if isinstance(error, InputError):
        return failed_with(error.message)
    if is_outage(error):
        _logger.warning("The database interrupted job %s: %s", job.pk, error)
        if job.attempts + 1 < MOST_ATTEMPTS:
            return QUEUED_AGAIN
        cause = Message("database_away", "The database was away or busy.")
        return failed_with(cause.with_remedy(phrase("Start this job again.")))
    _logger.exception("Job %s failed", job.pk)
    cause = Message("internal_error", "An internal error stopped job %(job)s.", job=job.pk)
    return failed_with(cause.with_remedy(phrase("The worker's log has the details.")))


def _patiently(query: Callable[[], _Result]) -> _Result:
    """Sit out a short outage. After a long one, the sweep finds the job."""
    deadline = time.monotonic() + settings.CEDRS_JOB_STALE_SECONDS
    while True:
        try:
            return query()
        except Error as error:
            if not is_outage(error) or time.monotonic() > deadline:
                raise
            connection.close()
            time.sleep(_HEARTBEAT_SECONDS)


class _Heartbeat(threading.Thread):
    """Writes the time and the latest progress to the job row while the work goes on."""

    def __init__(self, ours: QuerySet[Job]) -> None:
        super().__init__(daemon=True)
        self._ours = ours
        self._latest = (0.0, "")
        self._finished = threading.Event()

    def report(self, share: float, step: str) -> None:
        self._latest = (share, step)

    def run(self) -> None:
        while not self._finished.wait(_HEARTBEAT_SECONDS):
            share, step = self._latest
            latest = with_wording(Job, {"progress": share, "message": step})
            try:
                self._ours.update(heartbeat_at=timezone.now(), **latest)
            except Error as error:
                _logger.warning("A heartbeat was missed: %s", error)
                connection.close()
        connection.close()

    def __enter__(self) -> _Heartbeat:
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._finished.set()
        self.join()
