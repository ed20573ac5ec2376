"""From a reservoir's survey to its estimate for a period."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from assessment.catch import _warnings
from assessment.catch._area import WaterArea, water_areas
from assessment.catch._borrowed import DONOR_REACH_MONTHS, POOL_REACH_MONTHS
from assessment.catch._cells import Cell, month_cells
from assessment.catch._figures import (
    Group,
    SpeciesColumns,
    add_up,
    as_total,
    basis_of,
)
from assessment.catch._records import SampleDay, SiteSpan
from assessment.catch._results import Basis, CatchEstimate, Figures, MonthEstimate, SiteEstimate
from assessment.catch._site import SiteRecords
from assessment.catch._survey import CatchSurvey
from assessment.catch._visits import summarise
from assessment.months import Month, Period

CONTEXT_MONTHS = POOL_REACH_MONTHS
"""Sample days this far either side of a period help to size its errors and fill its gaps."""


def estimate_catch(survey: CatchSurvey, period: Period) -> CatchEstimate:
    """Estimate catch (kg), effort (trips) and catch per trip by month, site and species.

    A month's catch at a site is trips per day × catch per trip × fishing days (Pet 1995, chapter
    3). With N fishing days, n sampled, and M trips landed and m interviewed on a day, the variance
    is N²(1 − n/N)s²_D/n + (N/n)·Σ M²(1 − m/M)s²_y/m, where D = M·ȳ is a day's total.
    docs/catch-estimates.md describes single sampling days, gaps and limits.

    Checked against R's ``survey`` package and, for coverage, against simulated censuses.

    Args:
        survey: The reservoir's records. Those up to ``CONTEXT_MONTHS`` either side of the period
            help to fill its gaps and to size its errors.
        period: The months to estimate.

    Returns:
        The estimate. Too few records raise no error. A figure that they cannot support is unknown,
        and the estimate's ``warnings`` say why.

    Raises:
        ValueError: A site's day is given twice, or a weight is negative or not a number.
    """
    days = _usable_days(survey, period)
    species = _species_by_weight(days, period)
    sites, left_out = _sites(survey, days, species.keys, period)
    months = list(period)
    by_month = [month_cells(sites, month, survey, 1 + len(species.keys)) for month in months]
    by_site = list(zip(*by_month, strict=True))
    every_cell = [cell for cells in by_month for cell in cells]
    fishing_days = [survey.fishing_days_in(month) for month in months]

    def monthly(groups: Sequence[Group], figures: Iterator[Figures]) -> list[MonthEstimate]:
        return [
            MonthEstimate(month, basis_of(cells) if days else Basis.CLOSED, days, next(figures))
            for month, days, (cells, *_) in zip(months, fishing_days, groups, strict=True)
        ]

    # The reservoir's total and its months, then the same for each site.
    no_area = WaterArea()
    area, *areas = water_areas(survey.water_area_ha, survey.full_supply_area_ha, period)
    places = [[as_total(every_cell, area), *map(Group, by_month, areas)]]
    if len(sites) > 1:
        places += [[as_total(of), *(Group([c], no_area) for c in of)] for of in by_site]
    figures = add_up([group for groups in places for group in groups], species)
    (whole, whole_months), *of_sites = [(next(figures), monthly(g[1:], figures)) for g in places]
    if len(sites) == 1:
        of_sites = [_without_area(whole, whole_months)]
    return CatchEstimate(
        period=period,
        total=whole,
        months=whole_months,
        sites=[SiteEstimate(site.name, *of) for site, of in zip(sites, of_sites, strict=True)],
        register_ratio=_register_ratio(every_cell, whole),
        warnings=[
            *_warnings.why_no_total(every_cell, period),
            *_warnings.precision(whole),
            *_warnings.sites_left_out(left_out),
            *_warnings.landings_while_closed(survey, period),
            *_warnings.assumptions(every_cell, survey),
        ],
    )


def _without_area(
    total: Figures, months: Sequence[MonthEstimate]
) -> tuple[Figures, list[MonthEstimate]]:
    """A lone site has the reservoir's figures, but no site has an area."""
    none = WaterArea()
    months = [replace(month, figures=replace(month.figures, area=none)) for month in months]
    return replace(total, area=none), months


def _usable_days(survey: CatchSurvey, period: Period) -> list[tuple[Month, SampleDay]]:
    for (site, day), times in Counter((d.site, d.date) for d in survey.days).items():
        if times > 1:
            raise ValueError(f"{site}, {day} is given {times} times. Give each site's day once.")
    context = Period(period.first - CONTEXT_MONTHS, period.last + CONTEXT_MONTHS)
    usable = (
        (month, day)
        for day in survey.days
        if (day.trips or day.trips_landed is not None)
        and (month := Month.of(day.date)) in context
        and survey.fishing_days_in(month) > 0
    )
    return sorted(usable, key=lambda pair: (pair[1].date, pair[1].site))


def _species_by_weight(days: Sequence[tuple[Month, SampleDay]], period: Period) -> SpeciesColumns:
    """Every species that the period's figures can hold, the heaviest first."""
    # Gaps are filled from months outside the period, so their species must add up too.
    reach = Period(period.first - DONOR_REACH_MONTHS, period.last + DONOR_REACH_MONTHS)
    weights_kg: dict[str, float] = {}
    for month, day in days:
        if month in reach:
            within = month in period
            for trip in day.trips:
                for key, kg in trip.items():
                    weights_kg[key] = weights_kg.get(key, 0.0) + kg * within
    keys = sorted(weights_kg, key=lambda key: (-weights_kg[key], key))
    return SpeciesColumns(keys, caught=sum(kg > 0 for kg in weights_kg.values()))


def _sites(
    survey: CatchSurvey,
    days: Sequence[tuple[Month, SampleDay]],
    species: Sequence[str],
    period: Period,
) -> tuple[list[SiteRecords], list[str]]:
    """The sites that the period covers, and the names of those that it has no grounds to."""
    records = [(d.site, d.date) for _, d in days] + [(f.site, f.date) for f in survey.frames]
    last_day = period.last.last_day
    known = {site for site, day in records if day <= last_day}
    visits = summarise([(month, day) for month, day in days if day.site in known], species)
    sites = [
        SiteRecords(name, number, [visit for visit in visits if visit.site == name], survey, period)
        for number, name in enumerate(sorted(known))
    ]
    left_out = [
        name
        for name in sorted(({site for site, _ in records} | set(survey.sites)) - known)
        if any(survey.sites.get(name, SiteSpan()).covers(month) for month in period)
    ]
    return sites, left_out if sites else []


def _register_ratio(cells: Sequence[Cell], total: Figures) -> float | None:
    implied_trips = 0
    for cell in cells:
        if cell.basis is not Basis.CLOSED:
            frame = cell.own.frame
            if frame is None or frame.registered_craft is None:
                return None
            implied_trips += frame.registered_craft * cell.own.fishing_days
    return implied_trips / total.trips.value if total.trips.value else None
