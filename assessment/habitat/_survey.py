"""Experimental panels, arranged so that like can be compared with like."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from assessment._arrays import Floats
from assessment.lengths import LengthRecords

TIMES_OF_DAY = ("day", "night")

_CLASS_WIDTH_CM = 0.5
_LONGEST_ROUND_DAYS = 21
_ENOUGH_LONG_ROUNDS = 6


@dataclass(frozen=True, slots=True)
class NetPanel:
    """One setting of one stretched mesh.

    Attributes:
        date: The day on which it was fished.
        zone: The name of the part of the reservoir where it stood.
        time_of_day: ``"day"`` or ``"night"``.
        mesh_mm: The stretched mesh, in mm.
        length_m: The length of the panel, in m.
        hours: How long it fished, in hours.
        fish: The whole catch, as (species, length in cm, count). Lengths are measured to the unit
            below. A panel without fish caught nothing, and still counts as effort.
    """

    date: date
    zone: str
    time_of_day: str
    mesh_mm: float
    length_m: float
    hours: float
    fish: Sequence[tuple[str, float, int]] = ()

    def __post_init__(self) -> None:
        if self.time_of_day not in TIMES_OF_DAY:
            raise ValueError("time_of_day must be day or night.")
        sizes = (self.mesh_mm, self.length_m, self.hours, *(n for f in self.fish for n in f[1:]))
        if not all(0 < size < math.inf for size in sizes):
            raise ValueError("Meshes, lengths, hours and counts must be above 0.")


class NetSurvey:
    """Panels in rounds. Zones and meshes are compared only within a round.

    A round is three weeks of fishing. If that gives fewer than six, a new round also starts on each
    date that mostly repeats the zones, times and meshes of the round so far.

    Args:
        panels: Every panel that was set, in any order.

    Attributes:
        zones: The names of the zones, sorted.
        meshes_mm: The stretched meshes in mm, rising.
        rounds: The number of rounds.
        effort: Metre-hours, indexed by round, time of day, zone and mesh.
    """

    def __init__(self, panels: Iterable[NetPanel]) -> None:
        self.panels = tuple(panels)
        self.zones = tuple(sorted({panel.zone for panel in self.panels}))
        self.meshes_mm = np.array(sorted({panel.mesh_mm for panel in self.panels}), dtype=float)
        round_of = _rounds(self.panels, end_on_repeat=False)
        if len(set(round_of.values())) < _ENOUGH_LONG_ROUNDS:
            round_of = _rounds(self.panels, end_on_repeat=True)
        self.rounds = len(set(round_of.values()))

        meshes = self.meshes_mm.tolist()
        self.effort = np.zeros((self.rounds, len(TIMES_OF_DAY), len(self.zones), len(meshes)))
        self._fish: dict[str, list[tuple[tuple[int, ...], date, float, int]]] = defaultdict(list)
        for panel in self.panels:
            place = (
                round_of[panel.date],
                TIMES_OF_DAY.index(panel.time_of_day),
                self.zones.index(panel.zone),
                meshes.index(panel.mesh_mm),
            )
            self.effort[place] += panel.length_m * panel.hours
            for species, length_cm, count in panel.fish:
                self._fish[species].append((place, panel.date, length_cm, count))

    @property
    def species(self) -> list[str]:
        """The species that were caught, the most numerous first."""
        return sorted(self._fish, key=lambda key: (-sum(row[3] for row in self._fish[key]), key))

    def catch(self, species: str) -> tuple[Floats, Floats]:
        """The catch of one ``species``, in length classes of 0.5 cm.

        Returns:
            The mean length in cm of each class that holds fish, and the numbers of fish. These are
            indexed as ``effort`` is, and then by class.
        """
        if not (rows := self._fish.get(species)):
            return np.zeros(0), np.zeros((*self.effort.shape, 0))
        records = LengthRecords.from_rows((day, cm, count, None) for _, day, cm, count in rows)
        lengths_cm, fish = records.central_lengths_cm, records.counts
        _, classes = np.unique(np.floor(lengths_cm / _CLASS_WIDTH_CM + 1e-6), return_inverse=True)
        counts = np.zeros((*self.effort.shape, classes.max() + 1))
        np.add.at(counts, (*np.array([row[0] for row in rows]).T, classes), fish)
        return np.bincount(classes, fish * lengths_cm) / np.bincount(classes, fish), counts


def _rounds(panels: Sequence[NetPanel], *, end_on_repeat: bool) -> dict[date, int]:
    fished: dict[date, set[tuple[str, str, float]]] = defaultdict(set)
    for panel in panels:
        fished[panel.date].add((panel.zone, panel.time_of_day, panel.mesh_mm))
    starts: list[date] = []
    so_far: set[tuple[str, str, float]] = set()
    round_of = {}
    for day, today in sorted(fished.items()):
        repeats = end_on_repeat and 2 * len(today & so_far) > len(today)
        if not starts or repeats or (day - starts[-1]).days > _LONGEST_ROUND_DAYS:
            starts.append(day)
            so_far = set()
        so_far |= today
        round_of[day] = len(starts) - 1
    return round_of
