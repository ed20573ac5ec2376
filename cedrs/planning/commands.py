"""What the `surplus` and `plan` commands share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option, add_reservoir_options
from cedrs.registry.lookup import reservoirs_named
from cedrs.registry.models import Reservoir

_Result = TypeVar("_Result")


class ReservoirCommand(CedrsCommand, Generic[_Result]):
    """One result for each reservoir, as text, JSON or CSV."""

    described: dict[str, tuple[type, str]]
    csv_header: list[str]

    def add_arguments(self, parser: CommandParser) -> None:
        add_reservoir_options(parser)
        for name, (kind, words) in self.described.items():
            parser.add_argument(f"--{name.replace('_', '-')}", type=kind, help=words)
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        results = [self.result(one, options) for one in reservoirs_named(options["reservoir"])]
        if options["format"] == "json":
            self.write_json(results)
        elif options["format"] == "csv":
            self.write_csv([self.csv_header, *(row for one in results for row in self.rows(one))])
        else:
            for result in results:
                self.stdout.write("\n\n".join(self.paragraphs(result)) + "\n\n")

    def result(self, reservoir: Reservoir, options: dict[str, Any]) -> _Result:
        raise NotImplementedError

    def rows(self, result: _Result) -> Iterable[list[Any]]:
        raise NotImplementedError

    def paragraphs(self, result: _Result) -> Iterable[str]:
        raise NotImplementedError
