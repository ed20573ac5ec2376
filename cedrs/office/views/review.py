"""The review queue: what waits for an officer, and the days that came in lately."""

from __future__ import annotations

from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who
from cedrs.field.conflicts import open_conflicts
from cedrs.field.models import Kind
from cedrs.office.access import visible_heads
from cedrs.office.forms.review import QueueFilter
from cedrs.office.review_queue import doubts_by_head, head_rows, landing_days, loose_row
from cedrs.surveys.models import State

_PAGE_SIZE, _FRAMES_A_PAGE = 25, 10


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    user = user_who("may_inspect", request)
    form = QueueFilter(request.GET, user)
    reservoirs = form.reservoirs()
    returned, _ = doubts_by_head(State.RETURNED, reservoirs)
    flagged, headless = doubts_by_head(State.FLAGGED, reservoirs)
    waiting = sorted(flagged, key=lambda key: -key[1])
    listed = _paged(request, "flagged", waiting, _PAGE_SIZE)
    loose = _paged(request, "loose", headless, _PAGE_SIZE)
    frames = visible_heads(user, Kind.FRAME).filter(site__reservoir__in=reservoirs)
    context = {
        "filter": form,
        "flagged": listed,
        "flagged_rows": head_rows(
            user, {key: flagged[key] for key in listed["page"]}, to_rule_on=user.may_manage
        ),
        "loose": loose,
        "loose_rows": [loose_row(record) for record in loose["page"]],
        "conflicts": open_conflicts(user).filter(entry__reservoir__in=reservoirs),
        "returned": head_rows(user, returned),
        "days": _paged(request, "days", landing_days(user, reservoirs), _PAGE_SIZE),
        "frames": _paged(request, "frames", frames.order_by("-date", "-pk"), _FRAMES_A_PAGE),
    }
    return render(request, "office/review.html", context)


def _paged(request: HttpRequest, name: str, items: Any, size: int) -> dict[str, Any]:
    page = Paginator(items, size).get_page(request.GET.get(name))

    def link(step: int) -> str:
        return f"?{urlencode(request.GET.dict() | {name: page.number + step})}#{name}"

    return {
        "page": page,
        "newer": page.has_previous() and link(-1),
        "older": page.has_next() and link(1),
    }
