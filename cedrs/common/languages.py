"""Pages speak the reader's language. What is stored, or read by programs, is in English."""

from __future__ import annotations

from django.conf import settings
from django.http import HttpRequest
from django.middleware import locale
from django.utils import translation

__all__ = ["LocaleMiddleware", "english", "is_english"]

# The field app has its own catalogues, and Django's administration has no Sinhala.
_ENGLISH_FOLDERS = ("/api/", "/admin/", "/field/")
_ENGLISH_FILES = (".csv", ".xlsx", ".json", ".zip")


def english() -> translation.override:
    """A context manager for whatever makes text that outlives the request."""
    return translation.override(settings.LANGUAGE_CODE)


def is_english() -> bool:
    return (translation.get_language() or "en").startswith("en")


class LocaleMiddleware(locale.LocaleMiddleware):
    def process_request(self, request: HttpRequest) -> None:
        path = request.path_info
        if path.startswith(_ENGLISH_FOLDERS) or path.endswith(_ENGLISH_FILES):
            translation.activate(settings.LANGUAGE_CODE)
            request.LANGUAGE_CODE = settings.LANGUAGE_CODE
        else:
            super().process_request(request)
