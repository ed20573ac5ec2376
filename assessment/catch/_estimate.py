"""From a reservoir's survey to its estimate for a period."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from assessment.catch import _warnings
from assessment.catch._area import WaterArea, mean_water_area
from assessment.catch._borrowed import DONOR_REACH_MONTHS, POOL_REACH_MONTHS
from assessment.catch._cells import Cell, month_cells
from assessment.catch._figures import (
    MOST_IMPUTED_SHARE,
    SpeciesColumns,
    add_up,
    basis_of,
    imputed_share,
)
from assessment.catch._results import Basis, CatchEstimate, Figures, MonthEstimate, SiteEstimate
from assessment.catch._site import SiteRecords
from assessment.catch._survey import CatchSurvey, SampleDay, SiteSpan
from assessment.catch._two_stage import Visit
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
    """
    days = _usable_days(survey, period)
    species = _species_by_weight(days, period)
    sites, left_out = _sites(survey, days, species.keys, period)
    cells = {month: month_cells(sites, month, survey, 1 + len(species.keys)) for month in period}
    every_cell = [cell for month in period for cell in cells[month]]

    def area(of: Period) -> WaterArea:
        return WaterArea(mean_water_area(survey.water_area_ha, of), survey.full_supply_area_ha)

    def total(parts: Sequence[Cell], water: WaterArea) -> Figures:
        withhold = imputed_share(parts) > MOST_IMPUTED_SHARE
        return add_up(parts, species, water, withhold=withhold)

    def monthly(month: Month, parts: Sequence[Cell], water: WaterArea) -> MonthEstimate:
        fishing_days = survey.fishing_days_in(month)
        basis = basis_of(parts) if fishing_days else Basis.CLOSED
        return MonthEstimate(month, basis, fishing_days, add_up(parts, species, water))

    whole = total(every_cell, area(period))
    return CatchEstimate(
        period=period,
        total=whole,
        months=[monthly(month, cells[month], area(Period(month, month))) for month in period],
        sites=[
            SiteEstimate(
                site.name,
                total([cells[month][index] for month in period], WaterArea()),
                [monthly(month, [cells[month][index]], WaterArea()) for month in period],
            )
            for index, site in enumerate(sites)
        ],
        register_ratio=_register_ratio(every_cell, whole),
        warnings=[
            *_warnings.why_no_total(every_cell, period),
            *_warnings.precision(whole),
            *_warnings.sites_left_out(left_out),
            *_warnings.landings_while_closed(survey, period),
            *_warnings.assumptions(every_cell, survey),
        ],
    )


def _usable_days(survey: CatchSurvey, period: Period) -> list[SampleDay]:
    for (site, day), times in Counter((d.site, d.date) for d in survey.days).items():
        if times > 1:
            raise ValueError(f"{site}, {day} is given {times} times. Give each site's day once.")
    context = Period(period.first - CONTEXT_MONTHS, period.last + CONTEXT_MONTHS)
    usable = (
        day
        for day in survey.days
        if (day.trips or day.trips_landed is not None)
        and (month := Month.of(day.date)) in context
        and survey.fishing_days_in(month) > 0
    )
    return sorted(usable, key=lambda day: (day.date, day.site))


def _species_by_weight(days: Sequence[SampleDay], period: Period) -> SpeciesColumns:
    """Every species that the period's figures can hold, the heaviest first."""
    # Gaps are filled from months outside the period, so their species must add up too.
    reach = Period(period.first - DONOR_REACH_MONTHS, period.last + DONOR_REACH_MONTHS)
    weights_kg: dict[str, float] = {}
    for day in days:
        if (month := Month.of(day.date)) in reach:
            for trip in day.trips:
                for key, kg in trip.items():
                    weights_kg[key] = weights_kg.get(key, 0.0) + kg * (month in period)
    keys = sorted(weights_kg, key=lambda key: (-weights_kg[key], key))
    return SpeciesColumns(keys, caught=sum(kg > 0 for kg in weights_kg.values()))


def _sites(
    survey: CatchSurvey, days: Sequence[SampleDay], species: Sequence[str], period: Period
) -> tuple[list[SiteRecords], list[str]]:
    """The sites that the period covers, and the names of those that it has no grounds to."""
    records = [(day.site, day.date) for day in days] + [(f.site, f.date) for f in survey.frames]
    known = {site for site, day in records if day <= period.last.last_day}
    columns = {key: column for column, key in enumerate(species, start=1)}
    sites = [
        SiteRecords(name, [_visit(day, columns) for day in days if day.site == name], survey)
        for name in sorted(known)
    ]
    left_out = [
        name
        for name in sorted(({site for site, _ in records} | set(survey.sites)) - known)
        if any(survey.sites.get(name, SiteSpan()).covers(month) for month in period)
    ]
    return sites, left_out if sites else []


def _visit(day: SampleDay, columns: dict[str, int]) -> Visit:
    catches_kg = np.zeros((len(day.trips), 1 + len(columns)))
    for row, trip in zip(catches_kg, day.trips, strict=True):
        row[0] = sum(trip.values())
        for key, kg in trip.items():
            if key in columns:
                row[columns[key]] = kg
    if not (np.isfinite(catches_kg).all() and (catches_kg >= 0).all()):
        raise ValueError(f"{day.site}, {day.date}: every weight must be a number, 0 or more.")
    return Visit(day.site, day.date, day.trips_landed, catches_kg)


def _register_ratio(cells: Sequence[Cell], total: Figures) -> float | None:
    implied_trips = 0
    for cell in cells:
        if cell.basis is not Basis.CLOSED:
            frame = cell.site.frame(cell.month)
            if frame is None or frame.registered_craft is None:
                return None
            implied_trips += frame.registered_craft * cell.site.fishing_days(cell.month)
    return implied_trips / total.trips.value if total.trips.value else None
