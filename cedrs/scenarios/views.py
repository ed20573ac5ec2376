"""The what-if page."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.drawing import embedded
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.registry.models import MeshOnSale, Reservoir
from cedrs.reports.charts.scenarios import isopleth_charts
from cedrs.scenarios.forms import ScenarioForm, as_query, asks_for_a_scenario
from cedrs.scenarios.runs import run_for
from cedrs.scenarios.saved_scenarios import remove_scenario, save_scenario
from cedrs.scenarios.tables import findings, linked_options
from cedrs.stocks.advice_tables import scenario_words
from cedrs.stocks.models import Run
from cedrs.stocks.simulating import simulate


@require_http_methods(["GET", "HEAD", "POST"])
def what_if(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    """The query holds the scenario, so that a link repeats it. Posting a name saves it."""
    reservoir = visible_reservoir(request, reservoir_id)
    user = user_who("may_assess", request) if request.method == "POST" else user_of(request)
    run = _asked_run(request, reservoir)
    context: dict[str, Any] = {"reservoir": reservoir, "run": run}
    if not run or not (advice := run.result["advice"]).get("options"):
        return render(request, "scenarios/what_if.html", context)

    on_sale_mm = list(MeshOnSale.objects.values_list("mesh_mm", flat=True))
    query = request.GET
    if not asks_for_a_scenario(query) and advice["outcome"]:
        query = QueryDict(as_query(advice["outcome"]["scenario"]))
    form = ScenarioForm(query, advice["nets"], on_sale_mm)
    context |= {
        "form": form,
        "advice": advice,
        "on_sale_mm": on_sale_mm,
        "saved": [
            (one, scenario_words(one.scenario), as_query(one.scenario))
            for one in reservoir.scenarios.all()
        ],
        "options": linked_options(run),
    }
    if form.is_valid() and form.scenario != Scenario():
        try:
            outcome = simulate(run, form.scenario)
        except InsufficientDataError as error:
            form.add_error(None, in_words(error))
        else:
            context |= findings(run, outcome)
    marked = form.scenario.to_json() if "words" in context else None
    context["isopleths"] = embedded(isopleth_charts(advice["isopleths"], marked).values())
    if request.method == "POST" and form.is_valid():
        name = request.POST.get("name", "")
        try:
            save_scenario(run=run, name=name, scenario=form.scenario, user=user)
        except InputError as error:
            context |= {"name_error": error, "typed_name": name}
        else:
            messages.success(request, _("Saved. A new draft of the report is being made."))
            # Without a fragment the browser would keep the last one, far below the message.
            return redirect(f"{request.get_full_path()}#main")
    refused = form.errors or "name_error" in context
    return render(request, "scenarios/what_if.html", context, status=400 if refused else 200)


@require_POST
def remove(request: HttpRequest, reservoir_id: int, scenario_id: int) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    user = user_who("may_assess", request)
    remove_scenario(saved=get_object_or_404(reservoir.scenarios, pk=scenario_id), user=user)
    messages.success(request, _("Removed. The next report will not hold it."))
    return redirect(reverse("what-if", args=[reservoir.pk]))


def _asked_run(request: HttpRequest, reservoir: Reservoir) -> Run | None:
    try:
        job_id = UUID(request.GET["run"]) if request.GET.get("run") else None
    except ValueError as error:
        raise Http404 from error
    return run_for(user_of(request), reservoir, job_id)
