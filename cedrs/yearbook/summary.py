"""A year's figures for a district or the nation: the JSON that pages, files and PDFs lay out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from django.conf import settings
from django.db import models
from django.db.models import Max, Min
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from assessment.results import Quantity
from cedrs.common.names import name_key
from cedrs.registry.models import District, Reservoir
from cedrs.surveys.models import LandingDay
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook import attention, totals
from cedrs.yearbook.caveats import caveats
from cedrs.yearbook.models import Draft
from cedrs.yearbook.shapes import (
    DistrictTotalJson,
    RankedReservoirJson,
    ReservoirYearJson,
    YearSummaryJson,
)
from cedrs.yearbook.stored_figures import Stored, StoredYears, stored_estimates, stored_reports
from cedrs.yearbook.write_counts import Writes

__all__ = ["Figures", "year_summary"]

_TREND_YEARS = 5
_NOTHING = Stored(unchecked=False)


class Figures(models.TextChoices):
    """Each reservoir's newest release, its newest report of any kind, or its records."""

    RELEASED = "released", _("Released figures")
    DRAFTS = "drafts", _("Drafts included")
    RECORDS = "records", _("From the records")


def year_summary(
    year: int, *, district: District | None = None, figures: str = Figures.RELEASED
) -> YearSummaryJson:
    """Of the nation, unless a district is given. docs/district-and-ministry.md lists the keys.

    Only stored figures are read. If ``updating`` is true, records have been written since they
    were stored, and ``cedrs.yearbook.refreshing`` brings them up to date.
    """
    scope = Reservoir.objects.filter(district=district) if district else Reservoir.objects.all()
    reservoirs = list(scope.select_related("district"))
    ids = [reservoir.pk for reservoir in reservoirs]
    years = _years(ids, year, figures)
    by_year, reports, releases = _read(ids, years, figures)

    simulated = {
        pk for (pk, _year), one in by_year.items() if one.totals and one.totals["simulated"]
    }
    simulated |= {one.pk for one in reservoirs if one.simulated or settings.CEDRS_DEMO}
    real = [reservoir for reservoir in reservoirs if reservoir.pk not in simulated]
    counted = real or reservoirs
    unchecked = {
        pk
        for part in (by_year, reports, releases)
        for (pk, _year), s in part.items()
        if s.unchecked
    }
    stored = {pk: by_year.get((pk, year), _NOTHING) for pk in ids}
    catches = {
        then: {pk: by_year.get((pk, then), _NOTHING).quantity("catch_kg") for pk in ids}
        for then in years
    }
    covered = [
        parts
        for one in counted
        if catches[year][one.pk].value is not None and (parts := stored[one.pk].parts)
    ]

    def entry(reservoir: Reservoir) -> ReservoirYearJson:
        pk = reservoir.pk
        reported = reports.get((pk, year), _NOTHING)
        findings = reported.findings
        return {
            "id": pk,
            "name": reservoir.name,
            "district": reservoir.district.name if reservoir.district else None,
            "area_ha": reservoir.area_ha,
            "simulated": pk in simulated,
            "left_out": pk in simulated and bool(real),
            "updating": pk in unchecked,
            "outdated": stored[pk].outdated
            or (figures == Figures.RECORDS and stored[pk].unchecked),
            "catch_kg": catches[year][pk].to_json(),
            "trips": stored[pk].quantity("trips").to_json(),
            "yield_kg_per_ha": stored[pk].quantity("yield_kg_per_ha").to_json(),
            "change": totals.change_json(catches.get(year - 1, {}), {pk: catches[year][pk]}),
            "report": reported.report,
            "release": releases.get((pk, year), _NOTHING).report,
            "advice": findings["advice"] if findings else None,
            "stocks": findings["stocks"] if findings else [],
            "sampling": stored[pk].sampling,
        }

    entries = [entry(reservoir) for reservoir in reservoirs]
    summary: YearSummaryJson = {
        "year": year,
        "first_year": years[0],
        "figures": str(figures),
        "district": {"id": district.pk, "name": district.name} if district else None,
        "simulated": bool(simulated) and not real,
        "updating": bool(unchecked),
        "total": totals.total_json(counted, catches[year], stored),
        "districts": _districts_json(counted, catches[year], stored),
        "months": totals.months_json(year, covered),
        "species": totals.species_json(covered),
        "trend": totals.trend_json(counted, catches),
        "attention_rule": attention.RULE.english,
        "attention_rule_wording": attention.RULE.to_json(),
        "reservoirs": attention.ranked(entries, released_only=figures == Figures.RELEASED),
        "warnings": [],
    }
    overtaken_earlier = [
        f"{reservoir.name} ({then})"
        for reservoir in counted
        for then in years[:-1]
        if by_year.get((reservoir.pk, then), _NOTHING).outdated
    ]
    summary["warnings"] = caveats(summary, overtaken_earlier)
    return summary


def latest_year(district: District | None, figures: str) -> int:
    """The last year with reports of this kind, or else with records."""
    today = timezone.localdate()
    drafts, days = Draft.objects.filter(year__lte=today.year), sampled_days()
    if district:
        drafts = drafts.filter(reservoir__district=district)
        days = days.filter(site__reservoir__district=district)
    if figures == Figures.RELEASED:
        drafts = drafts.filter(release__isnull=False)
    if figures != Figures.RECORDS and (year := drafts.aggregate(last=Max("year"))["last"]):
        return year
    return (days.values_list("date", flat=True).first() or today).year


def reservoirs_matching(summary: YearSummaryJson, words: str) -> list[RankedReservoirJson]:
    """The reservoirs whose name and district hold every word."""
    wanted = name_key(words).split()
    return [
        entry
        for entry in summary["reservoirs"]
        if all(word in name_key(f"{entry['name']} {entry['district'] or ''}") for word in wanted)
    ]


def _read(
    ids: Sequence[int], years: range, figures: str
) -> tuple[StoredYears, StoredYears, StoredYears]:
    """The figures to add up, the reports whose findings go with them, and the releases."""
    writes = Writes(ids)
    if figures == Figures.RELEASED:
        releases = stored_reports(ids, years, writes, released=True, parts=True)
        return releases, releases, releases
    releases = stored_reports(ids, years[-1:], writes, released=True, parts=False)
    if figures == Figures.DRAFTS:
        reports = stored_reports(ids, years, writes, released=False, parts=True)
        return reports, reports, releases
    reports = stored_reports(ids, years[-1:], writes, released=False, parts=False)
    return stored_estimates(ids, years, writes), reports, releases


def _years(ids: Sequence[int], year: int, figures: str) -> range:
    first = year + 1 - _TREND_YEARS
    if figures == Figures.RECORDS:
        # Years before the first record are not worth an estimate.
        days = LandingDay.objects.filter(site__reservoir__in=ids)
        began = days.aggregate(first=Min("date"))["first"]
        first = min(max(first, began.year), year) if began else year
    return range(first, year + 1)


def _districts_json(
    reservoirs: Sequence[Reservoir], catch_kg: dict[int, Quantity], stored: dict[int, Stored]
) -> list[DistrictTotalJson]:
    """Reservoirs of no district come last, so that the rows add up to the nation."""
    members: dict[District | None, list[Reservoir]] = defaultdict(list)
    for reservoir in reservoirs:
        members[reservoir.district].append(reservoir)
    return [
        {
            "id": district.pk if district else None,
            "name": district.name if district else None,
            "total": totals.total_json(members[district], catch_kg, stored),
        }
        for district in sorted(members, key=lambda one: (one is None, one and one.name_key))
    ]
