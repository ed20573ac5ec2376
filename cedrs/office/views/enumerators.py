"""The page on which an officer gives an enumerator a login and reservoirs."""

from __future__ import annotations

from axes.utils import reset as unlock
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from cedrs.accounts.access import user_who
from cedrs.accounts.tokens import live_tokens
from cedrs.office.forms.enumerators import EnumeratorForm
from cedrs.office.views.account import revoke_if_asked
from cedrs.office.views.form_pages import form_page, render_form, save_if_valid


@form_page
def edit_enumerator(request: HttpRequest, user_id: int | None = None) -> HttpResponse:
    user = user_who("may_manage", request)
    known = None if user_id is None else get_object_or_404(user.managed_enumerators(), pk=user_id)
    if known and revoke_if_asked(request, known):
        return redirect(request.path)
    context = {"title": str(known or _("New enumerator")), "back": reverse("manage")}
    tokens = {"tokens": live_tokens(known)} if known else {}
    form = EnumeratorForm(request.POST or None, instance=known, user=user)
    if save_if_valid(request, form):
        unlock(username=form.instance.username)
        return redirect("manage")
    return render_form(request, "office/enumerator.html", form, context | tokens)
