"""The page that lists the steps from an empty installation to its first report."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who
from cedrs.accounts.models import Role, User
from cedrs.surveys.models import State
from cedrs.surveys.review import records_in
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook.models import Draft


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
