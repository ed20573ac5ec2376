"""Write the stored records as exchange tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from assessment.messages import MessageJson, joined, phrase
from assessment.results import Notice
from cedrs.common.placing import staged
from cedrs.common.problems import InputError
from cedrs.exports import formats
from cedrs.exports.record_rows import Records
from cedrs.exports.snapshot import one_moment
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import Length, LengthSample

_OTHER_FILES = {".csv", ".tsv", ".txt", ".xls", ".xlsm", ".ods", ".json", ".gz", ".tar", ".7z"}


class ExportSummaryJson(TypedDict):
    path: str
    tables: dict[str, int]
    warnings: list[MessageJson]


@dataclass(frozen=True)
class ExportSummary:
    """``tables`` gives the number of rows in each."""

    path: str
    tables: dict[str, int]
    warnings: list[Notice]

    def to_json(self) -> ExportSummaryJson:
        warnings = [warning.to_json() for warning in self.warnings]
        return {"path": self.path, "tables": self.tables, "warnings": warnings}


def export_tables(
    path: Path, *, reservoirs: QuerySet[Reservoir] | None = None, names: bool = True
) -> ExportSummary:
    """Write one moment of the database to a folder, ``.zip`` or ``.xlsx``, or raise ``InputError``.

    It replaces only an earlier export that nobody has changed. Without ``names``, the craft are
    left out and trips get new ids.
    """
    suffix = path.suffix.lower()
    if suffix in _OTHER_FILES and not path.is_dir():
        raise InputError(f"The tables do not go in a {suffix} file. Give a folder, .zip or .xlsx.")
    writers = {".zip": formats.write_zip, ".xlsx": formats.write_workbook}
    write: Any = writers.get(suffix, formats.write_folder)

    def check(target: Path) -> None:
        if target.is_dir() == (suffix in writers) or not formats.is_unchanged_export(target):
            raise InputError(
                f"{target} is not an export, or has been changed since it was written, so it is "
                "left alone. Give a new name, or remove it first."
            )
        if target.is_mount() or target == Path.cwd():
            raise InputError(f"{target} is in use. Give a new folder inside it.")

    every = Reservoir.objects.all()
    with staged(path, check) as new, one_moment():
        counts = write(Records(every if reservoirs is None else reservoirs, names=names), new)
    return ExportSummary(str(path), counts, list(_long_tables(counts, suffix == ".xlsx")))


def check_fits_a_sheet(reservoirs: QuerySet[Reservoir]) -> None:
    """Refuse to download a workbook so long that a browser or proxy would give up waiting."""
    rows = Length.objects.filter(trip__landing_day__site__reservoir__in=reservoirs).count()
    rows += LengthSample.objects.filter(reservoir__in=reservoirs).count()
    if rows >= formats.SHEET_ROWS:
        message = _(
            "There are %(rows)s rows of lengths, more than a sheet holds. Choose one reservoir, or "
            "CSV files. An administrator can write a workbook with further sheets by export_data."
        )
        raise InputError(message % {"rows": f"{rows:,}"})


def _long_tables(counts: dict[str, int], is_workbook: bool) -> Iterator[Notice]:
    most = formats.SHEET_ROWS - 1
    for name, rows in counts.items():
        if rows <= most:
            continue
        too_long = phrase(
            "%(table)s has %(rows)s rows, and a sheet holds %(most)s.",
            table=name,
            rows=f"{rows:,}",
            most=f"{most:,}",
        )
        if is_workbook:
            code = "table_continued"
            others = ", ".join(f"{name}_{n + 2}" for n in range((rows - 1) // most))
            outcome = phrase("It goes on in %(sheets)s. An import reads them all.", sheets=others)
            remedy = phrase(
                "To have it in one piece, export to a folder or zip file, or one reservoir at a "
                "time."
            )
        else:
            code = "too_long_for_excel"
            outcome = phrase(
                "Excel opens only a part of %(table)s.csv, and saving it there loses the rest.",
                table=name,
            )
            remedy = phrase("For Excel, export to .xlsx, or one reservoir at a time.")
        yield Notice(code, joined([too_long, outcome]).with_remedy(remedy))
