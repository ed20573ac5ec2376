"""What the commands share: errors without tracebacks, output formats and options."""

from __future__ import annotations

import csv
import gc
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from assessment.messages import MessageJson
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import guarded

__all__ = [
    "CedrsCommand",
    "add_format_option",
    "add_reservoir_options",
    "add_scope_options",
    "rarely_collecting",
]


class CedrsCommand(BaseCommand):
    requires_system_checks = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--traceback", "--no-color", "--force-color"),
    }

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error)) from error

    def note(self, message: str) -> None:
        """Progress and warnings go to standard error, so that results can be piped."""
        self.stderr.write(message, style_func=str)

    def warn(self, subject: str, warnings: Iterable[MessageJson]) -> None:
        for warning in warnings:
            self.note(f"Warning, {subject}: {warning['message']}")

    def write_json(self, result: Any, *, indented: bool = True) -> None:
        """Indenting takes four times as long, which tells on a whole country's figures."""
        indent = 2 if indented else None
        self.stdout.write(json.dumps(result, indent=indent, ensure_ascii=False, allow_nan=False))

    def write_csv(self, rows: Iterable[Sequence[Any]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(guarded, row) for row in rows)
        self.stdout.write(text.getvalue())


@contextmanager
def rarely_collecting() -> Iterator[None]:
    """Millions of small objects would set the cycle collector off far too often."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def add_format_option(parser: CommandParser) -> None:
    parser.add_argument("--format", choices=["table", "json", "csv"], default="table")


def add_reservoir_options(parser: CommandParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--reservoir", metavar="NAME")
    which.add_argument("--all", action="store_true", help="every reservoir")


def add_scope_options(parser: CommandParser) -> None:
    add_reservoir_options(parser)
    parser.add_argument("--from", required=True, metavar="YYYY-MM", help="the first month")
    parser.add_argument("--to", required=True, metavar="YYYY-MM", help="the last month")
