"""The exchange tables of trips as data frames, read by the rules of a reservoir's assessment."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from assessment._frames import YES_OR_NO, Table, name_key

if TYPE_CHECKING:
    import pandas as pd

_LETS_LARGE_FISH_THROUGH = {
    **dict.fromkeys(("gillnet", "trammel net"), True),
    **dict.fromkeys(("cast net", "beach seine", "trawl", "trap", "line"), False),
}
_RULINGS = {ruling: ruling for ruling in ("accepted", "flagged", "rejected", "returned")}


class Trips:
    """One reservoir's trips, in the order of their ids, so that the order of rows does not matter.

    A rejected or returned trip is left out. A flagged one keeps its nets and fish, but its catch
    is not used.
    """

    def __init__(self, frame: pd.DataFrame, reservoir: str | None) -> None:
        table = Table(frame, "trips")
        every_id = table.labels("trip_id")
        table.refuse_repeats(every_id, "trip_id", "trip_id")
        self._every_id = set(every_id)
        table = table.select(of_reservoir(table, reservoir) & ruled(table, "accepted", "flagged"))
        self.table = table
        self.dates = dict(zip(table.labels("trip_id"), table.dates("date"), strict=True))
        self.ids = in_order(self.dates)

    def rows_in(self, table: Table) -> Table:
        """The rows of another table that belong to these trips."""
        ids = table.labels("trip_id")
        table.refuse(
            np.array([trip not in self._every_id for trip in ids]),
            "trip_id",
            "The table trips has no such trip.",
            "Add the trip, or leave this row out.",
        )
        return table.select(np.array([trip in self.dates for trip in ids]))

    def nets(self, frame: pd.DataFrame) -> dict[str, list[tuple[float, float]]]:
        """A trip that lacks a doubted net would pass for one with fewer meshes, so it has none."""
        table = self.rows_in(Table(frame, "nets"))
        doubted = _doubted_trips(table)
        table = accepted(table)
        nets = defaultdict(list)
        for trip, net in zip(table.labels("trip_id"), meshes_and_pieces(table), strict=True):
            if trip not in doubted:
                nets[trip].append(net)
        return nets

    def catches_kg(
        self, frame: pd.DataFrame, species: str | None, measured: Collection[str]
    ) -> dict[str, float]:
        """The catch of each trip for which it is known. Without a row, a trip caught nothing.

        Fish of the species were ``measured`` on some trips, and there a missing row is unknown.
        """
        whole = Table(frame, "catches")
        unknown = _doubted_trips(self.table) | _doubted_trips(self.rows_in(whole))
        table = accepted(self.rows_in(whole.select(of_species(whole, species))))
        ids = table.labels("trip_id")
        table.refuse_repeats(ids, "trip_id", "trip and species")
        weighed = dict(zip(ids, table.numbers("weight_kg").tolist(), strict=True))
        unknown |= set(measured) - set(weighed)
        return {trip: weighed.get(trip, 0.0) for trip in self.ids if trip not in unknown}


def chosen_fish(
    frame: pd.DataFrame, trips: Trips | None, species: str | None, reservoir: str | None
) -> Table:
    """The accepted rows of one species in one reservoir."""
    table = Table(frame, "lengths")
    wanted = of_species(table, species)
    if trips is None:
        return accepted(table.select(wanted & of_reservoir(table, reservoir)))
    return accepted(trips.rows_in(table.select(wanted)))


def in_order(ids: Collection[str]) -> list[str]:
    """By number if every id is one, and otherwise as text."""
    if all(trip.isdecimal() for trip in ids):
        return sorted(ids, key=lambda trip: (int(trip), trip))
    return sorted(ids)


def meshes_and_pieces(table: Table) -> list[tuple[float, float]]:
    meshes_mm, pieces = table.numbers("mesh_mm", positive=True), table.numbers("pieces")
    return list(zip(meshes_mm.tolist(), pieces.tolist(), strict=True))


def lets_large_fish_through(table: Table, gears: pd.DataFrame | None) -> list[bool | None]:
    """For each row, by its gear. ``gears`` adds to those that every installation knows."""
    known = dict(_LETS_LARGE_FISH_THROUGH)
    if gears is not None:
        listed = Table(gears, "gears")
        answers = listed.optional_choices("lets_large_fish_through", YES_OR_NO)
        for name, answer in zip(listed.labels("gear"), answers, strict=True):
            known[name_key(name)] = known.get(name_key(name), True) if answer is None else answer
    names = table.optional_labels("gear")
    table.refuse(
        np.array([name is not None and name_key(name) not in known for name in names]),
        "gear",
        "This gear is not known.",
        f"Use one of {', '.join(known)}, or list it in a table given as gears.",
    )
    return [None if name is None else known[name_key(name)] for name in names]


def gillnet_share_of_samples(table: Table, gears: pd.DataFrame | None) -> float | None:
    """For fish without trips. An unknown gear counts as a gillnet, unless none is known."""
    kinds = lets_large_fish_through(table, gears)
    if all(kind is None for kind in kinds):
        return None
    retains = np.array([kind is False for kind in kinds])
    table.refuse(
        retains != retains[0],
        "gear",
        "Gear that holds large fish is mixed with gillnets or unrecorded gear.",
        "Keep the fish of one kind, since one selection curve cannot describe both.",
    )
    return 0.0 if retains[0] else 1.0


def ruled(table: Table, *rulings: str) -> NDArray[np.bool_]:
    """The rows with one of these ``rulings`` under review. An empty cell stands for accepted."""
    found = table.optional_choices("review", _RULINGS)
    return np.array([(ruling or "accepted") in rulings for ruling in found], dtype=bool)


def accepted(table: Table) -> Table:
    return table.select(ruled(table, "accepted"))


def of_species(table: Table, species: str | None) -> NDArray[np.bool_]:
    """A table with no column for the species is taken to hold only this one."""
    return _rows_of(table, "species", species if "species" in table else None)


def of_reservoir(table: Table, reservoir: str | None) -> NDArray[np.bool_]:
    return _rows_of(table, "reservoir", reservoir)


def _rows_of(table: Table, column: str, wanted: str | None) -> NDArray[np.bool_]:
    """Pooling two species or two waters would give a figure that is true of neither."""
    if not len(table) or (wanted is None and column not in table):
        return np.ones(len(table), dtype=bool)
    names = table.labels(column)
    plain = {name: name_key(name) for name in set(names)}
    chosen = name_key(names[0] if wanted is None else str(wanted))
    rows = np.array([plain[name] == chosen for name in names])
    remedy = f"Choose one with {column}=. The table has {', '.join(sorted(plain))}."
    if wanted is None:
        table.refuse(~rows, column, f"This is a second {column}.", remedy)
    elif not rows.any():
        raise ValueError(f"{table.name}, column {column}: No row has {wanted!r}. {remedy}")
    return rows


def _doubted_trips(table: Table) -> set[str]:
    return set(table.select(~ruled(table, "accepted")).labels("trip_id"))
