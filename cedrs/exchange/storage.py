"""Store what was read, inside the import's transaction."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, fault_message
from cedrs.common.queries import among, chunked
from cedrs.exchange.batches import batches
from cedrs.exchange.keyed_tables import store_keyed, store_panel_fish
from cedrs.exchange.known_days import settle
from cedrs.exchange.options import Options
from cedrs.exchange.progress import CHECKING, STORING, Progress
from cedrs.exchange.registry_tables import NAMED, Registrar
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import TABLES
from cedrs.exchange.scope import Scope
from cedrs.exchange.table_models import REGISTRY, SURVEYS, batch_field
from cedrs.exchange.table_reader import Reading
from cedrs.experiments.models import Panel
from cedrs.registry.models import Reservoir
from cedrs.surveys.batch import Tally
from cedrs.surveys.intake import store_batches
from cedrs.surveys.models import Trip

_OWNERS: dict[str, tuple[str, Any, str]] = {
    "trip_id": ("trips", Trip, "landing_day__site__reservoir"),
    "panel_id": ("experimental_nets", Panel, "reservoir"),
}
_SHARE_OF_WRITING = 0.65


def reservoirs_touched(reading: Reading, scope: Scope) -> set[int]:
    """The stored reservoirs that the rows name, or whose trips and panels they name."""
    names = {
        name_key(name)
        for rows in reading.tables
        if "reservoir" in rows.columns
        for name in rows.columns["reservoir"].values
    }
    ids = {pk for pk, key in Reservoir.objects.values_list("pk", "name_key") if key in names}
    for column, (_, model, path) in _OWNERS.items():
        tables = [rows for rows in reading.tables if column in rows.columns]
        owners: dict[str, int] = {}
        for chunk in chunked({name for rows in tables for name in rows.columns[column].values}):
            named = model._default_manager.filter(among("reference", chunk))
            owners.update(named.values_list("reference", path))
        ids.update(owners.values())
        if foreign := {name for name, owner in owners.items() if not scope.sees(owner)}:
            cause = "This id is in use in another district."
            message = fault_message("id_in_other_district", cause, "Choose another.")
            for rows in tables:
                reading.problems += rows.problems(
                    column, rows.columns[column].where(foreign.__contains__), message
                )
            reading.faulty_ids[column] |= foreign
    return set(filter(scope.sees, ids))


def store(
    reading: Reading, registrar: Registrar, options: Options, progress: Progress
) -> tuple[dict[str, Tally], list[Notice]]:
    """Return a tally for each table and the warnings, or raise with every fault."""
    notices: list[Notice] = []
    surveys: list[Rows] = []
    panels: set[str] = set()
    for table in dict.fromkeys(rows.table for rows in reading.tables):
        parts = [rows for rows in reading.tables if rows.table == table]
        if table in NAMED:
            registrar.store_named(table, [draft for rows in parts for draft in rows.drafts()])
            continue
        parts = [_resolved(rows, reading, registrar) for rows in parts]
        if table in SURVEYS:
            surveys += parts
            registrar.problems += _not_allowed(parts, registrar.scope)
            continue
        drafts = [draft for rows in parts for draft in rows.drafts()]
        if table == "experimental_lengths":
            notices += store_panel_fish(registrar, drafts, panels)
        else:
            store_keyed(registrar, table, drafts, move=options.move_trips)
        if table == "experimental_nets":
            panels = {draft.values["panel_id"] for draft in drafts}

    problems = reading.problems + registrar.problems
    reservoirs = [reservoir.pk for reservoir in registrar.reservoirs.values()]
    settlement = settle([] if problems else surveys, reservoirs, options.known_days)
    outcome = store_batches(
        batches=batches(
            surveys,
            settlement.withdrawn,
            lambda done: progress(_SHARE_OF_WRITING * done, STORING),
        ),
        source=registrar.source,
        move_trips=options.move_trips,
        problems=problems + settlement.problems,
        on_checking=lambda done: progress(1 - (1 - _SHARE_OF_WRITING) * (1 - done), CHECKING),
    )
    read = {rows.table for rows in reading.tables}
    tallies = {
        table: tally
        for table in TABLES
        for tally in [
            registrar.tallies[table] if table in REGISTRY else outcome.tallies[batch_field(table)]
        ]
        if table in read or tally.changes
    }
    return tallies, notices + settlement.warnings + outcome.warnings


def _resolved(rows: Rows, reading: Reading, registrar: Registrar) -> Rows:
    """A faulty trip is reported once, and not again for each of its catches and fish."""
    for column, (owner, _, _) in _OWNERS.items():
        if column in rows.columns:
            if faulty := reading.faulty_ids[column]:
                rows = rows.take(~rows.columns[column].where(faulty.__contains__))
            resolved = registrar.resolved(rows)
            if rows.table == owner and len(resolved) < len(rows):
                faulty |= set(rows.columns[column].values) - set(resolved.columns[column].values)
            return resolved
    return registrar.resolved(rows)


def _not_allowed(parts: list[Rows], scope: Scope) -> Iterator[Problem]:
    for rows in filter(len, parts):
        try:
            scope.check_table(rows.table)
        except InputError as error:
            yield Problem(rows.place, None, str(error))
