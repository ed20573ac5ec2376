from __future__ import annotations

from argparse import ArgumentTypeError
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from django.core.management.base import CommandError, CommandParser

from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from cedrs.common.commands import CedrsCommand, add_format_option
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.jobs.waiting import wait_for_job
from cedrs.registry.lookup import reservoirs_named
from cedrs.scenarios.runs import latest_run
from cedrs.scenarios.saved_scenarios import save_scenario
from cedrs.stocks import advice_tables as tables
from cedrs.stocks.simulating import simulate

if TYPE_CHECKING:
    from cedrs.stocks.shapes import SimulationJson


def _net(text: str) -> tuple[float, float]:
    mesh, _, share = text.partition(":")
    try:
        return float(mesh), float(share or 1)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not clear. Write mesh:share, as 89:60.') from None


class Command(CedrsCommand):
    help = "Show what other meshes or effort would do, from a reservoir's latest assessment."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("--reservoir", required=True, metavar="NAME")
        for end in ("--from", "--to"):
            add(end, metavar="YYYY-MM", help="the assessment of this period, and not the latest")
        add(
            "--min-mesh",
            dest="min_mesh_mm",
            type=float,
            metavar="MM",
            help="swap finer nets for it",
        )
        add("--nets", type=_net, nargs="+", metavar="MM:SHARE", help="a new mix of meshes")
        add("--effort", type=float, metavar="X", help="a multiple of today's, such as 0.8")
        add("--small-mesh", dest="small_mesh_mm", type=float, metavar="MM", help="a second fishery")
        add(
            "--small-mesh-effort",
            type=float,
            metavar="X",
            help="its nets, as a multiple of today's",
        )
        add("--small-mesh-zone", type=int, metavar="N", help="its zone, from 1 at the shore")
        add(
            "--zones",
            dest="zones_ha",
            type=float,
            nargs="+",
            metavar="HA",
            help="from the shore out",
        )
        add("--migration", dest="migration_per_day", type=float, metavar="X", help="a day (0.005)")
        add("--save", metavar="NAME", help="put it in a new report, and in all later ones")
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        [reservoir] = reservoirs_named(options["reservoir"])
        period = optional_period_from(options)
        given = {part.name: options[part.name] for part in fields(Scenario)}
        try:
            scenario = Scenario(**{name: one for name, one in given.items() if one is not None})
        except ValueError as error:
            raise InputError(str(error)) from error
        if not (run := latest_run(reservoir, period)):
            when = f" for {period}" if period else ""
            raise InputError(
                f"{reservoir} has not been assessed{when}.", remedy="Run `cedrs assess` first."
            )
        try:
            outcome = simulate(run, scenario)
        except InsufficientDataError as error:
            raise InputError(str(error)) from error
        job = None
        if options["save"] is not None:
            _, job = save_scenario(run=run, name=options["save"], scenario=scenario)
        self.warn(reservoir.name, [*run.result["warnings"], *outcome["warnings"]])
        self._print(outcome, options["format"])
        if job and wait_for_job(job, self.note).state != Job.State.DONE:
            raise CommandError(job.message)

    def _print(self, outcome: SimulationJson, output_format: str) -> None:
        if output_format == "json":
            self.write_json(outcome)
        elif output_format == "csv":
            self.write_csv(tables.long_rows(outcome))
        else:
            head = f"{outcome['reservoir']}, assessed for {outcome['from']} to {outcome['to']}"
            words = [
                f"{tables.scenario_words(outcome['scenario'])}.",
                *tables.said(outcome["sentences"]),
            ]
            sensitivity = tables.sensitivity(outcome["sensitivity"], outcome["stocks"], outcome)
            laid_out = (tables.by_stock(outcome), tables.by_year(outcome), sensitivity)
            texts = (table.as_text() for table in laid_out if table)
            self.stdout.write("\n\n".join([head, " ".join(words), *texts]))
