"""The charts and tables of a reservoir's pages, as files."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of, visible_reservoir
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import csv_bytes, download, xlsx_bytes
from cedrs.estimates.columns import FigureTable
from cedrs.estimates.reading import estimate_reservoir
from cedrs.estimates.tables import month_table
from cedrs.office.chart_cache import keep_figures, kept_figures
from cedrs.office.downloads import Workbook, about_sheet, figure_workbook, file_stem, stock_workbook
from cedrs.office.query_params import months_from, selection_from, trip_filter_from
from cedrs.office.selection import Selection
from cedrs.office.tables import day_table, frame_table, trip_table
from cedrs.office.views.reservoirs import bad_selection
from cedrs.reports.charts.catch import HALF_WIDTH, figure_charts


@require_safe
def chart(request: HttpRequest, reservoir_id: int, chart_name: str) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    version = asked = request.GET.get("v", "")
    figures = kept_figures(reservoir, asked)
    if figures is None:
        try:
            figures = selection_from(request, reservoir).figures()
        except InputError as error:
            raise Http404 from error
        version = keep_figures(reservoir, figures)
    if not (found := figure_charts(figures).get(chart_name)):
        raise Http404
    if "narrow" in request.GET:
        found = replace(found, size_inches=HALF_WIDTH)
    lifetime = "max-age=2592000, immutable" if version == asked else "no-store"
    headers = {"Cache-Control": f"private, {lifetime}"}
    return HttpResponse(found.svg(), content_type="image/svg+xml", headers=headers)


@require_safe
def table(request: HttpRequest, reservoir_id: int, table_name: str, file_type: str) -> HttpResponse:
    """One table, or in a workbook ``all`` those of the reservoir's page."""
    reservoir = visible_reservoir(request, reservoir_id)
    if file_type != "xlsx" and (file_type != "csv" or table_name == "all"):
        raise Http404
    try:
        selection = selection_from(request, reservoir)
        selection = selection.of_today() if table_name in _RECORD_TABLES else selection
        sheets, remarks = _workbook(request, selection, table_name)
    except InputError as error:
        return bad_selection(request, reservoir, request.GET, error)
    if file_type == "csv":
        content = csv_bytes(sheets[table_name])
    else:
        run = selection.run() if table_name == "stocks" else selection.released
        content = xlsx_bytes(sheets | {"about": about_sheet(selection, run, remarks)})
    return download(content, f"{file_stem(selection, table_name)}.{file_type}")


def _workbook(request: HttpRequest, selection: Selection, name: str) -> Workbook:
    if name in _RECORD_TABLES:
        records = _RECORD_TABLES[name](request, selection)
        return Workbook({name: records.cells}, [records.title, records.note])
    if name == "stocks" and (run := selection.run()):
        return stock_workbook(run)
    workbook = figure_workbook(selection.figures(), name)
    if not workbook.sheets and name != "all":
        raise Http404
    return workbook


def _month(request: HttpRequest, selection: Selection) -> FigureTable:
    estimate = estimate_reservoir(selection.reservoir, selection.period, selection.part)
    return month_table(estimate, str(months_from(request, selection).first))


def _trips(request: HttpRequest, selection: Selection) -> FigureTable:
    trips = selection.trips(trip_filter_from(request, selection))
    return trip_table(trips, with_names=user_of(request).may_see_names)


_RECORD_TABLES: dict[str, Callable[[HttpRequest, Selection], FigureTable]] = {
    "days": lambda request, selection: day_table(selection, months_from(request, selection)),
    "frames": lambda request, selection: frame_table(selection, months_from(request, selection)),
    "month": _month,
    "trips": _trips,
}
