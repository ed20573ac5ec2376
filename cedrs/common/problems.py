"""Faults in what a user gave us, each with its place and remedy."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from assessment.messages import Message, as_message

__all__ = ["InputError", "Place", "Problem", "ProblemsError"]

_MOST_LISTED = 50


class Place(NamedTuple):
    """A file, a row in it as a spreadsheet numbers them, and the sheet if it is a workbook."""

    source: str
    row: int | None = None
    sheet: str | None = None

    def __str__(self) -> str:
        where = self.source if self.sheet is None else f"{self.source}, sheet {self.sheet}"
        return where if self.row is None else f"{where}, row {self.row}"


@dataclass(frozen=True, slots=True)
class Problem:
    place: Place
    column: str | None
    message: str

    def __str__(self) -> str:
        column = f", column {self.column}" if self.column else ""
        return f"{self.place}{column}: {self.message}"

    def to_json(self) -> dict[str, str | int | None]:
        file, row, sheet = self.place
        where = {"file": file, "sheet": sheet, "row": row, "column": self.column}
        return {**where, "message": self.message}


class InputError(Exception):
    """Something the user can put right. The message is fit to show as it is.

    Give the cause first and the ``remedy`` apart, so that a door whose users cannot follow that
    remedy can give its own with ``error.message.for_door``.
    """

    def __init__(self, *args: object, remedy: str = "") -> None:
        if remedy:
            args = (as_message(str(*args)).with_remedy(remedy),)
        super().__init__(*args)

    @property
    def message(self) -> Message:
        return as_message(str(self))


class ProblemsError(InputError):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(
            dict.fromkeys(problems),
            key=lambda p: (p.place.source, p.place.sheet or "", p.place.row or 0),
        )
        lines = [str(problem) for problem in self.problems[:_MOST_LISTED]]
        if len(self.problems) > _MOST_LISTED:
            lines.append(f"… and {len(self.problems) - _MOST_LISTED:,} more.")
        super().__init__("\n".join(lines))
