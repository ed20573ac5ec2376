"""The page's words for the reader's options, and its messages without command-line flags."""

from __future__ import annotations

import re
from typing import Any

from django.utils.translation import gettext_lazy as _

from cedrs.exchange.layouts.length_tables import WIDE
from cedrs.exchange.layouts.office_sheet import BY_COLUMNS, BY_ROWS

CHOICE_LABELS = {
    "reservoir": _("Reservoir"),
    "site": _("Site"),
    "species": _("Species"),
    "gear": _("Gear"),
    "date_order": _("Order of dates"),
    "classes": _("Length classes"),
    "length_unit": _("Unit of lengths"),
    "decimal_mark": _("Decimal mark"),
    "excel_dates": _("Excel's dates"),
    "encoding": _("Encoding of text"),
    "known_days": _("Days that were imported before"),
    "move_trips": _("Let known trips change their site or date"),
}
CHOICE_VALUES: dict[str, dict[str, Any]] = {
    "date_order": {"day": _("Day first"), "month": _("Month first"), "year": _("Year first")},
    "classes": {"mid": _("Midpoints"), "lower": _("Lower limits")},
    "length_unit": {"cm": "cm", "mm": "mm"},
    "decimal_mark": {".": _("Point, as in 2.5"), ",": _("Comma, as in 2,5")},
    "excel_dates": {"keep": _("Keep them"), "swap": _("Swap day and month")},
    "encoding": {
        page: page for page in ("cp1250", "cp1251", "cp1252", "cp1256", "cp850", "mac_roman")
    },
    "known_days": {"replace": _("Replace their trips"), "add": _("Add to their trips")},
}
_KINDS = {"column": _("Column"), "sheet": _("Sheet")} | CHOICE_LABELS
OWN_LAYOUTS = {
    BY_ROWS: _("a row for each trip and species"),
    BY_COLUMNS: _("a row for each trip, and a column for each species"),
    WIDE: _("lengths, with a column for each date"),
}
_OPTION_OF_FLAG = {"unit": "length_unit"}
# The reader's messages are in English, and so are these parts of them.
_PHRASES = {
    r'use --match column ".*" with a species or with ignore': "match it below, or leave it out",
    r'use --match column ".*" ignore': "leave it out below",
    r'use --match \w+ ".*", and withdraw any import that was made without': "match them",
    r" The table's columns are [\w, ]+\.$": "",
    r"`cedrs review` lists them": "The page Review lists them",
    r"`cedrs review --date`": "the page Review",
    r"`cedrs imports`": "The page Imports",
}
_FLAG = re.compile(
    r"(?<= )--(?:(day|month|year)-first|([a-z-]+)(?: (swap|keep|replace|add|mid|lower))?)"
)


def layout_in_words(layout: str | None) -> str:
    return str(OWN_LAYOUTS.get(layout or "", (layout or "").replace("_", " ")))


def kind_in_words(match: Any) -> str:
    if match.reservoir:
        return _("Site at %(reservoir)s") % {"reservoir": match.reservoir}
    return str(_KINDS[match.kind])


def for_a_page(message: str) -> str:
    """A remedy names the page's field, in place of the flag that does the same."""
    for pattern, words in _PHRASES.items():
        message = re.sub(pattern, words, message)
    return _FLAG.sub(_field_for, message)


def _field_for(flag: re.Match[str]) -> str:
    order, name, value = flag.groups()
    name = "date_order" if order else _OPTION_OF_FLAG.get(name, name.replace("-", "_"))
    if name not in CHOICE_LABELS:
        return flag[0]
    chosen = CHOICE_VALUES.get(name, {}).get(order or value)
    return f"the choice “{CHOICE_LABELS[name]}{f': {chosen}' if chosen else ''}”"
