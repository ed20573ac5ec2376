"""Health as JSON, for monitors."""

from __future__ import annotations

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from cedrs.operations.health import PARTS, health_of, is_sound


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest, part: str | None = None) -> HttpResponse:
    """The site as a whole is up while its database is, since it still takes records."""
    if not (asked := [one for one in PARTS if part in (None, one)]):
        raise Http404
    states = health_of(asked)
    is_up = is_sound(states) if part else states["database"] == "ok"
    return JsonResponse(states, status=200 if is_up else 503)
