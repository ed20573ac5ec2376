"""The part of every worker that looks for lost jobs. Celery loads it before Django is ready."""

from __future__ import annotations

import logging
from typing import Any

from celery import bootsteps

_SWEEP_SECONDS = 1.0
_SWEEPS_OF_GRACE = 3
_logger = logging.getLogger(__name__)


class Sweeper(bootsteps.StartStopStep):
    """A step of the consumer, so that it starts afresh each time the broker comes back."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _timer: Any = None
    _good_sweeps = 0
    _is_failing = False

    def start(self, parent: Any) -> None:
        self._good_sweeps = 0
        self._timer = parent.timer.call_repeatedly(_SWEEP_SECONDS, self._sweep)

    def stop(self, parent: Any) -> None:
        if self._timer:
            self._timer.cancel()

    shutdown = stop

    def _sweep(self) -> None:
        from django.db import Error, connection

        from cedrs.jobs.recovery import publish_waiting_jobs, take_back_stale_jobs

        try:
            # While the database was away, living workers could write no heartbeat either.
            if self._good_sweeps >= _SWEEPS_OF_GRACE:
                take_back_stale_jobs()
            # An outage of either kind may have lost messages that were sent only a moment ago.
            publish_waiting_jobs(resend_all=not self._good_sweeps)
        except Error as error:
            if not self._is_failing:
                _logger.warning("The job table cannot be read: %s", error)
            self._good_sweeps, self._is_failing = 0, True
            # Otherwise the connection is kept. Celery takes it from the children that it forks.
            connection.close()
        else:
            if self._is_failing:
                _logger.warning("The job table can be read again.")
            self._good_sweeps, self._is_failing = self._good_sweeps + 1, False
