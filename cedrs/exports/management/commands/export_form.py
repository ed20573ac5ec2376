from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand
from cedrs.common.placing import save
from cedrs.exports.blanks import FILE_NAMES, blank_form
from cedrs.exports.command_options import add_file_options, checked_path, reservoirs_from
from cedrs.registry.models import SpeciesName


class Command(CedrsCommand):
    help = "Write a blank workbook, field forms to print, or an XLSForm for ODK and Kobo."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(FILE_NAMES))
        add_file_options(parser)
        parser.add_argument("--reservoir", metavar="NAME", help="only this one")
        parser.add_argument(
            "--language",
            choices=SpeciesName.Language.values,
            default="en",
            help="printed beside the English of the paper forms",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = checked_path(options["path"], Path(FILE_NAMES[options["kind"]]).suffix)
        reservoirs = reservoirs_from(options["reservoir"])
        content = blank_form(options["kind"], reservoirs, language=options["language"])
        save(content, path, overwrite=options["overwrite"])
        self.stdout.write(str(path))
