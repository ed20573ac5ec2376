"""A user's own page: tokens and the password."""

from __future__ import annotations

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from cedrs.accounts.access import user_of
from cedrs.accounts.models import User
from cedrs.accounts.tokens import issue_token, live_tokens
from cedrs.common.names import tidy
from cedrs.office.forms.account import PasswordForm
from cedrs.office.views.form_pages import form_page, render_form


@form_page
def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if revoke_if_asked(request, user):
        return redirect("account")
    name = tidy(request.POST.get("name", "").replace("\0", ""))[:100]
    context = {"secret": name and issue_token(user=user, name=name), "tokens": live_tokens(user)}
    response = render(request, "office/account.html", context)
    response["Cache-Control"] = "no-store"
    return response


@sensitive_post_parameters()
@form_page
def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordForm(user_of(request), request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed."))
        return redirect("account")
    context = {"title": _("Change your password"), "back": reverse("account")}
    return render_form(request, "office/form.html", form, context)


def revoke_if_asked(request: HttpRequest, owner: User) -> bool:
    """End the owner's login that the request names, if it names one."""
    if not (given := request.POST.get("revoke", "")).isdecimal():
        return False
    owner.tokens.filter(pk=int(given[:18])).delete()
    messages.success(request, _("That login has ended. Unsent records stay on the tablet."))
    return True
