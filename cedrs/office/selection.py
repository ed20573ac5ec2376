"""The part of a reservoir's figures and records that a page shows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date

from assessment.catch.parts import Part
from assessment.months import Period
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.records import TripRow, trip_rows
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run


@dataclass(frozen=True)
class TripFilter:
    """Narrows a selection to the trips behind one row of a table."""

    months: Period
    day: date | None
    mesh_mm: float | None
    length_class_cm: int | None
    only_measured: bool


@dataclass(frozen=True)
class Selection:
    """``wanted`` is the query's ``figures``: ``released``, ``today``, or nothing for an officer.

    ``released`` is the run whose frozen figures are shown, if they are wanted and there is one.
    """

    reservoir: Reservoir
    period: Period
    part: Part
    recorded: Period | None
    wanted: str | None
    released: Run | None

    def of_today(self) -> Selection:
        """For a list of records, which a release does not freeze as it does the figures."""
        return replace(self, released=None)

    def figures(self) -> ReservoirFiguresJson:
        if self.released:
            return self.released.estimate
        return reservoir_figures(self.reservoir, self.period, self.part)

    def run(self) -> Run | None:
        first, last = self.period.first.first_day, self.period.last.first_day
        runs = self.reservoir.runs.defer("inputs", "estimate", "diagnostics")
        return self.released or runs.filter(first_month=first, last_month=last).first()

    def trips(self, only: TripFilter) -> list[TripRow]:
        trips = trip_rows(
            self.reservoir, only.months, self.part, length_class_cm=only.length_class_cm
        )
        return [
            trip
            for trip in trips
            if only.day in (None, trip.date)
            and (only.mesh_mm is None or only.mesh_mm in dict(trip.nets))
            and (trip.fish or trip.fish_left_out or not only.only_measured)
        ]
