"""The fish, the water and the fleets of a simulation."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from assessment._arrays import Floats

AtLength = Callable[[Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Group:
    """Fish that grow alike: a whole stock, one sex, or the slow growers.

    Attributes:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.
        m: Natural mortality per year, as a number or as a function of length (cm).
        weight_a: A fish of L cm weighs ``weight_a``·L^``weight_b`` grams.
        weight_b: The exponent of that relation.
        mature: The length (cm) from which the fish count as spawners, or a function of length
            that gives the share of them that do. Leave it out for males.
        share: The group's weight when the recruits are divided among the groups.
        catchability: A factor on every fleet's fishing mortality for this group.
    """

    linf_cm: float
    k: float
    m: float | AtLength
    weight_a: float = 0.02
    weight_b: float = 3.0
    mature: float | AtLength = math.inf
    share: float = 1.0
    catchability: float = 1.0

    def __post_init__(self) -> None:
        for name in ("linf_cm", "k", "m", "weight_a", "weight_b", "share", "catchability"):
            if not (callable(value := getattr(self, name)) or 0 < value < math.inf):
                raise ValueError(f"{name} must be a number above 0.")

    def _deaths(self, lengths_cm: Floats) -> Floats:
        return self.m(lengths_cm) if callable(self.m) else np.full_like(lengths_cm, self.m)

    def _spawners(self, lengths_cm: Floats) -> Floats:
        mature = self.mature
        return mature(lengths_cm) if callable(mature) else (lengths_cm >= mature).astype(float)


@dataclass(frozen=True)
class Habitat:
    """Zones in a row, from the shore, where the fish are born, to the open water.

    Each day a zone sends ``migration_per_day`` × mean area / its own area of its fish to each
    neighbour, which evens out their densities.

    Attributes:
        areas_ha: The area of each zone, in hectares, from the shore outwards.
        migration_per_day: The rate of migration, from 0 to 1. The default is Pet's for Tissawewa.
    """

    areas_ha: tuple[float, ...] = (1.0,)
    migration_per_day: float = 0.005

    def __post_init__(self) -> None:
        if not (self.areas_ha and all(0 < area < math.inf for area in self.areas_ha)):
            raise ValueError("Every zone needs an area above 0.")
        if not 0 <= self.migration_per_day <= 1:
            raise ValueError("migration_per_day must be from 0 to 1.")

    def _moves(self) -> Floats:
        """The share of the fish in a column's zone that are in the row's a day later."""
        areas = np.array(self.areas_ha, dtype=float)
        if len(areas) == 1:
            return np.ones((1, 1))
        neighbours = np.eye(len(areas), k=1) + np.eye(len(areas), k=-1)
        rates = neighbours * self.migration_per_day * areas.mean() / areas
        return np.asarray(expm(rates - np.diag(rates.sum(axis=0))))


@dataclass(frozen=True)
class Fleet:
    """Fishers who use the same gear in the same place.

    Attributes:
        mortality: A function from lengths (cm) to fishing mortality F per year, as it would be
            with the nets spread over the whole water.
        zone: The one zone that the fleet keeps to, numbered from 0 at the shore, or ``None`` for
            all. That zone is fished harder, by a factor of the total area over its own.
    """

    mortality: AtLength
    zone: int | None = None

    def _by_zone(self, lengths_cm: Floats, habitat: Habitat) -> Floats:
        rates, areas = np.asarray(self.mortality(lengths_cm), dtype=float), habitat.areas_ha
        if rates.shape != lengths_cm.shape or not 0 <= rates.min() <= rates.max() < math.inf:
            raise ValueError("A fleet's mortality must be 0 or more at every length.")
        if self.zone is None:
            return np.ones((len(areas), 1)) * rates
        if self.zone not in range(len(areas)):
            raise ValueError(f"A fleet's zone must be from 0 to {len(areas) - 1}.")
        return np.eye(len(areas))[self.zone, :, None] * sum(areas) / areas[self.zone] * rates
