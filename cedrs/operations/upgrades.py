"""Bring a database's tables to this release, wholly or not at all."""

from __future__ import annotations

import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from filelock import FileLock

from cedrs import __version__
from cedrs.common.placing import staged
from cedrs.common.problems import InputError

Migrations = set[tuple[str, str]]
_COPIES_KEPT = 3


def create_or_upgrade() -> None:
    """Apply the migrations that are due. Of processes that start together, only one does so."""
    try:
        if _is_behind():
            with schema_lock():
                if _is_behind():
                    if applied_migrations():
                        print(f"Upgrading the database to CEDRS {__version__}.", file=sys.stderr)
                        keep_copy("upgrade")
                    with all_or_nothing():
                        migrate_to_this_release()
    finally:
        connection.close()


def applied_migrations() -> Migrations:
    return set(MigrationRecorder(connection).applied_migrations())


def unknown_migrations(migrations: Iterable[tuple[str, str]]) -> list[str]:
    loader = MigrationLoader(None)
    squashed = {key for one in loader.replacements.values() for key in one.replaces}
    return sorted(map(".".join, set(migrations) - {*loader.graph.nodes, *squashed}))


def refuse_newer_database(applied: Migrations) -> None:
    if unknown := unknown_migrations(applied):
        raise InputError(
            f"A newer CEDRS than this one ({__version__}) has upgraded the database: it has "
            f"{unknown[0]}. Install that release again, or go back with `cedrs restore --replace` "
            "and a backup from before the upgrade."
        )


@contextmanager
def schema_lock() -> Iterator[None]:
    """Wait until no other process upgrades or restores the database, and keep them waiting."""
    if connection.vendor == "sqlite":
        with FileLock(f"{connection.settings_dict['NAME']}.lock"):
            yield
        return
    connection.cursor().execute("SELECT pg_advisory_lock(hashtext('cedrs.migrate'))")
    try:
        yield
    finally:
        # This releases the lock, also where the connection can no longer take a statement.
        connection.close()


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """One transaction, in which tables may change. References are checked at its end."""
    with ExitStack() as stack:
        # SQLite rebuilds tables only with its checks off, and ignores that switch once begun.
        stack.enter_context(connection.constraint_checks_disabled())
        stack.enter_context(transaction.atomic())
        yield
        connection.check_constraints()


def migrate_to_this_release() -> None:
    call_command(_Migrate(), interactive=False, verbosity=0, skip_checks=True)


def after_each_migration(action: str, *details: Any) -> None:
    """PostgreSQL alters no table for which an earlier migration's checks are still due."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def keep_copy(occasion: str) -> None:
    """Copy a laptop's database as it is, and delete the oldest copies of such occasions."""
    if connection.vendor != "sqlite":
        return
    folder: Path = settings.CEDRS_DATA_DIR / "copies"
    path = folder / f"before-{occasion}-{timezone.localtime():%Y-%m-%d-%H%M%S}.sqlite3"
    connection.ensure_connection()
    with staged(path, lambda existing: None) as new, closing(sqlite3.connect(new)) as copy:
        connection.connection.backup(copy)
    for old in sorted(folder.glob(f"before-{occasion}-*.sqlite3"))[:-_COPIES_KEPT]:
        old.unlink()
    print(f"The database as it was is kept in {path}.", file=sys.stderr)


def _is_behind() -> bool:
    refuse_newer_database(applied_migrations())
    loader = MigrationLoader(connection)
    return not set(loader.graph.nodes) <= set(loader.applied_migrations)


class _Migrate(migrate.Command):
    def migration_progress_callback(self, action: str, *details: Any, **more: Any) -> None:
        after_each_migration(action)
