"""What the views of pages with a form share."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cedrs.accounts.access import user_of
from cedrs.office.forms.registry import RegistryForm, ReservoirItemForm
from cedrs.registry.models import Reservoir

form_page = require_http_methods(["GET", "HEAD", "POST"])


def render_form(
    request: HttpRequest, template: str, form: BaseForm, context: dict[str, Any]
) -> HttpResponse:
    return render(request, template, context | {"form": form}, status=400 if form.errors else 200)


def save_if_valid(request: HttpRequest, form: RegistryForm) -> bool:
    if is_valid := form.is_valid():
        messages.success(request, _("Saved: %(name)s.") % {"name": form.save()})
    return is_valid


def edit_reservoir_item(
    request: HttpRequest,
    form_class: type[ReservoirItemForm],
    reservoir: Reservoir,
    item_id: int | None,
    *,
    template: str,
    back: str,
) -> HttpResponse:
    """Add or change an entry of one of a reservoir's lists. ``back`` is the route of that list."""
    model = form_class._meta.model
    item = (
        model(reservoir=reservoir)
        if item_id is None
        else get_object_or_404(model, reservoir=reservoir, pk=item_id)
    )
    form = form_class(request.POST or None, instance=item, user=user_of(request))
    if save_if_valid(request, form):
        return redirect(back, reservoir.pk)
    title = f"{reservoir}: {form_class.subject}"
    context = {"title": title, "reservoir": reservoir, "back": reverse(back, args=[reservoir.pk])}
    if form.listed and (route := request.resolver_match):
        # The reservoir's page lists only the latest entries.
        parts = route.kwargs | {"item_id": form.listed.pk}
        context["listed_url"] = reverse(route.view_name, kwargs=parts)
    return render_form(request, template, form, context)
