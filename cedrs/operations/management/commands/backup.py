from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection
from django.utils import timezone

from cedrs.common.commands import CedrsCommand
from cedrs.common.problems import InputError
from cedrs.operations.backups import write_backup
from cedrs.operations.models import Pulse
from cedrs.operations.pulses import note_pulse


class Command(CedrsCommand):
    help = "Write everything to one file, as it is at this moment. The site may stay in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "path", type=Path, metavar="PATH", help="a new .zip file, or a folder for a dated one"
        )
        parser.add_argument("--overwrite", action="store_true", help="replace an earlier backup")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["path"]
        if path.is_dir():
            path /= f"cedrs-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
        elif path.suffix.lower() != ".zip" or not path.parent.is_dir():
            # A missing folder may be an unplugged disk, and a copy on this one is no backup.
            raise InputError(
                f"{path} is not a folder, or a .zip file in one. Check the path, and plug in the "
                "disk or make the folder."
            )
        manifest = write_backup(path, overwrite=options["overwrite"])
        if Pulse._meta.db_table in connection.introspection.table_names():
            note_pulse("backup")
        self.stdout.write(f"Backed up {manifest.rows:,} rows to {path}")
