"""What a site on HTTPS must have, and the content security policy of every site."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from django.core.exceptions import ImproperlyConfigured

if TYPE_CHECKING:
    from django.http import HttpRequest, HttpResponse

_SHORTEST_SECRET, _FEWEST_DIFFERENT_CHARACTERS = 50, 10
_PAGE_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_POLICIES = {
    "text/html": _PAGE_POLICY,
    # A service worker obeys the policy that came with its script.
    "text/javascript": _PAGE_POLICY,
    # Matplotlib styles each line of a chart inline.
    "image/svg+xml": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
}


def wants_https() -> bool:
    """Whether CEDRS_HTTPS is on. If so, settings that would undo it are refused."""
    if (given := os.environ.get("CEDRS_HTTPS", "")) in ("", "0"):
        return False
    if given != "1":
        raise ImproperlyConfigured("CEDRS_HTTPS must be 1 or 0.")
    secret = os.environ.get("CEDRS_SECRET_KEY", "")
    if len(secret) < _SHORTEST_SECRET or len(set(secret)) < _FEWEST_DIFFERENT_CHARACTERS:
        raise ImproperlyConfigured(
            f"CEDRS_SECRET_KEY is missing or weak. Give {_SHORTEST_SECRET} random characters or "
            "more, such as `openssl rand -hex 32` prints."
        )
    if os.environ.get("CEDRS_DEBUG") == "1":
        raise ImproperlyConfigured("CEDRS_DEBUG would show settings to visitors. Remove it.")
    return True


def content_security_policy(
    respond: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        policy = _POLICIES.get(response.get("Content-Type", "").partition(";")[0])
        # Django's debugging pages are made of inline styles and scripts.
        is_debugging = os.environ.get("CEDRS_DEBUG") == "1" and response.status_code >= 400
        if policy and not is_debugging:
            response.setdefault("Content-Security-Policy", policy)
        return response

    return middleware
