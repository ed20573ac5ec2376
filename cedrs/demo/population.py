"""A simulated fish stock at equilibrium, from which catches can be drawn."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Selection = Callable[[Floats], Floats]

_STEPS_PER_YEAR = 48
_GROWTH_GROUPS = np.linspace(-2.5, 2.5, 21)


def gillnet(mesh_mm: float, *, cm_per_mm: float = 0.25, cv: float = 0.12) -> Selection:
    optimum_cm = cm_per_mm * mesh_mm
    return lambda length_cm: np.exp(-0.5 * ((length_cm / optimum_cm - 1) / cv) ** 2)


def seine(l50_cm: float) -> Selection:
    return lambda length_cm: 1 / (1 + np.exp(-12 * (length_cm / l50_cm - 1)))


@dataclass(frozen=True, kw_only=True)
class Life:
    linf_cm: float
    k: float
    m: float
    f: float
    spawning_peak: float = 0.85
    spawning_concentration: float = 1.5
    linf_cv: float = 0.07


class Population:
    """Numbers by age and growth group under ``life.f`` × the fleet's selection."""

    def __init__(self, life: Life, fleet: Selection) -> None:
        self._life = life
        self._ages = np.arange(0.5, 8 / life.m * _STEPS_PER_YEAR) / _STEPS_PER_YEAR
        linf_cm = life.linf_cm * (1 + life.linf_cv * _GROWTH_GROUPS[:, None])
        self._lengths_cm = linf_cm * (1 - np.exp(-life.k * self._ages))
        selected = fleet(self._lengths_cm)
        deaths = np.cumsum(life.m + life.f * selected / selected.max(), axis=1) / _STEPS_PER_YEAR
        self._survivors = np.exp(-0.5 * _GROWTH_GROUPS[:, None] ** 2 - deaths)
        self._mean_recruits = float(np.i0(life.spawning_concentration))
        self._held: dict[Selection, Floats] = {}

    def catchable(self, gear: Selection, year_share: float | None = None) -> float:
        """In proportion to the fish that the gear takes at that time, or on average."""
        return float(self._weights(gear, year_share).sum())

    def draw_lengths_cm(
        self, fish: int, year_share: float, gear: Selection, rng: np.random.Generator
    ) -> Floats:
        """Catch fish, measured to the half centimetre below."""
        weights = self._weights(gear, year_share).ravel()
        lengths_cm = rng.choice(self._lengths_cm.ravel(), fish, p=weights / weights.sum())
        return np.floor(2 * lengths_cm * rng.normal(1, 0.01, fish)) / 2

    def _weights(self, gear: Selection, year_share: float | None) -> Floats:
        if gear not in self._held:
            self._held[gear] = self._survivors * gear(self._lengths_cm)
        if year_share is None:
            return self._held[gear]
        born = 2 * np.pi * (year_share - self._ages - self._life.spawning_peak)
        concentration = self._life.spawning_concentration
        return self._held[gear] * np.exp(concentration * np.cos(born)) / self._mean_recruits
