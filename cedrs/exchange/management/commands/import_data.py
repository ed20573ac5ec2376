import time
from dataclasses import astuple
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option, rarely_collecting
from cedrs.common.display import Table
from cedrs.common.problems import InputError
from cedrs.exchange.commands import add_reading_options, describe_sheet, options_from
from cedrs.exchange.importing import ImportSummary, import_files
from cedrs.exchange.layouts.body import GIVEN_NAMES
from cedrs.exchange.table_reader import read_delivery

_HEADER = ["table", "added", "corrected", "withdrawn", "unchanged"]
_SECONDS_BETWEEN_NOTES = 2


class Command(CedrsCommand):
    help = (
        "Read a folder, zip file, workbook or single file of exchange tables, office sheets or "
        "length tables. Importing the same data twice changes nothing."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="check, and store nothing")
        parser.add_argument(
            "--move-trips", action="store_true", help="let known trips change their site or date"
        )
        parser.add_argument(
            "--known-days",
            choices=["replace", "add"],
            help="what a sheet without trip ids does to days that another sheet gave",
        )
        for name in GIVEN_NAMES:
            parser.add_argument(f"--{name}", metavar="NAME", help="for a sheet without the column")
        add_reading_options(parser)
        add_format_option(parser)

    @rarely_collecting()
    def handle(self, *args: Any, **options: Any) -> None:
        self._noted_at = time.monotonic()
        own = {name: options[name] for name in (*GIVEN_NAMES, "move_trips", "known_days")}
        try:
            how = options_from(options, **own)
            path = Path(options["path"])
            files = read_delivery(path, encoding=options["encoding"], progress=self._progress)
            summary = import_files(
                files, options=how, dry_run=options["dry_run"], progress=self._progress
            )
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
            self._print(summary, rows)

    def _progress(self, share: float, step: str) -> None:
        if time.monotonic() - self._noted_at >= _SECONDS_BETWEEN_NOTES:
            self._noted_at = time.monotonic()
            self.note(f"{step}: {share:.0%}")

    def _print(self, summary: ImportSummary, rows: list[list[Any]]) -> None:
        for sheet in summary.sheets:
            if sheet.layout:
                self.stdout.write("\n".join(describe_sheet(sheet)))
        title = "Dry run: nothing was stored" if summary.dry_run else "Imported"
        cells = [[name, *(f"{count:,}" for count in counts)] for name, *counts in rows]
        self.stdout.write("\n" + Table(title, _HEADER, cells).as_text())
        for kind, names in summary.created.items():
            self.stdout.write(f"New {kind} ({len(names)}): {', '.join(names)}")
        if number := summary.import_id:
            self.stdout.write(
                f"This is import {number}. `cedrs imports --withdraw {number}` undoes it."
            )
