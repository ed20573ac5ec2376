"""The one door through which survey records are stored."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from django.db import transaction

from cedrs.common.problems import Problem, ProblemsError
from cedrs.registry.models import Reservoir
from cedrs.surveys.batch import Batch, Outcome
from cedrs.surveys.delivery import Delivery
from cedrs.surveys.groups import parts_of
from cedrs.surveys.merges import withdraw
from cedrs.surveys.models import CURRENT, FrameSurvey, Source, Trip
from cedrs.surveys.refusals import problems_of, stored_trips
from cedrs.surveys.screening import Screening, screen_landing_days, screen_repeats
from cedrs.surveys.undo import undo_source

__all__ = [
    "Screening",
    "lock_reservoirs",
    "store_batch",
    "store_batches",
    "withdraw_record",
    "withdraw_source",
]

_MOST_PROBLEMS = 10_000


def store_batch(
    *, batch: Batch, source: Source, move_trips: bool = False, screening: Screening | None = None
) -> Outcome:
    """Store all of a batch or, raising ``ProblemsError``, none of it.

    Implausible records are stored and flagged. Storing a batch again changes nothing. A known trip
    at another site or date is most often a reused id, so it is refused without ``move_trips``.
    Many small batches in a row can share a ``screening``, which the caller then finishes.
    """
    return store_batches(batches=[batch], source=source, move_trips=move_trips, screening=screening)


@transaction.atomic
def store_batches(
    *,
    batches: Iterable[Batch],
    source: Source,
    move_trips: bool = False,
    screening: Screening | None = None,
    problems: Iterable[Problem] = (),
    on_checking: Callable[[float], None] = lambda share: None,
) -> Outcome:
    """As ``store_batch``, for more records than memory should hold at once.

    A trip's parts, and rows that could repeat each other, must share a batch. Given ``problems``
    that the caller has found, it stores nothing and only adds its own to them.
    """
    found = list(problems)
    delivery = Delivery(source)
    for batch in batches:
        trips = stored_trips(batch)
        found += problems_of(batch, trips, move_trips=move_trips)
        if len(found) > _MOST_PROBLEMS:
            break
        if not found:
            delivery.store(batch, trips)
    if found:
        raise ProblemsError(found)
    return delivery.finish(screening, on_checking)


@transaction.atomic
def withdraw_record(*, record: Trip | FrameSurvey, source: Source) -> None:
    """Take back a trip or a frame survey with its parts. Storing it again restores it."""
    for parts in parts_of(record):
        for part in parts.filter(CURRENT):
            withdraw(part, source)
    withdraw(record, source)
    if isinstance(record, Trip):
        screen_repeats([record.landing_day_id])
        screen_landing_days([record.landing_day_id])


@transaction.atomic
def withdraw_source(*, source: Source, user: Any, reason: str) -> dict[str, Counter[str]]:
    """Take back a file's records, and count those withdrawn, restored and kept by kind.

    What it corrected or withdrew is as it was before. What a later source changed is kept.
    """
    return undo_source(source, user, reason)


def lock_reservoirs(ids: Iterable[int]) -> None:
    """Until the transaction ends, make others who call this for the same reservoirs wait.

    Call it before reading records in order to change them.
    """
    list(Reservoir.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True))
