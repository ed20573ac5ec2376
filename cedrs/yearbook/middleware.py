"""Send a visitor who is not logged in to the login page, and from there to their home."""

from __future__ import annotations

from typing import Any

from django.contrib.auth import middleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django.urls import reverse


class LoginRequiredMiddleware(middleware.LoginRequiredMiddleware):
    """Whoever types the site's bare address has asked for no page, and so gets their home."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if request.get_full_path() == reverse("reservoirs"):
            return redirect_to_login(reverse("home"))
        return super().handle_no_permission(request, view_func)
