"""Add cells up into figures with limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import compress, starmap
from typing import NamedTuple

import numpy as np

from assessment._arrays import Floats
from assessment.catch._area import WaterArea
from assessment.catch._cells import Cell
from assessment.catch._limits import with_limits
from assessment.catch._linear import Linear, total_of
from assessment.catch._results import Basis, Figures
from assessment.catch._two_stage import interviewed_catch_per_trip
from assessment.catch._visits import Visit
from assessment.results import Quantity

MOST_IMPUTED_SHARE = 0.5
# Enough to spread NumPy's cost per call, and few enough to bound the memory of a long period.
_SUMS_PER_PASS = 64
_FIRMEST_FIRST = list(Basis)
_NO_AREA = WaterArea()


class SpeciesColumns(NamedTuple):
    """The species of columns 1 onward. The first ``caught`` were seen within the period."""

    keys: list[str]
    caught: int


class Group(NamedTuple):
    """Cells to add up. One unknown cell makes the sum unknown; ``withhold`` does so regardless."""

    cells: Sequence[Cell]
    area: WaterArea
    withhold: bool = False


class _Sum(NamedTuple):
    catch: Linear | None
    trips: Linear | None
    cpue: Linear | None
    visits: list[Visit]
    census: bool


def basis_of(cells: Sequence[Cell]) -> Basis:
    if not cells:
        return Basis.NO_DATA
    if any(cell.catch_kg is None for cell in cells):
        no_effort = any(cell.basis is Basis.NO_EFFORT for cell in cells)
        return Basis.NO_EFFORT if no_effort else Basis.NO_DATA
    return max((cell.basis for cell in cells), key=_FIRMEST_FIRST.index)


def imputed_share(cells: Sequence[Cell]) -> float:
    """The share of the estimated catch that comes from imputed cells."""
    catches = [(cell.basis, cell.catch_kg.value[0]) for cell in cells if cell.catch_kg]
    total_kg = sum(kg for _, kg in catches)
    imputed_kg = sum(kg for basis, kg in catches if basis is Basis.IMPUTED)
    return imputed_kg / total_kg if total_kg else 0.0


def as_total(cells: Sequence[Cell], area: WaterArea = _NO_AREA) -> Group:
    return Group(cells, area, withhold=imputed_share(cells) > MOST_IMPUTED_SHARE)


def add_up(groups: Sequence[Group], species: SpeciesColumns) -> Iterator[Figures]:
    for start in range(0, len(groups), _SUMS_PER_PASS):
        yield from _figures(groups[start : start + _SUMS_PER_PASS], species)


def _figures(groups: Sequence[Group], species: SpeciesColumns) -> Iterator[Figures]:
    sums = [_sum_of(group) for group in groups]
    nothing = np.zeros(1 + len(species.keys))
    weighed_kg = np.array([reduce(np.add, [v.weighed_kg for v in s.visits], nothing) for s in sums])
    trips_seen = np.array([[sum(v.trips_landed or v.interviews for v in s.visits)] for s in sums])
    census = [one.census for one in sums]
    catches = _limits([one.catch for one in sums], weighed_kg, census)
    cpues = _limits([one.cpue for one in sums], np.zeros_like(weighed_kg), census)
    trips = _limits([one.trips for one in sums], trips_seen, census)[:, 0].tolist()

    catch_kg = catches[:, 1:, 0]
    caught = np.arange(len(species.keys)) < species.caught
    listed = (caught & ~np.isnan(catch_kg)) | (catch_kg > 0) | (weighed_kg[:, 1:] > 0)
    for index, (group, one) in enumerate(zip(groups, sums, strict=True)):
        names = list(compress(species.keys, flags := listed[index].tolist()))
        catch, cpue = (
            list(starmap(Quantity, compress(parts[index].tolist(), [True, *flags])))
            for parts in (catches, cpues)
        )
        yield Figures(
            catch_kg=catch[0],
            trips=Quantity(*trips[index]),
            cpue_kg=cpue[0],
            species=dict(zip(names, catch[1:], strict=True)),
            species_cpue_kg=dict(zip(names, cpue[1:], strict=True)),
            area=group.area,
            days_sampled=len({visit.date for visit in one.visits}),
            trips_interviewed=sum(visit.interviews for visit in one.visits),
        )


def _sum_of(group: Group) -> _Sum:
    cells, _, withhold = group
    visits = [visit for cell in cells for visit in cell.visits]
    catch = None if withhold else _total([cell.catch_kg for cell in cells])
    hidden = withhold and not all(cell.own.counted or cell.basis is Basis.CLOSED for cell in cells)
    trips = None if hidden else _total([cell.trips for cell in cells])

    cpue: Linear | None
    if catch and trips and trips.value[0]:
        cpue = catch / trips
    elif len(cells) == 1:
        cpue = cells[0].cpue_kg
    else:
        cpue = interviewed_catch_per_trip(visits)
    return _Sum(catch, trips, cpue, visits, census=all(map(_every_day_counted, cells)))


def _every_day_counted(cell: Cell) -> bool:
    counted = sum(visit.trips_landed is not None for visit in cell.visits)
    return cell.basis is Basis.CLOSED or counted == cell.own.fishing_days


def _total(parts: Sequence[Linear | None]) -> Linear | None:
    known = [part for part in parts if part]
    return total_of(known) if known and len(known) == len(parts) else None


def _limits(estimates: Sequence[Linear | None], at_least: Floats, exact: list[bool]) -> Floats:
    unknown = Linear(np.full(at_least.shape[1], np.nan), complete=False)
    return with_limits([estimate or unknown for estimate in estimates], at_least, exact)
