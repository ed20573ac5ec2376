"""Selection worked out from the shape of the fish, with no comparison of catches."""

from __future__ import annotations

import math
from dataclasses import astuple, dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr

from assessment.selectivity._curve import GillnetCurve, _meshes


class GirthJson(TypedDict):
    a: float
    b: float
    cv: float
    perimeter_ratio: float


@dataclass(frozen=True, slots=True)
class Girth:
    """The girth at one place on the body: a·L^b in mm, for a length L in cm.

    Attributes:
        a: The factor of that relation.
        b: Its exponent.
        cv: The standard deviation of the girth at any length, as a share of the mean.
        perimeter_ratio: Pet's K: the perimeter of the mesh that holds a fish there, over that
            girth. Soft bodies and elastic twine put it below 1.
    """

    a: float
    b: float
    cv: float
    perimeter_ratio: float

    def __post_init__(self) -> None:
        if not all(0 < value < math.inf for value in astuple(self)):
            raise ValueError("a, b, cv and perimeter_ratio must be above 0.")

    def _room_in_sds(self, length_cm: ArrayLike, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        girth_mm = self.a * np.maximum(np.asarray(length_cm, dtype=float), 1e-6) ** self.b
        return (2 * np.asarray(mesh_mm) - self.perimeter_ratio * girth_mm) / (self.cv * girth_mm)

    def _snug_length_cm(self, mesh_mm: float) -> float:
        return (2 * mesh_mm / (self.perimeter_ratio * self.a)) ** (1 / self.b)

    def to_json(self) -> GirthJson:
        return {"a": self.a, "b": self.b, "cv": self.cv, "perimeter_ratio": self.perimeter_ratio}


class SechinCurveJson(TypedDict):
    gill: GirthJson
    maximum: GirthJson


@dataclass(frozen=True, slots=True, kw_only=True)
class SechinCurve:
    """A fish is held when its head enters the mesh and its body does not pass.

    P ∝ Φ((2m − K·G)/σ) at the gills × [1 − Φ((2m − K·G)/σ)] at the greatest girth, with m the
    stretched mesh in mm and σ = cv·G, scaled to a peak of 1 (Sechin's model; Pet 1995, eq. 6). It
    leaves out tangling, so it is narrower than real catches. Checked against Pet's Table 4.5.

    Attributes:
        gill: The girth at the gills.
        maximum: The greatest girth.
    """

    gill: Girth
    maximum: Girth

    def probability(self, length_cm: ArrayLike, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        """The chance of capture, relative to the optimum length's. The arguments broadcast.

        Args:
            length_cm: One total length or several, in cm.
            mesh_mm: One stretched mesh or several, in mm.
        """
        log_peak = self._log_held(self.optimum_cm(mesh_mm), mesh_mm)
        return np.exp(np.minimum(self._log_held(length_cm, mesh_mm) - log_peak, 0))

    def optimum_cm(self, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        """The length in cm that each stretched ``mesh_mm`` catches best."""
        meshes = _meshes(mesh_mm)
        sizes, positions = np.unique(meshes, return_inverse=True)
        return np.array([self._peak_cm(size) for size in sizes])[positions].reshape(meshes.shape)

    def to_json(self) -> SechinCurveJson:
        return {"gill": self.gill.to_json(), "maximum": self.maximum.to_json()}

    def _log_held(self, length_cm: ArrayLike, mesh_mm: ArrayLike) -> NDArray[np.float64]:
        enters = log_ndtr(self.gill._room_in_sds(length_cm, mesh_mm))
        return enters + log_ndtr(-self.maximum._room_in_sds(length_cm, mesh_mm))

    def _peak_cm(self, mesh_mm: float) -> float:
        snug_cm = [girth._snug_length_cm(mesh_mm) for girth in (self.gill, self.maximum)]
        bounds = (min(snug_cm) / 2, max(snug_cm) * 2)
        return minimize_scalar(lambda cm: -self._log_held(cm, mesh_mm), bounds=bounds).x


def rapid_curve(
    *, girth_mm_per_cm: float, perimeter_ratio: float, cv: float = 0.09
) -> GillnetCurve:
    """Pet's rapid estimate: a normal curve with factor 2/(c·K), from a few fish in one mesh.

    The CV of 9% is his mean of ten species (Pet 1995, eq. 15). Checked against the Holt factors of
    his Table 4.5, from which his K values were themselves derived.

    Args:
        girth_mm_per_cm: c, the girth in mm where the net usually holds the species, over its length
            in cm.
        perimeter_ratio: K, the perimeter of the mesh over that girth.
        cv: The spread of the curve, as a share of the optimum length.
    """
    if not (girth_mm_per_cm > 0 and perimeter_ratio > 0):
        raise ValueError("girth_mm_per_cm and perimeter_ratio must be above 0.")
    return GillnetCurve(2 / (girth_mm_per_cm * perimeter_ratio), cv)
