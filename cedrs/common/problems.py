"""Faults in what a user gave us, each with its place and remedy."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, NotRequired, TypedDict

from assessment.messages import Message, MessageJson, as_message, joined, phrase, verbatim

__all__ = ["InputError", "Place", "Problem", "ProblemsError"]

_MOST_LISTED = 50


class Place(NamedTuple):
    """A file, a row in it as a spreadsheet numbers them, and the sheet if it is a workbook."""

    source: str
    row: int | None = None
    sheet: str | None = None

    def __str__(self) -> str:
        where = self.source
        if self.sheet is not None:
            where = phrase("%(file)s, sheet %(sheet)s", file=where, sheet=self.sheet)
        if self.row is not None:
            where = phrase("%(place)s, row %(row)s", place=where, row=self.row)
        return where


class ProblemJson(TypedDict):
    file: str
    sheet: str | None
    row: int | None
    column: str | None
    message: str
    message_wording: NotRequired[MessageJson]


@dataclass(frozen=True, slots=True)
class Problem:
    """``message`` is the whole text. If it is a ``Message``, it has the code, cause and remedy."""

    place: Place
    column: str | None
    message: str

    def __str__(self) -> str:
        where = str(self.place)
        if self.column:
            where = phrase("%(place)s, column %(column)s", place=where, column=self.column)
        return located(where, self.message)

    def to_json(self) -> ProblemJson:
        wording = as_message(self.message).to_json()
        return {
            "file": self.place.source,
            "sheet": self.place.sheet,
            "row": self.place.row,
            "column": self.column,
            "message": wording["message"],
            "message_wording": wording,
        }


class InputError(Exception):
    """Something the user can put right. The message is fit to show as it is.

    Give the cause first and the ``remedy`` apart, so that a door whose users cannot follow that
    remedy can give its own with ``error.message.for_door``.
    """

    def __init__(self, *args: object, remedy: str = "") -> None:
        if remedy:
            args = (as_message(str(*args)).with_remedy(remedy),)
        super().__init__(*args)

    # Not a plain property, which would stop a subclass from setting its own ``message``.
    @cached_property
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
            more = f"{len(self.problems) - _MOST_LISTED:,}"
            lines.append(phrase("… and %(count)s more.", count=more))
        super().__init__(joined(lines, "\n"))


def fault_message(code: str, cause: str, remedy: str) -> Message:
    """A fault of a file, with its remedy apart. Plain text in it is English in every language."""
    return verbatim(cause, code).with_remedy(remedy)


def located(place: object, message: str) -> Message:
    """``place: message``, with the message's code, and with its remedy still apart."""
    message = as_message(message)
    cause = Message(message.code, "%(place)s: %(cause)s", place=place, cause=message.cause)
    return cause.with_remedy(message.remedy) if message.remedy else cause
