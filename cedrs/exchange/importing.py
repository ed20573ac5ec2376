"""Import files: all of what they hold, or none."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from cedrs.exchange.files import Files
from cedrs.exchange.findings import Understanding
from cedrs.exchange.import_transaction import ImportSummary, commit
from cedrs.exchange.options import Options
from cedrs.exchange.progress import UNDERSTANDING, Progress, silent
from cedrs.exchange.scope import Scope
from cedrs.exchange.table_reader import read_delivery, read_tables
from cedrs.exchange.unknown_names import understood

__all__ = ["ImportSummary", "import_files", "import_folder", "understand"]


def understand(files: Files, *, options: Options | None = None, user: Any = None) -> Understanding:
    """What the files are taken to mean. It writes and locks nothing.

    It raises ``InputError`` only if no sheet is a table at all.
    """
    return understood(read_tables(files, options or Options()), user)


def import_files(
    files: Files,
    *,
    options: Options | None = None,
    user: Any = None,
    dry_run: bool = False,
    progress: Progress = silent,
) -> ImportSummary:
    """Store the tables in one transaction, or raise ``InputError`` with every fault found.

    The role and district of ``user`` limit what may be written. ``progress`` is called inside the
    transaction, so others do not see what it writes to this database.
    """
    return _import(files, options or Options(), user, Scope(user), dry_run, progress)


def import_folder(
    folder: Path,
    *,
    user: Any = None,
    dry_run: bool = False,
    month_first: bool = False,
    move_trips: bool = False,
) -> ImportSummary:
    """As ``import_files``, for a path. Here ``user`` only signs the history."""
    options = Options(date_order="month" if month_first else None, move_trips=move_trips)
    return _import(read_delivery(folder), options, user, Scope(None), dry_run, silent)


def _import(
    files: Files, options: Options, user: Any, scope: Scope, dry_run: bool, progress: Progress
) -> ImportSummary:
    progress(0, UNDERSTANDING)
    reading = read_tables(files, options)
    return commit(reading, files.name, options, user, scope, dry_run=dry_run, progress=progress)
