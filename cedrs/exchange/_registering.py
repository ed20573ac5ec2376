"""Turn the names in a data set into registry entries, and store the tables that describe them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from cedrs.common.models import Tracked, value_problems
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem
from cedrs.registry import models
from cedrs.registry.lookup import GearIndex, SpeciesIndex
from cedrs.surveys.batch import Draft, Tally, repeated_drafts
from cedrs.surveys.models import Source

_Entry = TypeVar("_Entry", bound=Tracked)


class _ColumnError(InputError):
    def __init__(self, column: str | None, message: str) -> None:
        super().__init__(message)
        self.column = column


class Registrar:
    """Lives for one import, inside its transaction. Faults gather in ``problems``."""

    def __init__(self, source: Source) -> None:
        self.problems: list[Problem] = []
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.created: dict[str, list[str]] = defaultdict(list)
        self._source = source
        self._named: dict[tuple[Any, ...], Any] = {}

    def store(self, table: str, rows: Sequence[Draft]) -> None:
        """Store a registry table. Species and gears must come before the tables that use them."""
        writers: dict[str, tuple[tuple[str, ...], Callable[[dict[str, Any]], str]]] = {
            "reservoirs": (("reservoir",), self._store_reservoir),
            "sites": (("reservoir", "site"), self._store_site),
            "species": (("scientific_name",), self._store_species),
            "gears": (("gear",), self._store_gear),
            "stocks": (("reservoir", "species"), self._store_stock),
            "fishing_days": (("reservoir", "month"), self._store_fishing_days),
            "water_levels": (("reservoir", "date"), self._store_water_level),
        }
        key, write = writers[table]
        keys = [Draft(r.place, {c: name_key(str(r.values[c])) for c in key}) for r in rows]
        self.problems += repeated_drafts(keys, key, " and ".join(key))
        for row in rows:
            with self._reporting(row):
                outcome = write(dict(row.values))
                vars(self.tallies[table])[outcome] += 1

    def resolved(self, rows: Iterable[Draft]) -> Iterator[Draft]:
        """Survey rows with ids in place of names. Rows with an unknown name are left out."""
        for row in rows:
            with self._reporting(row):
                values = dict(row.values)
                if "site" in values:
                    values["site_id"] = self._site(values).pk
                if "species" in values:
                    values["species_id"] = self._species(values.pop("species")).pk
                if "gear" in values:
                    name = values.pop("gear")
                    values["gear_id"] = self._gear(name).pk if name else None
                if "trip_id" in values:
                    values["reference"] = values.pop("trip_id")
                if values.get("count", 1) is None:
                    values["count"] = 1
                yield Draft(row.place, values)

    @contextmanager
    def _reporting(self, row: Draft) -> Iterator[None]:
        try:
            yield
        except _ColumnError as error:
            self.problems.append(Problem(row.place, error.column, str(error)))

    def _store_reservoir(self, values: dict[str, Any]) -> str:
        name = values.pop("reservoir")
        values["district_id"] = self._by_name(models.District, values.pop("district")).pk
        stored = models.Reservoir.objects.filter(name_key=name_key(name)).first()
        if stored and stored.district_id not in (None, values["district_id"]):
            raise _ColumnError(
                "district",
                f"{stored} is already in {stored.district}. If this is another reservoir, give it "
                "a name of its own. To move it, edit it under Administration.",
            )
        return self._write(stored or models.Reservoir(name=name), _filled(values))

    def _store_site(self, values: dict[str, Any]) -> str:
        reservoir, name = self._reservoir(values), values.pop("site")
        stored = reservoir.sites.filter(name_key=name_key(name)).first()
        return self._write(stored or models.Site(reservoir=reservoir, name=name), values)

    def _store_species(self, values: dict[str, Any]) -> str:
        name = values.pop("scientific_name")
        stored = self._species_before_import.by_scientific_name(name)
        if code := values.get("code", "").upper():
            values["code"] = code
            holder = models.Species.objects.filter(code=code).first()
            if holder and holder != stored:
                raise _ColumnError("code", f"{code} is {holder}. Correct the code or the name.")
        return self._write(stored or models.Species(scientific_name=name), _filled(values))

    def _store_gear(self, values: dict[str, Any]) -> str:
        name = values.pop("gear")
        return self._write(GearIndex().get(name) or models.Gear(name=name), _filled(values))

    def _store_stock(self, values: dict[str, Any]) -> str:
        species = self._species(values.pop("species"))
        return self._write_for_reservoir(models.StockParameters, values, species=species)

    def _store_fishing_days(self, values: dict[str, Any]) -> str:
        return self._write_for_reservoir(models.FishingDays, values, month=values.pop("month"))

    def _store_water_level(self, values: dict[str, Any]) -> str:
        return self._write_for_reservoir(models.WaterLevel, values, date=values.pop("date"))

    def _write_for_reservoir(self, model: type[Tracked], values: dict[str, Any], **key: Any) -> str:
        key["reservoir"] = self._reservoir(values)
        return self._write(model._default_manager.filter(**key).first() or model(**key), values)

    def _write(self, entry: Tracked, values: dict[str, Any]) -> str:
        """Save the values, and name the field of ``Tally`` that counts the outcome."""
        is_new = entry.pk is None
        if not is_new and not entry.differs_from(values):
            return "unchanged"
        for column, message in value_problems(type(entry), values):
            raise _ColumnError(column, message)
        for column, value in values.items():
            setattr(entry, column, value)
        try:
            entry.clean()
            entry.validate_unique(exclude={"name_key"})
            if isinstance(entry, models.Site):
                entry.validate_constraints()
        except ValidationError as error:
            raise _ColumnError(None, " ".join(error.messages)) from error
        entry.save_as(self._source.user, self._source.description)
        if is_new and isinstance(entry, models.Site):
            self.created["sites"].append(f"{entry} ({entry.reservoir})")
        elif is_new and (hasattr(entry, "name") or isinstance(entry, models.Species)):
            self.created[str(entry._meta.verbose_name_plural)].append(str(entry))
        return "added" if is_new else "corrected"

    def _by_name(self, model: type[_Entry], name: str, **scope: Any) -> _Entry:
        cache_key = (model, name, *scope.values())
        if cache_key not in self._named:
            entry = model._default_manager.filter(name_key=name_key(name), **scope).first()
            if entry is None:
                self._write(entry := model(name=name, **scope), {})
            self._named[cache_key] = entry
        return self._named[cache_key]

    def _reservoir(self, values: dict[str, Any]) -> models.Reservoir:
        return self._by_name(models.Reservoir, values.pop("reservoir"))

    def _site(self, values: dict[str, Any]) -> models.Site:
        return self._by_name(models.Site, values.pop("site"), reservoir=self._reservoir(values))

    def _species(self, name: str) -> models.Species:
        return self._known("species", self._all_species.find, name)

    def _gear(self, name: str) -> models.Gear:
        return self._known("gear", self._all_gears.find, name)

    def _known(self, column: str, find: Callable[[str], _Entry], name: str) -> _Entry:
        if (column, name) not in self._named:
            try:
                self._named[column, name] = find(name)
            except InputError as error:
                self._named[column, name] = str(error)
        if isinstance(found := self._named[column, name], str):
            raise _ColumnError(column, found)
        return found

    @cached_property
    def _species_before_import(self) -> SpeciesIndex:
        return SpeciesIndex()

    @cached_property
    def _all_species(self) -> SpeciesIndex:
        return SpeciesIndex()

    @cached_property
    def _all_gears(self) -> GearIndex:
        return GearIndex()


def _filled(values: dict[str, Any]) -> dict[str, Any]:
    """A blank cell keeps what the registry knows."""
    return {column: value for column, value in values.items() if value not in (None, "")}
