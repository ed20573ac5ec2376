"""The scientist's pages: one stock's diagnostics and pins, and a species' priors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from assessment.months import Month, Period
from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.office.access import form_page, latest_job, visible_job
from cedrs.office.forms.stocks import PinsForm, PriorFormSet, ThresholdsForm
from cedrs.registry.models import Species, StockParameters
from cedrs.reports.charts.stocks import GEAR_CHARTS, diagnostic_charts
from cedrs.reports.producing import request_assessment
from cedrs.stocks import tables
from cedrs.stocks.method_tables import other_methods
from cedrs.stocks.models import Run
from cedrs.yearbook.releases import released_run

_MOST_RUNS_SEARCHED = 50


@form_page
def stock_page(request: HttpRequest, reservoir_id: int, species_id: int) -> HttpResponse:
    """The latest or the released run of the period, or of any. Saving the pins runs it again."""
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
        runs, asked = runs.filter(created_at__lte=released.created_at), _period_of(released)
    ends = asked and {"first_month": asked.first.first_day, "last_month": asked.last.first_day}
    of_period = _holding(species, runs.filter(**ends or {}))
    if not (found := next(of_period, None)):
        raise Http404
    (run, position), period = found, _period_of(found[0])

    key = {"reservoir": reservoir, "species": species}
    pins = StockParameters.objects.filter(**key).first() or StockParameters(**key)
    form = PinsForm(request.POST if request.method == "POST" else None, instance=pins, user=user)
    if form.is_valid():
        with transaction.atomic():
            if form.has_changed():
                form.save()
            request_assessment(reservoir=reservoir, period=period, user=user)
        return redirect(f"{request.path}?from={period.first}&to={period.last}")

    stock, diagnostics = run.result["stocks"][position], run.diagnostics[position]
    older = _holding(species, runs.filter(created_at__lt=run.created_at))
    earlier = next(of_period, None) or next(older, None)
    context = {
        **{"reservoir": reservoir, "species": species, "period": period, "run": run, "form": form},
        **_findings(stock, diagnostics),
        "position": position,
        "released": released,
        "job": None if released else latest_job(reservoir, period),
    }
    if earlier:
        other, its_position = earlier
        context["earlier"] = other
        context["changes"] = tables.changes(stock, other.result["stocks"][its_position])
    return render(request, "office/stock.html", context, status=400 if form.errors else 200)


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


@form_page
def species_priors(request: HttpRequest, species_id: int) -> HttpResponse:
    user = user_who("may_set_parameters", request)
    species = get_object_or_404(Species, pk=species_id)
    form = ThresholdsForm(request.POST or None, instance=species, user=user)
    priors = PriorFormSet(request.POST or None, instance=species, form_kwargs={"user": user})
    if all([form.is_valid(), priors.is_valid()]):
        with transaction.atomic():
            if form.has_changed():
                form.save()
            priors.save()
        messages.success(
            request, _("Saved. It applies to every reservoir from its next assessment.")
        )
        return redirect(request.path)
    context = {
        "title": _("%(species)s: priors and thresholds") % {"species": species},
        "form": form,
        "priors": priors,
    }
    return render(request, "office/priors.html", context, status=400 if request.POST else 200)


def _period_of(run: Run) -> Period:
    return Period(Month.of(run.first_month), Month.of(run.last_month))


def _holding(species: Species, runs: QuerySet[Run]) -> Iterator[tuple[Run, int]]:
    """The newest first, each with the stock's position in it."""
    for run in runs.defer("inputs", "estimate", "diagnostics")[:_MOST_RUNS_SEARCHED]:
        for position, stock in enumerate(run.result["stocks"]):
            if (
                stock.get("species_id") == species.pk
                or stock["scientific_name"] == species.scientific_name
            ):
                yield run, position


def _findings(stock: dict[str, Any], diagnostics: dict[str, Any]) -> dict[str, Any]:
    charts = diagnostic_charts(stock, diagnostics)
    return {
        "stock": stock,
        "status_words": tables.status_words(stock),
        "warnings": tables.extra_warnings(stock),
        "headline": tables.headline(stock),
        "classic": tables.parameters(stock),
        "others": other_methods(stock, diagnostics),
        "gear_charts": {name: chart for name, chart in charts.items() if name in GEAR_CHARTS},
        "classic_charts": {
            name: chart for name, chart in charts.items() if name not in GEAR_CHARTS
        },
        "skipped": [
            f"{name.replace('_', ' ').capitalize()}: {notice['message']}"
            for name, notice in diagnostics.get("skipped", {}).items()
        ],
    }
