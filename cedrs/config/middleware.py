"""What is done for every request: the content security policy, and a line in the log."""

from __future__ import annotations

import logging
import os
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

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
_requests = logging.getLogger("cedrs.requests")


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


def request_log(
    respond: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """A line for each request. Queries, headers and bodies hold names and secrets, and stay out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        began = time.monotonic()
        response = respond(request)
        if not request.path.startswith("/health/"):
            _requests.info(
                "%s %s %r %s %.0f ms",
                request.META.get("REMOTE_ADDR"),
                request.method,
                request.path,
                response.status_code,
                1000 * (time.monotonic() - began),
            )
        return response

    return middleware
