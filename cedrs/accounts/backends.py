"""Make a username wait after too many wrong passwords."""

from __future__ import annotations

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.http import HttpRequest


class ThrottlingBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> None:
        # A program that calls authenticate() has no request, and nobody to slow down.
        if request is not None:
            super().authenticate(request, *args, **credentials)
