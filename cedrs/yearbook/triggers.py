"""Database triggers that count every write to the records, and refuse any to a release.

Triggers see what signals and history do not: bulk inserts, ``update()`` and plain SQL. SQLite
cannot rebuild a table that a trigger names, so they are taken off while migrations run. Those
that guard releases are defined in ``release_guards``.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from cedrs.registry.models import Gear, Species
from cedrs.yearbook.models import Change
from cedrs.yearbook.release_guards import POSTGRES_GUARD_FUNCTION, postgres_guards, sqlite_guards
from cedrs.yearbook.watched_tables import LASTING, Watched, watched_tables

__all__ = ["install_triggers", "remove_triggers"]

_PREFIX = "yearbook_"
_ROWS = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}
_COUNT = "INSERT INTO yearbook_change (writes, is_running_total, reservoir_id, year)"
# EXECUTE plans afresh, so that a plan made for empty tables does not slow a large import.
_POSTGRES_COUNT_FUNCTION = """
CREATE OR REPLACE FUNCTION yearbook_count() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN EXECUTE TG_ARGV[0]; RETURN NULL; END $$"""


def install_triggers() -> None:
    """Put this release's triggers on, unless they are all there.

    Writes may have gone uncounted meanwhile, so every report is then checked again.
    """
    wanted = {
        _PREFIX + hashlib.sha256(sql.encode()).hexdigest()[:16]: sql for sql in _definitions()
    }
    if set(_installed()) == set(wanted):
        return
    with transaction.atomic(), connection.cursor() as cursor:
        remove_triggers()
        if _is_postgres():
            for function in (_POSTGRES_COUNT_FUNCTION, POSTGRES_GUARD_FUNCTION):
                cursor.execute(function)
        for name, sql in wanted.items():
            cursor.execute(f"CREATE TRIGGER {name} {sql}")
        Change.objects.create(reservoir_id=0, year=0, writes=1)


def remove_triggers() -> None:
    """Take them off, so that a whole database can be loaded. Call ``install_triggers`` after."""
    with transaction.atomic(), connection.cursor() as cursor:
        if _is_postgres():
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext('cedrs.triggers'))")
        for name, table in _installed().items():
            cursor.execute(f"DROP TRIGGER {name}" + (f" ON {table}" if _is_postgres() else ""))


def before_migrating(plan: Any = None, **signal: Any) -> None:
    if plan:
        remove_triggers()


def after_migrating(plan: Any = None, **signal: Any) -> None:
    # `flush` sends this signal too, with no plan, and leaves the triggers on.
    if plan is not None:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            install_triggers()


def _is_postgres() -> bool:
    return connection.vendor == "postgresql"


def _installed() -> dict[str, str]:
    query = "SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'"
    if _is_postgres():
        query = """SELECT tgname, tgrelid::regclass::text FROM pg_trigger
            WHERE NOT tgisinternal AND pg_table_is_visible(tgrelid)"""
    with connection.cursor() as cursor:
        cursor.execute(query)
        return {name: table for name, table in cursor.fetchall() if name.startswith(_PREFIX)}


def _definitions() -> Iterator[str]:
    for table in watched_tables().values():
        for event in _ROWS:
            # Nothing can rest on a species or gear that is only now added.
            if event != "INSERT" or table.model not in (Species, Gear):
                yield _counter(table, event)
        if _is_postgres():
            # TRUNCATE names no rows, so it counts for every reservoir and year.
            count = f"yearbook_count('{_COUNT} VALUES (1, NULL, 0, 0)')"
            yield f"AFTER TRUNCATE ON {table.model._meta.db_table} EXECUTE FUNCTION {count}"
    yield from postgres_guards() if _is_postgres() else sqlite_guards()


def _counter(table: Watched, event: str) -> str:
    head = f"AFTER {event} ON {table.model._meta.db_table}"
    if not _is_postgres():
        steps = (
            f"{_COUNT} SELECT 1, TRUE, {_place(table, row, [])} ON CONFLICT "
            "(reservoir_id, year, is_running_total) DO UPDATE SET writes = writes + 1;"
            for row in _ROWS[event]
        )
        return f"{head} BEGIN {' '.join(steps)} END"
    starts = sorted({f'"{path[0].column}"' for path in (table.to_reservoir, table.to_date) if path})
    columns = ", ".join(starts) or "id"
    rows = " UNION ".join(f"SELECT DISTINCT {columns} FROM {row}_rows" for row in _ROWS[event])
    count = f"{_COUNT} SELECT DISTINCT 1, NULL::boolean, {_place(table, 'r', [f'({rows}) r'])}"
    names = " ".join(f"{row} TABLE AS {row}_rows" for row in _ROWS[event])
    return f"{head} REFERENCING {names} EXECUTE FUNCTION yearbook_count('{count}')"


def _place(table: Watched, row: str, sources: list[str]) -> str:
    """The end of a SELECT that gives the reservoir and the year of ``row``."""
    parents = [field.model._meta.db_table for field in table.to_reservoir[1:]]
    holders = [row, *parents]
    keys = [f'{holders[at]}."{field.column}"' for at, field in enumerate(table.to_reservoir)]
    year = "0"
    if table.to_date and table.model not in LASTING:
        day = f'{holders[len(table.to_date) - 1]}."{table.to_date[-1].column}"'
        year = f"EXTRACT(YEAR FROM {day})" if _is_postgres() else f"substr({day}, 1, 4)"
    tables = ", ".join([*sources, *parents])
    links = [f"{parent}.id = {key}" for parent, key in zip(parents, keys, strict=False)]
    return (
        f"{keys[-1] if keys else 0}, CAST({year} AS integer) {tables and f'FROM {tables}'} "
        f"WHERE {' AND '.join(links) or 'TRUE'}"
    )
