from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand
from cedrs.common.problems import InputError
from cedrs.operations.restores import check_backup, restore_backup


class Command(CedrsCommand):
    help = "Read a backup into SQLite or PostgreSQL, wholly or not at all. Stop CEDRS first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "path", type=Path, metavar="PATH", help="a backup, or a folder for its newest"
        )
        parser.add_argument(
            "--replace", action="store_true", help="discard the users and records that are here"
        )
        parser.add_argument("--dry-run", action="store_true", help="only check the file")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["path"]
        if path.is_dir():
            if not (dated := sorted(path.glob("cedrs-????-??-??-??????.zip"))):
                raise InputError(f"{path} holds no dated backup. Give the name of the file.")
            path = dated[-1]
        if options["dry_run"]:
            manifest, outcome = check_backup(path), "is whole"
        else:
            manifest = restore_backup(path, replace=options["replace"], note=self.note)
            outcome = "is restored"
        self.stdout.write(
            f"{path} {outcome}: {manifest.rows:,} rows, as CEDRS {manifest.release} held them at "
            f"{manifest.made_at}."
        )
