"""The transaction of an import: its locks, its record and its summary."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from django.db import IntegrityError, transaction

from assessment.results import Notice
from cedrs.common.problems import InputError, ProblemsError
from cedrs.exchange.findings import SheetReading
from cedrs.exchange.models import Import
from cedrs.exchange.new_names import about_similar_names, new_names
from cedrs.exchange.options import Options
from cedrs.exchange.progress import Progress
from cedrs.exchange.registry_tables import Registrar
from cedrs.exchange.scope import Scope
from cedrs.exchange.storage import reservoirs_touched, store
from cedrs.exchange.table_reader import Reading
from cedrs.surveys.batch import Tally
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import Source
from cedrs.surveys.review import flagged_records

# Scripts know these two warnings by the one code that they had first.
_READING = {"columns_not_read", "date_order_assumed"}


@dataclass(frozen=True, kw_only=True)
class ImportSummary:
    """``flagged`` counts all records that await review, from this import or an earlier one.

    For a user with a district it counts only this import's. ``import_id`` is what withdrawing
    takes, and ``None`` if nothing was stored.
    """

    tables: dict[str, Tally]
    created: dict[str, list[str]]
    flagged: int
    warnings: list[Notice]
    dry_run: bool
    import_id: int | None = None
    sheets: list[SheetReading] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def count_changes(tables: Mapping[str, Any]) -> int:
    """The rows added, corrected and withdrawn, from tallies as JSON."""
    return sum(Tally(**tally).changes for tally in tables.values())


def commit(
    reading: Reading,
    name: str,
    options: Options,
    user: Any,
    scope: Scope,
    *,
    dry_run: bool,
    progress: Progress,
    own_flags: bool = False,
) -> ImportSummary:
    """With ``own_flags``, only the flagged records of this import are counted."""
    if reading.unreadable:
        raise ProblemsError(reading.problems)
    warnings = [Notice("reading", w.message) if w.code in _READING else w for w in reading.warnings]
    names = new_names(reading.tables, None if scope.is_unlimited else user)
    warnings += about_similar_names(names, reading.tables)
    try:
        with transaction.atomic():
            lock_reservoirs(locked := reservoirs_touched(reading, scope))
            source = Source.objects.create(description=f"Import of {name}", user=user)
            registrar = Registrar(source, scope)
            tallies, notices = store(reading, registrar, options, progress)
            own = {} if scope.is_unlimited and not own_flags else {"source": source}
            flagged = sum(records.filter(**own).count() for records in flagged_records())
            keeps = not dry_run and any(tally.changes for tally in tallies.values())
            if keeps:
                _record(registrar, tallies, locked)
            transaction.set_rollback(not keeps)
    except IntegrityError as error:
        raise InputError(
            "Someone else stored some of these records at the same time. Import again."
        ) from error
    progress(1, "Done")
    return ImportSummary(
        tables=tallies,
        created=dict(registrar.created),
        flagged=flagged,
        warnings=[*warnings, *notices, *_after_storing(tallies, flagged)],
        dry_run=dry_run,
        import_id=source.pk if keeps else None,
        sheets=reading.sheets,
    )


def _record(registrar: Registrar, tallies: dict[str, Tally], locked: set[int]) -> None:
    record = Import.objects.create(
        source=registrar.source,
        tables={table: asdict(tally) for table, tally in tallies.items()},
        registry_changes=registrar.changes,
    )
    record.reservoirs.set(locked | {reservoir.pk for reservoir in registrar.reservoirs.values()})


def _after_storing(tallies: dict[str, Tally], flagged: int) -> Iterator[Notice]:
    if tallies.get("trips", Tally()).added and tallies.get("catches", Tally()) == Tally():
        message = "There are trips but no catches, so each new trip counts as a catch of nothing."
        yield Notice("no_catches", message)
    if withdrawn := {table: tally.withdrawn for table, tally in tallies.items() if tally.withdrawn}:
        counts = ", ".join(f"{count:,} in {table}" for table, count in withdrawn.items())
        message = (
            f"Stored rows that the files no longer hold for their trips or days: {counts}. "
            "They are withdrawn, and kept in the history."
        )
        yield Notice("withdrawn", message)
    if flagged:
        message = (
            f"Implausible records, stored but left out of the figures: {flagged:,}. "
            "`cedrs review` lists them."
        )
        yield Notice("flagged", message)
