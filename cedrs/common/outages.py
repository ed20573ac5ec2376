"""A database that is away or busy. That is nobody's mistake, and trying again later cures it."""

from __future__ import annotations

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.db import Error, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

__all__ = ["OutageMiddleware", "is_deadlock", "is_outage", "waiting_for_locks"]

_RETRY_SECONDS = 30
_SQLITE_OUTAGES = {
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED),
    *(sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN),
}
_POSTGRES_DEADLOCK, _POSTGRES_QUERY_TOO_LARGE = "40", "54"
_logger = logging.getLogger(__name__)


def is_outage(error: BaseException) -> bool:
    if not isinstance(error, OperationalError | InterfaceError):
        return False
    # SQLite raises the same class for a faulty query.
    if isinstance(error.__cause__, sqlite3.Error):
        return getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF in _SQLITE_OUTAGES
    return _postgres_class(error) != _POSTGRES_QUERY_TOO_LARGE


def is_deadlock(error: BaseException) -> bool:
    """The one outage that is over at once."""
    return _postgres_class(error) == _POSTGRES_DEADLOCK


def _postgres_class(error: BaseException) -> str:
    return (getattr(error.__cause__, "sqlstate", None) or "")[:2]


@contextmanager
def waiting_for_locks(*, seconds: float) -> Iterator[None]:
    """Inside it, a longer wait is an outage. Waiting requests would use up the site's threads."""
    if connection.vendor == "sqlite":
        usual_ms = 1000 * connection.settings_dict["OPTIONS"].get("timeout", 5)
        limit, lift = (f"PRAGMA busy_timeout = {ms:.0f}" for ms in (1000 * seconds, usual_ms))
    else:
        limit, lift = f"SET lock_timeout = {1000 * seconds:.0f}", "RESET lock_timeout"
    _execute(limit)
    try:
        yield
    finally:
        if connection.connection is not None:
            with suppress(Error):
                _execute(lift)


def _execute(statement: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement)


class OutageMiddleware(MiddlewareMixin):
    """Answers 503. It must come before the middleware that requires a login."""

    def process_view(self, request: HttpRequest, view: Any, *unused: Any) -> HttpResponse | None:
        # Django passes on only the errors of views, and the login is read before the view.
        try:
            if getattr(view, "login_required", True):
                bool(request.user)
        except Error as error:
            if not is_outage(error):
                raise
            return self.process_exception(request, error)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not is_outage(error):
            return None
        _logger.warning("The database is away or busy: %s", " ".join(str(error).split()))
        response: HttpResponse
        if request.path.startswith("/api/"):
            detail = "The database is away or busy. Send the same request again later."
            response = JsonResponse({"code": "unavailable", "detail": detail, "problems": []})
        else:
            # Without the request, whose user would be read from the database.
            response = HttpResponse(render_to_string("common/503.html"))
        response.status_code = 503
        response["Retry-After"] = _RETRY_SECONDS
        return response
