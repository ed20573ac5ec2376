"""Read what ODK Central and Kobo export of the form that ``cedrs export_form odk`` writes."""

from __future__ import annotations

from assessment.messages import phrase
from assessment.results import Notice
from cedrs.common.problems import InputError, Problem, ProblemsError, fault_message, located
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.odk.exchange_tables import exchange_tables
from cedrs.exchange.odk.review import Standing, standing_of
from cedrs.exchange.odk.submissions import (
    ROOT,
    STATUS_COLUMNS,
    UNCHANGED_EXPORT,
    headers_of,
    part_of_form,
    read_submissions,
)
from cedrs.exchange.sheets import Sheet


def from_odk(sheets: list[Sheet]) -> list[Sheet]:
    """A ``Converter``. From the export of any other form, it only takes out the rejected rows."""
    parts = {sheet: part for sheet in sheets if not sheet.table and (part := part_of_form(sheet))}
    others = [_without_rejected(sheet) for sheet in sheets if sheet not in parts]
    if not parts:
        return others
    # The reader passes over such a sheet, but here it may be the one with the fish.
    for sheet in (sheet for sheet in others if sheet.problems or sheet.hidden):
        hidden = Problem(
            sheet.place(), None, fault_message("hidden_sheet", "It is hidden.", UNCHANGED_EXPORT)
        )
        raise ProblemsError(sheet.problems or [hidden])
    submissions = read_submissions([(part, sheet) for sheet, part in parts.items()])
    root = next(sheet for sheet, part in parts.items() if part == ROOT)
    return exchange_tables(submissions, root) + others


def _without_rejected(sheet: Sheet) -> Sheet:
    headers = headers_of(sheet)
    if not (name := next((name for name in STATUS_COLUMNS if name in headers), None)):
        return sheet
    header, *rows = sheet.rows()
    try:
        kept = [
            r for r in rows if standing_of(shown(r[1][headers.index(name)])) != Standing.REJECTED
        ]
    except InputError as error:
        raise ProblemsError([Problem(sheet.place(), name, str(error))]) from error
    if len(kept) == len(rows):
        return sheet
    cause = phrase(
        "Rejected submissions, which were not read: %(count)s.", count=f"{len(rows) - len(kept):,}"
    )
    remedy = phrase(
        "This is not the CEDRS form, so if an earlier import stored any of them, reject those "
        "here too."
    )
    message = located(sheet, cause.with_remedy(remedy))
    warnings = [*sheet.warnings, Notice("submissions_rejected", message)]
    shorter = Sheet.from_rows(sheet.file, [header, *kept], name=sheet.name, warnings=warnings)
    # Set afterwards, since the cells are no longer the raw text of a file.
    shorter.delimiter = sheet.delimiter
    return shorter
