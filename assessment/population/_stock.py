"""A stock by length class, as rebuilt from its catch."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame

if TYPE_CHECKING:
    import pandas as pd


class PopulationJson(TypedDict):
    mid_lengths_cm: list[float]
    catch_numbers: list[float]
    entering_numbers: list[float]
    mean_numbers: list[float]
    f: list[float]
    m: list[float]
    biomass_kg: list[float] | None
    total_biomass_kg: float | None
    yield_kg: list[float] | None
    total_yield_kg: float | None
    production_kg: list[float] | None
    total_production_kg: float | None
    plus_group: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Population:
    """One value per class, from the first that was caught to the last. Rates are per year.

    ``catch_numbers`` and ``entering_numbers`` (fish that grow into the class) are per year;
    ``mean_numbers`` are in the water at any time. With ``plus_group`` the last class has no upper
    bound. Everything in kg is ``None`` unless a length–weight relation was given.
    """

    mid_lengths_cm: NDArray[np.float64]
    catch_numbers: NDArray[np.float64]
    entering_numbers: NDArray[np.float64]
    mean_numbers: NDArray[np.float64]
    m: NDArray[np.float64]
    mean_weights_g: NDArray[np.float64] | None
    plus_group: bool

    @property
    def f(self) -> NDArray[np.float64]:
        return self.catch_numbers / self.mean_numbers

    @property
    def z(self) -> NDArray[np.float64]:
        return self.f + self.m

    @property
    def biomass_kg(self) -> NDArray[np.float64] | None:
        return self._kg(self.mean_numbers)

    @property
    def yield_kg(self) -> NDArray[np.float64] | None:
        return self._kg(self.catch_numbers)

    @property
    def production_kg(self) -> NDArray[np.float64] | None:
        """Z·B a year: in a steady state, what is produced is what dies (Pet 1995, ch. 5)."""
        return self._kg(self.z * self.mean_numbers)

    def capture_probability(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """F at each ``length_cm`` over the highest F (Athukorala and Amarasinghe 2010).

        Beyond the first and the last class, it keeps the value of that class.
        """
        lengths = np.asarray(length_cm, dtype=float)
        return np.interp(lengths, self.mid_lengths_cm, self.f / self.f.max())

    def to_frame(self) -> pd.DataFrame:
        """A row for each length class. The kg are NaN without a length–weight relation."""
        return new_frame(
            {
                "mid_length_cm": self.mid_lengths_cm,
                "catch_numbers": self.catch_numbers,
                "entering_numbers": self.entering_numbers,
                "mean_numbers": self.mean_numbers,
                "f": self.f,
                "m": self.m,
                "z": self.z,
                "biomass_kg": self.biomass_kg,
                "yield_kg": self.yield_kg,
                "production_kg": self.production_kg,
            },
            dtype=float,
        )

    def to_json(self) -> PopulationJson:
        return {
            "mid_lengths_cm": self.mid_lengths_cm.tolist(),
            "catch_numbers": self.catch_numbers.tolist(),
            "entering_numbers": self.entering_numbers.tolist(),
            "mean_numbers": self.mean_numbers.tolist(),
            "f": self.f.tolist(),
            "m": self.m.tolist(),
            "biomass_kg": _listed(self.biomass_kg),
            "total_biomass_kg": _total(self.biomass_kg),
            "yield_kg": _listed(self.yield_kg),
            "total_yield_kg": _total(self.yield_kg),
            "production_kg": _listed(self.production_kg),
            "total_production_kg": _total(self.production_kg),
            "plus_group": self.plus_group,
        }

    def _kg(self, numbers: NDArray[np.float64]) -> NDArray[np.float64] | None:
        return None if self.mean_weights_g is None else numbers * self.mean_weights_g / 1000


def _listed(kg: NDArray[np.float64] | None) -> list[float] | None:
    return None if kg is None else kg.tolist()


def _total(kg: NDArray[np.float64] | None) -> float | None:
    return None if kg is None else float(kg.sum())
