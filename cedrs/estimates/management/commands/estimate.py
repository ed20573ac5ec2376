from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option, add_scope_options, period_from
from cedrs.estimates.reading import estimate_reservoir
from cedrs.estimates.tables import estimate_tables, long_rows
from cedrs.registry.lookup import reservoirs_named

_CSV_HEADER = [
    *("reservoir", "site", "period", "basis", "quantity", "species"),
    *("value", "se", "lower", "upper"),
]


class Command(CedrsCommand):
    help = "Print catch, effort and catch per trip with 95% limits."

    def add_arguments(self, parser: CommandParser) -> None:
        add_scope_options(parser)
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        period = period_from(options)
        estimates = [estimate_reservoir(r, period) for r in reservoirs_named(options["reservoir"])]
        for estimate in estimates:
            self.warn(estimate["reservoir"], estimate["warnings"])
        if options["format"] == "json":
            self.write_json(estimates)
        elif options["format"] == "csv":
            self.write_csv([_CSV_HEADER, *(row for one in estimates for row in long_rows(one))])
        else:
            for estimate in estimates:
                tables = [table.as_text() for table in estimate_tables(estimate)]
                parts = [f"{estimate['reservoir']}, {period}", *(tables or ["No data."])]
                self.stdout.write("\n\n".join(parts) + "\n\n")
