"""What a simulation hands back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from assessment._arrays import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Trajectory:
    """A stock over years or months. Every method gives one figure for each of these periods.

    ``numbers`` are a period's means, by period, zone, group and length class. ``m`` is by group
    and class, and ``f`` by fleet, zone, group and class; both are per year. ``first`` and ``last``
    are the numbers at the two ends.
    """

    lengths_cm: Floats
    period_years: Floats
    numbers: Floats
    first: Floats
    last: Floats
    m: Floats
    f: Floats
    weights_kg: Floats
    mature: Floats

    def fish(self, from_cm: float = 0.0) -> Floats:
        """The mean number of fish that are ``from_cm`` centimetres long or longer."""
        return self._sum(self.lengths_cm >= from_cm)

    def biomass_kg(self, from_cm: float = 0.0) -> Floats:
        """The mean weight, in kg, of all fish that are ``from_cm`` centimetres long or longer."""
        return self._sum(self.weights_kg * (self.lengths_cm >= from_cm))

    def spawning_biomass_kg(self) -> Floats:
        """The mean weight, in kg, of all spawners."""
        return self._sum(self.weights_kg * self.mature)

    def catch_kg(self, fleet: int | None = None, from_cm: float = 0.0) -> Floats:
        """The weight that is caught in each period, in kg.

        Args:
            fleet: The fleet's place in the list of fleets, from 0, or ``None`` for all together.
            from_cm: Only fish of this length (cm) or longer count.
        """
        rates = self.f.sum(axis=0) if fleet is None else self.f[fleet]
        return self.period_years * self._sum(rates * self.weights_kg * (self.lengths_cm >= from_cm))

    def caught_by_length(self) -> Floats:
        """The fish that all fleets take, by period and length class."""
        yearly = (self.numbers * self.f.sum(axis=0)).sum(axis=(1, 2))
        return np.asarray(self.period_years[:, None] * yearly)

    def natural_deaths(self) -> Floats:
        """The number of fish that die of natural causes."""
        return self.period_years * self._sum(self.m)

    def _sum(self, per_fish: np.ndarray) -> Floats:
        return np.asarray((self.numbers * per_fish).sum(axis=(1, 2, 3)))
