"""What the commands that write files share."""

from __future__ import annotations

from pathlib import Path

from django.core.management.base import CommandParser
from django.db.models import QuerySet

from cedrs.common.problems import InputError
from cedrs.registry.lookup import reservoirs_named
from cedrs.registry.models import Reservoir


def reservoirs_from(name: str | None) -> QuerySet[Reservoir]:
    every = Reservoir.objects.all()
    return every if name is None else every.filter(pk=reservoirs_named(name)[0].pk)


def add_file_options(parser: CommandParser) -> None:
    parser.add_argument("path", type=Path, metavar="PATH", help="the file to write")
    parser.add_argument("--overwrite", action="store_true", help="replace a file that exists")


def checked_path(path: Path | str, suffix: str) -> Path:
    if Path(path).suffix.lower() != suffix:
        raise InputError(f"This is a {suffix} file. Give a name that ends so, not {path}.")
    return Path(path)
