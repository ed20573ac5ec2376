"""Where each role lands after logging in, and the way from nothing to the first report."""

from __future__ import annotations

from typing import Any

from django.contrib.auth import middleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of, user_who
from cedrs.accounts.models import Role, User
from cedrs.surveys.models import State
from cedrs.surveys.review import records_in
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook.models import Draft


class LoginRequiredMiddleware(middleware.LoginRequiredMiddleware):
    """Whoever types the site's bare address has asked for no page, and so gets their home."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if request.get_full_path() == reverse("reservoirs"):
            return redirect_to_login(reverse("home"))
        return super().handle_no_permission(request, view_func)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    days = sampled_days().filter(site__reservoir__in=user.visible_reservoirs())
    if user.may_manage and not days.exists():
        return redirect("start")
    if user.role == Role.OFFICER and user.district_id:
        return redirect("district", user.district_id)
    if user.role == Role.MINISTRY or (user.may_manage and user.may_see_nation):
        return redirect("yearbook")
    return redirect("reservoirs")


@require_safe
def first_steps(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    reservoirs = user.visible_reservoirs()
    days = sampled_days().filter(site__reservoir__in=reservoirs)
    sampled = reservoirs.filter(pk__in=days.values("site__reservoir")).first()
    drafts = Draft.objects.filter(reservoir__in=reservoirs).order_by("pk")
    done = {
        "reservoir": reservoirs.exists(),
        "records": bool(sampled),
        "review": sampled and not any(q.exists() for q in records_in(State.FLAGGED, reservoirs)),
        "report": drafts.exists(),
        "release": drafts.filter(release__isnull=False).exists(),
        "people": User.objects.filter(role=Role.MINISTRY).exists(),
    }
    context = {
        "done": done,
        "sampled": sampled,
        "draft": drafts.values("reservoir", "run__job").last(),
    }
    return render(request, "yearbook/start.html", context)
