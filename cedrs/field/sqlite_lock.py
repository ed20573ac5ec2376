"""Keep many syncs at once from shutting every other writer out of SQLite.

It has one lock and no queue: whoever waits tries again every 0.1 s. The site's threads would hold
it without a break, until a job's heartbeat was silent for so long that the job counted as dead.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

_MOST_WAIT_SECONDS = 10
_SHARE_LEFT_FREE = 0.1
_turn = threading.Lock()


@contextmanager
def turn_to_write() -> Iterator[None]:
    """Put it around a transaction. Too long a wait is an outage."""
    if connection.vendor != "sqlite":
        yield
        return
    crowded = _turn.locked()
    if not _turn.acquire(timeout=_MOST_WAIT_SECONDS):
        raise OperationalError("Other syncs are waiting for the database.")
    try:
        started = time.monotonic()
        yield
        if crowded:
            time.sleep(_SHARE_LEFT_FREE * (time.monotonic() - started))
    finally:
        _turn.release()
