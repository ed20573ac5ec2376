"""The pages on which a scientist gives a reservoir's stock parameters and a species' priors."""

from __future__ import annotations

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from cedrs.accounts.access import user_who, visible_reservoir
from cedrs.office.forms.stock_parameters import ParametersForm, PriorFormSet, ThresholdsForm
from cedrs.office.views.form_pages import edit_reservoir_item, form_page
from cedrs.registry.models import Species


@form_page
def edit_parameters(
    request: HttpRequest, reservoir_id: int, item_id: int | None = None
) -> HttpResponse:
    user_who("may_set_parameters", request)
    reservoir = visible_reservoir(request, reservoir_id)
    return edit_reservoir_item(
        request,
        ParametersForm,
        reservoir,
        item_id,
        template="office/parameters.html",
        back="parameters",
    )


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
