"""The pages under Manage, on which officers keep their reservoirs and sites up to date."""

from __future__ import annotations

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who, visible_reservoir
from cedrs.office.forms.registry import (
    FishingDaysForm,
    ReservoirForm,
    ReservoirItemForm,
    SiteForm,
    WaterLevelForm,
)
from cedrs.office.history import reservoir_history
from cedrs.office.views.form_pages import edit_reservoir_item, form_page, render_form, save_if_valid

_LISTS: dict[str, type[ReservoirItemForm]] = {
    "sites": SiteForm,
    "fishing-days": FishingDaysForm,
    "water-levels": WaterLevelForm,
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
    form = ReservoirForm(request.POST or None, instance=reservoir, user=user)
    context = {"title": str(reservoir or _("New reservoir")), "back": reverse("manage")}
    if save_if_valid(request, form):
        return redirect("manage-reservoir", form.instance.pk)
    lists = reservoir and {
        "reservoir": reservoir,
        "fishing_days": reservoir.fishing_days.order_by("-month")[:_MOST_LISTED],
        "water_levels": reservoir.water_levels.order_by("-date")[:_MOST_LISTED],
        "history": reservoir_history(reservoir),
    }
    return render_form(request, "office/manage_reservoir.html", form, context | (lists or {}))


@form_page
def edit_item(
    request: HttpRequest, reservoir_id: int, items: str, item_id: int | None = None
) -> HttpResponse:
    """A reservoir's site, month of fishing days or water level."""
    user_who("may_manage", request)
    if items not in _LISTS:
        raise Http404
    reservoir = visible_reservoir(request, reservoir_id)
    return edit_reservoir_item(
        request,
        _LISTS[items],
        reservoir,
        item_id,
        template="office/form.html",
        back="manage-reservoir",
    )
