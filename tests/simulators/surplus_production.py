"""Simulated years of catch and effort from a stock of known MSY. Nothing here uses the model."""

import math
from dataclasses import dataclass

import numpy as np

CAPACITY_KG, CATCHABILITY = 400_000.0, 1e-4
HISTORIES = {
    # Effort as a multiple of that at MSY, through the series.
    "up and down": [0.3, 1.0, 1.7, 1.5, 0.5, 0.4, 0.9],
    "one way": [0.2, 1.8],
    "steady": [0.8, 0.8],
    "light": [0.05, 0.1, 0.05],
}


@dataclass(frozen=True)
class Stock:
    """With one step a year this is the textbook's model; with more, growth and fishing overlap."""

    rate: float = 0.6
    fox: bool = False
    steps: int = 1
    error_sd: float = 0.1
    growth_sd: float = 0.0
    creep: float = 0.0

    @property
    def msy_kg(self):
        return self.rate * CAPACITY_KG / (math.e if self.fox else 4)

    @property
    def effort_at_msy(self):
        return self.rate / CATCHABILITY / (1 if self.fox else 2)

    def fish(self, history, years, rng):
        """Rows of year, catch (kg) and recorded effort."""
        shape = HISTORIES[history]
        efforts = np.interp(np.linspace(0, len(shape) - 1, years), range(len(shape)), shape)
        efforts *= self.effort_at_msy * rng.lognormal(0, 0.1, years)
        biomass = CAPACITY_KG * (math.exp(-shape[0]) if self.fox else 1 - shape[0] / 2)
        rows = []
        for year, effort in enumerate(efforts):
            catch_kg = 0.0
            for _ in range(self.steps):
                share = biomass / CAPACITY_KG
                growth = self.rate * biomass * (-math.log(share) if self.fox else 1 - share)
                taken = min(CATCHABILITY * effort / self.steps, 0.9) * biomass
                biomass += growth / self.steps - taken
                catch_kg += taken
            biomass *= rng.lognormal(-(self.growth_sd**2) / 2, self.growth_sd)
            recorded = effort * rng.lognormal(0, self.error_sd) / (1 + self.creep) ** year
            rows.append((2000 + year, catch_kg, recorded))
        return rows
