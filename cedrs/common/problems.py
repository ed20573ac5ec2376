"""Faults in what a user gave us, each with its place and remedy."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["InputError", "Place", "Problem", "ProblemsError"]

_MOST_LISTED = 50


class Place(NamedTuple):
    """A file, and a row in it as a spreadsheet numbers them."""

    source: str
    row: int | None = None

    def __str__(self) -> str:
        return self.source if self.row is None else f"{self.source}, row {self.row}"


@dataclass(frozen=True, slots=True)
class Problem:
    place: Place
    column: str | None
    message: str

    def __str__(self) -> str:
        column = f", column {self.column}" if self.column else ""
        return f"{self.place}{column}: {self.message}"


class InputError(Exception):
    """Something the user can put right. The message is fit to show as it is."""


class ProblemsError(InputError):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(problems, key=lambda p: (p.place.source, p.place.row or 0))
        lines = [str(problem) for problem in self.problems[:_MOST_LISTED]]
        if len(self.problems) > _MOST_LISTED:
            lines.append(f"… and {len(self.problems) - _MOST_LISTED:,} more.")
        super().__init__("\n".join(lines))
