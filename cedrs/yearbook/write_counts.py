"""The cheap half of "have the records changed?": a count of writes, which can only rise.

A count, unlike a highest id or a time, also shows a transaction that began early and ended late.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import product, repeat

from django.db import transaction
from django.db.models import Sum

from assessment.catch import CONTEXT_MONTHS
from assessment.months import Period
from cedrs.common.queries import among
from cedrs.yearbook.models import Change
from cedrs.yearbook.triggers import install_triggers

_ALL = 0
_ROWS_FOLDED_AT_ONCE = 20_000
# An upgrade that was cut short may have left the triggers off.
_install_once = cache(install_triggers)


class Writes:
    """The counts at one moment. Take them before reading the records that they stand for."""

    def __init__(self, reservoir_ids: Iterable[int]) -> None:
        _install_once()
        rows = Change.objects.filter(among("reservoir_id", [_ALL, *reservoir_ids]))
        sums = rows.values_list("reservoir_id", "year").annotate(Sum("writes"))
        self._counts = {(reservoir, year): writes for reservoir, year, writes in sums}

    def bearing_on(self, reservoir_id: int, period: Period) -> int:
        places = product((_ALL, reservoir_id), _years_bearing_on(period))
        return sum(map(self._counts.get, places, repeat(0)))


@lru_cache
def _years_bearing_on(period: Period) -> tuple[int, ...]:
    # A report is also compared with the year before.
    first, last = period.first - max(CONTEXT_MONTHS, 12), period.last + CONTEXT_MONTHS
    return (_ALL, *range(first.year, last.year + 1))


def fold_writes() -> None:
    """Move appended rows into the running totals, so that the table stays small."""
    appended = Change.objects.filter(is_running_total=None)
    while appended.exists():
        with transaction.atomic():
            rows = list(appended.select_for_update().order_by("pk")[:_ROWS_FOLDED_AT_ONCE])
            sums: Counter[tuple[int, int]] = Counter()
            for row in rows:
                sums[row.reservoir_id, row.year] += row.writes
            for (reservoir_id, year), writes in sorted(sums.items()):
                total, _ = Change.objects.select_for_update().get_or_create(
                    reservoir_id=reservoir_id,
                    year=year,
                    is_running_total=True,
                    defaults={"writes": 0},
                )
                total.writes += writes
                total.save()
            Change.objects.filter(pk__in=[row.pk for row in rows]).delete()
