"""The page's words for the reader's options, layouts and steps."""

from __future__ import annotations

from typing import Any

from django.utils.translation import gettext_lazy as _

from cedrs.exchange.layouts.length_tables import WIDE
from cedrs.exchange.layouts.office_sheet import BY_COLUMNS, BY_ROWS
from cedrs.exchange.progress import CHECKING, READING, STORING, UNDERSTANDING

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
_STEPS = {
    READING.code: _("Reading the files"),
    UNDERSTANDING.code: _("Working out what the columns mean"),
    STORING.code: _("Comparing with the stored records"),
    CHECKING.code: _("Looking for implausible records"),
}


def layout_in_words(layout: str | None) -> str:
    return str(OWN_LAYOUTS.get(layout or "", (layout or "").replace("_", " ")))


def kind_in_words(match: Any) -> str:
    if match.reservoir:
        return _("Site at %(reservoir)s") % {"reservoir": match.reservoir}
    return str(_KINDS[match.kind])


def step_in_words(code: str) -> str:
    return str(_STEPS.get(code, _("Working")))
