"""Figures and tables as people read them, the same in a terminal, on a page and in a PDF."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from assessment.results import QuantityJson

__all__ = ["UNKNOWN", "Table", "format_quantity", "value_and_limits"]

UNKNOWN = "–"


@dataclass(frozen=True)
class Table:
    """Plain text in rows. The first ``text_columns`` hold words and the rest figures.

    ``note`` stands below the table. On a page, a row's first cell leads to its item of ``links``.
    """

    title: str
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1
    ends_with_total: bool = False
    note: str = ""
    links: Sequence[str] = ()

    def linked_rows(self) -> list[tuple[list[str], str]]:
        return list(zip_longest(self.rows, self.links[: len(self.rows)]))

    def as_text(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        body = (
            "  ".join(
                cell.ljust(width) if column < self.text_columns else cell.rjust(width)
                for column, (cell, width) in enumerate(zip(line, widths, strict=True))
            ).rstrip()
            for line in lines
        )
        return "\n".join([self.title, *body, *filter(None, [self.note])])


def value_and_limits(quantity: QuantityJson) -> tuple[str, str]:
    """Round to three digits at most, and to two where the limits are as wide as the value."""
    value, lower, upper = quantity["value"], quantity["lower"], quantity["upper"]
    if not (scale := value or upper):
        return UNKNOWN if value is None else "0", UNKNOWN
    vague = upper is None or lower is None or upper - lower > (value or 0)
    digits = 2 if vague and quantity["se"] is not None else 3
    decimals = min(digits - 1 - math.floor(math.log10(abs(scale))), 2 if scale >= 0.1 else 3)

    def rounded(number: float | None) -> str:
        if number is None:
            return UNKNOWN
        places = decimals
        if number and not round(number, places):
            places = -math.floor(math.log10(abs(number)))
        # A limit that is above zero must not read as zero.
        return "<0.001" if places > 3 else f"{round(number, places):,.{max(places, 0)}f}"

    if lower is None or upper is None:
        return rounded(value), UNKNOWN
    return rounded(value), f"{rounded(lower)}{' to ' if lower < 0 else '–'}{rounded(upper)}"


def format_quantity(quantity: QuantityJson) -> str:
    """``35,700 (30,300–41,000)``"""
    value, limits = value_and_limits(quantity)
    if UNKNOWN in (value, limits):
        return value if limits == UNKNOWN else limits
    return f"{value} ({limits})"
