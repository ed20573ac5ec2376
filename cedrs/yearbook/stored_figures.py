"""The stored figures of many reservoirs and years, read in a fixed number of small queries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from assessment.months import Month
from assessment.results import Quantity
from cedrs import __version__
from cedrs.common.queries import among
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.models import Draft, YearFigures
from cedrs.yearbook.releases import report_state
from cedrs.yearbook.shapes import FindingsJson, MonthSamplingJson, PartsJson, ReportJson, TotalsJson
from cedrs.yearbook.write_counts import Writes

_DRAFT_COLUMNS = ("reservoir", "year", "totals", "checked_at_writes", "changed", "release")
_REPORT_COLUMNS = ("findings", "release__released_by", "release__released_at")


class Stored(NamedTuple):
    """One reservoir's year, from a draft or from the year's figures. What it lacks is ``None``.

    It is ``unchecked`` if records were written since it was last compared with them, and
    ``outdated`` if that comparison found a change.
    """

    unchecked: bool
    outdated: bool = False
    totals: TotalsJson | None = None
    parts: PartsJson | None = None
    sampling: list[MonthSamplingJson] | None = None
    findings: FindingsJson | None = None
    report: ReportJson | None = None

    def quantity(self, name: Literal["catch_kg", "trips", "yield_kg_per_ha"]) -> Quantity:
        return Quantity(*self.totals[name]) if self.totals else Quantity()


StoredYears = dict[tuple[int, int], Stored]
"""By reservoir id and year. Of the years before the last, only the totals are read."""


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
) -> StoredYears:
    rows = [
        *newest_drafts(ids, years[:-1], released=released).values(*_DRAFT_COLUMNS),
        *newest_drafts(ids, years[-1:], released=released).values(
            *_DRAFT_COLUMNS, *_REPORT_COLUMNS, *(["parts"] if parts else [])
        ),
    ]
    periods = {year: year_period(year) for year in years}
    return {
        (row["reservoir"], row["year"]): _from_draft(
            row, writes.bearing_on(row["reservoir"], periods[row["year"]])
        )
        for row in rows
    }


def _from_draft(row: Mapping[str, Any], writes: int) -> Stored:
    unchecked, outdated = row["checked_at_writes"] != writes, bool(row["changed"])
    findings: FindingsJson | None = row.get("findings")
    report: ReportJson | None = None
    if findings:
        state = report_state(is_released=row["release"] is not None, has_changed=outdated)
        released_at = row["release__released_at"]
        report = {
            "job": findings["job"],
            "state": state.value,
            "checking": unchecked,
            "released_by": row["release__released_by"],
            "released_at": released_at and released_at.isoformat(),
        }
    return Stored(
        unchecked, outdated, row["totals"], row.get("parts"), findings=findings, report=report
    )


def stored_estimates(ids: Sequence[int], years: Sequence[int], writes: Writes) -> StoredYears:
    """A year that was never worked out has no figures, and is unchecked."""
    stored = YearFigures.objects.filter(among("reservoir", ids))
    columns = ("reservoir", "year", "totals", "stamp")
    rows: list[Any] = [
        *stored.filter(year__in=years[:-1]).values(*columns),
        *stored.filter(year=years[-1]).values(*columns, "parts", "sampling"),
    ]
    return {(pk, year): Stored(unchecked=True) for pk in ids for year in years} | {
        (row["reservoir"], row["year"]): Stored(
            unchecked=row["stamp"] != stamp_of(writes, row["reservoir"], row["year"]),
            totals=row["totals"] or None,
            parts=row.get("parts") or None,
            sampling=row.get("sampling"),
        )
        for row in rows
    }
