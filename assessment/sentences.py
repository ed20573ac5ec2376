"""The sentences of the advice: messages that also say which species they speak of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from assessment.messages import Message, MessageJson

__all__ = ["Sentence", "SentenceJson", "percent", "sentence", "species_name", "species_names"]


class SentenceJson(MessageJson):
    species: list[str | None]


# str(sentence) would call a generated __init__ again.
@dataclass(frozen=True, init=False)
class Sentence(Message):
    """``pattern`` has ``%(name)s`` for each value. ``species`` lists the keys behind that value."""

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

    def to_json(self) -> SentenceJson:
        return {**super().to_json(), "species": list(self.species)}


def sentence(
    code: str, pattern: str, *, keys: Sequence[str | None] = (), **values: Any
) -> Sentence:
    """A ``Message`` of ``code``, ``pattern`` and ``values`` about the species in ``keys``."""
    return Sentence(code, pattern, {name: str(value) for name, value in values.items()}, keys)


def percent(share: float) -> str:
    return f"{abs(share):.0%}"


def species_name(stock: Mapping[str, Any]) -> str:
    """What fishers would call it, as far as that is known."""
    return (
        stock.get("common_name") or stock.get("scientific_name") or stock["species"] or "the stock"
    )


def species_names(stocks: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The arguments of ``sentence`` for a pattern with ``%(species)s``."""
    listed = list(stocks)
    *first, last = map(species_name, listed)
    names = f"{', '.join(first)} and {last}" if first else last
    return {"species": names, "keys": [stock["species"] for stock in listed]}
