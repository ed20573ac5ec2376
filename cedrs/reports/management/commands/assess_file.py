from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from assessment.effort import Nets, pooled_nets
from assessment.pipeline import assess_stock
from assessment.priors import published_priors
from assessment.stock import StockInput
from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.display import Table
from cedrs.common.models import value_problems
from cedrs.common.problems import InputError
from cedrs.exchange.commands import add_reading_options, describe_sheet, options_from
from cedrs.exchange.files import read_path
from cedrs.exchange.length_table import LengthTable, length_table_in
from cedrs.registry.models import Reservoir, StockParameters
from cedrs.reports.pdf import stock_pdf
from cedrs.reports.terminal import CSV_HEADER, check_pdf_path, save_pdf, stock_as_text
from cedrs.stocks.tables import long_rows
from cedrs.surveys.checks import likely_limits

_STOCK_OPTIONS = {
    "linf_cm": ("--linf", "CM", "asymptotic length, used instead of estimated"),
    "k": ("--k", "K", "growth coefficient per year, used instead of estimated"),
    "m": ("--m", "M", "natural mortality per year, used instead of estimated"),
    "maturity_cm": ("--maturity", "CM", "length at maturity"),
}
_GILLNET_SHARES = {"gillnet": 1.0, "other": 0.0, None: None}


def _nets(text: str | None) -> Nets:
    try:
        nets = (
            pooled_nets([float(part) for part in pair.split(":")] for pair in text.split(","))
            if text
            else ()
        )
    except ValueError:
        nets = ()
    low_mm, high_mm = likely_limits()["mesh_range_mm"]
    if text and not (nets and all(low_mm <= mesh_mm <= high_mm for mesh_mm, _ in nets)):
        raise InputError("--meshes: give each mesh in mm with its pieces, such as 76:40,89:25.")
    return nets


class Command(CedrsCommand):
    help = "Assess one length table (wide, long, or a row per fish) and store nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--temperature", type=float, metavar="C", help="mean of the water")
        parser.add_argument("--pdf", type=Path, metavar="PATH", help="save a report")
        parser.add_argument("--dry-run", action="store_true", help="only show what was read")
        parser.add_argument("--species", metavar="S", help="its name; picks rows from a mixed file")
        add_reading_options(parser)
        parser.add_argument(
            "--gear", choices=["gillnet", "other"], help="other gear holds large fish as well"
        )
        parser.add_argument(
            "--meshes", metavar="MM:PIECES,…", help="the fleet's gillnets, such as 76:40,89:25"
        )
        for name, (flag, metavar, words) in _STOCK_OPTIONS.items():
            parser.add_argument(flag, dest=name, type=float, metavar=metavar, help=words)
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in _STOCK_OPTIONS}
        for _, message in value_problems(Reservoir, {"temperature_c": options["temperature"]}):
            raise InputError(f"--temperature: {message}")
        for name, message in value_problems(StockParameters, given):
            raise InputError(f"{_STOCK_OPTIONS[name][0]}: {message}")
        nets = _nets(options["meshes"])
        path, target = Path(options["file"]), options["pdf"] and Path(options["pdf"])
        if target:
            check_pdf_path(target)
        files = read_path(path, encoding=options["encoding"])
        table = length_table_in(files, options_from(options, species=options["species"]))
        if options["dry_run"]:
            self._print_reading(path, table, options["format"])
            return

        result = assess_stock(
            StockInput(
                species=table.species,
                lengths=table.records,
                temperature_c=options["temperature"],
                gillnet_share=_GILLNET_SHARES[options["gear"] or ("gillnet" if nets else None)],
                mesh_counts=nets,
                priors=published_priors((table.species or "").upper()),
                **given,
            )
        )
        stock = result.to_json()
        stock["warnings"] += [warning.to_json() for warning in table.warnings]
        self.warn(path.name, stock["warnings"])
        if options["format"] == "json":
            self.write_json(stock)
        elif options["format"] == "csv":
            self.write_csv([CSV_HEADER, *long_rows(stock)])
        else:
            self.stdout.write(stock_as_text(stock))
        if target:
            save_pdf(target, stock_pdf(stock, result.diagnostics_json(), source_name=path.name))
            self.note(f"Report: {target}")

    def _print_reading(self, path: Path, table: LengthTable, output_format: str) -> None:
        read = table.summary_json()
        self.warn(path.name, read["warnings"])
        rows = [[sample["date"], sample["fish"]] for sample in read["samples"]]
        if output_format == "json":
            self.write_json(read)
        elif output_format == "csv":
            self.write_csv([["date", "fish"], *rows])
        else:
            if table.reading:
                self.stdout.write("\n".join(describe_sheet(table.reading)) + "\n\n")
            title = f"{read['fish']:,} fish in classes of {read['class_width']:g} cm"
            cells = [[sample["date"], f"{sample['fish']:,}"] for sample in read["samples"]]
            self.stdout.write(Table(title, ["Date", "Fish"], cells).as_text())
