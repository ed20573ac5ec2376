"""The nets behind the measured fish."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

__all__ = ["Nets", "TripEffort", "TripEffortJson", "pooled_nets"]

Nets = tuple[tuple[float, float], ...]
"""Pairs of stretched mesh (mm) and pieces."""

TripEffortJson = list[str | list[list[float]] | float | bool | None]
"""The date, the nets, the catch and the kind of gear. A list, since a run stores thousands."""


@dataclass(frozen=True, slots=True)
class TripEffort:
    """One interview, also if it caught nothing.

    ``catch_kg`` is of the assessed species, and ``None`` if unknown. ``gillnet`` says whether the
    gear lets large fish through, and is ``None`` if the gear is unknown.
    """

    date: date
    nets: Nets = ()
    catch_kg: float | None = None
    gillnet: bool | None = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "nets", pooled_nets(self.nets))
        if self.catch_kg is not None and not 0 <= self.catch_kg < math.inf:
            raise ValueError("catch_kg must be a number, 0 or more, or None.")

    def to_json(self) -> TripEffortJson:
        return [
            self.date.isoformat(),
            [list(net) for net in self.nets],
            self.catch_kg,
            self.gillnet,
        ]

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> TripEffort:
        return cls(date.fromisoformat(stored[0]), *stored[1:])


def pooled_nets(nets: Iterable[Sequence[float]]) -> Nets:
    """Each mesh once, from fine to wide, with all its pieces."""
    total: Counter[float] = Counter()
    for mesh_mm, pieces in nets:
        if not (0 < mesh_mm < math.inf and 0 <= pieces < math.inf):
            raise ValueError("A net needs a mesh above 0, and 0 or more pieces.")
        total[float(mesh_mm)] += pieces  # type: ignore[assignment]
    return tuple((mesh_mm, float(pieces)) for mesh_mm, pieces in sorted(total.items()) if pieces)
