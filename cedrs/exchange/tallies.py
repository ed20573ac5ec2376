"""The rows that an import changed in each table, as they are stored."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypedDict

from cedrs.surveys.batch import Tally


class TallyJson(TypedDict):
    added: int
    corrected: int
    withdrawn: int
    unchanged: int


def tallies_json(tallies: Mapping[str, Tally]) -> dict[str, TallyJson]:
    return {
        table: {
            "added": tally.added,
            "corrected": tally.corrected,
            "withdrawn": tally.withdrawn,
            "unchanged": tally.unchanged,
        }
        for table, tally in tallies.items()
    }


def count_changes(tables: Mapping[str, TallyJson]) -> int:
    """The rows added, corrected and withdrawn."""
    return sum(Tally(**tally).changes for tally in tables.values())
