from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import CedrsCommand
from cedrs.common.periods import period_from
from cedrs.common.placing import save
from cedrs.common.problems import InputError
from cedrs.exports.command_options import add_file_options, checked_path
from cedrs.exports.length_export import LAYOUTS, export_lengths
from cedrs.registry.lookup import reservoirs_named, species_asked_for


class Command(CedrsCommand):
    help = "Write the measured fish of one stock as a CSV that TropFishR or LBSPR reads."

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_options(parser)
        parser.add_argument("--reservoir", required=True, metavar="NAME")
        parser.add_argument("--species", required=True, metavar="S", help="a code or name")
        parser.add_argument("--layout", choices=LAYOUTS, default=LAYOUTS[0])
        parser.add_argument("--from", metavar="YYYY-MM", help="the first month")
        parser.add_argument("--to", metavar="YYYY-MM", help="the last month")
        parser.add_argument("--class-width", type=float, metavar="CM")

    def handle(self, *args: Any, **options: Any) -> None:
        path = checked_path(options["path"], ".csv")
        if bool(options["from"]) != bool(options["to"]):
            raise InputError("Give both --from and --to, or neither for all months.")
        table = export_lengths(
            reservoirs_named(options["reservoir"])[0],
            species_asked_for(options["species"]),
            layout=options["layout"],
            period=period_from(options) if options["from"] else None,
            class_width_cm=options["class_width"],
        )
        save(table.content, path, overwrite=options["overwrite"])
        for warning in table.warnings:
            self.note(f"Warning: {warning.message}")
        self.stdout.write(f"{path}: {table.fish:,} fish in classes of {table.class_width_cm:g} cm")
