from dataclasses import astuple
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.common.problems import InputError
from cedrs.exchange.tallies import count_changes
from cedrs.exchange.withdrawing import imports_of, withdraw_import


class Command(CedrsCommand):
    help = "List the imports, or withdraw all that one of them stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--withdraw", type=int, metavar="ID", help="undo this import")
        parser.add_argument("--reason", help="why; kept in the records' history")
        parser.add_argument("--dry-run", action="store_true", help="show what that would undo")
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["withdraw"] is not None:
            self._withdraw(options)
            return
        header = ["id", "date", "description", "user", "state", "changes"]
        rows = [
            [
                one.pk,
                f"{timezone.localtime(one.source.created_at):%Y-%m-%d %H:%M}",
                one.source.description,
                one.source.user.username if one.source.user else "",
                "withdrawn" if one.withdrawn_at else "stored",
                count_changes(one.tables),
            ]
            for one in imports_of()
        ]
        if options["format"] == "json":
            self.write_json([dict(zip(header, row, strict=True)) for row in rows])
        else:
            self._print("Imports", header, rows, options["format"], "Nothing has been imported.")

    def _withdraw(self, options: dict[str, Any]) -> None:
        dry_run = options["dry_run"]
        if not (reason := options["reason"] or ("A trial" if dry_run else "")):
            raise InputError('Say why with --reason "…", for the history of the records.')
        done = withdraw_import(import_id=options["withdraw"], reason=reason, dry_run=dry_run)
        for warning in done.warnings:
            self.note(f"Warning: {warning.message}")
        if options["format"] == "json":
            self.write_json(done.to_json())
            return
        title = "Dry run: nothing was withdrawn" if dry_run else "Withdrawn"
        rows = [[table, *astuple(undone)] for table, undone in done.tables.items()]
        header = ["table", "withdrawn", "restored", "kept"]
        self._print(title, header, rows, options["format"], "Nothing of this import is left.")

    def _print(
        self, title: str, header: list[str], rows: list[list[Any]], form: str, if_empty: str
    ) -> None:
        if form == "csv":
            self.write_csv([header, *rows])
        elif rows:
            cells = [list(map(str, row)) for row in rows]
            words = max(index for index, cell in enumerate(rows[0]) if isinstance(cell, str)) + 1
            self.stdout.write(Table(title, header, cells, text_columns=words).as_text())
        else:
            self.stdout.write(if_empty)
