"""A month's catch and trips at each site, with gaps filled where that can be defended."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from assessment.catch._linear import Linear, Origin, total_of
from assessment.catch._records import FrameCount
from assessment.catch._results import Basis
from assessment.catch._site import SiteMonth, SiteRecords, assumed_error
from assessment.catch._survey import CatchSurvey
from assessment.catch._visits import Visit
from assessment.months import Month

# An assumption: a site without interviews may catch half as much again per trip, or half as much.
_BETWEEN_SITES_CV = 0.5


class Cell(NamedTuple):
    """One site in one month. What is unknown is ``None``; so is a frame that was not used."""

    site: SiteRecords
    own: SiteMonth
    basis: Basis
    trips: Linear | None = None
    catch_kg: Linear | None = None
    cpue_kg: Linear | None = None
    frame: FrameCount | None = None

    @property
    def month(self) -> Month:
        return self.own.month

    @property
    def visits(self) -> list[Visit]:
        return self.own.visits


def month_cells(
    sites: Sequence[SiteRecords], month: Month, survey: CatchSurvey, columns: int
) -> list[Cell]:
    happened = survey.latest_month is None or month <= survey.latest_month
    closed = survey.fishing_days_in(month) == 0
    records = {site: site.of(month) for site in sites}
    effort_recorded = any(own.counted or own.frame for own in records.values())
    cells = []
    for site, own in records.items():
        if closed or not own.in_use:
            nothing = Linear(np.zeros(1)), Linear(np.zeros(columns))
            cells.append(Cell(site, own, Basis.CLOSED, *nothing))
        elif not happened and not own.visits:
            cells.append(Cell(site, own, Basis.NO_DATA))
        else:
            cells.append(_open_cell(site, records, effort_recorded, columns))
    return cells


def _open_cell(
    site: SiteRecords, records: dict[SiteRecords, SiteMonth], effort_recorded: bool, columns: int
) -> Cell:
    own = records[site]
    observed_cpue = own.observed_cpue
    per_day: Linear | None
    frame = None
    if per_day := own.counted:
        basis = Basis.SAMPLED if observed_cpue or not per_day.value.any() else Basis.IMPUTED
    elif observed_cpue and (frame := own.frame):
        # Trips were interviewed, so a frame survey that found no craft is out of date.
        per_day = site.trips_per_day_from_frame(own) if frame.active_craft else None
        basis = Basis.FRAME
    elif observed_cpue and not effort_recorded:
        per_day, basis = None, Basis.NO_EFFORT
    else:
        per_day, basis = site.trips_per_day_from_neighbours(own), Basis.IMPUTED
        if per_day is None:
            per_day, frame = site.trips_per_day_from_frame(own), own.frame
    if per_day is None:
        basis = Basis.NO_EFFORT if observed_cpue else Basis.NO_DATA
        return Cell(site, own, basis, cpue_kg=observed_cpue)

    trips = per_day.scaled(own.fishing_days)
    if cpue := site.own_cpue(own.month) or _cpue_of_other_sites(site, records):
        return Cell(site, own, basis, trips, trips * cpue, observed_cpue, frame)
    if not trips.value.any():
        return Cell(site, own, basis, trips, Linear(np.zeros(columns), complete=False))
    return Cell(site, own, Basis.NO_DATA, trips if own.counted else None)


def _cpue_of_other_sites(site: SiteRecords, records: dict[SiteRecords, SiteMonth]) -> Linear | None:
    others = [own.observed_cpue for own in records.values() if own.observed_cpue]
    month = records[site].month
    others = others or [cpue for other in records if (cpue := other.own_cpue(month))]
    if not others:
        return None
    mean = total_of(others).scaled(1 / len(others))
    return mean.with_errors(assumed_error(mean, Origin.SITE.label(site.number), _BETWEEN_SITES_CV))
