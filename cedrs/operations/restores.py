"""Make the database what a backup holds, wholly or not at all."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from zipfile import ZipFile

from django.contrib.contenttypes.models import ContentType
from django.db import DataError, IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor

from cedrs import __version__
from cedrs.common.problems import InputError
from cedrs.operations import table_rows, upgrades
from cedrs.operations.backup_file import Manifest, checked_archive, read_table
from cedrs.yearbook.triggers import install_triggers, remove_triggers

# Whatever people put into an installation begins in one of these.
_SIGNS_OF_USE = ("accounts_user", "registry_district", "registry_reservoir", "surveys_source")


def check_backup(path: Path) -> Manifest:
    """Read all of it, and raise ``InputError`` unless this release can restore it."""
    with checked_archive(path) as (_, manifest):
        _refuse_newer(path, manifest)
        return manifest


def restore_backup(
    path: Path, *, replace: bool = False, note: Callable[[str], None] = lambda step: None
) -> Manifest:
    """Rows go into tables as the backup's release had them, and are then upgraded as any are."""
    with checked_archive(path) as (archive, manifest), upgrades.schema_lock():
        _refuse_newer(path, manifest)
        if _is_in_use():
            if not replace:
                raise InputError(
                    "This installation already has users or records. Back it up, and add "
                    "--replace to put the backup in its place. Nothing was changed."
                )
            upgrades.keep_copy("restore")
        note(f"Restoring {manifest.rows:,} rows")
        try:
            with upgrades.all_or_nothing():
                remove_triggers()
                _make_empty_tables(set(manifest.migrations))
                _load(path, archive, manifest)
                ContentType.objects.clear_cache()
                upgrades.migrate_to_this_release()
                install_triggers()
        except (DataError, IntegrityError) as error:
            raise InputError(
                f"The database refuses a row of {path}: {error}\nCorrect it where the backup was "
                "made, and make another. Nothing was changed."
            ) from error
        # Until it has counted the new rows, PostgreSQL plans for empty tables.
        is_sqlite = connection.vendor == "sqlite"
        connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)" if is_sqlite else "ANALYZE")
    return manifest


def _refuse_newer(path: Path, manifest: Manifest) -> None:
    unknown = upgrades.unknown_migrations(manifest.migrations)
    if unknown or _numbers(manifest.release) > _numbers(__version__):
        raise InputError(
            f"{path} is from a newer CEDRS ({', '.join([manifest.release, *unknown[:1]])}) than "
            f"this one ({__version__}). Upgrade this installation first. Nothing was changed."
        )


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]


def _is_in_use() -> bool:
    tables = set(_SIGNS_OF_USE) & set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        return any(cursor.execute(f"SELECT 1 FROM {name} LIMIT 1").fetchone() for name in tables)


def _make_empty_tables(migrations: upgrades.Migrations) -> None:
    if upgrades.applied_migrations() != migrations:
        cascade = " CASCADE" if connection.vendor == "postgresql" else ""
        for table in _own_tables():
            connection.cursor().execute(f"DROP TABLE {table}{cascade}")
        executor = MigrationExecutor(connection, upgrades.after_each_migration)
        everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
        plan = [step for step in everything if (step[0].app_label, step[0].name) in migrations]
        executor.migrate(None, plan)
    # Migrations add rows of their own, which the backup holds as its users left them.
    tables = [table for table in _own_tables() if table != '"django_migrations"']
    if connection.vendor == "postgresql":
        connection.cursor().execute(f"TRUNCATE {', '.join(tables)}")
    else:
        for table in tables:
            connection.cursor().execute(f"DELETE FROM {table}")


def _own_tables() -> list[str]:
    """The quoted names of CEDRS's tables, including any that a newer release has made."""
    prefixes = ("django_", *(f"{app}_" for app, _ in upgrades.applied_migrations()))
    names = connection.introspection.table_names()
    return [connection.ops.quote_name(name) for name in names if name.startswith(prefixes)]


def _load(path: Path, archive: ZipFile, manifest: Manifest) -> None:
    models = table_rows.models_at(set(manifest.migrations))
    expected = {name: set(table_rows.columns_of(model)) for name, model in models.items()}
    if {table.name: set(table.columns) for table in manifest.tables} != expected:
        raise InputError(
            f"{path} does not have the tables of its release, so it was edited. Take another "
            "backup. Nothing was changed."
        )
    with table_rows.references_checked_afterwards(_own_tables()):
        for table in manifest.tables:
            table_rows.write_rows(models[table.name], table.columns, read_table(archive, table))
            table_rows.continue_ids(models[table.name], table.last_id)
