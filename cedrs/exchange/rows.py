"""Rows of an exchange table with typed values, held by column."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import Any

import numpy as np

from assessment.messages import Message, as_message, joined
from cedrs.common.problems import InputError, Place, Problem
from cedrs.exchange.coded_columns import Coded, Mask, Positions
from cedrs.surveys.batch import Draft

_MOST_ROWS_FOR_ONE_FAULT, _MOST_FAULTS_IN_A_COLUMN = 20, 1000
# Only the first faults are listed, and a message takes ten times the memory of its text.
_MOST_MESSAGES_KEPT = 10 * _MOST_FAULTS_IN_A_COLUMN


@dataclass(frozen=True, eq=False)
class Rows:
    """A blank cell is ``None``, or ``""`` in a text column. An absent column has no key.

    ``headers`` are the file's names for the columns. Trips can be ``complete`` in some of their
    parts, and have ids that are ``derived`` from their place in an office sheet.
    """

    table: str
    place: Place
    numbers: Positions
    columns: dict[str, Coded]
    headers: dict[str, str] = field(default_factory=dict)
    complete: tuple[str, ...] = ()
    derived: bool = False

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, rows: Positions) -> Rows:
        columns = {name: column.take(rows) for name, column in self.columns.items()}
        return replace(self, numbers=self.numbers[rows], columns=columns)

    def changed(self, *dropped: str, **columns: Coded) -> Rows:
        kept = {name: column for name, column in self.columns.items() if name not in dropped}
        return replace(self, columns=kept | columns)

    def drafts(self, positions: Positions | slice = slice(None)) -> list[Draft]:
        file, _, sheet = self.place
        cells = zip(*(column.listed(positions) for column in self.columns.values()), strict=True)
        values = map(dict, map(zip, repeat(list(self.columns)), cells))
        # A named tuple's own constructor is written in Python, and takes several times as long.
        make: Any = tuple.__new__
        numbers = self.numbers[positions].tolist()
        places = map(make, repeat(Place), zip(repeat(file), numbers, repeat(sheet)))
        return list(map(make, repeat(Draft), zip(places, values, strict=True)))

    def mapped(
        self, name: str, cells: Coded, change: Callable[[Any], Any], problems: list[Problem]
    ) -> tuple[Coded, Mask]:
        """The changed cells, and the rows where that raised ``InputError``, which hold ``None``."""

        kept: dict[str, Message] = {}

        def tried(cell: Any) -> Any:
            try:
                return change(cell)
            except InputError as error:
                message = error.message
                if len(kept) < _MOST_MESSAGES_KEPT:
                    kept.setdefault(message, message)
                return _Failed(message.english)

        outcomes = cells.map(tried)
        failed = outcomes.where(lambda value: isinstance(value, _Failed))
        if not failed.any():
            return outcomes, failed
        messages = outcomes.take(failed).map(lambda value: kept.get(value.text, value.text))
        problems += self.problems(name, failed, messages)
        return outcomes.map(lambda value: None if isinstance(value, _Failed) else value), failed

    def problems(self, name: str | None, rows: Mask, messages: Coded | str) -> Iterator[Problem]:
        """One for each row, but with a bound, since one slip can spoil a million rows."""
        numbers = self.numbers[rows]
        if isinstance(messages, str):
            messages = Coded.constant(messages, len(numbers))
        header = name and self.headers.get(name, name)
        order = np.argsort(messages.codes, kind="stable")
        codes = messages.codes[order]
        ranks = np.arange(len(codes)) - np.searchsorted(codes, codes)
        listed = np.sort(order[ranks < _MOST_ROWS_FOR_ONE_FAULT])[:_MOST_FAULTS_IN_A_COLUMN]
        for position in listed.tolist():
            message = messages[position]
            if position == listed[-1] and (more := len(numbers) - len(listed)):
                further = f"Further rows with such faults: {more:,}."
                message = joined([message, further], code=as_message(message).code)
            yield Problem(self.place._replace(row=int(numbers[position])), header, message)


@dataclass(frozen=True)
class _Failed:
    text: str
