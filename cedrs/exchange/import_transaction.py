"""The transaction of an import: its locks, its record and its summary."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypedDict

from django.db import IntegrityError, transaction

from assessment.messages import Message, MessageJson, joined, phrase
from assessment.results import Notice
from cedrs.common.problems import InputError, ProblemsError, fault_message
from cedrs.exchange.findings import SheetReading, SheetReadingJson
from cedrs.exchange.models import Import
from cedrs.exchange.new_names import about_similar_names, new_names
from cedrs.exchange.options import Options
from cedrs.exchange.progress import DONE, Progress
from cedrs.exchange.registry_tables import Registrar
from cedrs.exchange.scope import Scope
from cedrs.exchange.storage import reservoirs_touched, store
from cedrs.exchange.table_reader import Reading
from cedrs.exchange.tallies import TallyJson, tallies_json
from cedrs.surveys.batch import Tally
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import Source
from cedrs.surveys.review import flagged_records

# Scripts know these two warnings by the one code that they had first.
_READING = {"columns_not_read", "date_order_assumed"}


class ImportSummaryJson(TypedDict):
    tables: dict[str, TallyJson]
    created: dict[str, list[str]]
    flagged: int
    warnings: list[MessageJson]
    dry_run: bool
    import_id: int | None
    sheets: list[SheetReadingJson]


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

    def to_json(self) -> ImportSummaryJson:
        return {
            "tables": tallies_json(self.tables),
            "created": {table: list(names) for table, names in self.created.items()},
            "flagged": self.flagged,
            "warnings": [warning.to_json() for warning in self.warnings],
            "dry_run": self.dry_run,
            "import_id": self.import_id,
            "sheets": [sheet.to_json() for sheet in self.sheets],
        }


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
            description = Message("import", "Import of %(name)s", name=name)
            source = Source.objects.create(description=description, user=user)
            registrar = Registrar(source, scope)
            tallies, notices = store(reading, registrar, options, progress)
            own = {} if scope.is_unlimited and not own_flags else {"source": source}
            flagged = sum(records.filter(**own).count() for records in flagged_records())
            keeps = not dry_run and any(tally.changes for tally in tallies.values())
            if keeps:
                _record(registrar, tallies, locked)
            transaction.set_rollback(not keeps)
    except IntegrityError as error:
        cause = "Someone else stored some of these records at the same time."
        raise InputError(fault_message("simultaneous_import", cause, "Import again.")) from error
    progress(1, DONE)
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
        tables=tallies_json(tallies),
        registry_changes=registrar.changes,
    )
    record.reservoirs.set(locked | {reservoir.pk for reservoir in registrar.reservoirs.values()})


def _after_storing(tallies: dict[str, Tally], flagged: int) -> Iterator[Notice]:
    if tallies.get("trips", Tally()).added and tallies.get("catches", Tally()) == Tally():
        message = phrase(
            "There are trips but no catches, so each new trip counts as a catch of nothing."
        )
        yield Notice("no_catches", message)
    if withdrawn := {table: tally.withdrawn for table, tally in tallies.items() if tally.withdrawn}:
        counts = (
            phrase("%(count)s in %(table)s", count=f"{count:,}", table=table)
            for table, count in withdrawn.items()
        )
        message = phrase(
            "Stored rows that the files no longer hold for their trips or days: %(counts)s. "
            "They are withdrawn, and kept in the history.",
            counts=joined(counts, ", "),
        )
        yield Notice("withdrawn", message)
    if flagged:
        message = phrase(
            "Implausible records, stored but left out of the figures: %(count)s.",
            count=f"{flagged:,}",
        ).with_remedy(phrase("`cedrs review` lists them."))
        yield Notice("flagged", message)
