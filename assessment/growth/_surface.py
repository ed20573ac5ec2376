"""ELEFAN's score across L∞ and K, which shows how little may separate one curve from another."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame
from assessment.growth._elefan import ElefanFit, ElefanFitJson, _Grid
from assessment.lengths import LengthFrequency

if TYPE_CHECKING:
    import pandas as pd

# More than a plot can show, and it keeps a stored surface small.
_STORED_DECIMALS = 4


class ResponseSurfaceJson(TypedDict):
    linf_cm: list[float]
    k: list[float]
    rn: list[list[float]]
    anchors: list[list[float]]
    best: ElefanFitJson


@dataclass(frozen=True, eq=False, kw_only=True)
class ResponseSurface:
    """The best Rn, and the anchor that gave it, for each L∞ (rows) and K (columns)."""

    linf_cm: NDArray[np.float64]
    k: NDArray[np.float64]
    rn: NDArray[np.float64]
    anchors: NDArray[np.float64]
    best: ElefanFit

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair of L∞ and K."""
        linf_cm, k = np.meshgrid(self.linf_cm, self.k, indexing="ij")
        return new_frame(
            {
                "linf_cm": linf_cm.ravel(),
                "k": k.ravel(),
                "rn": self.rn.ravel(),
                "anchor": self.anchors.ravel(),
            }
        )

    def to_json(self) -> ResponseSurfaceJson:
        return {
            "linf_cm": self.linf_cm.tolist(),
            "k": self.k.tolist(),
            "rn": self.rn.round(_STORED_DECIMALS).tolist(),
            "anchors": self.anchors.round(_STORED_DECIMALS).tolist(),
            "best": self.best.to_json(),
        }


class KScanJson(TypedDict):
    linf_cm: float
    k: list[float]
    rn: list[float]
    anchors: list[float]
    best: ElefanFitJson


@dataclass(frozen=True, eq=False, kw_only=True)
class KScan:
    """The best Rn, and the anchor that gave it, for each K at one L∞."""

    linf_cm: float
    k: NDArray[np.float64]
    rn: NDArray[np.float64]
    anchors: NDArray[np.float64]
    best: ElefanFit

    def to_frame(self) -> pd.DataFrame:
        """A row for each K."""
        return new_frame(
            {"linf_cm": self.linf_cm, "k": self.k, "rn": self.rn, "anchor": self.anchors}
        )

    def to_json(self) -> KScanJson:
        return {
            "linf_cm": self.linf_cm,
            "k": self.k.tolist(),
            "rn": self.rn.round(_STORED_DECIMALS).tolist(),
            "anchors": self.anchors.round(_STORED_DECIMALS).tolist(),
            "best": self.best.to_json(),
        }


def response_surface(
    lengths: LengthFrequency,
    *,
    linf_cm: ArrayLike,
    k: ArrayLike,
    anchors: ArrayLike | None = None,
    window: int = 5,
    amplitudes: ArrayLike = 0.0,
    phases: ArrayLike = 0.0,
    spawning_date: date | None = None,
) -> ResponseSurface:
    """Rn for each L∞ (cm) and K (per year), at its best over the anchors and seasons.

    Checked against TropFishR 1.6.5's scores.

    Args:
        lengths: The fish by length class and sample.
        linf_cm: The values of L∞ to try, in cm.
        k: The values of K to try, per year.
        anchors: The shares of the year at which a cohort may have length zero. Without these or a
            ``spawning_date``, 24 are tried through the year.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.
        amplitudes: The amplitudes of seasonal growth to try, from 0 for none to 1.
        phases: The shares of the year at which growth may be fastest.
        spawning_date: A day on which cohorts have length zero, which fixes the anchor. Its year
            does not matter.

    Returns:
        Rn and the anchor for each pair of L∞ and K, and the best curve of all.

    Raises:
        InsufficientDataError: If the samples show no peaks.
    """
    grid = _Grid.of(linf_cm, k, anchors, amplitudes, phases, spawning_date)
    esp, best = grid.score(lengths, window)
    esp = esp.reshape(len(grid.k), -1, len(grid.linf_cm))
    return ResponseSurface(
        linf_cm=grid.linf_cm,
        k=grid.k,
        rn=10 ** (esp.max(axis=1).T / best.score.asp) / 10,
        # Every K has the same anchors in the same order, so the first K's rows serve for all.
        anchors=grid.shapes[esp.argmax(axis=1).T, 2],
        best=best,
    )


def k_scan(
    lengths: LengthFrequency,
    *,
    linf_cm: float,
    k: ArrayLike,
    anchors: ArrayLike | None = None,
    window: int = 5,
    amplitudes: ArrayLike = 0.0,
    phases: ArrayLike = 0.0,
    spawning_date: date | None = None,
) -> KScan:
    """Rn for each K (per year) with L∞ (cm) held fixed: one row of ``response_surface``.

    Args:
        lengths: The fish by length class and sample.
        linf_cm: The asymptotic length L∞, in cm.
        k: The values of K to try, per year.
        anchors: The shares of the year at which a cohort may have length zero. Without these or a
            ``spawning_date``, 24 are tried through the year.
        window: The number of classes in the moving average that finds the peaks. It is odd, and 3
            or more.
        amplitudes: The amplitudes of seasonal growth to try, from 0 for none to 1.
        phases: The shares of the year at which growth may be fastest.
        spawning_date: A day on which cohorts have length zero, which fixes the anchor. Its year
            does not matter.

    Returns:
        Rn and the anchor for each K, and the best curve of all.

    Raises:
        InsufficientDataError: If the samples show no peaks.
    """
    surface = response_surface(
        lengths,
        linf_cm=float(linf_cm),
        k=k,
        anchors=anchors,
        window=window,
        amplitudes=amplitudes,
        phases=phases,
        spawning_date=spawning_date,
    )
    return KScan(
        linf_cm=float(linf_cm),
        k=surface.k,
        rn=surface.rn[0],
        anchors=surface.anchors[0],
        best=surface.best,
    )
