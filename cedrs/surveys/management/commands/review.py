from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction

from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.common.problems import InputError
from cedrs.registry.lookup import reservoirs_named
from cedrs.surveys.review import flagged_records, record_label, records_on, rule_on


class Command(CedrsCommand):
    help = "List the flagged records, which are left out of the figures, or rule on them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--reservoir", metavar="NAME")
        parser.add_argument(
            "--date", type=date.fromisoformat, metavar="YYYY-MM-DD", help="list all of this day's"
        )
        for ruling, effect in (("--accept", "count these"), ("--reject", "keep these out")):
            parser.add_argument(ruling, nargs="+", default=[], metavar="ID", help=effect)
        parser.add_argument("--reason", help="why; kept in the record's history")
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["accept"] or options["reject"]:
            self._rule(options)
            return
        reservoir = reservoirs_named(options["reservoir"])[0] if options["reservoir"] else None
        header = ["id", "record", "state", "doubts"]
        day = options["date"]
        rows = [
            [record_label(record), str(record), record.state, record.doubts]
            for records in (records_on(day, reservoir) if day else flagged_records(reservoir))
            for record in records
        ]
        if options["format"] == "json":
            self.write_json([dict(zip(header, row, strict=True)) for row in rows])
        elif options["format"] == "csv":
            self.write_csv([header, *rows])
        elif rows:
            self.stdout.write(Table("Records", header, rows, text_columns=4).as_text())
        else:
            self.stdout.write(
                f"Nothing is recorded on {day}." if day else "No records are flagged."
            )

    def _rule(self, options: dict[str, Any]) -> None:
        if not options["reason"]:
            raise InputError('Say why with --reason "…", for the history of the record.')
        with transaction.atomic():
            records = [
                rule_on(label=label, accept=ruling == "accept", reason=options["reason"])
                for ruling in ("accept", "reject")
                for label in options[ruling]
            ]
        for record in records:
            self.stdout.write(f"{record}: {record.state}.")
