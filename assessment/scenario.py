"""A change to a reservoir's nets or effort."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, TypedDict

from assessment.effort import Nets, pooled_nets

__all__ = ["MESH_RANGE_MM", "MOST_EFFORT", "Scenario", "ScenarioJson", "is_finer", "share_below"]

MESH_RANGE_MM = (5.0, 500.0)
MOST_EFFORT = 5.0
_MOST_MESHES, _MOST_PIECES, _MOST_ZONES = 12, 1e9, 6
# Three and a half inches are sold as 89 mm.
_SAME_MESH_MM = 0.5


class ScenarioJson(TypedDict):
    """The fields of a ``Scenario``."""

    min_mesh_mm: float | None
    nets: list[list[float]]
    effort: float
    small_mesh_mm: float | None
    small_mesh_effort: float
    small_mesh_zone: int | None
    zones_ha: list[float]
    migration_per_day: float


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A change that starts on 1 January and stays. With no arguments nothing changes.

    Attributes:
        min_mesh_mm: Nets that are finer than this mesh (mm) are swapped for it, piece for piece.
        nets: Pairs of mesh (mm) and share, in place of today's mix. The shares need not add up to
            one, and ``min_mesh_mm`` applies to this mix too.
        effort: The fishing effort, as a multiple of today's.
        small_mesh_mm: The mesh (mm) of a second fishery, if there is to be one.
        small_mesh_effort: The second fishery's net pieces, as a multiple of today's fleet's.
        small_mesh_zone: The zone that the second fishery keeps to, numbered from 1 at the shore,
            or ``None`` if it fishes everywhere.
        zones_ha: The area of each zone, in hectares, from the shore outwards.
        migration_per_day: The rate at which fish move between the zones, as
            ``assessment.simulation.Habitat`` takes it.

    Raises:
        ValueError: A value is out of range. The message says what to give instead.
    """

    min_mesh_mm: float | None = None
    nets: Nets = ()
    effort: float = 1.0
    small_mesh_mm: float | None = None
    small_mesh_effort: float = 1.0
    small_mesh_zone: int | None = None
    zones_ha: tuple[float, ...] = ()
    migration_per_day: float = 0.005

    def __post_init__(self) -> None:
        nets = pooled_nets(self.nets)
        if len(nets) > _MOST_MESHES or (self.nets and not nets):
            raise ValueError(f"Give 1 to {_MOST_MESHES} meshes with a share above 0, or none.")
        if sum(share for _, share in nets) > _MOST_PIECES:
            raise ValueError("Give the meshes' shares as percentages, or as pieces.")
        object.__setattr__(self, "nets", nets)
        object.__setattr__(self, "zones_ha", tuple(map(float, self.zones_ha)))
        low_mm, high_mm = MESH_RANGE_MM
        for mesh_mm in (self.min_mesh_mm, self.small_mesh_mm, *(mm for mm, _ in nets)):
            if mesh_mm is not None and not low_mm <= mesh_mm <= high_mm:
                raise ValueError(
                    f"Give each mesh in mm, from {low_mm:g} to {high_mm:g}. One inch is 25.4 mm."
                )
        if not all(0 < effort <= MOST_EFFORT for effort in (self.effort, self.small_mesh_effort)):
            raise ValueError(
                f"Give an effort above 0 and up to {MOST_EFFORT:.0%} of today's, as a multiple: "
                "0.8 is 80%."
            )
        if len(self.zones_ha) > _MOST_ZONES or not all(0.01 <= ha <= 1e7 for ha in self.zones_ha):
            raise ValueError(f"Give up to {_MOST_ZONES} zones, each with its area in hectares.")
        if self.small_mesh_zone not in (None, *range(1, len(self.zones_ha) + 1)):
            raise ValueError("Give the zones' areas, and the number of one of them, from 1.")
        if (self.zones_ha or self.small_mesh_zone) and self.small_mesh_mm is None:
            raise ValueError("Zones matter only to a second fishery. Give its mesh, or no zones.")
        if not 0 < self.migration_per_day <= 1:
            raise ValueError("Give a migration above 0 and up to 1 a day.")

    def nets_after(self, today: Nets) -> Nets:
        """Each mesh (mm) with its share of the pieces, once the change is made.

        Args:
            today: Each mesh (mm) that is in use today, with its pieces or its share.
        """
        nets, least_mm = self.nets or today, self.min_mesh_mm or 0
        total = math.fsum(pieces for _, pieces in nets)
        return pooled_nets(
            (least_mm if is_finer(mesh_mm, least_mm) else mesh_mm, pieces / total)
            for mesh_mm, pieces in nets
        )

    def to_json(self) -> ScenarioJson:
        return {
            "min_mesh_mm": self.min_mesh_mm,
            "nets": list(map(list, self.nets)),
            "effort": self.effort,
            "small_mesh_mm": self.small_mesh_mm,
            "small_mesh_effort": self.small_mesh_effort,
            "small_mesh_zone": self.small_mesh_zone,
            "zones_ha": list(self.zones_ha),
            "migration_per_day": self.migration_per_day,
        }

    @classmethod
    def from_json(cls, stored: ScenarioJson) -> Scenario:
        """The scenario that was ``stored``. A field that is left out takes its default."""
        arguments: dict[str, Any] = dict(stored)
        return cls(**arguments)


def is_finer(mesh_mm: float, than_mm: float | None) -> bool:
    """Whether a net breaks a rule on the smallest mesh.

    Half a millimetre is allowed, so that a net of 3½ inches (88.9 mm) meets a rule of 89 mm.

    Args:
        mesh_mm: The net's stretched mesh, in mm.
        than_mm: The smallest mesh that the rule allows, in mm. With ``None`` no net is finer.
    """
    return than_mm is not None and mesh_mm < than_mm - _SAME_MESH_MM


def share_below(nets: Nets, mesh_mm: float) -> float | None:
    """The share of the pieces, from 0 to 1, that are finer than a mesh. None without any pieces.

    Args:
        nets: Each mesh (mm) with its pieces.
        mesh_mm: The mesh to compare them with, in mm.
    """
    if not (total := sum(pieces for _, pieces in nets)):
        return None
    return sum(pieces for mm, pieces in nets if is_finer(mm, mesh_mm)) / total
