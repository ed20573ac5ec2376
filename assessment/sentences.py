"""The sentences of the advice: messages that also say which species they speak of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self, TypedDict

from assessment.messages import Message, MessageJson, joined, phrase

if TYPE_CHECKING:
    from assessment.stock import StockJson

__all__ = [
    "Sentence",
    "SentenceJson",
    "SpeciesNames",
    "SpeciesNamesJson",
    "percent",
    "sentence",
    "species_name",
    "species_names",
]


class SentenceJson(MessageJson):
    """``species`` holds the key of each species that the sentence names."""

    species: list[str | None]


class SpeciesNamesJson(TypedDict):
    species: str | None
    scientific_name: str | None
    common_name: str | None


class _SpeciesArguments(TypedDict):
    species: str
    keys: list[str | None]


@dataclass(frozen=True)
class SpeciesNames:
    """What a species is called.

    Attributes:
        species: Its key, such as ``"TLN"``, or ``None`` for a stock of no named species.
        scientific_name: Its scientific name, if that is known.
        common_name: What fishers call it, if that is known.
    """

    species: str | None
    scientific_name: str | None = None
    common_name: str | None = None

    @classmethod
    def from_json(cls, stock: StockJson | SpeciesNamesJson) -> SpeciesNames:
        """The names that a stored ``stock`` has."""
        return cls(stock.get("species"), stock.get("scientific_name"), stock.get("common_name"))

    @property
    def familiar(self) -> str:
        """What fishers would call it, as far as that is known."""
        return self.common_name or self.scientific_name or self.species or phrase("the stock")


# str(sentence) would call a generated __init__ again.
@dataclass(frozen=True, init=False)
class Sentence(Message):
    """One sentence of the advice. Make it with ``sentence``.

    Attributes:
        code: A stable name for programs.
        pattern: The English, with ``%(name)s`` for each value.
        values: The figures and names, as text.
        species: The key of each species in the value that is called ``species``.
    """

    code: str
    pattern: str
    values: Mapping[str, str]
    species: Sequence[str | None] = ()

    def __new__(
        cls, code: str, pattern: str, values: Mapping[str, str], species: Sequence[str | None] = ()
    ) -> Self:
        made = cls._made_of(pattern % values, code, pattern, values)
        vars(made)["species"] = species
        return made

    def __hash__(self) -> int:
        # str(sentence) is the sentence itself, and a generated hash would fail on its values.
        return str.__hash__(self)

    def __ne__(self, other: object) -> bool:
        # That of str would compare the text alone, where == compares the fields.
        return not self == other

    def to_json(self) -> SentenceJson:
        return {**super().to_json(), "species": list(self.species)}


def sentence(
    code: str, pattern: str, *, keys: Sequence[str | None] = (), **values: object
) -> Sentence:
    """Make a sentence of the advice.

    Args:
        code: A stable name for programs.
        pattern: The English, with ``%(name)s`` for each value. Stored runs are translated by their
            patterns, so one that has been released must not change.
        keys: The key of each species that the sentence names.
        **values: Names, figures that are already rounded, or other messages.
    """
    return Sentence(code, pattern, {name: str(value) for name, value in values.items()}, keys)


def percent(share: float) -> str:
    """A ``share``, where 1 is the whole, as a whole percentage without its sign."""
    return f"{abs(share):.0%}"


def species_name(stock: SpeciesNames | StockJson | SpeciesNamesJson) -> str:
    """What fishers would call the ``stock``: its common name, its scientific name, or its key."""
    return _names_of(stock).familiar


def species_names(
    stocks: Iterable[SpeciesNames | StockJson | SpeciesNamesJson],
) -> _SpeciesArguments:
    """The arguments of ``sentence`` that put one or more ``stocks`` in place of ``%(species)s``."""
    listed = [_names_of(stock) for stock in stocks]
    *others, names = (one.familiar for one in listed)
    if others:
        names = phrase(
            "%(species)s and %(last_species)s", species=joined(others, ", "), last_species=names
        )
    return {"species": names, "keys": [one.species for one in listed]}


def _names_of(stock: SpeciesNames | StockJson | SpeciesNamesJson) -> SpeciesNames:
    return stock if isinstance(stock, SpeciesNames) else SpeciesNames.from_json(stock)
