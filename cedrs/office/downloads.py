"""What the spreadsheets of a reservoir's pages hold, and what they are called."""

from __future__ import annotations

from typing import NamedTuple

from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from cedrs.common.spreadsheets import Rows
from cedrs.estimates.reading import SIMULATED
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.estimates.tables import notes
from cedrs.office.selection import Selection
from cedrs.office.tables import page_tables
from cedrs.stocks.models import Run
from cedrs.stocks.tables import long_rows
from cedrs.yearbook.releases import standing_of

_LONGEST_NAME_IN_FILE = 40
_STOCK_HEADER = ["species", "status", "fish_measured", "quantity", "value", "se", "lower", "upper"]


class Workbook(NamedTuple):
    """The rows of each sheet, and what a reader must know of them."""

    sheets: dict[str, Rows]
    remarks: list[str]


def figure_workbook(figures: ReservoirFiguresJson, name: str) -> Workbook:
    """One table of the reservoir's page, or ``all`` of them. Another name gives no sheets."""
    tables = {key: one for key, one in page_tables(figures).items() if name in (key, "all")}
    remarks = notes(figures) + (notes(figures["change"]) if "change" in tables else [])
    remarks += [f"{key}: {one.title}. {one.note}".strip() for key, one in tables.items()]
    return Workbook({key: one.cells for key, one in tables.items()}, remarks)


def stock_workbook(run: Run) -> Workbook:
    stocks = run.result["stocks"]
    rows: Rows = [_STOCK_HEADER, *(row for stock in stocks for row in long_rows(stock))]
    remarks = [f"{stock['species']}: {note}" for stock in stocks for note in notes(stock)]
    return Workbook({"stocks": rows}, remarks)


def about_sheet(selection: Selection, run: Run | None, remarks: list[str]) -> Rows:
    """``run`` is the one that the figures are from, unless they are today's."""
    reservoir, standing = selection.reservoir, standing_of(run) if run else None
    read_on = timezone.localdate(run.created_at if run else None)
    released = standing and standing.release
    remarks = [standing.caution, *remarks] if standing else remarks
    filters = zip((_("Site"), _("Gear"), _("Species")), selection.part, strict=True)
    return [
        [_("Reservoir"), reservoir.name],
        [_("Period"), str(selection.period)],
        *([label, name or _("All")] for label, name in filters),
        [_("Figures"), _("Released") if released else _("Not released")],
        [_("Records as they stood on"), read_on],
        *(
            [_("Note"), words]
            for words in [SIMULATED.message] * reservoir.simulated + remarks
            if words
        ),
    ]


def file_stem(selection: Selection, name: str) -> str:
    """The name says what the file is of, because a CSV has no other place for that."""
    names = [selection.reservoir.name, *filter(None, selection.part)]
    parts = [slugify(one, allow_unicode=True)[:_LONGEST_NAME_IN_FILE] for one in names]
    if selection.reservoir.simulated and "simulated" not in parts[0]:
        parts.append("simulated")
    parts += [name, slugify(str(selection.period)), "released" if selection.released else ""]
    return "-".join(filter(None, parts))
