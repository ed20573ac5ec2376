"""The nets behind the measured fish."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

from assessment._frames import Table, is_frame, require_date
from assessment._trip_tables import (
    Trips,
    accepted,
    chosen_fish,
    lets_large_fish_through,
    meshes_and_pieces,
    of_reservoir,
)

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Nets", "TripEffort", "TripEffortJson", "pooled_nets"]

Nets = tuple[tuple[float, float], ...]
"""Pairs of stretched mesh (mm) and pieces."""

TripEffortJson = list[str | list[list[float]] | float | bool | None]
"""The date, the nets, the catch and the kind of gear. A list, since a run stores thousands."""


@dataclass(frozen=True, slots=True)
class TripEffort:
    """One interviewed trip, even if it caught nothing.

    Attributes:
        date: The day of landing.
        nets: Pairs of stretched mesh in mm and pieces. It is empty if the nets are not known.
        catch_kg: The trip's catch of the assessed species, or ``None`` if that is not known.
        gillnet: Whether the gear lets large fish through, or ``None`` if the gear is not known.
    """

    date: date
    nets: Nets = ()
    catch_kg: float | None = None
    gillnet: bool | None = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "nets", pooled_nets(self.nets))
        object.__setattr__(self, "date", require_date(self.date, "date"))
        if self.gillnet is not None:
            if self.gillnet not in (True, False):
                raise ValueError("gillnet must be True, False or None.")
            # NumPy's False is not Python's, and would pass for a gillnet.
            object.__setattr__(self, "gillnet", bool(self.gillnet))
        if self.catch_kg is not None and not 0 <= self.catch_kg < math.inf:
            raise ValueError("catch_kg must be a number, 0 or more, or None.")

    @classmethod
    def from_frame(
        cls,
        trips: pd.DataFrame,
        *,
        nets: pd.DataFrame | None = None,
        catches: pd.DataFrame | None = None,
        lengths: pd.DataFrame | None = None,
        gears: pd.DataFrame | None = None,
        species: str | None = None,
        reservoir: str | None = None,
    ) -> list[TripEffort]:
        """Read the exchange tables into one effort for each trip, in the order of the trips' ids.

        Under ``review``, a rejected or returned trip is left out, and a flagged one has an unknown
        catch. A trip with a net or a catch that is not accepted has unknown nets or catch.

        Args:
            trips: Has ``trip_id`` and ``date``, and may have ``gear`` and ``reservoir``.
            nets: Has ``trip_id``, ``mesh_mm`` and ``pieces``. Without it no nets are known.
            catches: Has ``trip_id``, ``species`` and ``weight_kg``. A trip with no row for the
                species caught none of it. Without this table no catch is known.
            lengths: Has ``trip_id`` and ``species``. If a trip has measured fish but no row in
                ``catches``, its catch is unknown instead of nothing.
            gears: Has ``gear`` and ``lets_large_fish_through``, for gears other than gillnet,
                trammel net, cast net, beach seine, trawl, trap and line.
            species: The species to keep, as the tables name it. It is needed if there are several.
            reservoir: The reservoir to keep. It is needed if there are several.

        Raises:
            ValueError: For a missing column or a cell that cannot be read. It names the table, the
                column, the row and the remedy.
        """
        listed = Trips(trips, reservoir)
        nets_of = {} if nets is None else listed.nets(nets)
        measured = (
            []
            if lengths is None
            else chosen_fish(lengths, listed, species, reservoir).labels("trip_id")
        )
        catch_kg = {} if catches is None else listed.catches_kg(catches, species, measured)
        gillnets = dict(
            zip(listed.dates, lets_large_fish_through(listed.table, gears), strict=True)
        )
        return [
            cls(
                listed.dates[trip], tuple(nets_of.get(trip, ())), catch_kg.get(trip), gillnets[trip]
            )
            for trip in listed.ids
        ]

    def to_json(self) -> TripEffortJson:
        return [
            self.date.isoformat(),
            [list(net) for net in self.nets],
            self.catch_kg,
            self.gillnet,
        ]

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> TripEffort:
        """Read back what ``to_json`` gave, as ``stored`` by this release or an earlier one."""
        return cls(date.fromisoformat(stored[0]), *stored[1:])


def pooled_nets(nets: Iterable[Sequence[float]] | pd.DataFrame) -> Nets:
    """Each mesh once, from fine to wide, with all its pieces.

    Args:
        nets: Pairs of stretched mesh in mm and pieces, or a data frame with the columns
            ``mesh_mm`` and ``pieces``.
    """
    pairs: Iterable[Any] = nets
    if is_frame(nets):
        table = Table(nets, "nets")
        pairs = meshes_and_pieces(accepted(table.select(of_reservoir(table, None))))
    total: Counter[float] = Counter()
    for mesh_mm, pieces in pairs:
        if not (0 < mesh_mm < math.inf and 0 <= pieces < math.inf):
            raise ValueError("A net needs a mesh above 0, and 0 or more pieces.")
        total[float(mesh_mm)] += pieces
    return tuple((mesh_mm, float(pieces)) for mesh_mm, pieces in sorted(total.items()) if pieces)
