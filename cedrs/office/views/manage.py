"""Pages on which officers keep their district up, and scientists set stock parameters."""

from __future__ import annotations

from typing import Any

from axes.utils import reset as unlock
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.accounts.tokens import live_tokens
from cedrs.office.access import form_page
from cedrs.office.forms import manage as forms
from cedrs.office.history import reservoir_history
from cedrs.office.views.account import revoked
from cedrs.registry.models import Reservoir

_LISTS: dict[str, Any] = {
    "sites": forms.SiteForm,
    "fishing-days": forms.FishingDaysForm,
    "water-levels": forms.WaterLevelForm,
}
_MOST_LISTED = 24


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    context = {
        "reservoirs": user.visible_reservoirs()
        .select_related("district")
        .prefetch_related("sites"),
        "enumerators": user.managed_enumerators()
        .prefetch_related("reservoirs")
        .order_by("username"),
    }
    return render(request, "office/manage.html", context)


@form_page
def edit_reservoir(request: HttpRequest, reservoir_id: int | None = None) -> HttpResponse:
    user = user_who("may_manage", request)
    reservoir = visible_reservoir(request, reservoir_id) if reservoir_id is not None else None
    form = forms.ReservoirForm(request.POST or None, instance=reservoir, user=user)
    context = {"title": str(reservoir or _("New reservoir")), "back": reverse("manage")}
    if _saved(request, form):
        return redirect("manage-reservoir", form.instance.pk)
    lists = reservoir and {
        "reservoir": reservoir,
        "fishing_days": reservoir.fishing_days.order_by("-month")[:_MOST_LISTED],
        "water_levels": reservoir.water_levels.order_by("-date")[:_MOST_LISTED],
        "history": reservoir_history(reservoir),
    }
    return _show(request, "manage_reservoir", form, context | (lists or {}))


@form_page
def edit_item(
    request: HttpRequest, reservoir_id: int, items: str, item_id: int | None = None
) -> HttpResponse:
    """A reservoir's site, month of fishing days or water level."""
    user_who("may_manage", request)
    if items not in _LISTS:
        raise Http404
    reservoir = visible_reservoir(request, reservoir_id)
    return _edit(request, _LISTS[items], reservoir, item_id, "manage-reservoir", "form")


@form_page
def edit_parameters(
    request: HttpRequest, reservoir_id: int, item_id: int | None = None
) -> HttpResponse:
    user_who("may_set_parameters", request)
    reservoir = visible_reservoir(request, reservoir_id)
    return _edit(request, forms.ParametersForm, reservoir, item_id, "parameters", "parameters")


@form_page
def edit_enumerator(request: HttpRequest, user_id: int | None = None) -> HttpResponse:
    user = user_who("may_manage", request)
    known = None if user_id is None else get_object_or_404(user.managed_enumerators(), pk=user_id)
    if known and revoked(request, known):
        return redirect(request.path)
    context = {"title": str(known or _("New enumerator")), "back": reverse("manage")}
    tokens = {"tokens": live_tokens(known)} if known else {}
    form = forms.EnumeratorForm(request.POST or None, instance=known, user=user)
    if _saved(request, form):
        unlock(username=form.instance.username)
        return redirect("manage")
    return _show(request, "enumerator", form, context | tokens)


def _edit(
    request: HttpRequest,
    form_class: Any,
    reservoir: Reservoir,
    pk: int | None,
    back: str,
    page: str,
) -> HttpResponse:
    model = form_class._meta.model
    item = (
        model(reservoir=reservoir)
        if pk is None
        else get_object_or_404(model, reservoir=reservoir, pk=pk)
    )
    form = form_class(request.POST or None, instance=item, user=user_of(request))
    if _saved(request, form):
        return redirect(back, reservoir.pk)
    title = f"{reservoir}: {form_class.subject}"
    context = {"title": title, "reservoir": reservoir, "back": reverse(back, args=[reservoir.pk])}
    if form.listed and (route := request.resolver_match):
        # The reservoir's page lists only the latest entries.
        parts = route.kwargs | {"item_id": form.listed.pk}
        context["listed_url"] = reverse(route.view_name, kwargs=parts)
    return _show(request, page, form, context)


def _saved(request: HttpRequest, form: Any) -> bool:
    if valid := form.is_valid():
        messages.success(request, _("Saved: %(name)s.") % {"name": form.save()})
    return bool(valid)


def _show(request: HttpRequest, page: str, form: Any, context: dict[str, Any]) -> HttpResponse:
    status = 400 if form.errors else 200
    return render(request, f"office/{page}.html", context | {"form": form}, status=status)
