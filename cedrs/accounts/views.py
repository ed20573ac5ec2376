"""Logging in and out, waiting after wrong passwords, and choosing a language."""

from __future__ import annotations

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from assessment.messages import Message, phrase

login = LoginView.as_view(template_name="accounts/login.html")
logout = LogoutView.as_view()
language = login_not_required(require_POST(set_language))


def locked_out(request: HttpRequest, *unused: Any) -> HttpResponse:
    """django-axes gives this in place of the response to a login that has to wait."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = Message("locked_out", "Too many wrong passwords.").with_remedy(
        phrase("Wait %(minutes)s minutes, then try again.", minutes=seconds // 60)
    )
    response: HttpResponse
    if request.path.startswith("/api/"):
        response = JsonResponse({"code": message.code, "detail": message, "problems": []})
    else:
        response = render(request, "accounts/locked_out.html", {"message": message})
    response.status_code = 429
    response["Retry-After"] = seconds
    return response
