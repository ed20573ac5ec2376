"""Where the log goes, and what is kept out of it."""

from __future__ import annotations

import logging
import os
import re
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from cedrs.config.data_folder import data_dir

# Set by the `cedrs` command. Each process has a file of its own, as Windows cannot rotate others.
LOG_NAME_VARIABLE = "_CEDRS_LOG_NAME"
_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")
_SECRETS = re.compile(r"(://[^\s:/@]*:)\S+(?=@)|(\bBearer\s+|\bpassword=)[^\s'\"&]+", re.IGNORECASE)


class Formatter(logging.Formatter):
    """Hides passwords in addresses, and tokens, which other libraries' errors may quote."""

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub(lambda found: f"{found[1] or found[2]}***", super().format(record))


def logging_settings() -> dict[str, Any]:
    level = os.environ.get("CEDRS_LOG_LEVEL", "").upper() or "WARNING"
    if level not in _LEVELS:
        raise ImproperlyConfigured(f"CEDRS_LOG_LEVEL must be one of {', '.join(_LEVELS)}.")
    handlers: dict[str, Any] = {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}}
    if name := os.environ.get(LOG_NAME_VARIABLE):
        handlers["file"] = {
            "class": "logging.handlers.RotatingFileHandler",
            "formatter": "plain",
            "filename": data_dir() / f"{name}.log",
            "encoding": "utf-8",
            "maxBytes": 2_000_000,
            "backupCount": 2,
            "delay": True,
        }
    line = "%(asctime)s %(levelname)s %(name)s: %(message)s"
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"plain": {"()": Formatter, "fmt": line}},
        "handlers": handlers,
        "root": {"handlers": list(handlers), "level": "WARNING"},
        "loggers": {
            "cedrs": {"level": level},
            **{name: {"level": "ERROR"} for name in ("waitress.queue", "fontTools")},
        },
    }
