"""A preview, and the tallies of an import, as tables for a page."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cedrs.common.display import Table
from cedrs.common.problems import Place, ProblemJson
from cedrs.exchange.findings import ColumnReadingJson, SheetReadingJson
from cedrs.exchange.options import IGNORE
from cedrs.exchange.schema import TABLES
from cedrs.exchange.tallies import TallyJson, count_changes
from cedrs.exchange.uploads.labels import (
    CHOICE_LABELS,
    CHOICE_VALUES,
    OWN_LAYOUTS,
    layout_in_words,
)
from cedrs.exchange.uploads.remedies import page_fault, page_warning
from cedrs.exchange.uploads.shapes import (
    ChangeJson,
    PreviewJson,
    SampleJson,
)
from cedrs.exchange.withdrawing import UndoneJson

_FAULTS_SHOWN = 25
_DATE_FORMATS = {"date": "j M Y", "opened_on": "j M Y", "closed_on": "j M Y", "month": "M Y"}
_NAMES_SHOWN = 50


def shown_preview(preview: PreviewJson) -> dict[str, Any]:
    tables, faults = preview.get("tables"), preview["problems"]
    return {
        "faults": faults and Table(_("Faults"), *_first_faults(faults), text_columns=5),
        "fault_count": len(faults),
        "has_more_faults": len(faults) > _FAULTS_SHOWN,
        "may_import": tables is not None,
        "tallies": tables and tally_table(tables),
        "changes_nothing": tables is not None and not count_changes(tables),
        "changes": preview.get("changes") and _changes(preview["changes"]),
        "created": list(_created(preview.get("created", {}))),
        "flagged": preview.get("flagged"),
        "warnings": [page_warning(w) for w in preview["warnings"] if w["code"] != "flagged"],
        "sheets": [
            _sheet(sheet, preview["samples"]) for sheet in preview["sheets"] if not _is_blank(sheet)
        ],
        "species": preview["species"]
        and Table(_("Species"), [_("Written"), _("Taken for")], preview["species"], text_columns=2),
    }


def fault_rows(faults: list[ProblemJson]) -> list[list[Any]]:
    """With a header."""
    header = [_("File"), _("Sheet"), _("Row"), _("Column"), _("Fault and remedy")]
    rows = (
        [one["file"], one["sheet"], one["row"], one["column"], page_fault(one)] for one in faults
    )
    return [header, *rows]


def tally_table(tables: Mapping[str, TallyJson]) -> Table:
    header = [_("Added"), _("Corrected"), _("Withdrawn"), _("Unchanged")]
    counts = {
        name: [one["added"], one["corrected"], one["withdrawn"], one["unchanged"]]
        for name, one in tables.items()
    }
    return _counts(_("Rows, by table"), header, counts)


def undone_table(tables: Mapping[str, UndoneJson]) -> Table:
    header = [_("Withdrawn"), _("As before"), _("Kept")]
    counts = {
        name: [one["withdrawn"], one["restored"], one["kept"]] for name, one in tables.items()
    }
    return _counts(_("Rows that the withdrawal dealt with"), header, counts)


def _counts(title: str, header: list[str], counts: Mapping[str, list[int]]) -> Table:
    rows = [
        [layout_in_words(name), *(f"{count:,}" for count in counts[name])]
        for name in TABLES
        if any(counts.get(name, ()))
    ]
    return Table(title, [_("Table"), *header], rows)


def _first_faults(faults: list[ProblemJson]) -> tuple[list[str], list[list[str]]]:
    header, *rows = fault_rows(faults[:_FAULTS_SHOWN])
    used = [index for index in range(len(header)) if any(row[index] for row in rows)]
    return [header[i] for i in used], [[str(row[i] or "") for i in used] for row in rows]


def _changes(changes: list[ChangeJson]) -> Table:
    def in_words(change: ChangeJson) -> str:
        if change["is_withdrawn"]:
            values = ", ".join(f"{name}: {old}" for name, old, _new in change["values"])
            return _("Withdrawn") + (f" ({values})" if values else "")
        return ", ".join(f"{n}: {old or '–'} → {new or '–'}" for n, old, new in change["values"])

    rows = [[layout_in_words(one["table"]), one["record"], in_words(one)] for one in changes]
    title = _("The first stored records that change")
    return Table(title, [_("Table"), _("Record"), _("Change")], rows, text_columns=3)


def _created(created: Mapping[str, list[str]]) -> Iterator[tuple[str, str]]:
    for table, words in {
        "districts": _("New districts"),
        "reservoirs": _("New reservoirs"),
        "sites": _("New sites"),
        "species": _("New species"),
        "gears": _("New gears"),
    }.items():
        if names := created.get(table):
            more = f" (+{len(names) - _NAMES_SHOWN:,})" if len(names) > _NAMES_SHOWN else ""
            yield words, ", ".join(names[:_NAMES_SHOWN]) + more


def _is_blank(sheet: SheetReadingJson) -> bool:
    """Like most tables of the blank workbook."""
    return sheet["layout"] in TABLES and not sheet["rows"]


def _sheet(sheet: SheetReadingJson, samples: list[SampleJson]) -> dict[str, Any]:
    columns = sheet["columns"]
    orders = {(c["date_order"], c["date_order_reason"]) for c in columns if c["date_order"]}
    # A wide table's samples are all alike, so the first stands for them.
    dated = [c for c in columns if c["meaning"] == "count" and c["date_order_reason"]]
    rows = [_column(c, sheet["layout"]) for c in columns if c not in dated[1:]]
    note = _("Further columns of dates, read as the first: %(count)s.") % {"count": len(dated) - 1}
    header = [_("In the file"), _("Read as"), _("Unit"), _("First values")]
    own = [s for s in samples if (s["file"], s["sheet"]) == (sheet["file"], sheet["sheet"])]
    # A converter makes several tables of one sheet, each with a reading of its own.
    own = [s for s in own if sheet["layout"] in (s["table"], *OWN_LAYOUTS)]
    return {
        "name": str(Place(sheet["file"], None, sheet["sheet"])),
        "layout": layout_in_words(sheet["layout"]),
        "rows": f"{sheet['rows']:,}",
        "is_plain": all(c["meaning"] == c["header"] for c in columns) or not sheet["layout"],
        "header_row": sheet["header_row"],
        "given": [(CHOICE_LABELS.get(name, _("Date")), v) for name, v in sheet["given"].items()],
        "orders": [(CHOICE_VALUES["date_order"][order], why) for order, why in sorted(orders)],
        "columns": rows and Table(_("Columns"), header, rows, 4, note=note if dated[1:] else ""),
        "samples": [_sample(one) for one in own],
    }


def _column(column: ColumnReadingJson, layout: str | None) -> list[str]:
    meaning = column["meaning"] if layout else None
    if meaning is None or meaning == IGNORE:
        meaning = _("not read")
    elif column["species"]:
        meaning = _("the weight of %(species)s") % {"species": column["species"]}
    return [column["header"], meaning, column["unit"], " · ".join(column["examples"])]


def _sample(sample: SampleJson) -> Table:
    header = [_("Row"), *(str(name) for name, _cells in sample["columns"])]
    columns = [[_cell(str(name), cell) for cell in cells] for name, cells in sample["columns"]]
    rows = [list(row) for row in zip(map(str, sample["numbers"]), *columns, strict=True)]
    sums = [_("Rows in all: %(count)s.") % {"count": f"{sample['rows']:,}"}]
    if days := sample["days"]:
        first, last = (_cell("date", day) for day in days)
        sums.append(_("Dates: from %(first)s to %(last)s.") % {"first": first, "last": last})
    if sample["kg"] is not None:
        sums.append(_("Weight in all: %(kg)s kg.") % {"kg": f"{sample['kg']:,.1f}"})
    if sample["fish"] is not None:
        sums.append(_("Fish in all: %(count)s.") % {"count": f"{sample['fish']:,.0f}"})
    if "class_width_cm" in header:
        sums.append(_("Of a class, length_cm is the lower limit."))
    title = _("First rows of %(table)s, as read") % {"table": layout_in_words(sample["table"])}
    return Table(title, header, rows, text_columns=len(header), note=" ".join(sums))


def _cell(name: str, text: str) -> str:
    """A month's name shows at a glance whether day and month were swapped."""
    if text and name in _DATE_FORMATS:
        return date_format(date.fromisoformat(text), _DATE_FORMATS[name])
    return text
