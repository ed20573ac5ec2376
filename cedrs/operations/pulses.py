"""Workers and beat say in the database that they are alive, so that a dead broker hides neither.

Celery loads this before Django is ready.
"""

from __future__ import annotations

import logging
import socket
import threading
import time
from typing import Any

from celery import bootsteps
from django.db import Error, connection
from django.utils import timezone

PULSE_SECONDS = 30
_logger = logging.getLogger(__name__)


class WorkerPulse(bootsteps.StartStopStep):
    # The pool forks first, while there is no other thread.
    requires = ("celery.worker.components:Pool",)

    def start(self, parent: Any) -> None:
        _start("worker")


def start_beat_pulse(**signal: Any) -> None:
    _start("beat")


def note_pulse(part: str) -> None:
    from cedrs.operations.models import Pulse

    try:
        Pulse.objects.update_or_create(
            part=part, machine=socket.gethostname(), defaults={"seen_at": timezone.now()}
        )
    except Error as error:
        _logger.warning("The time of the last %s was not noted: %s", part, error)


def _start(part: str) -> None:
    def keep_noting() -> None:
        while True:
            note_pulse(part)
            connection.close()
            time.sleep(PULSE_SECONDS)

    threading.Thread(target=keep_noting, daemon=True).start()
