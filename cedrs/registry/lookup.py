"""Find registry entries by the names that people use for them.

The remedies in these errors are for someone who imports files. Any other door gives its own with
``error.message.for_door``.
"""

from __future__ import annotations

from collections import defaultdict
from difflib import get_close_matches
from functools import reduce

from assessment.messages import Message, joined, phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError
from cedrs.registry.models import Gear, Reservoir, Species, SpeciesName, gear_key

__all__ = ["GearIndex", "SpeciesIndex", "reservoirs_named"]


class SpeciesIndex:
    """Species by code, scientific name, other name or common name, in that order."""

    def __init__(self) -> None:
        species = {one.pk: one for one in Species.objects.all()}
        others = [(other.name, species[other.species_id]) for other in SpeciesName.objects.all()]
        self._scientific = {name_key(name): one for name, one in others} | {
            name_key(one.scientific_name): one for one in species.values()
        }
        self._codes = {name_key(one.code): one for one in species.values() if one.code}
        self._common: dict[str, list[Species]] = defaultdict(list)
        for one in species.values():
            self._common[name_key(one.common_name)].append(one)
        taken = set(self._common)
        for one in species.values():
            for key in _short_names(one) - taken:
                self._common[key].append(one)

    def by_scientific_name(self, name: str) -> Species | None:
        return self._scientific.get(name_key(name))

    def knows(self, name: str) -> bool:
        """True also of a common name that several species share."""
        key = name_key(name)
        return bool(
            key and (key in self._codes or key in self._scientific or self._common.get(key))
        )

    def near(self, name: str) -> list[str]:
        """The scientific names of the species that this may be meant for, the likeliest first."""
        known = {**self._scientific, **self._codes}
        species = {key: [one] for key, one in known.items()} | self._common
        close = get_close_matches(name_key(name), [key for key in species if key], n=5)
        return list(dict.fromkeys(one.scientific_name for key in close for one in species[key]))

    def find(self, name: str) -> Species:
        """Raises ``InputError`` with the code ``unknown_species`` or ``ambiguous_species``."""
        key = name_key(name)
        if found := self._codes.get(key) or self._scientific.get(key):
            return found
        match self._common.get(key, []) if key else []:
            case [only]:
                return only
            case []:
                unknown = phrase('The species "%(name)s" is not known.', name=name)
                raise InputError(
                    joined([unknown, _did_you_mean(self.near(name))], code="unknown_species"),
                    remedy=phrase(
                        "Correct it, match it to a known one, or declare it in the table species."
                    ),
                )
            case several:
                cause = Message(
                    "ambiguous_species",
                    '"%(name)s" could mean %(species)s.',
                    name=name,
                    species=reduce(_either, (one.scientific_name for one in several)),
                )
                raise InputError(cause, remedy=phrase("Use the scientific name."))


def species_asked_for(name: str) -> Species:
    """For a filter or a command's option, whose user has no table in which to declare a species."""
    try:
        return SpeciesIndex().find(name)
    except InputError as error:
        remedy = phrase("Give its code or one of its names.")
        raise InputError(error.message.for_door({"unknown_species": remedy})) from error


class GearIndex:
    """Gears by name; "Gill nets" and "gillnet" are one."""

    def __init__(self) -> None:
        self._gears = {gear_key(gear.name): gear for gear in Gear.objects.all()}

    def get(self, name: str) -> Gear | None:
        return self._gears.get(gear_key(name))

    def near(self, name: str) -> list[str]:
        return [self._gears[key].name for key in get_close_matches(gear_key(name), self._gears)]

    def find(self, name: str) -> Gear:
        """Raises ``InputError`` with the code ``unknown_gear``."""
        if gear := self.get(name):
            return gear
        known = ", ".join(gear.name for gear in self._gears.values())
        raise InputError(
            Message("unknown_gear", 'The gear "%(name)s" is not known.', name=name),
            remedy=phrase("Use one of %(known)s, or declare it in the table gears.", known=known),
        )


def _short_names(species: Species) -> set[str]:
    """Such as "O. niloticus" for Oreochromis niloticus, and "tilapia" for the group of tilapias."""
    genus, _, rest = name_key(species.scientific_name).partition(" ")
    if rest.rstrip(".") in ("", "sp", "spp"):
        return {name_key(species.common_name).removesuffix("s")}
    return {f"{genus[0]}{between}{rest}" for between in (". ", ".", " ")}


def reservoirs_named(name: str | None) -> list[Reservoir]:
    """The one reservoir with this name, or all of them for ``None``."""
    every = list(Reservoir.objects.select_related("district"))
    if not every:
        raise InputError(
            Message("no_reservoirs", "There are no reservoirs yet."),
            remedy=phrase("Load records with `cedrs import_data`."),
        )
    found = every if name is None else [one for one in every if one.name_key == name_key(name)]
    if not found:
        names = [one.name for one in every]
        unknown = phrase('No reservoir is named "%(name)s".', name=name)
        hint = _did_you_mean(get_close_matches(str(name), names, n=1)) or phrase(
            "Known names include: %(known)s.", known=", ".join(names[:10])
        )
        raise InputError(joined([unknown, hint], code="unknown_reservoir"))
    return found


def _did_you_mean(close: list[str]) -> Message | None:
    return phrase('Did you mean "%(name)s"?', name=close[0]) if close else None


def _either(one: str, other: str) -> str:
    return phrase("%(one)s or %(other)s", one=one, other=other)
