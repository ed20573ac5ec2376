"""Run the estimator on one gear's or species' share of every interview."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from assessment.catch._cells import Cell, month_cells
from assessment.catch._estimate import _sites, _species_by_weight, _usable_days
from assessment.catch._figures import (
    Group,
    SpeciesColumns,
    _sum_of,
    add_up,
)
from assessment.catch._limits import with_limits
from assessment.catch._linear import Errors, Linear
from assessment.catch._records import NO_GEAR, GearDay, SampleDay
from assessment.catch._results import Figures
from assessment.catch._shapes import PartJson
from assessment.catch._site import SiteRecords
from assessment.catch._survey import CatchSurvey
from assessment.catch._visits import Visit, summarise
from assessment.months import Month, Period
from assessment.results import Quantity

_FEWEST_DAYS_FOR_GEAR_LIMITS = 3


class Part(NamedTuple):
    """A part of a fishery. ``None`` stands for all, so ``Part()`` is the whole.

    Attributes:
        site: A landing site's name.
        gear: A gear's name, or ``NO_GEAR`` for the interviews that have none.
        species: A species, named as in the survey's catches.
    """

    site: str | None = None
    gear: str | None = None
    species: str | None = None

    def to_json(self) -> PartJson:
        return {"site": self.site, "gear": self.gear, "species": self.species}


WHOLE = Part()


class Domain:
    """A period's cells, with a column for each figure that is asked for.

    Column 0 is the whole catch, so that gaps are judged as they are for the whole. Each of
    ``gears`` then has a column of kilograms and one of ones and zeros, and the species come last.
    The first of ``gears`` is the part's own.
    """

    def __init__(
        self,
        survey: CatchSurvey,
        period: Period,
        part: Part,
        by: Literal["species", "gear"] | None = "species",
    ) -> None:
        self._part = part
        days = _usable_days(survey, period)
        self.gears = [part.gear]
        if by == "gear" and part.gear is None:
            self.gears += sorted({gear for _, day in days for gear, _ in _interviews(day)})
        within = [(month, self._within(day)) for month, day in days] if by == "species" else []
        species = _species_by_weight(within, period)
        start = 1 + 2 * len(self.gears)
        self._species = {key: column for column, key in enumerate(species.keys, start)}
        names = [str(column) for column in range(start + len(species.keys))]
        self._columns = SpeciesColumns(names[1:], start - 1 + species.caught)

        bare = [(month, SampleDay(day.site, day.date, None)) for month, day in days]
        covered, left_out = _sites(survey, bare, [], period)
        self._with_catch: dict[tuple[str, date], int] = {}
        visits = self._visits(days, names)
        # A site keeps its number in every period, so that two periods can share its errors.
        numbers = sorted({day.site for day in survey.days} | {one.site for one in survey.frames})
        by_site = {one.name: [v for v in visits if v.site == one.name] for one in covered}
        sites = [
            SiteRecords(name, numbers.index(name), own, survey, period)
            for name, own in by_site.items()
        ]
        self.sites = [site.name for site in sites if part.site in (None, site.name)]
        self.left_out = [name for name in left_out if part.site in (None, name)]
        # Every site takes part, since one fills the gaps of another.
        cells = (c for month in period for c in month_cells(sites, month, survey, len(names)))
        self.cells = [cell for cell in cells if cell.site.name in self.sites]

    def figures(self, groups: Sequence[Group]) -> Iterator[Figures]:
        for group, every in zip(groups, add_up(groups, self._columns), strict=True):
            yield self._of_gear(0, group, every)

    def by_gear(self, group: Group) -> list[Figures]:
        [every] = add_up([group], self._columns)
        return [self._of_gear(index, group, every) for index in range(len(self.gears))]

    def catch_and_trips(self, group: Group) -> tuple[Linear, Linear] | None:
        catch, trips, *_ = _sum_of(group)
        if catch is None or trips is None:
            return None
        return _pick(catch, [1]), _pick(catch, [2]) if self._part.gear else trips

    def trips_with_catch(self, cells: Sequence[Cell]) -> int:
        return sum(self._with_catch[v.site, v.date] for cell in cells for v in cell.visits)

    def _within(self, day: SampleDay) -> SampleDay:
        trips = [self._kept(t) for gear, t in _interviews(day) if self._part.gear in (None, gear)]
        return SampleDay(day.site, day.date, None, trips)

    def _kept(self, trip: Mapping[str, float]) -> Mapping[str, float]:
        species = self._part.species
        return {species: trip.get(species, 0.0)} if species else trip

    def _visits(self, days: Sequence[tuple[Month, SampleDay]], names: list[str]) -> list[Visit]:
        recast = []
        for month, day in days:
            rows = [self._row(gear, trip) for gear, trip in _interviews(day)]
            self._with_catch[day.site, day.date] = sum(row.get("1", 0) > 0 for row in rows)
            recast.append((month, SampleDay(day.site, day.date, day.trips_landed, rows)))
        # The columns pass as species. Their sum, which comes first, means nothing.
        return [
            visit._replace(
                weighed_kg=visit.weighed_kg[1:],
                per_trip=np.append(1.0, visit.per_trip[2:]),
                spread_kg=visit.spread_kg[1:],
            )
            for visit in summarise(recast, names)
        ]

    def _row(self, gear: str, trip: Mapping[str, float]) -> dict[str, float]:
        kept, row = self._kept(trip), {"0": sum(trip.values())}
        for index, wanted in enumerate(self.gears):
            if wanted in (None, gear):
                row[str(1 + 2 * index)], row[str(2 + 2 * index)] = sum(kept.values()), 1
        if self._species and "2" in row:
            row |= {str(self._species[k]): kg for k, kg in kept.items() if k in self._species}
        return row

    def _of_gear(self, index: int, group: Group, every: Figures) -> Figures:
        kg, ones = 1 + 2 * index, 2 + 2 * index
        listed = {key: c for key, c in self._species.items() if str(c) in every.species}
        columns = [kg, *listed.values()]
        figures = replace(
            every,
            catch_kg=every.species.get(str(kg), Quantity()),
            species={key: every.species[str(column)] for key, column in listed.items()},
        )
        if self.gears[index] is None:
            # A catch that no interview shows is not listed where effort is unknown.
            unseen = Quantity(0.0) if every.trips_interviewed else Quantity()
            cpue = [every.species_cpue_kg.get(str(column), unseen) for column in columns]
        else:
            interviews = sum(v.weighed_kg[ones] for cell in group.cells for v in cell.visits)
            trips = every.species.get(str(ones), Quantity())
            figures = replace(figures, trips=trips, trips_interviewed=round(interviews))
            cpue = _per_gear_trip(group, columns, ones)
        by_species = dict(zip(listed, cpue[1:], strict=True))
        return replace(figures, cpue_kg=cpue[0], species_cpue_kg=by_species)


def quantities(estimate: Linear, *, exact: bool) -> list[Quantity]:
    [rows] = with_limits([estimate], np.zeros((1, len(estimate.value))), [exact]).tolist()
    return [Quantity(*row) for row in rows]


def _per_gear_trip(group: Group, columns: list[int], ones: int) -> list[Quantity]:
    _, _, per_trip, visits, census = _sum_of(group)
    if per_trip is None or not per_trip.value[ones] > 0:
        return [Quantity()] * len(columns)
    ratio = _pick(per_trip, columns) / _pick(per_trip, [ones])
    # Days without the gear add degrees of freedom, yet say nothing of its catch per trip.
    met = {visit.date for visit in visits if visit.weighed_kg[ones]}
    interviewed = {visit.date for visit in visits if visit.interviews}
    if len(met) < min(len(interviewed), _FEWEST_DAYS_FOR_GEAR_LIMITS):
        ratio = ratio.with_errors(None)
    return quantities(ratio, exact=census)


def _interviews(day: SampleDay) -> Iterator[tuple[str, Mapping[str, float]]]:
    gears = day.gears if isinstance(day, GearDay) else ()
    return zip(gears or [NO_GEAR] * len(day.trips), day.trips, strict=True)


def _pick(estimate: Linear, columns: list[int]) -> Linear:
    rows, labels = estimate.errors
    return Linear(estimate.value[columns], Errors(rows[:, columns], labels), estimate.complete)
