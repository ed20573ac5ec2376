"""One stock's page, with its diagnostics and the values that a scientist pins."""

from __future__ import annotations

from uuid import UUID

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.office.access import visible_job
from cedrs.office.findings import stock_details
from cedrs.office.forms.stock_parameters import PinsForm
from cedrs.office.runs import latest_job, period_of, stock_runs
from cedrs.office.views.form_pages import form_page, render_form
from cedrs.registry.models import Species, StockParameters
from cedrs.reports.charts.stocks import diagnostic_charts
from cedrs.reports.producing import request_assessment
from cedrs.stocks import tables
from cedrs.stocks.models import Run
from cedrs.yearbook.releases import released_run


@form_page
def stock_page(request: HttpRequest, reservoir_id: int, species_id: int) -> HttpResponse:
    """Shows the latest or the released run. Saving the pins starts a new one."""
    user = user_who("may_set_parameters", request) if request.method == "POST" else user_of(request)
    reservoir = visible_reservoir(request, reservoir_id)
    species = get_object_or_404(Species, pk=species_id)
    try:
        asked = optional_period_from(request.GET)
    except InputError as error:
        raise Http404 from error
    runs = reservoir.runs.all()
    released = released_run(reservoir, asked) if request.GET.get("figures") == "released" else None
    if released:
        runs, asked = runs.filter(created_at__lte=released.created_at), period_of(released)
    ends = asked and {"first_month": asked.first.first_day, "last_month": asked.last.first_day}
    of_period = stock_runs(species, runs.filter(**ends or {}))
    if not (found := next(of_period, None)):
        raise Http404
    run, period = found.run, period_of(found.run)

    key = {"reservoir": reservoir, "species": species}
    pins = StockParameters.objects.filter(**key).first() or StockParameters(**key)
    form = PinsForm(request.POST if request.method == "POST" else None, instance=pins, user=user)
    if form.is_valid():
        with transaction.atomic():
            if form.has_changed():
                form.save()
            request_assessment(reservoir=reservoir, period=period, user=user)
        return redirect(f"{request.path}?from={period.first}&to={period.last}")

    older = stock_runs(species, runs.filter(created_at__lt=run.created_at))
    earlier = next(of_period, None) or next(older, None)
    context = {
        **{"reservoir": reservoir, "species": species, "period": period, "run": run},
        **stock_details(found.stock, found.diagnostics),
        "position": found.position,
        "released": released,
        "job": None if released else latest_job(reservoir, period),
    }
    if earlier:
        context["earlier"] = earlier.run
        context["changes"] = tables.changes(found.stock, earlier.stock)
    return render_form(request, "office/stock.html", form, context)


@require_safe
@cache_control(private=True, max_age=86_400)
def stock_chart(
    request: HttpRequest, reservoir_id: int, job_id: UUID, position: int, name: str
) -> HttpResponse:
    run = get_object_or_404(
        Run.objects.defer("inputs", "estimate"), job=visible_job(request, reservoir_id, job_id)
    )
    try:
        chart = diagnostic_charts(run.result["stocks"][position], run.diagnostics[position])[name]
    except LookupError as error:
        raise Http404 from error
    return HttpResponse(chart.svg(), content_type="image/svg+xml")
