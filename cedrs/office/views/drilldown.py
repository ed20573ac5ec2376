"""The pages of the landing days and the trips behind a figure."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of, visible_reservoir
from cedrs.common.problems import InputError
from cedrs.estimates.columns import FigureTable
from cedrs.estimates.reading import estimate_reservoir
from cedrs.estimates.tables import filter_words, headlines, month_table
from cedrs.office.links import linked_table, url_for
from cedrs.office.query_params import month_from, months_from, selection_from, trip_filter_from
from cedrs.office.selection import Selection
from cedrs.office.tables import day_table, frame_table, trip_table
from cedrs.office.views.reservoirs import bad_selection, selection_context
from cedrs.registry.models import Species

_ROWS_ON_A_PAGE = 100
_MONTHS_AROUND = 4
_NARROWING = ("month", "date", "mesh", "length")


@require_safe
def days_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    try:
        selection = selection_from(request, reservoir).of_today()
        month = month_from(request, selection)
    except InputError as error:
        return bad_selection(request, reservoir, request.GET, error)
    # The estimate keeps the period that the figure came from, which decides the sites it covers.
    estimate = estimate_reservoir(reservoir, selection.period, selection.part)
    months, narrowed = months_from(request, selection), {"month": month}
    context = {
        **_listing(request, selection, "days", day_table(selection, months), narrowed),
        "filters": filter_words(estimate),
        "frames": linked_table(selection, "frames", frame_table(selection, months), **narrowed),
        "trips_url": url_for(selection, "trips", **narrowed),
        "month": month,
    }
    if month:
        context["basis"] = estimate["months"][month - selection.period.first]["basis"]
        context["of_month"] = linked_table(
            selection, "month", month_table(estimate, str(month)), **narrowed
        )
        around = {"from": month - _MONTHS_AROUND, "to": month + _MONTHS_AROUND, "site": None}
        context["around_url"] = url_for(selection, "days", **around)
    else:
        context["headlines"] = headlines(estimate)
    return render(request, "office/days.html", context)


@require_safe
def trips_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    try:
        selection = selection_from(request, reservoir).of_today()
        trips = selection.trips(trip_filter_from(request, selection))
    except InputError as error:
        return bad_selection(request, reservoir, request.GET, error)
    narrowed = {key: request.GET.get(key) or None for key in _NARROWING}
    links = [reverse("record", args=["trip", trip.pk]) for trip in trips]
    table = trip_table(trips, with_names=user_of(request).may_see_names)
    names = {one.key: one.scientific_name for one in Species.objects.all()}
    context = {
        **_listing(
            request, selection, "trips", table, narrowed, links * user_of(request).may_inspect
        ),
        **narrowed,
        "filters": filter_words({"filter": selection.part.to_json(), "species_names": names}),
        "days_url": url_for(selection, "days", month=narrowed["month"]),
    }
    return render(request, "office/trips.html", context)


def _listing(
    request: HttpRequest,
    selection: Selection,
    name: str,
    table: FigureTable,
    narrowed: dict[str, Any],
    links: list[str] | None = None,
) -> dict[str, Any]:
    page = Paginator(range(len(table.rows)), _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    cut = slice(page.start_index() - 1, page.end_index())
    shown = linked_table(
        selection, name, replace(table, rows=table.rows[cut], behind=table.behind[cut]), **narrowed
    )
    if links:
        shown = shown._replace(table=replace(shown.table, links=links[cut]))
    return selection_context(selection) | {
        "listed": shown,
        "page": page,
        "earlier_url": page.has_previous()
        and url_for(selection, name, page=page.number - 1, **narrowed),
        "later_url": page.has_next() and url_for(selection, name, page=page.number + 1, **narrowed),
        "back_url": url_for(selection, "reservoir"),
    }
