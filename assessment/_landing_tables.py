"""Read one reservoir's rows, and its interviews, from exchange tables held in data frames."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from assessment._frames import Table, name_key

if TYPE_CHECKING:
    import pandas as pd

_ACCEPTED = {"accepted": True, "rejected": False, "flagged": False, "returned": False}


class TripRecord(NamedTuple):
    """An interview, with its kilograms by species. Text that was not recorded is empty."""

    site: str
    date: date
    gear: str
    method: str
    fishing_area: str
    catch_kg: dict[str, float]


class Spellings:
    """As in an import, case and spacing do not count in a name. Its first spelling is kept."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, name: str | None) -> str:
        return self._first.setdefault(name_key(name), " ".join(name.split())) if name else ""


class LandingTables:
    """The ``frames`` that were given, by the table's name, narrowed to one ``reservoir``."""

    def __init__(self, frames: Mapping[str, pd.DataFrame | None], reservoir: str | None) -> None:
        self._whole = {name: Table(one, name) for name, one in frames.items() if one is not None}
        self._site_names = Spellings()
        self._chosen = None if reservoir is None else name_key(str(reservoir))
        self._check_reservoirs(reservoir)

    def get(self, name: str) -> Table | None:
        """The chosen reservoir's rows of a table, or ``None`` if the table was not given."""
        return self._of_reservoir(self._whole[name]) if name in self._whole else None

    def sites(self, table: Table) -> list[str]:
        return [self._site_names(name) for name in table.labels("site")]

    def site_days(self, table: Table) -> list[tuple[str, date]]:
        """For a table that has one row for each site and date."""
        days = list(zip(self.sites(table), table.dates("date"), strict=True))
        table.refuse_repeats(days, "date", "site and date")
        return days

    def trips(self) -> list[TripRecord]:
        """The accepted trips. One with a doubted catch is left out whole, or it would be a zero."""
        for name in ("trips", "catches"):
            if name not in self._whole:
                raise ValueError(f"{name} is missing. Give it as a pandas DataFrame.")
        table = self._of_reservoir(self._whole["trips"])
        catches, doubted = self._catches(table)
        words = [
            map(Spellings(), table.optional_labels(column))
            for column in ("gear", "method", "fishing_area")
        ]
        rows = zip(self.sites(table), table.dates("date"), *words, catches.values(), strict=True)
        return [
            TripRecord(*row)
            for trip_id, ruling, row in zip(catches, rulings(table), rows, strict=True)
            if ruling is not False and trip_id not in doubted
        ]

    def _catches(self, trips: Table) -> tuple[dict[str, dict[str, float]], set[str]]:
        """Kilograms by species for each of ``trips``, and the trips with a doubted catch."""
        every_id = self._whole["trips"].labels("trip_id")
        self._whole["trips"].refuse_repeats(every_id, "trip_id", "trip_id")
        table = self._whole["catches"]
        known, ids = set(every_id), table.labels("trip_id")
        table.refuse(
            np.array([trip_id not in known for trip_id in ids]),
            "trip_id",
            "No row of trips has this trip_id.",
            "Add the trip, correct the id, or leave the catch out.",
        )
        catches: dict[str, dict[str, float]] = {one: {} for one in trips.labels("trip_id")}
        table = table.select(np.array([trip_id in catches for trip_id in ids]))
        species = map(Spellings(), table.labels("species"))
        keys = list(zip(table.labels("trip_id"), species, strict=True))
        table.refuse_repeats(keys, "species", "trip_id and species")
        weights_kg, doubted = table.numbers("weight_kg").tolist(), set()
        for (trip_id, name), kg, ruling in zip(keys, weights_kg, rulings(table), strict=True):
            catches[trip_id][name] = kg
            if ruling is False:
                doubted.add(trip_id)
        return catches, doubted

    def _check_reservoirs(self, chosen: str | None) -> None:
        # A catch belongs to the reservoir of its trip.
        tables = [table for name, table in self._whole.items() if name != "catches"]
        names: dict[str, str] = {}
        for table in tables:
            if chosen is None and "reservoir" not in table:
                continue
            for position, name in enumerate(table.labels("reservoir")):
                names.setdefault(name_key(name), name)
                if chosen is None and len(names) > 1:
                    first = next(iter(names.values()))
                    cause = f'"{name}" is a second reservoir, beside "{first}".'
                    remedy = f'Choose one, as in reservoir="{first}".'
                    raise table.fault("reservoir", position, cause, remedy)
        if chosen is not None and self._chosen not in names:
            known = ", ".join(list(names.values())[:10]) or "none"
            raise ValueError(f'No row has "{chosen}" in the column reservoir. Use one of: {known}.')

    def _of_reservoir(self, table: Table) -> Table:
        if self._chosen is None:
            return table
        names = table.labels("reservoir")
        return table.select(np.array([name_key(name) == self._chosen for name in names]))


def rulings(table: Table) -> list[bool | None]:
    """Whether the column ``review`` accepts each row, or ``None`` where it does not say."""
    return table.optional_choices("review", _ACCEPTED)
