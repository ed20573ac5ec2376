"""Numbers as people write them. What could mean two things is named, never guessed in silence."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date

from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.cell_values.units import converted, same_kind, unit_named
from cedrs.exchange.sheets import Cell

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LIKE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL = re.compile(r"[+-]?[0-9]*([.,])[0-9]+([eE][+-]?[0-9]+)?")
# In threes, or in the lakhs and crores of South Asia.
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}(?P<group>[., '’])(?:(?:[0-9]{3}(?P=group))*|(?:[0-9]{2},)*)[0-9]{3}"
    r"(?:(?!(?P=group))(?P<mark>[.,])[0-9]+)?"
)
_WITH_UNIT = re.compile(r"""(.*[\d¼½¾]) ?([^\W\d¼½¾]+[23]?\.?|["”″]|'')""")
_FRACTION = re.compile(r"(\d+)(?: ([1357])/([248])| ?([¼½¾]))")
_OTHER_MARK = {".": ",", ",": "."}
_NOTHING = {"nil", "zero"}


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove."""
    marks = set()
    for text in (_split_unit(cell)[0] for cell in cells if isinstance(cell, str)):
        if _LIKE_THOUSANDS.fullmatch(text):
            continue
        if decimal := _DECIMAL.fullmatch(text):
            marks.add(decimal[1])
        elif grouped := _GROUPED.fullmatch(text):
            marks.add(grouped["mark"] or _OTHER_MARK.get(grouped["group"], ""))
    return marks - {""}


def is_number(cell: Cell) -> bool:
    text = _split_unit(cell)[0] if isinstance(cell, str) else ""
    return isinstance(cell, float) or any(p.fullmatch(text) for p in (_PLAIN, _DECIMAL, _GROUPED))


class NumberReader:
    """Reads one column. ``marks`` are the decimal marks in evidence, which settle ``1,234``.

    ``as_thousands`` and ``as_decimal`` each keep such a cell that a person should check.
    """

    def __init__(self, marks: set[str], delimiter: str, unit: str = "", wanted: str = "") -> None:
        self.as_thousands = self.as_decimal = ""
        self._marks, self._delimiter = marks, delimiter
        self.unit, self._wanted = unit or wanted, wanted

    def number(self, cell: Cell) -> float:
        text, unit = _split_unit(cell) if isinstance(cell, str) else ("", "")
        if unit and not same_kind(unit, self._wanted):
            cause = f'"{cell}" has a unit that this column cannot have.'
            raise InputError(fault_message("wrong_unit", cause, "Correct it."))
        if self._wanted == "h" and (clock := re.fullmatch(r"(\d+):([0-5]\d)(:00)?", text)):
            return round(int(clock[1]) + int(clock[2]) / 60, 6)
        return converted(self._value(cell, text), unit or self.unit, self._wanted)

    def whole_number(self, cell: Cell) -> int:
        text = cell if isinstance(cell, str) else ""
        # A count has no decimals, so 1,234 can only be thousands. But 1,000 can still be one.
        if not self._marks and (like := _LIKE_THOUSANDS.fullmatch(text)):
            if text.endswith("000"):
                raise _ambiguous(text)
            if like[1] == "," and self._delimiter != ";":
                self.as_thousands = text
                return int(text.replace(",", ""))
        value = self._value(cell, text.replace("−", "-"))
        if abs(value - round(value)) > 1e-9:
            cause = f'"{cell}" is not a whole number.'
            raise InputError(fault_message("not_whole", cause, "Give a count, in digits only."))
        return round(value)

    def _value(self, cell: Cell, text: str) -> float:
        if isinstance(cell, date):
            cause = (
                f"The cell holds the date {cell:%Y-%m-%d}. Excel makes dates of entries such as "
                "10-12 and 3.5."
            )
            remedy = "Format the column as text, and type it again."
            raise InputError(fault_message("date_for_number", cause, remedy))
        if isinstance(cell, float):
            value = cell
        elif text.lower() in _NOTHING:
            value = 0.0
        elif fraction := _FRACTION.fullmatch(text):
            whole, above, below, sign = fraction.groups()
            value = int(whole) + (unicodedata.numeric(sign) if sign else int(above) / int(below))
        else:
            value = float(plain) if _PLAIN.fullmatch(plain := self._plain(text)) else math.nan
        if not math.isfinite(value):
            cause = f'"{cell}" is not a number.'
            raise InputError(fault_message("not_a_number", cause, "Give one plain number."))
        return value

    def _plain(self, text: str) -> str:
        if like := _LIKE_THOUSANDS.fullmatch(text):
            if self._marks == {_OTHER_MARK[like[1]]}:
                self.as_thousands = text
                return text.replace(like[1], "")
            if not self._marks and like[1] == "." and self._delimiter != ";":
                self.as_decimal = "" if self._delimiter == "," else text
            elif self._marks != {like[1]}:
                raise _ambiguous(text)
        elif grouped := _GROUPED.fullmatch(text):
            if not grouped["mark"] and grouped["group"] == " ":
                self.as_thousands = text
            text = text.replace(grouped["group"], "")
        return text.replace(",", ".") if _DECIMAL.fullmatch(text) else text


def _split_unit(text: str) -> tuple[str, str]:
    text = text.replace("−", "-")
    parts = _WITH_UNIT.fullmatch(text)
    return (parts[1], unit) if parts and (unit := unit_named(parts[2])) else (text, "")


def _ambiguous(text: str) -> InputError:
    cause = f'"{text}" could be a decimal or thousands.'
    remedy = (
        "Write it without a thousands separator, or name the file's decimal mark with "
        "--decimal-mark."
    )
    return InputError(fault_message("ambiguous_number", cause, remedy))
