"""Turn the names in a data set into registry entries, and store the tables that describe them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError

from assessment.messages import Message, joined, phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, fault_message
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.rows import Rows
from cedrs.exchange.scope import Scope
from cedrs.registry import models
from cedrs.registry.lookup import GearIndex, SpeciesIndex
from cedrs.surveys.batch import Draft, Tally, repeated_drafts
from cedrs.surveys.models import Source

NAMED = {
    "reservoirs": ("reservoir",),
    "sites": ("reservoir", "site"),
    "species": ("scientific_name",),
    "species_names": ("name",),
    "gears": ("gear",),
}


class _ColumnError(InputError):
    def __init__(self, column: str, code: str, cause: str, remedy: str) -> None:
        super().__init__(fault_message(code, cause, remedy))
        self.column = column


class Registrar:
    """Lives for one import, inside its transaction. Faults gather in ``problems``.

    ``changes`` holds the ids of the history rows that it writes, by table.
    """

    def __init__(self, source: Source, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self.problems: list[Problem] = []
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.created: dict[str, list[str]] = defaultdict(list)
        self.changes: dict[str, list[int]] = defaultdict(list)
        self.reservoirs: dict[str, models.Reservoir] = {}
        self._sites: dict[tuple[int, str], models.Site] = {}

    def store_named(self, table: str, drafts: Sequence[Draft]) -> None:
        """Store one of ``NAMED``. Species and gears must come before the tables that use them."""
        write = {
            "reservoirs": self._store_reservoirs,
            "sites": self._store_sites,
            "species": self._store_species,
            "species_names": self._store_species_names,
            "gears": self._store_gears,
        }[table]
        key = NAMED[table]
        keys = [Draft(d.place, {c: name_key(d.values[c]) for c in key}) for d in drafts]
        self.problems += repeated_drafts(keys, key, " and ".join(key))
        # One row for each name, since a second would break the database's constraints.
        for draft in {k.key(key): d for k, d in zip(keys, drafts, strict=True)}.values():
            with self.reporting(draft):
                vars(self.tallies[table])[write(dict(draft.values))] += 1
        for index in ("_species", "_gears"):
            vars(self).pop(index, None)

    def resolved(self, rows: Rows) -> Rows:
        """The rows with ids in place of names. Those with an unknown name are left out."""
        columns, ids = rows.columns, {}
        unknown = np.zeros(len(rows), bool)
        finders: dict[str, Callable[[Any], Any]] = {
            "reservoir": self._reservoir,
            "site": lambda names: self._site(*names),
            "species": self._species.find,
            "gear": self._gears.find,
        }
        for name, find in finders.items():
            if name in columns and not (name == "reservoir" and "site" in columns):
                cells = columns[name]
                if name == "site":
                    cells = Coded.zipped(columns["reservoir"], cells)
                ids[f"{name}_id"], failed = rows.mapped(
                    name, cells, partial(_id_of, find), self.problems
                )
                unknown |= failed
        rows = rows.changed(*finders, **ids)
        return rows.take(~unknown) if unknown.any() else rows

    @contextmanager
    def reporting(self, draft: Draft) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems.append(Problem(draft.place, getattr(error, "column", None), str(error)))

    def prepare(self, table: str, entry: Any, values: dict[str, Any]) -> str:
        """Give the entry its values, and name the field of ``Tally`` that counts the outcome."""
        is_new = entry.pk is None
        if not is_new and not entry.differs_from(values):
            return "unchanged"
        self.scope.check_table(table)
        if not is_new and not entry.history.exists():
            # Default entries come without history, and withdrawing needs the values before.
            type(entry).history.bulk_history_create([entry])
        for column, value in values.items():
            setattr(entry, column, value)
        _validate(entry)
        return "added" if is_new else "corrected"

    def save(self, table: str, entry: Any) -> None:
        entry.save_as(self.source.user, self.source.description_message)
        self.changes[table].append(entry.history.latest("history_id").pk)

    def _write(self, table: str, entry: Any, values: dict[str, Any]) -> str:
        if (outcome := self.prepare(table, entry, values)) != "unchanged":
            self.save(table, entry)
        if outcome == "added" and table != "species_names":
            self.created[table].append(
                f"{entry} ({entry.reservoir})" if table == "sites" else str(entry)
            )
        return outcome

    def _store_reservoirs(self, values: dict[str, Any]) -> str:
        name, district = values.pop("reservoir"), values.pop("district", "")
        stored = models.Reservoir.objects.filter(name_key=name_key(name)).first()
        entry = stored or models.Reservoir(name=name, district_id=self.scope.district_id)
        self.scope.check_reservoir(entry)
        if district:
            values["district_id"] = self._district(district).pk
            if entry.district_id not in (None, values["district_id"]):
                if stored:
                    raise _ColumnError(
                        "district",
                        "reservoir_elsewhere",
                        f"{entry} is already in {entry.district}.",
                        "If this is another reservoir, give it a name of its own. To move it, edit "
                        "it under Administration.",
                    )
                cause, remedy = f"{district} is not your district.", f"Remove the rows of {entry}."
                raise _ColumnError("district", "other_district", cause, remedy)
        outcome = self._write("reservoirs", entry, _filled(values))
        self.reservoirs[entry.name_key] = entry
        return outcome

    def _store_sites(self, values: dict[str, Any]) -> str:
        reservoir, name = self._reservoir(values.pop("reservoir")), values.pop("site")
        stored = reservoir.sites.filter(name_key=name_key(name)).first()
        entry = stored or models.Site(reservoir=reservoir, name=name)
        outcome = self._write("sites", entry, values)
        self._sites[reservoir.pk, entry.name_key] = entry
        return outcome

    def _store_species(self, values: dict[str, Any]) -> str:
        name = values.pop("scientific_name")
        stored = self._species.by_scientific_name(name)
        if code := values.get("code", "").upper():
            values["code"] = code
            holder = models.Species.objects.filter(code=code).first()
            if holder and holder != stored:
                remedy = "Correct the code or the name."
                raise _ColumnError("code", "code_in_use", f"{code} is {holder}.", remedy)
        return self._write(
            "species", stored or models.Species(scientific_name=name), _filled(values)
        )

    def _store_species_names(self, values: dict[str, Any]) -> str:
        species, name = self._species.find(values.pop("species")), values.pop("name")
        stored = models.SpeciesName.objects.filter(name_key=name_key(name)).first()
        if stored and stored.species_id != species.pk:
            cause = f'"{name}" already names {stored.species}.'
            raise _ColumnError("name", "name_in_use", cause, "Change it under Administration.")
        entry = stored or models.SpeciesName(species=species, name=name)
        return self._write("species_names", entry, _filled(values))

    def _store_gears(self, values: dict[str, Any]) -> str:
        name = values.pop("gear")
        return self._write(
            "gears", GearIndex().get(name) or models.Gear(name=name), _filled(values)
        )

    def _district(self, name: str) -> models.District:
        district = models.District.objects.filter(name_key=name_key(name)).first()
        if district is None:
            (district := models.District(name=name)).save_as(
                self.source.user, self.source.description_message
            )
            self.created["districts"].append(name)
        return district

    def _reservoir(self, name: str) -> models.Reservoir:
        if name_key(name) not in self.reservoirs:
            self._store_reservoirs({"reservoir": name})
        return self.reservoirs[name_key(name)]

    def _site(self, reservoir: str, name: str) -> models.Site:
        if (key := (self._reservoir(reservoir).pk, name_key(name))) not in self._sites:
            self._store_sites({"reservoir": reservoir, "site": name})
        return self._sites[key]

    @cached_property
    def _species(self) -> SpeciesIndex:
        return SpeciesIndex()

    @cached_property
    def _gears(self) -> GearIndex:
        return GearIndex()


def _validate(entry: Any) -> None:
    try:
        entry.clean()
    except ValidationError as error:
        raise InputError(joined(error.messages, code="invalid_entry")) from error
    if isinstance(entry, models.Site) and entry.opened_on and entry.closed_on:
        try:
            entry.validate_constraints()
        except ValidationError as error:
            # Django words a constraint's message at once, so that it could not be stored.
            cause = Message("invalid_entry", "The site closes before it opens.")
            raise InputError(cause, remedy=phrase("Correct the dates.")) from error


def _id_of(find: Callable[[Any], Any], name: Any) -> int | None:
    return find(name).pk if name else None


def _filled(values: dict[str, Any]) -> dict[str, Any]:
    """A blank cell keeps what the registry knows."""
    return {column: value for column, value in values.items() if value not in (None, "")}
