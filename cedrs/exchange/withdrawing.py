"""List imports, and withdraw one as a batch."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any, TypedDict

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.messages import Message, MessageJson, phrase
from assessment.results import Notice
from cedrs.common.problems import InputError
from cedrs.common.queries import chunked
from cedrs.exchange.cell_values.words import first_of
from cedrs.exchange.models import Import
from cedrs.exchange.schema import TABLES
from cedrs.exchange.scope import Scope, is_unlimited
from cedrs.exchange.table_models import REGISTRY, SURVEYS, batch_field
from cedrs.exchange.tallies import count_changes
from cedrs.experiments.models import Panel, PanelFish
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.registry.models import Reservoir
from cedrs.surveys.intake import lock_reservoirs, withdraw_source

__all__ = ["Undone", "Withdrawal", "imports_of", "withdraw_import"]

# Withdrawn records still refer to these.
_STAYING = ("reservoirs", "sites", "species", "gears")
_MOST_ROWS_WITHOUT_A_JOB = 5000


class UndoneJson(TypedDict):
    withdrawn: int
    restored: int
    kept: int


class WithdrawalJson(TypedDict):
    tables: dict[str, UndoneJson]
    warnings: list[MessageJson]
    dry_run: bool


@dataclass(frozen=True)
class Undone:
    """Rows that were added, rows that are again as before, and rows that were changed later."""

    withdrawn: int = 0
    restored: int = 0
    kept: int = 0


@dataclass(frozen=True, kw_only=True)
class Withdrawal:
    tables: dict[str, Undone]
    warnings: list[Notice]
    dry_run: bool

    def to_json(self) -> WithdrawalJson:
        return {
            "tables": {
                table: {"withdrawn": one.withdrawn, "restored": one.restored, "kept": one.kept}
                for table, one in self.tables.items()
            },
            "warnings": [warning.to_json() for warning in self.warnings],
            "dry_run": self.dry_run,
        }


def imports_of(user: Any = None) -> QuerySet[Import]:
    """Newest first: all for an administrator or no user, and otherwise the user's own."""
    imports = Import.objects.select_related("source__user").order_by("-pk")
    if is_unlimited(user):
        return imports
    elsewhere = Reservoir.objects.exclude(pk__in=user.visible_reservoirs())
    return imports.filter(source__user=user).exclude(reservoirs__in=elsewhere)


def may_be_withdrawn(record: Import) -> bool:
    """An import can be withdrawn again for as long as rows stay that were changed after it."""
    done: WithdrawalJson | None = record.withdrawal
    return not done or any(undone["kept"] for undone in done["tables"].values())


def withdrawal_job_of(record: Import) -> Job | None:
    return Job.objects.filter(subject=_subject(record)).first()


def request_withdrawal(record: Import, reason: str, user: Any) -> None:
    """Withdraw a small import now, and leave a large one to a worker. Asking twice does it once."""
    job = withdrawal_job_of(record)
    if not may_be_withdrawn(record) or (job and job.active):
        return
    if count_changes(record.tables) > _MOST_ROWS_WITHOUT_A_JOB:
        arguments = {"import_id": record.pk, "reason": reason}
        submit_job(kind="withdrawal", arguments=arguments, subject=_subject(record), user=user)
    else:
        withdraw_import(import_id=record.pk, reason=reason, user=user)


def _subject(record: Import) -> str:
    return f"import:{record.pk}"


@transaction.atomic
def withdraw_import(
    *, import_id: int, reason: str, user: Any = None, dry_run: bool = False
) -> Withdrawal:
    """Withdraw what it added, and restore what it corrected or withdrew.

    What was changed later stays, and so does the whole of a trip with such a part. After the later
    import is withdrawn, withdrawing this one again takes those too. Nothing leaves the history.
    """
    Scope(user)  # It refuses a user who may not import.
    if not (record := imports_of(user).filter(pk=import_id).first()):
        raise InputError(
            Message("unknown_import", "There is no import %(number)s.", number=import_id),
            remedy=phrase("`cedrs imports` lists them."),
        )
    if not reason.strip():
        raise InputError(Message("no_reason", "Say why, for the history of the records."))
    lock_reservoirs(record.reservoirs.values_list("pk", flat=True))
    why = Message(
        "import_withdrawn",
        "Withdrawal of import %(number)s: %(reason)s",
        number=import_id,
        reason=reason,
    )
    by_kind = withdraw_source(source=record.source, user=user, reason=why)
    counts = {table: by_kind[batch_field(table)] for table in SURVEYS}
    staying = []
    for table in reversed(REGISTRY):
        counts[table] = Counter()
        model: Any = REGISTRY[table]
        for chunk in chunked(record.registry_changes.get(table, [])[::-1]):
            for change in model.history.filter(history_id__in=chunk).order_by("-history_id"):
                if table in _STAYING and change.history_type == "+":
                    staying.append(str(change.instance))
                elif outcome := _undo(model, change, user, why):
                    counts[table][outcome] += 1
    record.withdrawn_at, record.withdrawn_by, record.reason = timezone.now(), user, reason
    tables = {table: Undone(**counts[table]) for table in TABLES if counts[table].total()}
    done = Withdrawal(tables=tables, warnings=_warnings(tables, staying), dry_run=dry_run)
    record.withdrawal = done.to_json()
    record.save()
    transaction.set_rollback(dry_run)
    return done


def _undo(model: Any, change: Any, user: Any, why: str) -> str | None:
    """Name the field of ``Undone`` that counts the outcome, or none if it is undone already."""
    entry = model.objects.filter(pk=change.id).first()
    if change.history_type == "-":
        return _put_back(change, user, why) if entry is None else None
    if entry is None:
        return None
    earlier = model.history.filter(id=change.id, history_id__lt=change.history_id)
    before = earlier.order_by("history_id").last()
    if before and not entry.differs_from(_values(before)):
        return None
    if entry.differs_from(_values(change)):
        return "kept"
    if before is None:
        if isinstance(entry, Panel) and entry.fish.exists():
            return "kept"
        entry.delete_as(user, why)
        return "withdrawn"
    for field, value in _values(before).items():
        setattr(entry, field, value)
    entry.save_as(user, why)
    return "restored"


def _put_back(change: Any, user: Any, why: str) -> str:
    """Only a panel's fish are ever deleted by an import."""
    same = {name: getattr(change, name) for name in ("panel_id", "species_id", "length_cm")}
    if PanelFish.objects.filter(**same).exists() or not Panel.objects.filter(pk=change.panel_id):
        return "kept"
    PanelFish(**_values(change)).save_as(user, why)
    return "restored"


def _values(version: Any) -> dict[str, Any]:
    fields = version.instance_type._meta.concrete_fields
    return {field.attname: getattr(version, field.attname) for field in fields}


def _warnings(tables: dict[str, Undone], staying: list[str]) -> list[Notice]:
    warnings = []
    if kept := sum(undone.kept for undone in tables.values()):
        cause = phrase(
            "Rows that stay, since they or their trip were changed after the import: %(count)s.",
            count=f"{kept:,}",
        )
        remedy = phrase(
            "If a later import changed them, withdraw that and then this one again. Otherwise "
            "reject them in review."
        )
        warnings.append(Notice("changed_later", cause.with_remedy(remedy)))
    if staying:
        cause = phrase("The names that it created stay: %(names)s.", names=first_of(staying, 20))
        remedy = phrase("Close a site that was a slip.")
        warnings.append(Notice("names_stay", cause.with_remedy(remedy)))
    return warnings
