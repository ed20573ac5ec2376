"""Store what the checks find, unless a person has ruled."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from assessment.messages import Message, joined
from cedrs.surveys.bulk import revise
from cedrs.surveys.models import CURRENT, Record, State


def in_one_message(doubts: Iterable[str]) -> str:
    """Nearly every record has none, and plain empty text is far quicker to make."""
    found = tuple(doubts)
    return joined(found) if found else ""


def apply_doubts(record: Record, doubts: Iterable[str]) -> None:
    # Only the text counts, so that doubts which 0.1.0 stored without a wording are no change.
    text = in_one_message(doubts)
    if text != record.doubts and not record.ruled_on:
        record.doubts, (record.state, reason) = text, _verdict(text)
        record.save_as(None, reason)


def _verdict(doubts: str) -> tuple[State, Message]:
    if doubts:
        return State.FLAGGED, Message("flagged_by_checks", "Flagged by the checks")
    return State.ACCEPTED, Message("cleared_by_checks", "Cleared by the checks")


class Judged:
    """Current records as plain values, which load several times faster than model instances.

    The doubts that were applied are saved when a loop over them ends.
    """

    def __init__(self, model: type[Record], chosen: Any, *fields: str) -> None:
        self._model = model
        self._records = model._default_manager.filter(CURRENT, chosen)
        self._fields = ("id", "state", "doubts", *fields)
        self._changed: dict[str, list[int]] = defaultdict(list)

    def __iter__(self) -> Iterator[Any]:
        for values in self.tuples():
            yield SimpleNamespace(**dict(zip(self._fields, values, strict=True)))

    def tuples(self) -> Iterator[Any]:
        """The id, the state and the doubts, and then the fields."""
        yield from self._records.values_list(*self._fields)
        for text, ids in self._changed.items():
            state, reason = _verdict(text)
            revise(self._model, ids, {"doubts": text, "state": state}, None, reason)

    def apply(self, row: Any, doubts: Iterable[str]) -> None:
        if (text := in_one_message(doubts)) != row.doubts:
            row.state = self.change(row.id, text) or row.state

    def change(self, pk: int, doubts: str) -> State | None:
        """Return the new state, or nothing if a person has ruled on the record."""
        if pk in self._ruled_on:
            return None
        self._changed[doubts].append(pk)
        return _verdict(doubts)[0]

    @cached_property
    def _ruled_on(self) -> set[int]:
        return set(self._records.filter(ruled_on=True).values_list("pk", flat=True))
