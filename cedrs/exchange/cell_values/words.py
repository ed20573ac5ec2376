"""Cells that hold text, a choice, or nothing."""

from __future__ import annotations

import re
from collections.abc import Collection
from datetime import date
from functools import lru_cache
from itertools import islice

from assessment.messages import Message, phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.schema import Column, Kind
from cedrs.exchange.sheets import MERGED, Cell, Fault
from cedrs.surveys.models import NoFishing

_BLANKS = frozenset({"", "-", "--", "–", "—", "na", "n/a", "n.a.", "n.a", "null"})
_DITTOS = frozenset({'"', "”", "“", "''", "〃", ",,", "do", "do.", "-do-", "- do -", "ditto"})
LONGEST_TEXT = 200
_YES_NO = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)


@lru_cache(4096)
def header_key(text: str) -> str:
    """``Weight (kg)`` and ``weight_kg`` name the same column."""
    spelt = re.sub(r"""["”″]|''""", " inch ", name_key(text))
    return re.sub(r"[\W_]+", "_", spelt).strip("_")


_OTHER_CHOICES = {
    "sex": {"female": "F", "male": "M"}
    | dict.fromkeys(["u", "unknown", "i", "immature", "j", "juvenile"], ""),
    "language": {"english": "en", "sinhala": "si", "tamil": "ta"},
    "time_of_day": {"d": "day", "n": "night"},
    "no_fishing": {header_key(str(label)): value for value, label in NoFishing.choices},
}


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _BLANKS


def is_ditto(cell: Cell) -> bool:
    return cell is MERGED or (isinstance(cell, str) and cell.lower() in _DITTOS)


def shown(cell: Cell) -> str:
    """A cell as text. A workbook keeps the id 7 as the number 7.0."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return "" if isinstance(cell, Fault) else cell


def first_of(things: Collection[object], most: int = 10) -> str:
    """For a message, with a sign that there are more."""
    return ", ".join(map(str, islice(things, most))) + "…" * (len(things) > most)


def text_of(cell: Cell, column: Column) -> str:
    text = shown(cell)
    if len(text) > LONGEST_TEXT:
        raise InputError(
            Message("too_long", "The text is too long."),
            remedy=phrase("Shorten it to %(most)s characters.", most=LONGEST_TEXT),
        )
    if re.fullmatch(r"\?{2}[? ]*", text):
        cause = f'"{text}" is what remains of Sinhala or Tamil in a plain CSV.'
        remedy = 'Import the workbook itself, or save it as "CSV UTF-8".'
        raise InputError(fault_message("letters_lost", cause, remedy))
    rounded = re.fullmatch(r"\d([.,]\d+)?[eE]\+\d\d", text)
    if column.name.endswith("_id") and (rounded or isinstance(cell, date)):
        cause = f'"{text}" is an id that Excel has made a {"number" if rounded else "date"}.'
        remedy = "Format the column as text, and enter the ids again."
        raise InputError(fault_message("id_changed_by_excel", cause, remedy))
    return text


def choice_of(cell: Cell, column: Column) -> str | bool:
    choices: dict[str, str | bool] = {**_YES_NO}
    if column.kind == Kind.CHOICE:
        choices = {choice.lower(): choice for choice in column.choices}
        choices |= _OTHER_CHOICES.get(column.name, {})
    if (key := header_key(shown(cell))) not in choices:
        cause = f'"{shown(cell)}" is not understood.'
        remedy = f"Write {', '.join(column.choices[:-1])} or {column.choices[-1]}."
        raise InputError(fault_message("unknown_choice", cause, remedy))
    return choices[key]
