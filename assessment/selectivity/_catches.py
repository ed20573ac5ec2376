"""The table that selectivity is estimated from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment._frames import new_frame
from assessment.messages import phrase
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd


class MeshCatchesJson(TypedDict):
    mid_lengths_cm: list[float]
    meshes_mm: list[float]
    counts: list[list[float]]
    effort: list[float] | None


@dataclass(frozen=True, eq=False)
class MeshCatches:
    """Fish counted by length class (rows of ``counts``) and stretched mesh (columns).

    Without ``effort``, all meshes are taken to have fished equally, and a mesh that really fished
    more pulls the curve toward itself.

    Attributes:
        mid_lengths_cm: The midpoints of the classes, in rising order.
        meshes_mm: The stretched meshes, in rising order.
        counts: The numbers of fish.
        effort: How much each mesh fished to yield these counts, in any one unit. If only part of a
            catch was measured, multiply by that share.
    """

    mid_lengths_cm: NDArray[np.float64]
    meshes_mm: NDArray[np.float64]
    counts: NDArray[np.float64]
    effort: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        for name in ("mid_lengths_cm", "meshes_mm", "counts", "effort"):
            if getattr(self, name) is not None:
                values = np.asarray(getattr(self, name), dtype=float)
                if not (np.isfinite(values).all() and (values >= 0).all()):
                    raise ValueError(f"Every value of {name} must be a number, 0 or more.")
                object.__setattr__(self, name, values)
        for axis in (self.mid_lengths_cm, self.meshes_mm):
            if axis.ndim != 1 or (np.diff(axis, prepend=0) <= 0).any():
                raise ValueError("Lengths and meshes must each be above 0 and in rising order.")
        if self.counts.shape != (len(self.mid_lengths_cm), len(self.meshes_mm)):
            raise ValueError("counts needs a row per length class and a column per mesh.")
        if self.effort is not None and self.effort.shape != self.meshes_mm.shape:
            raise ValueError("effort needs one value per mesh.")

    @classmethod
    def from_fish(
        cls,
        lengths_cm: ArrayLike,
        meshes_mm: ArrayLike,
        counts: ArrayLike | None = None,
        *,
        class_width_cm: float,
        effort_by_mesh: Mapping[float, float] | None = None,
    ) -> MeshCatches:
        """Group single fish by length class and mesh.

        Args:
            lengths_cm: The length of the fish in each row in cm, measured to the unit below.
            meshes_mm: The stretched mesh that caught them, in mm. Rows with NaN or 0 are left out.
            counts: The number of fish that each row stands for. Without it, each stands for one.
            class_width_cm: The width of the classes, in cm.
            effort_by_mesh: How much each mesh fished, in any one unit. A mesh that it does not name
                gets no effort, and so takes no part in fits.
        """
        if not class_width_cm > 0:
            raise ValueError("class_width_cm must be above 0.")
        lengths, meshes = np.asarray(lengths_cm, dtype=float), np.asarray(meshes_mm, dtype=float)
        fish = np.ones_like(lengths) if counts is None else np.asarray(counts, dtype=float)
        known = meshes > 0
        classes = np.floor(lengths[known] / class_width_cm + 1e-6)
        classes, rows = np.unique(classes, return_inverse=True)
        sizes, columns = np.unique(meshes[known], return_inverse=True)
        table = np.zeros((len(classes), len(sizes)))
        np.add.at(table, (rows, columns), fish[known])
        effort = None
        if effort_by_mesh is not None:
            effort = np.array([effort_by_mesh.get(size, 0.0) for size in sizes.tolist()])
        return cls((classes + 0.5) * class_width_cm, sizes, table, effort)

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair of length class and mesh."""
        mids_cm, meshes_mm = np.meshgrid(self.mid_lengths_cm, self.meshes_mm, indexing="ij")
        return new_frame(
            {
                "mid_length_cm": mids_cm.ravel(),
                "mesh_mm": meshes_mm.ravel(),
                "count": self.counts.ravel(),
            }
        )

    def to_json(self) -> MeshCatchesJson:
        return {
            "mid_lengths_cm": self.mid_lengths_cm.tolist(),
            "meshes_mm": self.meshes_mm.tolist(),
            "counts": self.counts.tolist(),
            "effort": None if self.effort is None else self.effort.tolist(),
        }


def _fished(catches: MeshCatches) -> tuple[MeshCatches, NDArray[np.float64]]:
    """The meshes that fished and the classes that they caught, and the effort of those meshes."""
    caught = catches.counts.any(axis=0)
    effort = caught.astype(float) if catches.effort is None else catches.effort
    fished = effort > 0
    if (caught & fished).sum() < 2:
        raise InsufficientDataError(
            "one_mesh",
            phrase("Selectivity needs fish from at least two mesh sizes."),
            remedy=phrase(
                "Record the mesh that caught each measured fish, and the nets of each mesh that "
                "were set."
            ),
        )
    counts, effort = catches.counts[:, fished], effort[fished]
    rows = counts.any(axis=1)
    kept = MeshCatches(
        catches.mid_lengths_cm[rows], catches.meshes_mm[fished], counts[rows], effort
    )
    return kept, effort


def _no_overlap() -> InsufficientDataError:
    return InsufficientDataError(
        "meshes_do_not_overlap",
        phrase("Too few length classes were caught by more than one mesh to compare the meshes."),
        remedy=phrase("Measure more fish from neighbouring mesh sizes."),
    )
