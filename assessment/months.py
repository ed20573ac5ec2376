"""Calendar months and runs of them."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import TypedDict, overload

from assessment.messages import Message, joined, phrase, span

__all__ = ["Month", "Period", "PeriodJson", "describe_months"]

_EARLIEST_YEAR, _LATEST_YEAR = 1900, 2199

PeriodJson = TypedDict("PeriodJson", {"from": str, "to": str})
"""The first month and the last, as ``YYYY-MM``."""


@dataclass(frozen=True, order=True, slots=True)
class Month:
    """A calendar month, given by its ``year`` and its ``number`` from 1 to 12.

    Adding an integer moves it by that many months, and subtracting two gives their distance.
    """

    year: int
    number: int

    @classmethod
    def parse(cls, text: str) -> Month:
        """Read ``text`` of the form YYYY-MM, or raise ``ValueError``."""
        match = re.fullmatch(r"(\d{4})-(\d{1,2})", text.strip())
        if match:
            year, number = int(match[1]), int(match[2])
            if _EARLIEST_YEAR <= year <= _LATEST_YEAR and 1 <= number <= 12:
                return cls(year, number)
        cause = Message("not_a_month", '"%(text)s" is not a month.', text=text)
        raise ValueError(cause.with_remedy(phrase("Write it as YYYY-MM, such as 2024-03.")))

    @classmethod
    def of(cls, day: date) -> Month:
        """The month in which ``day`` falls."""
        return cls(day.year, day.month)

    @property
    def days(self) -> int:
        return calendar.monthrange(self.year, self.number)[1]

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.number, self.days)

    def __add__(self, months: int) -> Month:
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    @overload
    def __sub__(self, other: Month) -> int: ...
    @overload
    def __sub__(self, other: int) -> Month: ...
    def __sub__(self, other: Month | int) -> int | Month:
        if isinstance(other, Month):
            return (self.year - other.year) * 12 + self.number - other.number
        return self + -other

    def __str__(self) -> str:
        return f"{self.year:04d}-{self.number:02d}"


@dataclass(frozen=True, slots=True)
class Period:
    """The months from ``first`` to ``last``, both included."""

    first: Month
    last: Month

    def __post_init__(self) -> None:
        if self.last < self.first:
            cause = Message(
                "period_reversed",
                "The period ends (%(last)s) before it starts (%(first)s).",
                last=self.last,
                first=self.first,
            )
            raise ValueError(cause.with_remedy(phrase("Give the earlier month first.")))

    @classmethod
    def parse(cls, first: str, last: str) -> Period:
        """The months from ``first`` to ``last``, each written as YYYY-MM."""
        return cls(Month.parse(first), Month.parse(last))

    @property
    def dates(self) -> tuple[date, date]:
        """The first day and the last."""
        return self.first.first_day, self.last.last_day

    def to_json(self) -> PeriodJson:
        return {"from": str(self.first), "to": str(self.last)}

    def __iter__(self) -> Iterator[Month]:
        return (self.first + offset for offset in range(len(self)))

    def __len__(self) -> int:
        return self.last - self.first + 1

    def __contains__(self, month: Month) -> bool:
        return self.first <= month <= self.last

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else span(self.first, self.last)


def describe_months(months: Iterable[Month]) -> Message:
    """Name ``months`` briefly: ``2024-01 to 2024-03, 2024-07``."""
    runs: list[Period] = []
    for month in sorted(set(months)):
        if runs and month - runs[-1].last == 1:
            runs[-1] = Period(runs[-1].first, month)
        else:
            runs.append(Period(month, month))
    return joined(runs, ", ")
