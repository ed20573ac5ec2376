"""How yield per recruit depends on the length at first capture."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from assessment._frames import new_frame
from assessment.messages import phrase
from assessment.results import InsufficientDataError
from assessment.yields._per_recruit import relative_yield_per_recruit

if TYPE_CHECKING:
    import pandas as pd


class IsoplethsJson(TypedDict):
    e: list[float]
    lc_over_linf: list[float]
    yields: list[list[float]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Isopleths:
    """Y′/R with a row per ``lc_over_linf`` and a column per ``e``, as contour plots expect."""

    e: NDArray[np.float64]
    lc_over_linf: NDArray[np.float64]
    yields: NDArray[np.float64]

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair of Lc/L∞ and E."""
        shares, e = np.meshgrid(self.lc_over_linf, self.e, indexing="ij")
        return new_frame(
            {"lc_over_linf": shares.ravel(), "e": e.ravel(), "relative_yield": self.yields.ravel()}
        )

    def to_json(self) -> IsoplethsJson:
        return {
            "e": self.e.tolist(),
            "lc_over_linf": self.lc_over_linf.tolist(),
            "yields": self.yields.tolist(),
        }


def best_lc_over_linf(e: float, *, m_over_k: float) -> float:
    """The knife-edge length at first capture, over L∞, that yields most at this exploitation rate.

    Checked against its two closed forms: a fish of that length weighs E times the mean weight in
    the catch, and at E = 1 it is 3/(3 + M/K).

    Args:
        e: The exploitation rate F/Z, from 0 to 1.
        m_over_k: Natural mortality over the growth coefficient, M/K.

    Raises:
        InsufficientDataError: If ``e`` is 0, since every length then yields nothing.
    """
    if not 0 <= e <= 1:
        raise ValueError("e must be from 0 to 1.")
    if e == 0:
        raise InsufficientDataError(
            "no_fishing_mortality",
            phrase(
                "No fishing mortality shows in the lengths, so no length at first capture is best."
            ),
            remedy=phrase("Measure whole catches in more months."),
        )

    def lost(share: float) -> float:
        return -float(relative_yield_per_recruit(e, m_over_k=m_over_k, lc_over_linf=share))

    if not m_over_k > 0:
        raise ValueError("m_over_k must be above 0.")
    # An unfished cohort is heaviest at the upper bound, so waiting longer never pays.
    bounds = (0, 3 / (3 + m_over_k))
    return float(minimize_scalar(lost, bounds=bounds, options={"xatol": 1e-6}).x)


def yield_isopleths(*, m_over_k: float, steps: int = 40) -> Isopleths:
    """Knife-edge Y′/R for E from 0 to 1 and Lc/L∞ from 0 to one step below 1.

    Args:
        m_over_k: Natural mortality over the growth coefficient, M/K.
        steps: The number of steps from 0 to 1 along each axis, 2 or more.
    """
    if steps < 2:
        raise ValueError("steps must be 2 or more.")
    e = np.linspace(0, 1, steps + 1)
    shares = e[:-1].copy()
    rows = [relative_yield_per_recruit(e, m_over_k=m_over_k, lc_over_linf=c) for c in shares]
    return Isopleths(e=e, lc_over_linf=shares, yields=np.array(rows))
