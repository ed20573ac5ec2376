"""Records on their way in, from whatever source."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cedrs.common.problems import Place, Problem

__all__ = ["Batch", "Draft", "Tally", "repeated_drafts"]


class Draft(NamedTuple):
    """One record's values by model field. A field that is left out keeps its stored value."""

    place: Place
    values: dict[str, Any]

    def key(self, fields: Sequence[str]) -> tuple[Any, ...]:
        return tuple(self.values[field] for field in fields)


@dataclass(kw_only=True)
class Batch:
    """Drafts by kind. Trips hold ``site_id`` and ``date``; their parts hold the ``reference``.

    Where a list of parts is given, even an empty one, it is the whole truth for the batch's trips.
    For other trips it replaces only the species (or the nets) that it names.
    """

    frames: Sequence[Draft] = ()
    frame_nets: Sequence[Draft] = ()
    landing_days: Sequence[Draft] = ()
    trips: Sequence[Draft] = ()
    nets: Sequence[Draft] | None = None
    catches: Sequence[Draft] | None = None
    lengths: Sequence[Draft] | None = None


@dataclass
class Tally:
    added: int = 0
    corrected: int = 0
    withdrawn: int = 0
    unchanged: int = 0

    @property
    def changes(self) -> int:
        return self.added + self.corrected + self.withdrawn


def repeated_drafts(drafts: Sequence[Draft], fields: Sequence[str], what: str) -> Iterator[Problem]:
    first_seen: dict[tuple[Any, ...], Draft] = {}
    for draft in drafts:
        first = first_seen.setdefault(draft.key(fields), draft)
        if first is not draft:
            message = f"Row {first.place.row} has the same {what}. Keep one row, or add them up."
            yield Problem(draft.place, None, message)
