"""Bell-shaped selection curves whose peak moves in proportion to the mesh."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal, TypedDict, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

Shape = Literal["fixed_spread", "proportional_spread", "lognormal"]
SHAPES: tuple[Shape, ...] = get_args(Shape)

_MULTIFILAMENT_OVER_MONOFILAMENT = 0.9


class GillnetCurveJson(TypedDict):
    factor: float
    spread: float
    shape: Shape


@dataclass(frozen=True, slots=True)
class GillnetCurve:
    """P = e^(−z²/2), which is 1 at the optimum length, ``factor`` (cm per mm) × stretched mesh.

    - ``proportional_spread``: z = (L/optimum − 1)/spread, so ``spread`` is the CV.
    - ``fixed_spread``: z = (L − optimum)/spread, so ``spread`` is the SD in cm.
    - ``lognormal``: z = ln(L/optimum)/spread, so ``spread`` is the SD of ln L.
    """

    factor: float
    spread: float
    shape: Shape = "proportional_spread"

    def __post_init__(self) -> None:
        if not (0 < self.factor < math.inf and 0 < self.spread < math.inf):
            raise ValueError("factor and spread must be above 0.")
        if self.shape not in SHAPES:
            raise ValueError(f"shape must be one of {', '.join(SHAPES)}.")

    def probability(self, length_cm: ArrayLike, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        """The chance of capture, relative to the optimum length's. The arguments broadcast.

        Args:
            length_cm: One total length or several, in cm.
            mesh_mm: One stretched mesh or several, in mm.
        """
        lengths, optimum = np.asarray(length_cm, dtype=float), self.optimum_cm(mesh_mm)
        if self.shape == "lognormal":
            distance = np.log(np.maximum(lengths / optimum, np.finfo(float).tiny))
        elif self.shape == "fixed_spread":
            distance = lengths - optimum
        else:
            distance = lengths / optimum - 1
        return np.exp(-0.5 * (distance / self.spread) ** 2)

    def optimum_cm(self, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        """The length in cm that each stretched ``mesh_mm`` catches best."""
        return self.factor * _meshes(mesh_mm)

    def sd_cm(self, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        """The standard deviation in cm of the curve of each ``mesh_mm``, read as a distribution."""
        optimum = self.optimum_cm(mesh_mm)
        if self.shape == "fixed_spread":
            return np.full_like(optimum, self.spread)
        if self.shape == "lognormal":
            return optimum * math.exp(1.5 * self.spread**2) * math.sqrt(math.expm1(self.spread**2))
        return optimum * self.spread

    def for_multifilament(self) -> GillnetCurve:
        """From monofilament to the stiffer twine, which takes fish 10% shorter (Pet 1995)."""
        return replace(self, factor=self.factor * _MULTIFILAMENT_OVER_MONOFILAMENT)

    def to_json(self) -> GillnetCurveJson:
        return {"factor": self.factor, "spread": self.spread, "shape": self.shape}


def _meshes(mesh_mm: ArrayLike) -> NDArray[np.float64]:
    meshes = np.asarray(mesh_mm, dtype=float)
    if not (np.isfinite(meshes) & (meshes > 0)).all():
        raise ValueError("Every mesh must be above 0.")
    return meshes
