"""What the yearbook's pages and downloads do with bad input."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest
from django.shortcuts import render

from cedrs.common.problems import InputError

_View = Callable[..., Any]


def refusing_bad_input(view: _View) -> _View:
    @wraps(view)
    def guarded(request: HttpRequest, **parts: Any) -> Any:
        try:
            return view(request, **parts)
        except InputError as error:
            return render(request, "yearbook/refusal.html", {"error": error}, status=400)

    return guarded
