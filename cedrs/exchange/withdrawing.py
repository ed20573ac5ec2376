"""List imports, and withdraw one as a batch."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.results import Notice
from cedrs.common.problems import InputError
from cedrs.common.queries import chunked
from cedrs.exchange.cell_values.words import first_of
from cedrs.exchange.models import Import
from cedrs.exchange.schema import TABLES
from cedrs.exchange.scope import Scope, is_unlimited
from cedrs.exchange.table_models import REGISTRY, SURVEYS, batch_field
from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry.models import Reservoir
from cedrs.surveys.intake import lock_reservoirs, withdraw_source

__all__ = ["Undone", "Withdrawal", "imports_of", "withdraw_import"]

# Withdrawn records still refer to these.
_STAYING = ("reservoirs", "sites", "species", "gears")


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

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def imports_of(user: Any = None) -> QuerySet[Import]:
    """Newest first: all for an administrator or no user, and otherwise the user's own."""
    imports = Import.objects.select_related("source__user").order_by("-pk")
    if is_unlimited(user):
        return imports
    elsewhere = Reservoir.objects.exclude(pk__in=user.visible_reservoirs())
    return imports.filter(source__user=user).exclude(reservoirs__in=elsewhere)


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
        raise InputError(f"There is no import {import_id}. `cedrs imports` lists them.")
    if not reason.strip():
        raise InputError("Say why, for the history of the records.")
    lock_reservoirs(record.reservoirs.values_list("pk", flat=True))
    why = f"Withdrawal of import {import_id}: {reason}"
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
        message = (
            f"Rows that stay, since they or their trip were changed after the import: {kept:,}. "
            "If a later import changed them, withdraw that and then this one again. Otherwise "
            "reject them in review."
        )
        warnings.append(Notice("changed_later", message))
    if staying:
        names = first_of(staying, 20)
        message = f"The names that it created stay: {names}. Close a site that was a slip."
        warnings.append(Notice("names_stay", message))
    return warnings
