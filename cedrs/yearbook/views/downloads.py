"""A summary's tables, charts and reports as files."""

from __future__ import annotations

import tempfile
from uuid import UUID
from zipfile import ZipFile

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from assessment.messages import Message, phrase
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import csv_bytes, download, download_file, xlsx_bytes
from cedrs.reports.models import Report
from cedrs.yearbook.access import visible_summary
from cedrs.yearbook.charts import summary_charts
from cedrs.yearbook.decorators import refusing_bad_input
from cedrs.yearbook.shapes import YearSummaryJson
from cedrs.yearbook.spreadsheet_rows import SHEETS, sheet_rows
from cedrs.yearbook.summary import reservoirs_matching

_LONGEST_NAME = 80


@require_safe
@refusing_bad_input
def table(request: HttpRequest, yearbook_table: str, yearbook_format: str) -> HttpResponse:
    summary, name = visible_summary(request), yearbook_table
    file_name = f"{_stem(summary)}-{name}.{yearbook_format}"
    if name in SHEETS and yearbook_format == "csv":
        return download(csv_bytes(sheet_rows(summary, name)), file_name)
    if name not in (*SHEETS, "all") or yearbook_format != "xlsx":
        raise Http404
    sheets = {one: sheet_rows(summary, one) for one in SHEETS if name in (one, "all")}
    filled = {one: rows for one, rows in sheets.items() if len(rows) > 1 or one == name}
    return download(xlsx_bytes(filled | {"notes": sheet_rows(summary, "notes")}), file_name)


@require_safe
@refusing_bad_input
def chart(request: HttpRequest, yearbook_chart: str) -> HttpResponse:
    drawn = summary_charts(visible_summary(request)).get(yearbook_chart)
    if drawn is None and yearbook_chart not in ("trend", "months"):
        raise Http404
    if drawn is None:
        return HttpResponse(status=204)
    headers = {"Cache-Control": "private, no-cache"}
    return HttpResponse(drawn.svg(), content_type="image/svg+xml", headers=headers)


@require_safe
@refusing_bad_input
def summary_report(request: HttpRequest) -> HttpResponse:
    # ReportLab is slow to load.
    from cedrs.yearbook.summary_pdf import summary_pdf

    summary = visible_summary(request)
    return download(summary_pdf(summary), f"{_stem(summary)}-summary.pdf")


@require_safe
@refusing_bad_input
def reports(request: HttpRequest) -> FileResponse:
    """Those of each ``reservoir`` named, or else of all that the search ``q`` finds."""
    summary, ticked = visible_summary(request), request.GET.getlist("reservoir")
    entries = [
        (entry, report)
        for entry in reservoirs_matching(summary, request.GET.get("q", ""))
        if (report := entry["report"]) and (not ticked or str(entry["id"]) in ticked)
    ]
    if not entries:
        raise InputError(
            Message("no_such_report", "None of these reservoirs has such a report."),
            remedy=phrase("Choose another year."),
        )
    # On disk, since a nation's reports may not fit in memory. The response closes it.
    file = tempfile.TemporaryFile()  # noqa: SIM115
    with ZipFile(file, "w") as archive:
        for entry, report in entries:
            stored = Report.objects.values_list("pdf", "release").get(run__job=UUID(report["job"]))
            if bool(stored[1]) != bool(report["released_at"]):
                raise InputError(
                    Message("just_released", "A report was released just now."),
                    remedy=phrase("Ask for the file again."),
                )
            name = f"{_slug(entry['name'], 'reservoir')}-{entry['id']}-{summary['year']}"
            archive.writestr(f"{name}-{report['state']}.pdf", bytes(stored[0]))
        listed = sheet_rows(summary | {"reservoirs": [entry for entry, _ in entries]}, "reservoirs")
        archive.writestr("reservoirs.csv", csv_bytes(listed))
    return download_file(file, f"{_stem(summary)}-reports.zip")


def _stem(summary: YearSummaryJson) -> str:
    district = summary["district"]
    place = _slug(district["name"], f"district-{district['id']}") if district else "nation"
    return f"{'simulated-' * summary['simulated']}{place}-{summary['year']}-{summary['figures']}"


def _slug(name: str, otherwise: str) -> str:
    return slugify(name)[:_LONGEST_NAME] or otherwise
