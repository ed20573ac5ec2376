"""Run a job so that its result is stored exactly once, however often it is delivered."""

from __future__ import annotations

import logging
import os
import socket
import threading
from collections.abc import Callable
from uuid import UUID

from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from cedrs.common.problems import InputError
from cedrs.jobs.models import Job

__all__ = ["Progress", "execute_job", "register_handler"]

Progress = Callable[[float, str], None]
"""Takes the share of the work done and the name of the current step."""

_HEARTBEAT_SECONDS = 1.0
_handlers: dict[str, str] = {}
_logger = logging.getLogger(__name__)


def register_handler(kind: str, dotted_path: str) -> None:
    """Name the function that does a kind of job.

    It takes ``(job, progress)``, writes nothing, and returns a function that stores its result.
    That function runs in the transaction that ends the job, and only if the job is still ours.
    """
    _handlers[kind] = dotted_path


def execute_job(job_id: UUID | str) -> None:
    job = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).first()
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
            store = import_string(_handlers[job.kind])(job, heartbeat.report)
        with transaction.atomic():
            if ours.update(
                state=Job.State.DONE, progress=1, message="", finished_at=timezone.now()
            ):
                store()
    except KeyboardInterrupt:
        ours.update(state=Job.State.QUEUED, published_at=None, progress=0, message="")
        raise
    except Exception as error:
        message = str(error)
        if not isinstance(error, InputError):
            _logger.exception("Job %s failed", job_id)
            message = f"An internal error stopped job {job_id}. The worker's log has the details."
        ours.update(state=Job.State.FAILED, message=message, finished_at=timezone.now())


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
            try:
                self._ours.update(heartbeat_at=timezone.now(), progress=share, message=step)
            except DatabaseError as error:
                _logger.warning("A heartbeat was missed: %s", error)
                connection.close()
        connection.close()

    def __enter__(self) -> _Heartbeat:
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._finished.set()
        self.join()
