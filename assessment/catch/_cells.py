"""A month's catch and trips at each site, with gaps filled where that can be defended."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.catch._linear import Linear, total_of
from assessment.catch._results import Basis
from assessment.catch._site import SiteRecords, assumed_error
from assessment.catch._survey import CatchSurvey, FrameCount
from assessment.catch._two_stage import Visit
from assessment.months import Month

# An assumption: a site without interviews may catch half as much again per trip, or half as much.
_BETWEEN_SITES_CV = 0.5


@dataclass(frozen=True, slots=True)
class Cell:
    """One site in one month. What is unknown is ``None``; so is a frame that was not used."""

    site: SiteRecords
    month: Month
    basis: Basis
    trips: Linear | None = None
    catch_kg: Linear | None = None
    cpue_kg: Linear | None = None
    frame: FrameCount | None = None

    @property
    def visits(self) -> list[Visit]:
        return self.site.visits(self.month)


def month_cells(
    sites: Sequence[SiteRecords], month: Month, survey: CatchSurvey, columns: int
) -> list[Cell]:
    happened = survey.latest_month is None or month <= survey.latest_month
    effort_recorded = any(month in site.counted or site.frame(month) for site in sites)
    cells = []
    for site in sites:
        if survey.fishing_days_in(month) == 0 or not site.in_use(month):
            nothing = Linear(np.zeros(1)), Linear(np.zeros(columns))
            cells.append(Cell(site, month, Basis.CLOSED, *nothing))
        elif not happened and not site.visits(month):
            cells.append(Cell(site, month, Basis.NO_DATA))
        else:
            cells.append(_open_cell(site, sites, month, effort_recorded, columns))
    return cells


def _open_cell(
    site: SiteRecords,
    sites: Sequence[SiteRecords],
    month: Month,
    effort_recorded: bool,
    columns: int,
) -> Cell:
    observed_cpue = site.observed_cpue.get(month)
    per_day: Linear | None
    frame = None
    if per_day := site.counted.get(month):
        basis = Basis.SAMPLED if observed_cpue or not per_day.value.any() else Basis.IMPUTED
    elif observed_cpue and (frame := site.frame(month)):
        # Trips were interviewed, so a frame survey that found no craft is out of date.
        per_day = site.trips_per_day_from_frame(month) if frame.active_craft else None
        basis = Basis.FRAME
    elif observed_cpue and not effort_recorded:
        per_day, basis = None, Basis.NO_EFFORT
    else:
        per_day, basis = site.trips_per_day_from_neighbours(month), Basis.IMPUTED
        if per_day is None:
            per_day, frame = site.trips_per_day_from_frame(month), site.frame(month)
    if per_day is None:
        basis = Basis.NO_EFFORT if observed_cpue else Basis.NO_DATA
        return Cell(site, month, basis, cpue_kg=observed_cpue)

    trips = per_day.scaled(site.fishing_days(month))
    if cpue := site.own_cpue(month) or _cpue_of_other_sites(site, sites, month):
        return Cell(site, month, basis, trips, trips * cpue, observed_cpue, frame)
    if not trips.value.any():
        return Cell(site, month, basis, trips, Linear(np.zeros(columns), complete=False))
    return Cell(site, month, Basis.NO_DATA, trips if month in site.counted else None)


def _cpue_of_other_sites(
    site: SiteRecords, sites: Sequence[SiteRecords], month: Month
) -> Linear | None:
    others = [other.observed_cpue[month] for other in sites if month in other.observed_cpue]
    others = others or [cpue for other in sites if (cpue := other.own_cpue(month))]
    if not others:
        return None
    mean = total_of(others).scaled(1 / len(others))
    return mean.with_errors(assumed_error(mean, ("site", site.name), _BETWEEN_SITES_CV))
