"""Rows out of and into SQLite or PostgreSQL, as values that JSON holds and that fit both."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import islice
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, BinaryField, JSONField, TextField
from django.db.models.functions import Cast

from cedrs.common.wording_field import WordingField
from cedrs.operations.backup_file import Rows
from cedrs.operations.upgrades import Migrations

_Convert = Callable[[Any], Any]
# By kind of field. Numbers, booleans and text stay as they are.
_TO_JSON: dict[str, _Convert] = {
    "BinaryField": lambda content: b64encode(content).decode(),
    "DateField": str,
    "DateTimeField": lambda time: time.astimezone(UTC).isoformat(),
    "DecimalField": str,
    "TimeField": str,
    "UUIDField": lambda key: key.hex,
}
_FROM_JSON: dict[str, _Convert] = {
    "BinaryField": b64decode,
    "DateTimeField": lambda text: connection.ops.adapt_datetimefield_value(
        datetime.fromisoformat(text)
    ),
}


def models_at(migrations: Migrations) -> dict[str, Any]:
    """By table, the models as they were when these migrations had run."""
    loader = MigrationLoader(None)
    state = loader.project_state(sorted(migrations & set(loader.graph.nodes)))
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def columns_of(model: Any) -> list[str]:
    return [field.column for field in model._meta.local_concrete_fields]


def read_rows(model: Any) -> Iterator[Rows]:
    fields = model._meta.local_concrete_fields
    # As text, JSON keeps its digits, and its null stays apart from the database's.
    values = [Cast(f.name, TextField()) if isinstance(f, JSONField) else f.attname for f in fields]
    size = min(map(_rows_at_once, fields))
    rows = model._base_manager.order_by(model._meta.pk.attname).values_list(*values).iterator(size)
    while batch := [list(row) for row in islice(rows, size)]:
        yield _converted(batch, fields, _TO_JSON)


def _rows_at_once(field: Any) -> int:
    """Few where one value may be large, as a PDF or a run's results are. A wording is short."""
    if isinstance(field, BinaryField):
        return 1
    return 20 if isinstance(field, JSONField) and not isinstance(field, WordingField) else 5000


def write_rows(model: Any, columns: list[str], batches: Iterable[list[list[Any]]]) -> None:
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in columns]
    quote = connection.ops.quote_name
    table = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        for batch in batches:
            rows = _converted(batch, fields, _FROM_JSON)
            if connection.vendor == "sqlite":
                places = ", ".join(["%s"] * len(columns))
                cursor.executemany(f"INSERT INTO {table} VALUES ({places})", rows)
            else:
                with cursor.copy(f"COPY {table} FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(row)


@contextmanager
def references_checked_afterwards(tables: list[str]) -> Iterator[None]:
    """PostgreSQL checks a reference row by row, unless it is added once the rows are there."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        references = cursor.execute(
            "SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid) "
            "FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY(%s::regclass[])",
            [tables],
        ).fetchall()
        for table, name, _ in references:
            cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
        yield
        for table, name, definition in references:
            cursor.execute(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}")


def last_id_of(model: Any) -> int | None:
    """The highest id that was ever given out."""
    if not isinstance(key := model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(
                "SELECT seq FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [model._meta.db_table, key.column])
        return (cursor.fetchone() or [None])[0]


def continue_ids(model: Any, last_id: int | None) -> None:
    """Never lower them: tablets may hold ids that were given out after the backup."""
    if not isinstance(key := model._meta.pk, AutoField):
        return
    table, quote = model._meta.db_table, connection.ops.quote_name
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT max({quote(str(key.column))}) FROM {quote(table)}")
        if not (last := max(cursor.fetchone()[0] or 0, last_id or 0, last_id_of(model) or 0)):
            return
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [table, key.column, last])


def _converted(rows: list[list[Any]], fields: list[Any], ways: dict[str, _Convert]) -> Rows:
    for at, field in enumerate(fields):
        while field.is_relation:
            field = field.target_field
        if convert := ways.get(field.get_internal_type()):
            for row in rows:
                if row[at] is not None:
                    row[at] = convert(row[at])
    return rows
