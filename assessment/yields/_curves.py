"""Yield and biomass per recruit over all exploitation rates, for knife-edge or any selection."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame
from assessment.messages import phrase
from assessment.results import InsufficientDataError
from assessment.yields._per_recruit import (
    ReferencePoints,
    ReferencePointsJson,
    reference_points,
    relative_biomass_per_recruit,
    relative_yield_per_recruit,
)

if TYPE_CHECKING:
    import pandas as pd

# Reference points are interpolated on the fine grid; every fourth rate is enough to draw.
_E = np.linspace(0, 1, 401)
_DRAWN = slice(None, None, 4)
# At E = 1, F is infinite.
_HIGHEST_E = 1 - 1e-9
_LEAST_PROBABILITY = 1e-6


class PerRecruitCurvesJson(TypedDict):
    e: list[float]
    yields: list[float]
    biomass: list[float]
    points: ReferencePointsJson


@dataclass(frozen=True, eq=False, kw_only=True)
class PerRecruitCurves:
    """Y′/R, and B′/R as a share of its unfished value, at E = 0, 0.01, …, 1."""

    e: NDArray[np.float64]
    yields: NDArray[np.float64]
    biomass: NDArray[np.float64]
    points: ReferencePoints

    def to_frame(self) -> pd.DataFrame:
        """A row for each exploitation rate."""
        return new_frame(
            {"e": self.e, "relative_yield": self.yields, "relative_biomass": self.biomass}
        )

    def to_json(self) -> PerRecruitCurvesJson:
        return {
            "e": self.e.tolist(),
            "yields": self.yields.tolist(),
            "biomass": self.biomass.tolist(),
            "points": self.points.to_json(),
        }


def knife_edge_curves(*, m_over_k: float, lc_over_linf: float) -> PerRecruitCurves:
    """Beverton and Holt's curves and their reference points, ready to store or draw.

    Args:
        m_over_k: Natural mortality over the growth coefficient, M/K.
        lc_over_linf: The length at first capture over L∞, from 0 to below 1.

    Returns:
        Relative yield and biomass for E from 0 to 1, and the reference points.
    """
    e, stock = _E[_DRAWN].copy(), {"m_over_k": m_over_k, "lc_over_linf": lc_over_linf}
    return PerRecruitCurves(
        e=e,
        yields=relative_yield_per_recruit(e, **stock),
        biomass=relative_biomass_per_recruit(e, **stock),
        points=reference_points(**stock),
    )


def pauly_soriano(
    mid_lengths_cm: ArrayLike, probabilities: ArrayLike, *, linf_cm: float, m_over_k: float
) -> PerRecruitCurves:
    """Relative yield and biomass per recruit when class i is fished at Pᵢ·F.

    This is the model of Pauly and Soriano (1986), with each class's yield integrated exactly:
    Y′/R = Σ (Fᵢ/K)·Nᵢ·Σₙ Ωₙ·Uᵢⁿ·(1 − rᵢ^(zᵢ+n))/(zᵢ + n), where Ω = 1, −3, 3, −1, U = 1 − L/L∞ at
    the lower bound, r = Uᵢ₊₁/Uᵢ, z = Z/K, and Nᵢ is the share of recruits that reach the class.
    B′/R is Y′/R over F: the biomass open to the gear, not the spawning biomass.

    E = F/(F + M) is that of a class with P = 1. Classes meet halfway between midpoints. Nothing
    is caught below the first, and the last probability holds up to L∞. Checked against the
    knife-edge formula, and against integration over age for a logistic and a domed curve.

    Args:
        mid_lengths_cm: The midpoints of the length classes in cm, in rising order.
        probabilities: The chance of capture P in each class, from 0 to 1.
        linf_cm: The asymptotic length L∞, in cm.
        m_over_k: Natural mortality over the growth coefficient, M/K.

    Returns:
        Relative yield and biomass for E from 0 to 1, and the reference points.

    Raises:
        InsufficientDataError: With under two classes, or if no class below L∞ is fished.
    """
    if not (0 < m_over_k < math.inf and 0 < linf_cm < math.inf):
        raise ValueError("m_over_k and linf_cm must be above 0.")
    u, chances = _classes(mid_lengths_cm, probabilities, linf_cm)
    e = np.minimum(_E, _HIGHEST_E)
    f_over_k = m_over_k * e / (1 - e)
    exposed = _exposed_biomass(u, chances, m_over_k, f_over_k)
    yields, biomass = f_over_k * exposed, exposed / exposed[0]

    # At E = 0 the slope is exactly M/K times the exposed biomass.
    slopes = np.append(1.0, np.diff(yields) / np.diff(_E) / (m_over_k * exposed[0]))
    between = np.append(0.0, (_E[:-1] + _E[1:]) / 2)
    top = int(yields.argmax())
    points = ReferencePoints(
        e_01=_falls_to(0.1, between, slopes),
        e_05=_falls_to(0.5, _E, biomass),
        e_max=_falls_to(0.0, between[top:], slopes[top:]),
    )
    return PerRecruitCurves(
        e=_E[_DRAWN].copy(),
        yields=u[0] ** m_over_k * yields[_DRAWN],
        biomass=biomass[_DRAWN],
        points=points,
    )


def _classes(
    mid_lengths_cm: ArrayLike, probabilities: ArrayLike, linf_cm: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """U at the lower bound, and P, of the classes from the first one fished up to L∞."""
    mids, chances = np.asarray(mid_lengths_cm, dtype=float), np.asarray(probabilities, dtype=float)
    if mids.ndim != 1 or not (np.isfinite(mids) & (mids >= 0)).all() or (np.diff(mids) <= 0).any():
        raise ValueError("mid_lengths_cm must be 0 or more and in rising order.")
    if chances.shape != mids.shape or not ((chances >= 0) & (chances <= 1)).all():
        raise ValueError("Give one probability from 0 to 1 for each length class.")
    if len(mids) >= 2:
        lower_cm = np.append(max(1.5 * mids[0] - 0.5 * mids[1], 0), (mids[:-1] + mids[1:]) / 2)
        u = 1 - lower_cm / linf_cm
        kept = (u > 0) & np.logical_or.accumulate(chances >= _LEAST_PROBABILITY)
        if kept.any():
            return u[kept], chances[kept]
    raise InsufficientDataError(
        "no_capture_probabilities",
        phrase("Too little is known of which sizes below L∞ are caught."),
        remedy=phrase("Measure whole catches, with fish of every size."),
    )


def _exposed_biomass(
    u: NDArray[np.float64],
    chances: NDArray[np.float64],
    m_over_k: float,
    f_over_k: NDArray[np.float64],
) -> NDArray[np.float64]:
    """Σ Pᵢ·K·∫N·W/W∞ dt for each F, per fish that reaches the first class."""
    z = m_over_k + np.outer(chances, f_over_k)
    u_next = np.append(u[1:], 0.0)
    reaching = np.zeros((len(u) + 1, len(f_over_k)))
    reaching[0] = 1
    # The floor keeps exp out of subnormal numbers, which are many times slower.
    log_survival = np.cumsum(np.log(u[1:] / u[:-1])[:, None] * z[:-1], axis=0)
    reaching[1:-1] = np.exp(np.maximum(log_survival, -200))
    by_class = sum(
        omega * (u[:, None] ** n * reaching[:-1] - u_next[:, None] ** n * reaching[1:]) / (z + n)
        for n, omega in enumerate((1, -3, 3, -1))
    )
    return chances @ np.maximum(by_class, 0)


def _falls_to(level: float, e: NDArray[np.float64], values: NDArray[np.float64]) -> float:
    """The rate at which the values first fall to the level, or 1 if they never do."""
    reached = np.flatnonzero(values <= level)
    if not reached.size:
        return 1.0
    around = [reached[0], max(reached[0] - 1, 0)]
    return float(np.interp(level, values[around], e[around]))
