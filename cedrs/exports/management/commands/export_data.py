from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.exports.command_options import reservoirs_from
from cedrs.exports.record_export import export_tables

_HEADER = ["table", "rows"]


class Command(CedrsCommand):
    help = "Write the exchange tables to a folder, .zip or .xlsx, from one moment of the database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, metavar="PATH", help="a folder, .zip or .xlsx")
        parser.add_argument("--reservoir", metavar="NAME", help="only this one")
        parser.add_argument(
            "--no-names", action="store_true", help="leave out the craft, and give trips new ids"
        )
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        summary = export_tables(
            Path(options["path"]),
            reservoirs=reservoirs_from(options["reservoir"]),
            names=not options["no_names"],
        )
        for warning in summary.warnings:
            self.note(f"Warning: {warning.message}")
        if options["format"] == "json":
            self.write_json(summary.to_json())
        elif options["format"] == "csv":
            self.write_csv([_HEADER, *summary.tables.items()])
        else:
            rows = [[name, f"{count:,}"] for name, count in summary.tables.items() if count]
            self.stdout.write(Table(f"Written to {summary.path}", _HEADER, rows).as_text())
