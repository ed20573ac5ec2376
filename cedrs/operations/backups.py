"""Write the whole database, as it was at one moment, to one file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone

from cedrs import __version__
from cedrs.common.placing import staged
from cedrs.common.problems import InputError
from cedrs.operations import backup_file, table_rows
from cedrs.operations.upgrades import applied_migrations, refuse_newer_database, schema_lock

# A session's key would let a reader of the file log in. The others are true only for minutes.
_WITHOUT_ROWS = ("django_session", "axes_", "operations_pulse")


def write_backup(path: Path, *, overwrite: bool = False) -> backup_file.Manifest:
    """The database is not upgraded first, so a new release can back up what an older one left."""

    def check(existing: Path) -> None:
        if not (overwrite and backup_file.is_backup(existing)):
            raise InputError(
                f"{existing} exists. Give another name, or use --overwrite on an earlier backup."
            )

    with staged(path, check) as new:
        with _snapshot(), backup_file.new_archive(new) as archive:
            made_at = timezone.localtime().isoformat(timespec="seconds")
            if not (migrations := applied_migrations()):
                raise InputError(
                    "This installation has never run, so there is nothing to back up. Check "
                    "CEDRS_DATA_DIR and DATABASE_URL."
                )
            refuse_newer_database(migrations)
            tables = [
                backup_file.write_table(
                    archive,
                    name,
                    table_rows.columns_of(model),
                    [] if name.startswith(_WITHOUT_ROWS) else table_rows.read_rows(model),
                    table_rows.last_id_of(model),
                )
                for name, model in sorted(table_rows.models_at(migrations).items())
            ]
            manifest = backup_file.Manifest(__version__, made_at, sorted(migrations), tables)
            backup_file.write_manifest(archive, manifest)
        with backup_file.checked_archive(new):
            return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    """Reads see one moment, and keep no writer waiting."""
    if connection.vendor == "postgresql":
        # A snapshot taken during a restore or an upgrade would see the rewritten tables as empty.
        with schema_lock(), transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # `atomic` would take SQLite's one write lock.
    connection.cursor().execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        connection.rollback()
