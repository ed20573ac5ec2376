"""Make a username wait after too many wrong passwords."""

from __future__ import annotations

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render


class ThrottlingBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> None:
        # A program that calls authenticate() has no request, and nobody to slow down.
        if request is not None:
            super().authenticate(request, *args, **credentials)


def lockout_response(request: HttpRequest, *unused: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = f"Too many wrong passwords. Wait {seconds // 60} minutes, then try again."
    response: HttpResponse
    if request.path.startswith("/api/"):
        response = JsonResponse({"code": "locked_out", "detail": message, "problems": []})
    else:
        response = render(request, "accounts/locked_out.html", {"message": message})
    response.status_code = 429
    response["Retry-After"] = seconds
    return response
