"""The stored figures of many reservoirs and years, read in a fixed number of small queries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from assessment.months import Month
from assessment.results import Quantity
from cedrs import __version__
from cedrs.common.queries import among
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.models import Draft, YearFigures
from cedrs.yearbook.releases import ReportState, report_state
from cedrs.yearbook.write_counts import Writes

_Json = dict[str, Any]
_DRAFT_COLUMNS = ("reservoir", "year", "totals", "checked_at_writes", "changed", "release")
_REPORT_COLUMNS = ("findings", "release__released_by", "release__released_at")


class Stored(NamedTuple):
    """One reservoir's year. ``unchecked`` means that records were written since it was made."""

    row: _Json
    unchecked: bool

    def quantity(self, name: str) -> Quantity:
        return Quantity(*self.row["totals"].get(name, ()))

    @property
    def outdated(self) -> bool:
        return bool(self.row.get("changed"))

    @property
    def state(self) -> ReportState:
        return report_state(is_released=self.row["release"] is not None, has_changed=self.outdated)


Shelf = dict[tuple[int, int], Stored]
"""By reservoir id and year. Only the last year's rows have more than their totals."""


def stamp_of(writes: Writes, reservoir_id: int, year: int) -> str:
    """All that an estimate depends on: the records, how far the year has run, and the software."""
    period = year_period(year)
    reached = min(Month.of(timezone.localdate()), period.last + 1)
    return f"{writes.bearing_on(reservoir_id, period)} {reached} {__version__}"


def newest_drafts(ids: Sequence[int], years: Sequence[int], *, released: bool) -> QuerySet[Draft]:
    drafts = Draft.objects.filter(among("reservoir", ids), year__in=years)
    drafts = drafts.filter(Q(release__isnull=False) if released else Q())
    newest = drafts.values("reservoir", "year").annotate(newest=Max("pk")).values("newest")
    return Draft.objects.filter(pk__in=newest)


def stored_reports(
    ids: Sequence[int], years: Sequence[int], writes: Writes, *, released: bool, parts: bool
) -> Shelf:
    rows = [
        *newest_drafts(ids, years[:-1], released=released).values(*_DRAFT_COLUMNS),
        *newest_drafts(ids, years[-1:], released=released).values(
            *_DRAFT_COLUMNS, *_REPORT_COLUMNS, *(["parts"] if parts else [])
        ),
    ]
    periods = {year: year_period(year) for year in years}
    return {
        (row["reservoir"], row["year"]): Stored(
            row,
            row["checked_at_writes"] != writes.bearing_on(row["reservoir"], periods[row["year"]]),
        )
        for row in rows
    }


def stored_estimates(ids: Sequence[int], years: Sequence[int], writes: Writes) -> Shelf:
    """A year that was never worked out has no figures, and is unchecked."""
    stored = YearFigures.objects.filter(among("reservoir", ids))
    columns = ("reservoir", "year", "totals", "stamp")
    rows: list[Any] = [
        *stored.filter(year__in=years[:-1]).values(*columns),
        *stored.filter(year=years[-1]).values(*columns, "parts", "sampling"),
    ]
    return {(pk, year): Stored({"totals": {}}, True) for pk in ids for year in years} | {
        (row["reservoir"], row["year"]): Stored(
            row, row["stamp"] != stamp_of(writes, row["reservoir"], row["year"])
        )
        for row in rows
    }
