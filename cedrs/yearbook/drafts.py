"""Note what a run rests on, and find out later whether that still stands."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from django.utils import timezone

from assessment.months import Period
from cedrs.estimates.details import reservoir_figures
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run
from cedrs.yearbook.condensed import FIGURES, findings_of, parts_of, totals_of, year_period
from cedrs.yearbook.digests import PRIOR_QUANTITIES, SURROUNDINGS, YEAR_BEFORE, digests_of
from cedrs.yearbook.models import Draft
from cedrs.yearbook.write_counts import Writes

_ROUNDING = 1e-9
# A report gives the change from the year before in whole percent.
_LEAST_TELLING_PERCENT = 0.5


def witness(reservoir: Reservoir, period: Period) -> Callable[[Run], None]:
    """Called before the run reads anything, so a write during the run counts as a later one."""
    writes = Writes([reservoir.pk]).bearing_on(reservoir.pk, period)
    today = timezone.localdate()
    digests = digests_of(reservoir.pk, period, today)

    def store(run: Run) -> None:
        Draft.objects.create(
            run=run,
            reservoir=reservoir,
            first_month=run.first_month,
            last_month=run.last_month,
            year=period.first.year if period == year_period(period.first.year) else None,
            totals=totals_of(run.estimate),
            parts=parts_of(run.estimate),
            findings=findings_of(run),
            read_on=today,
            digests=digests,
            checked_at_writes=writes,
        )

    return store


def look_again(draft: Draft) -> bool:
    """Bring ``draft.changed`` up to date, unsaved. Return whether there was anything to check."""
    writes = Writes([draft.reservoir_id]).bearing_on(draft.reservoir_id, draft.period)
    if writes == draft.checked_at_writes:
        return False
    then, now = draft.digests, digests_of(draft.reservoir_id, draft.period, draft.read_on)
    # Older drafts lack these two digests.
    noted = {*then, *now} - ({PRIOR_QUANTITIES, YEAR_BEFORE} - {*then})
    differing = {table for table in noted if then.get(table) != now.get(table)}
    changed = sorted(differing - {SURROUNDINGS, YEAR_BEFORE})
    if differing and not changed and not _figures_stand(draft):
        changed = [SURROUNDINGS]
    draft.checked_at_writes, draft.changed = writes, changed
    return True


def save_check(draft: Draft) -> None:
    draft.save(update_fields=["checked_at_writes", "changed"])


def check(draft: Draft) -> None:
    if look_again(draft):
        save_check(draft)


def _figures_stand(draft: Draft) -> bool:
    figures = reservoir_figures(Reservoir.objects.get(pk=draft.reservoir_id), draft.period)
    return _estimate_stands(draft, figures) and _comparison_stands(draft, figures["change"])


def _comparison_stands(draft: Draft, change: dict[str, Any]) -> bool:
    """It does unless a verdict or a percentage would read otherwise, or if the report has none."""
    runs = Run.objects.filter(pk=draft.run_id)
    then = runs.values_list("estimate__change__figures", flat=True).get() or {}
    now = change["figures"]
    return all(name in now and _reads_alike(then[name], now[name]) for name in then)


def _reads_alike(then: dict[str, Any], now: dict[str, Any]) -> bool:
    a, b = then["percent"]["value"], now["percent"]["value"]
    is_near = a == b if None in (a, b) else abs(a - b) < _LEAST_TELLING_PERCENT
    return is_near and then["verdict"] == now["verdict"]


def _estimate_stands(draft: Draft, estimate: dict[str, Any]) -> bool:
    then = _numbers(draft.totals, draft.parts)
    now = _numbers(totals_of(estimate), parts_of(estimate))
    return len(then) == len(now) and all(
        a == b if None in (a, b) else math.isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
        for a, b in zip(then, now, strict=True)
    )


def _numbers(totals: dict[str, Any], parts: dict[str, Any]) -> list[Any]:
    species = [packed for _, _, packed in sorted(parts["species"], key=lambda row: row[1])]
    quantities = [*(totals[name] for name in FIGURES), *parts["months"], *species]
    return [number for *shown, _df in quantities for number in shown]
