"""What a mix of meshes selects, and samples corrected for it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError
from assessment.selectivity._curve import GillnetCurve, GillnetCurveJson
from assessment.selectivity._girth import SechinCurve, SechinCurveJson

_PEAK_SEARCH_POINTS = 2001


class FleetCurveJson(TypedDict):
    curve: GillnetCurveJson | SechinCurveJson
    meshes_mm: list[float]
    shares: list[float]
    peak_cm: float


@dataclass(frozen=True)
class FleetCurve:
    """Σ sharesᵢ·Pᵢ(L) over the meshes, scaled to a maximum of 1.

    Attributes:
        curve: The selection P of a single mesh.
        meshes_mm: The fleet's stretched meshes.
        shares: Each mesh's share of the net pieces.
    """

    curve: GillnetCurve | SechinCurve
    meshes_mm: tuple[float, ...]
    shares: tuple[float, ...]

    @cached_property
    def peak_cm(self) -> float:
        """The length that the fleet catches best."""
        # Every mesh's curve rises to its optimum and falls after it, so the peak is between them.
        optima = self.curve.optimum_cm(self.meshes_mm)
        lengths = np.append(optima, np.linspace(optima.min(), optima.max(), _PEAK_SEARCH_POINTS))
        return float(lengths[self._summed(lengths).argmax()])

    def probability(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The chance of capture at each ``length_cm``, against that of the length caught best."""
        return np.minimum(self._summed(length_cm) / self._summed(self.peak_cm), 1.0)

    def to_json(self) -> FleetCurveJson:
        return {
            "curve": self.curve.to_json(),
            "meshes_mm": list(self.meshes_mm),
            "shares": list(self.shares),
            "peak_cm": self.peak_cm,
        }

    def _summed(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        lengths = np.asarray(length_cm, dtype=float)[..., None]
        return self.curve.probability(lengths, self.meshes_mm) @ np.array(self.shares)


def fleet_curve(
    curve: GillnetCurve | SechinCurve, pieces_by_mesh: Mapping[float, float]
) -> FleetCurve:
    """The selection of a fleet, from its net pieces by stretched mesh in mm (Bandara et al. 2020).

    Checked against the closed form for two meshes.

    Args:
        curve: The selection of a single mesh.
        pieces_by_mesh: The number of net pieces, by stretched mesh in mm.

    Raises:
        InsufficientDataError: If there are no pieces.
    """
    if not all(0 < mesh < math.inf and 0 <= n < math.inf for mesh, n in pieces_by_mesh.items()):
        raise ValueError("Every mesh must be above 0, and its pieces 0 or more.")
    used = sorted((float(mesh), float(n)) for mesh, n in pieces_by_mesh.items() if n)
    if not used:
        raise InsufficientDataError(
            "no_mesh_counts",
            phrase("The fleet's meshes are not known."),
            remedy=phrase("Record the mesh and number of nets on each trip."),
        )
    meshes, pieces = zip(*used, strict=True)
    return FleetCurve(curve, meshes, tuple(n / sum(pieces) for n in pieces))


def correct_for_selection(
    lengths: LengthFrequency, selection: FleetCurve | ArrayLike, *, largest_factor: float = 10.0
) -> LengthFrequency:
    """Divide each count by its chance of capture, to approach the lengths in the water.

    No count is multiplied by more than ``largest_factor``: in the tails one tangled fish would
    otherwise become thousands. Classes out there stay under-counted.

    Args:
        lengths: The fish by length class and sample.
        selection: A fleet's curve, which is read at the midpoints, or one probability for each
            class, such as a cohort analysis gives.
        largest_factor: The most that a count is multiplied by, 1 or more.

    Returns:
        The same classes and dates, with the corrected counts.
    """
    if not 1 <= largest_factor < math.inf:
        raise ValueError("largest_factor must be 1 or more.")
    if isinstance(selection, FleetCurve):
        chances = selection.probability(lengths.mid_lengths_cm)
    else:
        chances = np.asarray(selection, dtype=float)
    if chances.shape != (len(lengths.counts),) or not ((chances >= 0) & (chances <= 1)).all():
        raise ValueError("selection needs one probability from 0 to 1 for each length class.")
    return replace(
        lengths, counts=lengths.counts / np.maximum(chances, 1 / largest_factor)[:, None]
    )
