"""Read one table of fish lengths: dates across, a row per class and date, or a row per fish."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from assessment.lengths import LengthRecords
from assessment.messages import MessageJson, phrase
from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, ProblemsError, fault_message
from cedrs.exchange.cell_values.headers import other_lengths
from cedrs.exchange.cell_values.words import first_of
from cedrs.exchange.files import Files, read_path
from cedrs.exchange.findings import SheetReading, SheetReadingJson
from cedrs.exchange.layouts.body import Body
from cedrs.exchange.layouts.detection import chosen_sheets, length_layout
from cedrs.exchange.layouts.heading import Heading, find_heading
from cedrs.exchange.layouts.length_tables import WIDE, choose_species, read_long, read_wide
from cedrs.exchange.options import Options
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import TABLES, Kind
from cedrs.surveys.models import State

__all__ = ["LengthTable", "length_table_in", "read_length_table"]

_SAMPLES = TABLES["length_samples"]
_COLUMNS = (
    _SAMPLES.column("date"),
    # Frequencies that were raised to the catch are not whole.
    replace(_SAMPLES.column("count"), kind=Kind.NUMBER),
    _SAMPLES.column("class_width_cm"),
    _SAMPLES.column("review"),
    *(replace(_SAMPLES.column(name), required=False) for name in ("species", "reservoir")),
    replace(TABLES["lengths"].column("trip_id"), required=False),
)


_SEVERAL_RESERVOIRS = fault_message(
    "several_reservoirs", "It holds several reservoirs.", "Make a file for each."
)
_SEVERAL_WIDTHS = fault_message(
    "unequal_classes", "The classes are not equally wide.", "Regroup them."
)


class SampleSizeJson(TypedDict):
    date: str
    fish: int


class LengthSummaryJson(TypedDict):
    fish: int
    class_width: float
    samples: list[SampleSizeJson]
    warnings: list[MessageJson]
    sheet: SheetReadingJson | None


@dataclass(frozen=True)
class LengthTable:
    records: LengthRecords
    species: str | None
    warnings: list[Notice]
    reading: SheetReading | None = None

    def summary_json(self) -> LengthSummaryJson:
        """What was read, for a person to check."""
        records = self.records
        fish: Counter[str] = Counter()
        for day, count in zip(records.dates.astype(str), records.counts.tolist(), strict=True):
            fish[str(day)] += count
        return {
            "fish": round(records.fish),
            "class_width": records.class_width_cm or records.suitable_class_width_cm(),
            "samples": [{"date": day, "fish": round(fish[day])} for day in sorted(fish)],
            "warnings": [warning.to_json() for warning in self.warnings],
            "sheet": self.reading.to_json() if self.reading else None,
        }


def read_length_table(
    path: Path, *, unit: Any = None, species: str | None = None, month_first: bool = False
) -> LengthTable:
    """Read the file, or raise ``InputError`` with every fault found.

    ``unit`` (cm or mm) overrules the header. ``species`` picks rows where the file has several.
    """
    order: Any = "month" if month_first else None
    return length_table_in(
        read_path(path), Options(length_unit=unit, species=species, date_order=order)
    )


def length_table_in(files: Files, options: Options) -> LengthTable:
    """As ``read_length_table``, with every option. It needs no database."""
    heading, layout = _only_table(files, options)
    body = Body(heading, layout, None)
    rows = (read_wide if layout == WIDE else read_long)(body, _COLUMNS)
    if rows is None or body.problems:
        raise ProblemsError(body.problems)
    rows = _accepted(rows, body)
    listed = {name: column.listed() for name, column in rows.columns.items()}
    counts = listed.get("count") or [1.0] * len(rows)
    if not any(counts):
        remedy = "Check that it is the right file."
        raise InputError(fault_message("no_fish", f"{heading.sheet} holds no fish.", remedy))
    species = _only(rows, "species", choose_species)
    _only(rows, "reservoir", lambda names: _SEVERAL_RESERVOIRS)
    width_cm = _only(rows, "class_width_cm", lambda widths: _SEVERAL_WIDTHS)
    if "count" not in listed and any(w.code == "columns_not_read" for w in body.reading.warnings):
        body.warn(
            "one_fish_a_row", phrase("no column gives a count, so each row counts as one fish.")
        )
    records = LengthRecords.from_rows(
        zip(
            listed["date"],
            (round(cm + (width_cm or 0) / 2, 6) for cm in listed["length_cm"]),
            counts,
            (trip or None for trip in listed.get("trip_id", [None] * len(rows))),
            strict=True,
        ),
        class_width_cm=width_cm,
    )
    body.reading.columns = body.columns
    warnings = heading.sheet.warnings + body.reading.warnings
    return LengthTable(records, options.species or species, warnings, body.reading)


def _only_table(files: Files, options: Options) -> tuple[Heading, str]:
    sheets = chosen_sheets(files.sheets, options)
    if problems := [problem for sheet in sheets for problem in sheet.problems]:
        raise ProblemsError(problems)
    headings = [find_heading(sheet, options, lambda name: False) for sheet in sheets if len(sheet)]
    tables = [(heading, layout) for heading in headings if (layout := length_layout(heading))]
    if len(tables) > 1:
        names = ", ".join(heading.sheet.name or heading.sheet.file for heading, _ in tables)
        cause = f"{files.name} holds several length tables: {names}."
        raise InputError(fault_message("several_tables", cause, "Choose one with --sheet."))
    if other := [header for one in headings for header in other_lengths(one.headers)]:
        remedy = f'"{other[0]}" is not total length. Convert it, or use --match column.'
    else:
        remedy = "Give lengths down the first column and dates across, or date and length_cm."
    if not tables:
        cause = f"{files.name} has no header that is understood."
        raise InputError(fault_message("no_header", cause, remedy))
    return tables[0]


def _accepted(rows: Rows, body: Body) -> Rows:
    """An export also holds the fish that stay out of the figures."""
    if "review" not in rows.columns:
        return rows
    kept = rows.columns["review"].where(lambda ruling: ruling in ("", State.ACCEPTED))
    if len(others := np.unique(rows.numbers[~kept])):
        message = phrase(
            "rows that review has not accepted, and that were left out: %(rows)s.",
            rows=first_of(others),
        )
        body.warn("not_accepted", message)
    return rows.take(kept)


def _only(rows: Rows, name: str, message: Any) -> Any:
    values = rows.columns[name].values if name in rows.columns else []
    if len({name_key(str(value)) for value in values}) > 1:
        raise ProblemsError([Problem(rows.place, name, message(values))])
    return next(iter(values), None) or None
