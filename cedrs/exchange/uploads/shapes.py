"""The JSON that an ``Upload`` stores."""

from __future__ import annotations

from typing import Final, Literal, NotRequired, TypedDict

from assessment.messages import MessageJson
from cedrs.common.problems import ProblemJson
from cedrs.exchange.findings import MatchJson, SheetReadingJson
from cedrs.exchange.options import DateOrder
from cedrs.exchange.tallies import TallyJson


class ChoicesJson(TypedDict, total=False):
    """The reader's ``Options``, and the encoding. A choice that is left to the file has no key."""

    reservoir: str
    site: str
    species: str
    gear: str
    date_order: DateOrder
    classes: Literal["mid", "lower"]
    length_unit: Literal["cm", "mm"]
    decimal_mark: Literal[".", ","]
    excel_dates: Literal["keep", "swap"]
    encoding: str
    known_days: Literal["replace", "add"]
    move_trips: bool


CHOICE_NAMES: Final = (
    "reservoir",
    "site",
    "species",
    "gear",
    "date_order",
    "classes",
    "length_unit",
    "decimal_mark",
    "excel_dates",
    "encoding",
    "known_days",
    "move_trips",
)


class QuestionJson(MatchJson):
    is_open: bool
    is_remembered: bool
    similar: list[str]
    examples: list[str]
    layout: str | None
    taken_for: str | None


class SampleJson(TypedDict):
    """The first rows of a table, with their ``numbers`` in the file, and sums of all its ``rows``.

    ``columns`` holds pairs of a name and its cells, since PostgreSQL does not keep the order of an
    object's keys. ``days`` are the first and the last date.
    """

    file: str
    sheet: str | None
    table: str
    rows: int
    numbers: list[int]
    columns: list[list[str | list[str]]]
    days: list[str] | None
    kg: float | None
    fish: float | None


class ChangeJson(TypedDict):
    """Each of ``values`` is a field's name, its old value and, unless withdrawn, its new one."""

    table: str
    record: str
    is_withdrawn: bool
    values: list[list[str | None]]


class FindingsJson(TypedDict):
    """What a check found. The keys from ``changes`` on are there only if no fault was found.

    ``species`` holds pairs of a name as written and the species that it is taken for.
    """

    choices: ChoicesJson
    sheets: list[SheetReadingJson]
    samples: list[SampleJson]
    species: list[list[str]]
    questions: list[QuestionJson]
    problems: list[ProblemJson]
    warnings: list[MessageJson]
    changes: NotRequired[list[ChangeJson]]
    tables: NotRequired[dict[str, TallyJson]]
    created: NotRequired[dict[str, list[str]]]
    flagged: NotRequired[int]


class PreviewJson(FindingsJson):
    """``has_changed`` says that the user confirmed another ``digest``, so nothing was stored."""

    digest: str
    has_changed: bool
