"""Progress that the site can see while the import's transaction is still open.

On PostgreSQL it goes through a second connection. SQLite has one writer at a time, but all who use
it share a disk, so there it goes into a file beside the database.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections

from assessment.messages import as_message
from cedrs.exchange.models import Upload
from cedrs.exchange.progress import Progress

_SECONDS_BETWEEN_REPORTS = 0.5
_UPDATE = "UPDATE exchange_upload SET progress = %s WHERE id = %s"


@contextmanager
def reporting(upload: Upload) -> Iterator[Progress]:
    """Inside it, the upload's row must not be locked."""
    file, other = _file_of(upload), connections.create_connection(DEFAULT_DB_ALIAS)
    last_step, due = "", 0.0

    def report(share: float, step: str) -> None:
        nonlocal last_step, due
        if step == last_step and time.monotonic() < due:
            return
        last_step, due = step, time.monotonic() + _SECONDS_BETWEEN_REPORTS
        text = json.dumps([share, step, as_message(step).code])
        # A report that is lost must not stop the import.
        with suppress(OSError, DatabaseError):
            if file:
                file.write_text(text)
            else:
                with other.cursor() as cursor:
                    cursor.execute(_UPDATE, [text, upload.pk])

    try:
        yield report
    finally:
        other.close()
        forget_progress(upload)


def progress_of(upload: Upload) -> tuple[float, str] | None:
    """The share that is done, and the code of the step. Release 0.1.0 stored no code."""
    found = upload.progress
    if file := _file_of(upload):
        with suppress(OSError, ValueError):
            found = json.loads(file.read_text())
    return (found[0], found[2] if found[2:] else "") if found else None


def forget_progress(upload: Upload) -> None:
    if file := _file_of(upload):
        with suppress(OSError):
            file.unlink()


def _file_of(upload: Upload) -> Path | None:
    if connection.vendor != "sqlite":
        return None
    return Path(f"{connection.settings_dict['NAME']}-progress-{upload.pk}")
