"""Records on their way in, from whatever source."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from assessment.results import Notice
from cedrs.common.problems import Place, Problem, fault_message

__all__ = ["Batch", "Draft", "Outcome", "Tally", "repeated_drafts"]


class Draft(NamedTuple):
    """One record's values by model field. A field that is left out keeps its stored value.

    ``review`` may hold a state, which then stands as a person's ruling.
    """

    place: Place
    values: dict[str, Any]

    def key(self, fields: Sequence[str]) -> tuple[Any, ...]:
        return tuple(map(self.values.__getitem__, fields))


@dataclass(kw_only=True)
class Batch:
    """Drafts by kind. Trips hold ``site_id`` and ``date``; their parts hold the ``reference``.

    The nets, catches or lengths of a trip in ``trips`` replace all that it has of that kind. For
    other trips they replace only the species that they name. A trip with no drafts of a kind keeps
    what it has, unless the batch is ``complete``: then its trips and frames have no parts but those
    listed, and a change to a part corrects the trip or frame too. ``listed_in_full`` names, by
    kind of part, single trips that have none but those listed. ``kinds_given`` are the kinds that
    the sender lists in any of its batches, so that it hears of the parts which trips keep.

    Length samples replace all the fish of their reservoir, date and species.
    """

    frames: Sequence[Draft] = ()
    frame_nets: Sequence[Draft] = ()
    landing_days: Sequence[Draft] = ()
    trips: Sequence[Draft] = ()
    nets: Sequence[Draft] = ()
    catches: Sequence[Draft] = ()
    lengths: Sequence[Draft] = ()
    complete: bool = False
    length_samples: Sequence[Draft] = ()
    withdrawn_trips: Collection[str] = ()
    listed_in_full: Mapping[str, Collection[str]] = field(default_factory=dict)
    kinds_given: Collection[str] = ()


@dataclass
class Tally:
    added: int = 0
    corrected: int = 0
    withdrawn: int = 0
    unchanged: int = 0

    @property
    def changes(self) -> int:
        return self.added + self.corrected + self.withdrawn


@dataclass
class Outcome:
    """A tally for each field of ``Batch``, and what the sender should check."""

    tallies: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    warnings: list[Notice] = field(default_factory=list)


def repeated_drafts(drafts: Sequence[Draft], fields: Sequence[str], what: str) -> Iterator[Problem]:
    first_seen: dict[tuple[Any, ...], Draft] = {}
    for draft in drafts:
        first = first_seen.setdefault(draft.key(fields), draft)
        if first is not draft:
            beside = first.place._replace(row=None) == draft.place._replace(row=None)
            other = f"Row {first.place.row}" if beside else first.place
            cause, remedy = f"{other} has the same {what}.", "Keep one row, or add them up."
            if first.place == draft.place:
                cause, remedy = f"Two columns of this row give the same {what}.", "Add them up."
            yield Problem(draft.place, None, fault_message("repeated", cause, remedy))
