"""Lengths and catches arranged by month and by the nets that took them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import Floats
from assessment.effort import Nets, TripEffort, pooled_nets
from assessment.lengths import LengthRecords

_MOST_MESHES = 10
_MOST_MIXES = 4
_MOST_RAISING = 10
_FEWEST_TRIPS_FOR_THE_FLEET = 20
# Empty classes beyond the fish are evidence too, and the curves need room to fall to nothing.
_EMPTY_CLASSES = (3, 5)


class Gear(StrEnum):
    """How the selection curve is modelled."""

    MESHES = "meshes"
    GILLNET = "gillnet"
    UNKNOWN = "unknown"
    RETAINING = "retaining"


@dataclass(frozen=True, eq=False, kw_only=True)
class GearData:
    """A *set* is one mesh, or a typical mix of them: a row of ``sets`` holds each mesh's share.

    ``fish`` is by month, set and length class. ``catch_kg`` and ``pieces`` are by month and set.
    """

    gear: Gear
    mid_lengths_cm: Floats
    years: Floats
    meshes_mm: Floats
    sets: Floats
    fleet: Floats
    fish: Floats
    catch_kg: Floats
    pieces: Floats
    mean_trip_kg: float
    fleet_is_guessed: bool = False

    @property
    def class_width_cm(self) -> float:
        return float(self.mid_lengths_cm[1] - self.mid_lengths_cm[0])

    def length_quantile_cm(self, share: float) -> float:
        below = np.cumsum(self.fish.sum(axis=(0, 1))) / self.fish.sum()
        return float(self.mid_lengths_cm[np.searchsorted(below, share)])


def arrange(
    records: LengthRecords, trips: Sequence[TripEffort], mesh_counts: Nets, gillnet: bool | None
) -> GearData:
    """``gillnet`` is what is known of the gear; recorded meshes settle an unknown one."""
    width_cm = records.suitable_class_width_cm()
    classes, first_mid_cm = records.class_numbers(width_cm)
    shorter = int(min(_EMPTY_CLASSES[0], np.ceil(first_mid_cm / width_cm - 1)))
    steps = np.arange(-shorter, classes.max() + 1 + _EMPTY_CLASSES[1])
    by_month = records.by_month(width_cm)

    fleet_nets, is_guessed = _fleet_nets(records, trips, mesh_counts)
    with_meshes = gillnet is not False and bool(fleet_nets)
    if with_meshes:
        arranger = _Sets(fleet_nets, records, trips)
        meshes_mm, sets, fleet = arranger.meshes_mm, arranger.shares, arranger.shares[-1]
        fish_sets = arranger.of_fish(records)
    else:
        meshes_mm, sets, fleet = np.ones(1), np.ones((1, 1)), np.ones(1)
        fish_sets = np.zeros(len(classes), dtype=np.intp)

    fish = np.zeros((len(by_month.dates), len(sets), len(steps)))
    cells = records.sample_numbers * len(sets) + fish_sets
    one_mesh = with_meshes & (sets.max(axis=1) == 1)[fish_sets] & (len(meshes_mm) > 1)
    counts = np.where(one_mesh, records.counts, _raised_to_trips(records, trips, cells))
    np.add.at(fish, (records.sample_numbers, fish_sets, classes + shorter), counts)
    catch_kg, pieces = np.zeros((2, *fish.shape[:2]))
    months = {(day.year, day.month): number for number, day in enumerate(by_month.dates)}
    weighed = []
    for trip, its_set in zip(trips, arranger.of_trips, strict=True) if with_meshes else ():
        month = months.get((trip.date.year, trip.date.month))
        if trip.nets and trip.catch_kg is not None and month is not None:
            catch_kg[month, its_set] += trip.catch_kg
            pieces[month, its_set] += sum(number for _, number in trip.nets)
            weighed.append(trip.catch_kg)

    used = fish.any(axis=(0, 2)) | pieces.any(axis=0)
    without_meshes = {True: Gear.GILLNET, None: Gear.UNKNOWN, False: Gear.RETAINING}[gillnet]
    return GearData(
        gear=Gear.MESHES if with_meshes else without_meshes,
        mid_lengths_cm=first_mid_cm + width_cm * steps,
        years=by_month.years,
        meshes_mm=meshes_mm,
        sets=sets[used],
        fleet=fleet,
        fish=fish[:, used],
        catch_kg=catch_kg[:, used],
        pieces=pieces[:, used],
        mean_trip_kg=float(np.mean(weighed)) if weighed else 0.0,
        fleet_is_guessed=with_meshes and is_guessed,
    )


def _raised_to_trips(
    records: LengthRecords, trips: Sequence[TripEffort], cells: NDArray[np.intp]
) -> Floats:
    """Ten fish from every boat would overstate the boats with few, large fish.

    So each trip's fish count by its catch, while each cell keeps its number of fish.
    """
    if records.trips is None:
        return records.counts
    bulk = np.bincount(records.trips, records.counts * records.lengths_cm**3, len(trips))
    catch_kg = np.zeros(len(bulk))
    catch_kg[: len(trips)] = [trip.catch_kg or 0 for trip in trips]
    if not (known := (catch_kg > 0) & (bulk > 0)).any():
        return records.counts
    factors = np.ones(len(bulk))
    factors[known] = catch_kg[known] / bulk[known] / np.median(catch_kg[known] / bulk[known])
    raised = records.counts * factors.clip(1 / _MOST_RAISING, _MOST_RAISING)[records.trips]
    scales = np.bincount(cells, records.counts) / np.maximum(np.bincount(cells, raised), 1e-12)
    return np.asarray(raised * scales[cells])


def _fleet_nets(
    records: LengthRecords, trips: Sequence[TripEffort], mesh_counts: Nets
) -> tuple[Nets, bool]:
    """Nets that were set say more than nets that are owned, and both more than the fish do."""
    netted = [trip for trip in trips if trip.nets]
    if len(netted) >= _FEWEST_TRIPS_FOR_THE_FLEET or (netted and not mesh_counts):
        return pooled_nets(net for trip in netted for net in trip.nets), False
    if mesh_counts or records.meshes_mm is None:
        return mesh_counts, False
    return _fish_by_mesh(records), True


def _fish_by_mesh(records: LengthRecords) -> Nets:
    if records.meshes_mm is None:
        return ()
    known = records.meshes_mm > 0
    return pooled_nets(zip(records.meshes_mm[known], records.counts[known], strict=True))


class _Sets:
    """The single meshes come first, then the mixes, and the whole fleet last."""

    def __init__(self, fleet: Nets, records: LengthRecords, trips: Sequence[TripEffort]) -> None:
        set_nets = pooled_nets(net for trip in trips for net in trip.nets)
        self.meshes_mm = _main_meshes_mm([fleet, set_nets, _fish_by_mesh(records)])
        singles = np.eye(len(self.meshes_mm))
        pieces = np.array([self._pieces(trip.nets) for trip in trips]).reshape(-1, len(singles))
        mixed = np.count_nonzero(pieces, axis=1) > 1
        mixes, mix_numbers = _typical_mixes(pieces[mixed], self.meshes_mm)
        shares = np.vstack([singles, mixes, self._pieces(fleet)])
        self.shares: Floats = shares / shares.sum(axis=1, keepdims=True)
        self.of_trips = np.where(pieces.any(axis=1), pieces.argmax(axis=1), len(shares) - 1)
        self.of_trips[mixed] = len(singles) + mix_numbers

    def of_fish(self, records: LengthRecords) -> NDArray[np.intp]:
        """By its own mesh, or else by its trip's nets, or else by the fleet's."""
        by_trip = np.append(self.of_trips, len(self.shares) - 1)
        trips = (
            np.full(len(records.counts), len(by_trip)) if records.trips is None else records.trips
        )
        sets = by_trip[np.minimum(trips, len(by_trip) - 1)]
        if records.meshes_mm is not None:
            known = records.meshes_mm > 0
            sets[known] = self._nearest(records.meshes_mm[known])
        return sets

    def _nearest(self, meshes_mm: Floats) -> NDArray[np.intp]:
        return np.abs(np.log(meshes_mm[:, None] / self.meshes_mm)).argmin(axis=1)

    def _pieces(self, nets: Nets) -> Floats:
        meshes_mm, pieces = np.array(nets).reshape(-1, 2).T
        return np.bincount(self._nearest(meshes_mm), pieces, len(self.meshes_mm)).astype(float)


def _main_meshes_mm(listings: Sequence[Nets]) -> Floats:
    """Merge the closest meshes, such as 76 and 76.2, until few and distinct ones are left."""
    shares = ((mm, n / sum(p for _, p in nets)) for nets in listings for mm, n in nets)
    meshes_mm, weights = np.array(pooled_nets(shares)).T
    while len(gaps := np.diff(np.log(meshes_mm))) and (
        len(gaps) >= _MOST_MESHES or gaps.min() < 0.02
    ):
        pair = slice(at := int(gaps.argmin()), at + 2)
        meshes_mm[at] = np.average(meshes_mm[pair], weights=weights[pair])
        weights[at] = weights[pair].sum()
        meshes_mm, weights = np.delete(meshes_mm, at + 1), np.delete(weights, at + 1)
    return np.asarray(meshes_mm)


def _typical_mixes(pieces: Floats, meshes_mm: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """Group trips with several meshes by their mean mesh, and add up each group's pieces."""
    if not len(pieces):
        return pieces, np.zeros(0, dtype=np.intp)
    means_mm = pieces @ meshes_mm / pieces.sum(axis=1)
    edges_mm = np.quantile(means_mm, np.arange(1, _MOST_MIXES) / _MOST_MIXES)
    numbers = np.unique(np.searchsorted(edges_mm, means_mm), return_inverse=True)[1]
    return np.array([pieces[numbers == n].sum(axis=0) for n in range(numbers.max() + 1)]), numbers
