"""The server-rendered pages."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from django.db.models import Max, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from cedrs.accounts.access import user_of, visible_reservoir
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import download
from cedrs.estimates.detail_tables import change_summary, mesh_summary
from cedrs.estimates.tables import filter_words, headlines, notes
from cedrs.office.access import assessable_reservoir, latest_job, visible_job
from cedrs.office.query_params import (
    Selection,
    bad_selection,
    filter_choices,
    release_switch,
    selection_from,
)
from cedrs.office.views.figure_files import keep_for_charts, page_tables
from cedrs.reports.charts.catch import figure_charts
from cedrs.reports.models import Report
from cedrs.reports.producing import request_assessment
from cedrs.stocks.tables import extra_warnings, headline, parameters, status_words, stock_name
from cedrs.surveys.sampled import sampled_days

_MOST_REPORTS_LISTED = 20


@require_safe
def reservoir_list(request: HttpRequest) -> HttpResponse:
    reservoirs = (
        user_of(request)
        .visible_reservoirs()
        .select_related("district")
        .order_by("district__name_key", "name_key")
    )
    last_runs = dict(reservoirs.values_list("pk").annotate(Max("runs__created_at")))
    # Site by site an index gives the last day, without reading the others.
    last_day = sampled_days().filter(site=OuterRef("sites")).values("date")
    listed = reservoirs.annotate(last_sampled=Max(Subquery(last_day[:1])))
    rows = [(reservoir, last_runs.get(reservoir.pk)) for reservoir in listed]
    return render(request, "office/reservoir_list.html", {"rows": rows})


@require_safe
def reservoir_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    try:
        selection = selection_from(request, reservoir)
    except InputError as error:
        return bad_selection(request, reservoir, request.GET, error)
    figures = selection.figures()
    stamp = keep_for_charts(reservoir, figures)
    context = {
        **selection.context(),
        **filter_choices(selection),
        **release_switch(selection),
        "filters": filter_words(figures),
        "headlines": headlines(figures),
        "warnings": notes(figures),
        "has_details": "change" in figures,
        "change_summary": change_summary(figures),
        "change_warnings": notes(figures["change"]) if "change" in figures else [],
        "fish_without_trips": figures.get("fish_without_trips"),
        "mesh_summary": mesh_summary(figures),
        "charts": {
            name: (chart, selection.url("figure-chart", name, v=stamp))
            for name, chart in figure_charts(figures).items()
        },
        "tables": {
            name.replace("-", "_"): selection.shown(name, table)
            for name, table in page_tables(figures).items()
        },
        "days_url": selection.url("days"),
        "workbook_url": selection.url("figure-table", "all", "xlsx"),
        **_assessment_context(selection),
    }
    return render(request, "office/reservoir.html", context)


@require_POST
def start_assessment(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    reservoir = assessable_reservoir(request, reservoir_id)
    try:
        period = period_from(request.POST)
    except InputError as error:
        return bad_selection(request, reservoir, request.POST, error)
    request_assessment(reservoir=reservoir, period=period, user=request.user)
    page = reverse("reservoir", args=[reservoir.pk])
    return redirect(f"{page}?from={period.first}&to={period.last}#assessment")


@require_safe
def download_report(request: HttpRequest, reservoir_id: int, job_id: UUID) -> HttpResponse:
    report = get_object_or_404(Report, run__job=visible_job(request, reservoir_id, job_id))
    return download(bytes(report.pdf), report.file_name)


def _assessment_context(selection: Selection) -> dict[str, Any]:
    reservoir, period, run = selection.reservoir, selection.period, selection.run()
    runs = reservoir.runs.only("job", "reservoir", "first_month", "last_month", "created_at")
    return {
        "job": None if selection.released else latest_job(reservoir, period),
        "run": run,
        "stock_files": selection.downloads("stocks"),
        "stocks": [
            {
                "name": stock_name(stock),
                "status": stock["status"],
                "status_words": status_words(stock),
                "summary": stock["summary"],
                "warnings": extra_warnings(stock),
                "species_id": stock.get("species_id"),
                "table": headline(stock) or parameters(stock),
            }
            for stock in (run.result["stocks"] if run else [])
        ],
        "other_runs": [other for other in runs[:_MOST_REPORTS_LISTED] if other != run],
    }
