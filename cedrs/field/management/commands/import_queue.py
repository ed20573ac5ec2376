from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.common.problems import InputError
from cedrs.field.queue_file import import_queue

__all__ = ["Command"]


class Command(CedrsCommand):
    help = "Read the file that a tablet saved. Reading it twice, or syncing later, changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, metavar="FILE")
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["path"])
        if not path.is_file():
            raise InputError(
                f"{path} is not a file.", remedy="Give the .json file that the tablet saved."
            )
        with path.open("rb") as file:
            summary = import_queue(file=file, name=path.name)
        for warning in summary.warnings:
            self.note(f"Warning: {warning}")
        header = ["status", "records"]
        rows = [[status, str(count)] for status, count in summary.counts.items()]
        if options["format"] == "json":
            self.write_json(vars(summary))
        elif options["format"] == "csv":
            self.write_csv([header, *rows])
        else:
            self.stdout.write(Table("Imported", header, rows).as_text())
        if summary.faults:
            raise InputError(
                "\n".join(["These were not stored; the others were.", *summary.faults])
            )
