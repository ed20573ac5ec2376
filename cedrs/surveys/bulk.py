"""Write many records at the database's own speed. The ORM costs ten times as much a row."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from django.db import connection
from django.utils import timezone

from cedrs.common.models import with_wording, wording_fields
from cedrs.common.queries import MOST_PARAMETERS, chunked
from cedrs.common.wording_field import WordingField, wording_of
from cedrs.surveys.models import Record, Source, State


@cache
def defaults_of(model: type[Record]) -> dict[str, Any]:
    """By column, less the id and the wordings, which follow from their texts."""
    defaults = {
        field.attname: field.get_default()
        for field in model._meta.concrete_fields
        if not field.primary_key and not isinstance(field, WordingField)
    }
    return defaults | {"state": State.ACCEPTED.value}


def insert(model: type[Record], rows: Sequence[dict[str, Any]], source: Source) -> None:
    if not rows:
        return
    defaults: dict[str, Any] = defaults_of(model) | {"source_id": source.pk}
    keys = set().union(*rows)
    given = sorted(keys & defaults.keys())
    same = {name: value for name, value in defaults.items() if name not in given}
    if min(map(len, rows)) < len(keys):
        rows = [defaults | row for row in rows]
    for field in wording_fields(model):
        if field.of in given:
            given.append(field.attname)
            rows = [row | {field.attname: _wording_parameter(row[field.of])} for row in rows]
    values = map(itemgetter(*given), rows)
    target = f"{_table(model)} ({', '.join(map(connection.ops.quote_name, [*same, *given]))})"
    fixed = tuple(same.values())
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # In binary, neither end spends its time on the digits of numbers.
            statement = f"COPY {target} FROM STDIN (FORMAT BINARY)"
            with connection.wrap_database_errors, cursor.copy(statement) as copy:
                copy.set_types([_type_of(model, name) for name in (*same, *given)])
                for row in values:
                    copy.write_row(fixed + row)
            return
        # Inside a savepoint SQLite journals each statement, so each takes many rows.
        start = f"INSERT INTO {target} SELECT {'%s, ' * len(fixed)}* FROM"
        marks = f"({', '.join(['%s'] * len(given))})"
        while some := list(islice(values, MOST_PARAMETERS // len(given))):
            statement = f"{start} (VALUES {', '.join([marks] * len(some))})"
            cursor.execute(statement, [*fixed, *chain.from_iterable(some)])


def revise(
    model: type[Record], ids: Iterable[int], values: Mapping[str, Any], user: Any, reason: str
) -> None:
    """Give records the same new values, and leave the history that ``save_as`` would."""
    table, history = _table(model), _table(model.history.model)
    names = [connection.ops.quote_name(field.attname) for field in model._meta.concrete_fields]
    values, why = with_wording(model, values), [reason, _wording_parameter(reason)]
    copy = (
        f"INSERT INTO {history} ({', '.join(names)}, history_type, history_date, "
        "history_user_id, history_change_reason, history_change_reason_wording) "
        f"SELECT {', '.join(f'record.{name}' for name in names)}"
    )
    for chunk in chunked(ids):
        chosen = f"record.id IN ({', '.join(['%s'] * len(chunk))})"
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        with connection.cursor() as cursor:
            cursor.execute(
                f"{copy}, '+', origin.created_at, origin.user_id, "
                "origin.description, origin.description_wording "
                f"FROM {table} record JOIN {_table(Source)} origin ON origin.id = record.source_id "
                f"WHERE {chosen} "
                f"AND NOT EXISTS (SELECT 1 FROM {history} filed WHERE filed.id = record.id)",
                chunk,
            )
            model._default_manager.filter(pk__in=chunk).update(**values)
            cursor.execute(
                f"{copy}, '~', %s, %s, %s, %s FROM {table} record WHERE {chosen}",
                [now, user and user.pk, *why, *chunk],
            )


def refresh_statistics(models: Iterable[type[Record]]) -> None:
    """PostgreSQL would plan the next queries for the tables as they were before a large load."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(map(_table, models))}")


def _wording_parameter(text: str) -> Any:
    wording = wording_of(text)
    return wording and connection.ops.adapt_json_value(wording, None)


def _type_of(model: Any, attname: str) -> str:
    """Without a length, as in ``varchar``."""
    return str(model._meta.get_field(attname).db_type(connection)).partition("(")[0]


def _table(model: Any) -> str:
    return connection.ops.quote_name(model._meta.db_table)
