from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.commands import (
    CedrsCommand,
    add_format_option,
    add_scope_options,
    rarely_collecting,
)
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.estimates.detail_tables import detail_tables
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.filters import part_from
from cedrs.estimates.reading import estimate_reservoirs
from cedrs.estimates.shapes import ReservoirEstimateJson, ReservoirFiguresJson
from cedrs.estimates.tables import estimate_tables, filter_words, long_rows
from cedrs.registry.lookup import reservoirs_named

_CSV_HEADER = [
    *("reservoir", "site", "period", "basis", "quantity", "species"),
    *("value", "se", "lower", "upper"),
]


class Command(CedrsCommand):
    help = "Print catch, effort and catch per trip with 95% limits."

    def add_arguments(self, parser: CommandParser) -> None:
        add_scope_options(parser)
        parser.add_argument("--site", metavar="NAME", help="one landing site")
        parser.add_argument("--gear", metavar="NAME", help='one gear, or "not recorded"')
        parser.add_argument("--species", metavar="S", help="one species, by code or name")
        parser.add_argument(
            "--details",
            action="store_true",
            help="add change from last year, gears, fleet, meshes, lengths and water",
        )
        add_format_option(parser)

    @rarely_collecting()
    def handle(self, *args: Any, **options: Any) -> None:
        period = period_from(options)
        if options["site"] and options["all"]:
            raise InputError(
                "A site belongs to one reservoir.", remedy="Give --reservoir with --site."
            )
        if options["details"] and options["format"] == "csv":
            raise InputError(
                "--details gives several tables.", remedy="Use --format table or json."
            )
        reservoirs = reservoirs_named(options["reservoir"])
        part = part_from(reservoirs[0], options)
        details: list[ReservoirFiguresJson] = []
        if options["details"]:
            details = [reservoir_figures(reservoir, period, part) for reservoir in reservoirs]
        estimates: Sequence[ReservoirEstimateJson] = details or estimate_reservoirs(
            reservoirs, period, part
        )
        for estimate, figures in zip_longest(estimates, details):
            of_change = figures["change"]["warnings"] if figures else []
            self.warn(estimate["reservoir"], estimate["warnings"] + of_change)
        if options["format"] == "json":
            self.write_json(estimates, indented=len(estimates) == 1)
        elif options["format"] == "csv":
            self.write_csv(_csv_rows(estimates))
        else:
            for estimate, figures in zip_longest(estimates, details):
                tables = estimate_tables(estimate)
                tables += detail_tables(figures).values() if figures else []
                title = ", ".join([estimate["reservoir"], str(period), *filter_words(estimate)])
                parts = [table.as_text() for table in tables] or ["No data."]
                self.stdout.write("\n\n".join([title, *parts]) + "\n\n")


def _csv_rows(estimates: Sequence[ReservoirEstimateJson]) -> Iterator[list[Any]]:
    """Every row of a filtered estimate names the filter, so that none passes for a total."""
    chosen = dict(estimates[0].get("filter") or {})
    yield [*_CSV_HEADER, *(f"filter_{name}" for name in chosen)]
    for estimate in estimates:
        yield from ([*row, *chosen.values()] for row in long_rows(estimate))
