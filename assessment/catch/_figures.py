"""Add cells up into figures with limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from assessment.catch._area import WaterArea
from assessment.catch._cells import Cell
from assessment.catch._linear import Linear, total_of
from assessment.catch._results import Basis, Figures
from assessment.catch._two_stage import interviewed_catch_per_trip
from assessment.results import Quantity

MOST_IMPUTED_SHARE = 0.5
_ROUNDING = 1e-12


class SpeciesColumns(NamedTuple):
    """The species of columns 1 onward. The first ``caught`` were seen within the period."""

    keys: list[str]
    caught: int


def basis_of(cells: Sequence[Cell]) -> Basis:
    if not cells:
        return Basis.NO_DATA
    if any(cell.catch_kg is None for cell in cells):
        no_effort = any(cell.basis is Basis.NO_EFFORT for cell in cells)
        return Basis.NO_EFFORT if no_effort else Basis.NO_DATA
    return max((cell.basis for cell in cells), key=list(Basis).index)


def imputed_share(cells: Sequence[Cell]) -> float:
    """The share of the estimated catch that comes from imputed cells."""
    catches = [(cell.basis, cell.catch_kg.value[0]) for cell in cells if cell.catch_kg]
    total_kg = sum(kg for _, kg in catches)
    imputed_kg = sum(kg for basis, kg in catches if basis is Basis.IMPUTED)
    return imputed_kg / total_kg if total_kg else 0.0


def add_up(
    cells: Sequence[Cell], species: SpeciesColumns, area: WaterArea, *, withhold: bool = False
) -> Figures:
    """Sum the cells. One unknown cell makes the sum unknown; ``withhold`` does so regardless."""
    visits = [visit for cell in cells for visit in cell.visits]
    weighed_kg = sum((v.catches_kg.sum(axis=0) for v in visits), np.zeros(1 + len(species.keys)))
    census = all(map(_every_day_counted, cells))
    catch = None if withhold else _sum([cell.catch_kg for cell in cells])
    counted = all(cell.month in cell.site.counted or cell.basis is Basis.CLOSED for cell in cells)
    trips = None if withhold and not counted else _sum([cell.trips for cell in cells])

    cpue: Linear | None
    if catch and trips and trips.value.any():
        cpue = catch / trips
    elif len(cells) == 1:
        cpue = cells[0].cpue_kg
    else:
        cpue = interviewed_catch_per_trip(visits)

    trips_seen = sum(visit.trips_landed or visit.interviews for visit in visits)
    listed = [
        column
        for column in range(1, 1 + len(species.keys))
        if (catch and (column <= species.caught or catch.value[column] > 0)) or weighed_kg[column]
    ]
    catch_kg = _quantities(catch, [0, *listed], weighed_kg, exact=census)
    cpue_kg = _quantities(cpue, [0, *listed], 0.0, exact=census)
    names = [species.keys[column - 1] for column in listed]
    return Figures(
        catch_kg=catch_kg[0],
        trips=_quantities(trips, [0], float(trips_seen), exact=census)[0],
        cpue_kg=cpue_kg[0],
        species=dict(zip(names, catch_kg[1:], strict=True)),
        species_cpue_kg=dict(zip(names, cpue_kg[1:], strict=True)),
        area=area,
        days_sampled=len({visit.date for visit in visits}),
        trips_interviewed=sum(visit.interviews for visit in visits),
    )


def _every_day_counted(cell: Cell) -> bool:
    counted = sum(visit.trips_landed is not None for visit in cell.visits)
    return cell.basis is Basis.CLOSED or counted == cell.site.fishing_days(cell.month)


def _sum(parts: Sequence[Linear | None]) -> Linear | None:
    known = [part for part in parts if part]
    return total_of(known) if known and len(known) == len(parts) else None


def _quantities(
    estimate: Linear | None, columns: list[int], at_least: np.ndarray | float, *, exact: bool
) -> list[Quantity]:
    if estimate is None:
        return [Quantity()] * len(columns)
    quantities = estimate.quantities(at_least, columns=columns)
    # A sample that happens to show no spread, or no fish, does not prove that there is none.
    return [q if exact or not _without_spread(q) else Quantity(q.value, q.se) for q in quantities]


def _without_spread(quantity: Quantity) -> bool:
    return quantity.se is not None and quantity.se <= _ROUNDING * (quantity.value or 0)
