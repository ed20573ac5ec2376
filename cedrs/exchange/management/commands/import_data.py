from dataclasses import astuple
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.common.problems import InputError
from cedrs.exchange.importing import import_folder

_HEADER = ["table", "added", "corrected", "withdrawn", "unchanged"]


class Command(CedrsCommand):
    help = "Read a folder of exchange tables. Importing the same data twice changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="check, and store nothing")
        parser.add_argument("--month-first", action="store_true", help="1/6/2024 is in January")
        parser.add_argument(
            "--move-trips", action="store_true", help="let known trips change their site or date"
        )
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        flags = {name: options[name] for name in ("dry_run", "month_first", "move_trips")}
        try:
            summary = import_folder(Path(options["path"]), **flags)
        except InputError as error:
            raise InputError(f"Nothing was stored.\n{error}") from error
        for warning in summary.warnings:
            self.note(f"Warning: {warning.message}")
        rows = [[name, *astuple(tally)] for name, tally in summary.tables.items()]
        if options["format"] == "json":
            self.write_json(summary.to_json())
        elif options["format"] == "csv":
            self.write_csv([_HEADER, *rows])
        else:
            title = "Dry run: nothing was stored" if summary.dry_run else "Imported"
            cells = [[name, *(f"{count:,}" for count in counts)] for name, *counts in rows]
            self.stdout.write(Table(title, _HEADER, cells).as_text())
            for kind, names in summary.created.items():
                self.stdout.write(f"New {kind} ({len(names)}): {', '.join(names)}")
