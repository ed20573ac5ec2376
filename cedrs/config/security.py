"""What a site on HTTPS must have."""

from __future__ import annotations

import os

from django.core.exceptions import ImproperlyConfigured

_SHORTEST_SECRET, _FEWEST_DIFFERENT_CHARACTERS = 50, 10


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
