"""Database triggers that count every write to the records, and refuse any to a release.

Triggers see what signals and history do not: bulk inserts, ``update()`` and plain SQL. SQLite
cannot rebuild a table that a trigger names, so they are taken off while migrations run.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from cedrs.registry.models import Gear, Species
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.models import Change, Draft, Release
from cedrs.yearbook.watched_tables import LASTING, Watched, watched_tables

__all__ = ["install_triggers", "remove_triggers"]

_PREFIX = "yearbook_"
_ROWS = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}
_REFUSAL = "A released report cannot be altered. Release a newer one instead."
_COUNT = "INSERT INTO yearbook_change (writes, is_running_total, reservoir_id, year)"
# EXECUTE plans afresh, so that a plan made for empty tables does not slow a large import.
_POSTGRES_FUNCTIONS = (
    """CREATE OR REPLACE FUNCTION yearbook_count() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN EXECUTE TG_ARGV[0]; RETURN NULL; END $$""",
    f"""CREATE OR REPLACE FUNCTION yearbook_guard() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE released boolean;
    BEGIN
      EXECUTE TG_ARGV[0] INTO released USING OLD.id;
      IF released THEN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END IF;
      RETURN NEW;
    END $$""",
)


def install_triggers() -> None:
    """Put on any that are missing. Writes may have gone unseen, so all is then checked again."""
    wanted = {
        _PREFIX + hashlib.sha256(sql.encode()).hexdigest()[:16]: sql for sql in _definitions()
    }
    if set(_installed()) == set(wanted):
        return
    with transaction.atomic(), connection.cursor() as cursor:
        remove_triggers()
        if _is_postgres():
            for function in _POSTGRES_FUNCTIONS:
                cursor.execute(function)
        for name, sql in wanted.items():
            cursor.execute(f"CREATE TRIGGER {name} {sql}")
        Change.objects.create(reservoir_id=0, year=0, writes=1)


def remove_triggers() -> None:
    """For loading a whole database, which ``install_triggers`` must follow."""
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
    checks = ("checked_at_writes", "changed")
    frozen = ", ".join(f'"{f.column}"' for f in Draft._meta.fields if f.name not in checks)
    yield _guard(Release, "r.id")
    yield _guard(Report, "r.report_id")
    yield _guard(Run, "d.run_id")
    yield _guard(Draft, "d.id", f"OF {frozen}")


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


def _guard(model: Any, link: str, columns: str = "") -> str:
    head = f"BEFORE UPDATE {columns} ON {model._meta.db_table} FOR EACH ROW"
    releases = "SELECT 1 FROM yearbook_release r JOIN yearbook_draft d ON d.id = r.draft_id"
    if _is_postgres():
        released = f"SELECT EXISTS ({releases} WHERE {link} = $1)"
        return f"{head} EXECUTE FUNCTION yearbook_guard('{released}')"
    released = f"EXISTS ({releases} WHERE {link} = OLD.id)"
    return f"{head} WHEN {released} BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
