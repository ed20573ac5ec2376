"""The part of every worker that looks for lost jobs. Celery loads it before Django is ready."""

from __future__ import annotations

import logging
from typing import Any

from celery import bootsteps

_SWEEP_SECONDS = 1.0
_logger = logging.getLogger(__name__)


class Sweeper(bootsteps.StartStopStep):
    requires = ("celery.worker.components:Timer", "celery.worker.components:Pool")
    _timer: Any = None
    _swept = False

    def start(self, parent: Any) -> None:
        self._timer = parent.timer.call_repeatedly(_SWEEP_SECONDS, self._sweep)

    def stop(self, parent: Any) -> None:
        if self._timer:
            self._timer.cancel()

    def _sweep(self) -> None:
        from django.db import DatabaseError, connection

        from cedrs.jobs.queueing import publish_waiting_jobs, take_back_stale_jobs

        try:
            take_back_stale_jobs()
            # A restarted broker may have lost messages that were sent only a moment ago.
            publish_waiting_jobs(resend_all=not self._swept)
            self._swept = True
        except DatabaseError as error:
            _logger.warning("The job table cannot be read: %s", error)
        finally:
            # The pool forks from this process, and a child must not inherit the connection.
            connection.close()
