"""The habitat, panel and water pages."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from assessment.messages import Message
from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.drawing import embedded
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.experiments import tables
from cedrs.experiments.forms import LevelTableForm, PanelRemovalForm
from cedrs.experiments.habitat_labels import groups_of, selection_of
from cedrs.experiments.history import level_history, removal_history
from cedrs.experiments.water import water_json
from cedrs.registry.models import Reservoir

if TYPE_CHECKING:
    from cedrs.experiments.reading import HabitatJson

_form_page = require_http_methods(["GET", "HEAD", "POST"])
_PANELS_PER_PAGE = 100


@require_safe
def habitat_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    from cedrs.experiments.reading import habitat_json  # SciPy's statistics are slow to load.

    reservoir = visible_reservoir(request, reservoir_id)
    try:
        habitat = habitat_json(reservoir, optional_period_from(request.GET))
    except InputError as error:
        refusal = _bad_period(request, reservoir, error)
        return render(request, "experiments/habitat.html", refusal, status=400)
    context = {"reservoir": reservoir, "result": habitat, "effort": tables.effort_table(habitat)}
    if names := habitat["species_names"]:
        asked = request.GET.get("species", "")
        context |= _species_context(habitat, asked if asked in names else next(iter(names)))
    return render(request, "experiments/habitat.html", context)


@_form_page
def panels_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    posted = request.method == "POST"
    user = user_who("may_manage" if posted else "may_inspect", request)
    form = PanelRemovalForm(request.POST if posted else None, reservoir=reservoir)
    if form.is_valid():
        removed = form.save(user)
        messages.success(request, _("Panels removed: %(count)d.") % {"count": removed})
        return redirect(request.get_full_path())
    search = request.GET.get("search", "").replace("\0", "").strip()
    panels = reservoir.panels.filter(
        Q(reference__icontains=search) | Q(zone__icontains=search) | Q(date__startswith=search)
    )
    listed = panels.annotate(caught=Sum("fish__count")).order_by("-date", "reference")
    context = {
        "reservoir": reservoir,
        "search": search,
        "page": Paginator(listed, _PANELS_PER_PAGE).get_page(request.GET.get("page")),
        "form": form,
        "ticked": request.POST.getlist("panels"),
        "history": removal_history(reservoir),
    }
    return render(request, "experiments/panels.html", context, status=400 if form.errors else 200)


@_form_page
def water_page(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    from cedrs.experiments.charts import water_charts  # Matplotlib is slow to load.

    reservoir = visible_reservoir(request, reservoir_id)
    posted = request.method == "POST"
    user = user_who("may_manage", request) if posted else user_of(request)
    form = LevelTableForm(request.POST if posted else None, reservoir=reservoir)
    if form.is_valid() and form.save(user):
        messages.success(request, _("The level–area table is saved."))
        return redirect(request.get_full_path())
    try:
        water = water_json(reservoir, optional_period_from(request.GET))
    except InputError as error:
        refusal = _bad_period(request, reservoir, error)
        return render(request, "experiments/water.html", refusal, status=400)
    context = {
        "reservoir": reservoir,
        "result": water,
        "charts": embedded(water_charts(water)),
        "months": tables.water_month_table(water),
        "levels": tables.level_area_table(water),
        "form": form,
        "history": level_history(reservoir) if user.may_inspect else [],
    }
    return render(request, "experiments/water.html", context, status=400 if form.errors else 200)


def _species_context(habitat: HabitatJson, species: str) -> dict[str, Any]:
    from cedrs.experiments import charts  # Matplotlib is slow to load.

    months = {"from": habitat["from"] or "", "to": habitat["to"] or ""}
    links = [
        f"?{urlencode({**months, 'species': group['species']})}#species"
        for group in habitat["groups"]
        if group["size_cm"] is None
    ]
    groups = groups_of(habitat, species)
    return {
        "species": species,
        "species_name": habitat["species_names"][species],
        "overview": replace(tables.electivity_table(habitat), links=links),
        "by_size": replace(tables.electivity_table(habitat, species), note=""),
        "reasons": list(
            dict.fromkeys(Message.from_json(g["reason"]) for g in groups if g["reason"])
        ),
        "charts": embedded(charts.electivity_charts(habitat, species)),
        "night": tables.night_table(habitat, species),
        "overlap": tables.overlap_table(habitat, species),
        "selection": selection_of(habitat, species),
        "selection_charts": embedded(charts.selection_charts(habitat, species)),
        "meshes": tables.selection_table(habitat, species),
    }


def _bad_period(request: HttpRequest, reservoir: Reservoir, error: InputError) -> dict[str, Any]:
    """The context of a page that shows only the months as they were typed, and their fault."""
    typed = {end: request.GET.get(end, "") for end in ("from", "to")}
    return {"reservoir": reservoir, "result": typed, "error": error}
