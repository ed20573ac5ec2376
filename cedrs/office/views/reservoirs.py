"""The list of reservoirs, and a reservoir's page with its assessment and report."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from django.db.models import Max, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from assessment.catch.parts import WHOLE
from cedrs.accounts.access import user_of, visible_reservoir
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import download
from cedrs.estimates.detail_tables import change_summary, mesh_summary
from cedrs.estimates.tables import filter_words, headlines, notes
from cedrs.office.access import assessable_reservoir, visible_job
from cedrs.office.chart_cache import keep_figures
from cedrs.office.filter_choices import filter_choices
from cedrs.office.findings import stock_overview
from cedrs.office.links import download_urls, linked_table, release_switch, url_for
from cedrs.office.query_params import selection_from
from cedrs.office.runs import latest_job
from cedrs.office.selection import Selection
from cedrs.office.tables import page_tables
from cedrs.registry.models import Reservoir
from cedrs.reports.charts.catch import figure_charts
from cedrs.reports.models import Report
from cedrs.reports.producing import request_assessment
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
    version = keep_figures(reservoir, figures)
    context = {
        **selection_context(selection),
        "choices": filter_choices(selection),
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
            name: (chart, url_for(selection, "figure-chart", name, v=version))
            for name, chart in figure_charts(figures).items()
        },
        "tables": {
            name.replace("-", "_"): linked_table(selection, name, table)
            for name, table in page_tables(figures).items()
        },
        "unfiltered_url": url_for(selection, "reservoir", **WHOLE._asdict()),
        "days_url": url_for(selection, "days"),
        "workbook_url": url_for(selection, "figure-table", "all", "xlsx"),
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


def bad_selection(
    request: HttpRequest, reservoir: Reservoir, typed: QueryDict, error: InputError
) -> HttpResponse:
    """The reservoir's page with the error, and with the months as they were typed."""
    context = {"first": typed.get("from", ""), "last": typed.get("to", ""), "error": error}
    return render(request, "office/reservoir.html", {"reservoir": reservoir, **context}, status=400)


def selection_context(selection: Selection) -> dict[str, Any]:
    return {
        "reservoir": selection.reservoir,
        "recorded": selection.recorded,
        "period": selection.period,
        "first": selection.period.first,
        "last": selection.period.last,
        "part": selection.part,
        "wanted": selection.wanted,
        "released": selection.released,
    }


def _assessment_context(selection: Selection) -> dict[str, Any]:
    reservoir, period, run = selection.reservoir, selection.period, selection.run()
    runs = reservoir.runs.only("job", "reservoir", "first_month", "last_month", "created_at")
    return {
        "job": None if selection.released else latest_job(reservoir, period),
        "run": run,
        "stock_files": download_urls(selection, "stocks"),
        "stocks": [stock_overview(stock) for stock in (run.result["stocks"] if run else [])],
        "other_runs": [other for other in runs[:_MOST_REPORTS_LISTED] if other != run],
    }
