"""The upload page's own remedies, which name its fields where the command's remedies name flags."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from assessment.messages import Message, MessageJson, phrase
from cedrs.common.problems import ProblemJson
from cedrs.common.release_0_1_remedies import without_flags
from cedrs.common.wording import in_words
from cedrs.exchange.uploads.labels import CHOICE_LABELS, CHOICE_VALUES

_Remedies = dict[str, Callable[[Mapping[str, str]], str]]
"""By the code of the command's remedy or, if that has none, by the code of the fault or warning.

Each takes the values of the command's remedy. An empty result leaves the cause alone.
"""


def _choice(field: str, value: str | None = None) -> str:
    """In the reader's language, as the form below the message shows it."""
    chosen = CHOICE_VALUES.get(field, {}).get(value or "")
    return f"“{CHOICE_LABELS[field]}: {chosen}”" if chosen else f"“{CHOICE_LABELS[field]}”"


def _excel_dates() -> Message:
    return phrase(
        "If so, use the choice %(swap)s. If they are right, use the choice %(keep)s.",
        swap=_choice("excel_dates", "swap"),
        keep=_choice("excel_dates", "keep"),
    )


_OF_WARNINGS: _Remedies = {
    "count_left_behind": lambda _: phrase("See the page Review."),
    "dates_may_be_swapped": lambda _: _excel_dates(),
    "encoding_assumed": lambda _: phrase(
        'If that is garbled, save the file as "CSV UTF-8" or use the choice %(choice)s.',
        choice=_choice("encoding"),
    ),
    "give_date_order": lambda values: phrase(
        "If that is wrong, use the choice %(choice)s.",
        choice=_choice("date_order", values["order"]),
    ),
    "give_length_unit": lambda _: phrase(
        "See the choice %(choice)s.", choice=_choice("length_unit")
    ),
    # The page's questions offer the columns.
    "known_columns": lambda _: "",
    "lengths_may_be_classes": lambda _: phrase(
        "If they are classes, use the choice %(mid)s or the choice %(lower)s.",
        mid=_choice("classes", "mid"),
        lower=_choice("classes", "lower"),
    ),
    "midpoints_assumed": lambda _: phrase(
        'If they are lower limits, head them "lower" or use the choice %(choice)s.',
        choice=_choice("classes", "lower"),
    ),
    "separator_assumed": lambda _: phrase(
        "If wrong, use the choice %(choice)s.", choice=_choice("decimal_mark")
    ),
    "similar_names": lambda _: phrase("If they are one, match them."),
}
_OF_FAULTS: _Remedies = {
    "ambiguous_number": lambda _: (
        "Write it without a thousands separator, or name the file's decimal mark with the choice "
        f"{_choice('decimal_mark')}."
    ),
    "dates_swapped": lambda _: _excel_dates(),
    "give_for_all_rows": lambda values: (
        f"{values['advice']} If all rows have the same, use the choice {_choice(values['column'])}."
    ),
    "give_known_days": lambda _: (
        "If this sheet corrects that one, import with the choice "
        f"{_choice('known_days', 'replace')}. If it holds further trips, use the choice "
        f"{_choice('known_days', 'add')}."
    ),
    "numbers_without_species": lambda _: (
        "Correct or declare the species, or match it below, or leave it out. A catch that is left "
        "out lowers the yield."
    ),
    "panel_moved": lambda _: (
        "Give a new panel an id of its own. If this corrects its place or date, use the choice "
        f"{_choice('move_trips')}."
    ),
    "trip_moved": lambda _: (
        "If this corrects the place or date of that trip, import with the choice "
        f"{_choice('move_trips')}."
    ),
    "unread_counts": lambda _: "Give one column headed count, or leave it out below.",
    "unread_weights": lambda _: "Give each species a row with one weight, or leave it out below.",
    "year_first_or_last": lambda _: (
        f"Write years with four digits, or use the choice {_choice('date_order', 'year')}, the "
        f"choice {_choice('date_order', 'day')} or the choice {_choice('date_order', 'month')}."
    ),
}
# The faults of a file are shown in English, except for these, which the site's forms also have.
_TRANSLATED_FAULTS = {"impossible", "invalid_entry", "may_not_import", "not_a_month", "too_long"}


def page_warning(stored: MessageJson) -> Message:
    """The warning with the page's remedy, for a template to put into words."""
    warning = Message.from_json(stored)
    return _of_release_0_1(warning) if warning.pattern is None else _with_own(_OF_WARNINGS, warning)


def page_fault(stored: ProblemJson) -> str:
    """The fault with the page's remedy, as it is shown."""
    fault = Message.from_stored(stored["message"], stored.get("message_wording"))
    if fault.pattern is None:
        return in_words(_of_release_0_1(fault))
    shown = _with_own(_OF_FAULTS, fault)
    return in_words(shown) if fault.code in _TRANSLATED_FAULTS else shown.english


def _with_own(remedies: _Remedies, message: Message) -> Message:
    if remedy := message.remedy:
        if not (own := remedies.get(remedy.code or message.code)):
            return message
        return message.with_remedy(text) if (text := own(remedy.values)) else message.cause
    if message.pattern is None:
        return message
    # The last fault of a column is one part of a message that also counts the further rows.
    values = {
        name: _with_own(remedies, value) if isinstance(value, Message) else value
        for name, value in message.values.items()
    }
    return Message(message.code, message.pattern, **values)


def _of_release_0_1(english: str) -> Message:
    return Message.from_stored(without_flags(english, _choice), None)
