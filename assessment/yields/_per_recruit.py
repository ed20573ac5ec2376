"""Beverton and Holt's relative yield and biomass per recruit, with knife-edge selection."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

_E_GRID = np.linspace(0, 1, 10_001)


class ReferencePointsJson(TypedDict):
    e_01: float
    e_05: float
    e_max: float


@dataclass(frozen=True, slots=True)
class ReferencePoints:
    """Exploitation rates E = F/Z.

    At ``e_01`` yield rises with E a tenth as fast as at the start, at ``e_05`` half the unfished
    biomass is left, and at ``e_max`` yield is greatest. A value of 1 means it is never reached.
    """

    e_01: float
    e_05: float
    e_max: float

    def to_json(self) -> ReferencePointsJson:
        return {"e_01": self.e_01, "e_05": self.e_05, "e_max": self.e_max}


def relative_yield_per_recruit(
    e: ArrayLike, *, m_over_k: float, lc_over_linf: float
) -> NDArray[np.float64]:
    """Y′/R = E·U^(M/K)·[1 − 3U/(1 + m) + 3U²/(1 + 2m) − U³/(1 + 3m)].

    U = 1 − Lc/L∞ and m = (1 − E)/(M/K). Checked against Mehanna (2004) and de Croos.

    Args:
        e: One exploitation rate F/Z or several, from 0 to 1.
        m_over_k: Natural mortality over the growth coefficient, M/K.
        lc_over_linf: The length at first capture over L∞, from 0 to below 1.

    Returns:
        Y′/R for each rate. It has no unit.
    """
    rates = np.asarray(e, dtype=float)
    weight = _mean_weight_caught(rates, m_over_k, lc_over_linf)
    return rates * (1 - lc_over_linf) ** m_over_k * weight


def relative_biomass_per_recruit(
    e: ArrayLike, *, m_over_k: float, lc_over_linf: float
) -> NDArray[np.float64]:
    """The biomass of fish longer than Lc, as a share of the same with no fishing.

    Args:
        e: One exploitation rate F/Z or several, from 0 to 1.
        m_over_k: Natural mortality over the growth coefficient, M/K.
        lc_over_linf: The length at first capture over L∞, from 0 to below 1.

    Returns:
        A share from 0 to 1 for each rate.
    """
    rates = np.asarray(e, dtype=float)
    unfished = _mean_weight_caught(np.zeros(()), m_over_k, lc_over_linf)
    return (1 - rates) * _mean_weight_caught(rates, m_over_k, lc_over_linf) / unfished


def reference_points(*, m_over_k: float, lc_over_linf: float) -> ReferencePoints:
    """E0.1, E0.5 and Emax to four decimals. E0.1 is the exact slope, which FiSAT's is not.

    Args:
        m_over_k: Natural mortality over the growth coefficient, M/K.
        lc_over_linf: The length at first capture over L∞, from 0 to below 1.
    """
    yields = relative_yield_per_recruit(_E_GRID, m_over_k=m_over_k, lc_over_linf=lc_over_linf)
    biomass = relative_biomass_per_recruit(_E_GRID, m_over_k=m_over_k, lc_over_linf=lc_over_linf)
    slopes = np.gradient(yields)
    return ReferencePoints(
        e_01=_first(slopes <= 0.1 * slopes[0]),
        e_05=_first(biomass <= 0.5),
        e_max=float(_E_GRID[yields.argmax()]),
    )


def _first(reached: NDArray[np.bool_]) -> float:
    return float(_E_GRID[reached.argmax()]) if reached.any() else 1.0


def _mean_weight_caught(
    e: NDArray[np.float64], m_over_k: float, lc_over_linf: float
) -> NDArray[np.float64]:
    if not (m_over_k > 0 and 0 <= lc_over_linf < 1):
        raise ValueError("m_over_k must be above 0, and lc_over_linf from 0 to below 1.")
    u, m = 1 - lc_over_linf, (1 - e) / m_over_k
    return 1 - 3 * u / (1 + m) + 3 * u**2 / (1 + 2 * m) - u**3 / (1 + 3 * m)
