from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.core.management.base import CommandError, CommandParser

from cedrs.common.commands import CedrsCommand, add_format_option, add_scope_options
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.jobs.waiting import wait_for_job
from cedrs.registry.lookup import reservoirs_named, species_asked_for
from cedrs.reports.producing import request_assessment
from cedrs.reports.terminal import (
    CSV_HEADER,
    advice_as_text,
    check_pdf_path,
    save_pdf,
    stock_as_text,
)
from cedrs.stocks.models import Run
from cedrs.stocks.tables import long_rows, stock_name

if TYPE_CHECKING:
    from cedrs.stocks.shapes import RunResultJson


class Command(CedrsCommand):
    help = "Assess the main stocks, store the run and its report, and wait for it."

    def add_arguments(self, parser: CommandParser) -> None:
        add_scope_options(parser)
        parser.add_argument("--species", metavar="S", help="only this one: a code or a name")
        parser.add_argument(
            "--pdf", type=Path, metavar="PATH", help="save the report; with --all, in this folder"
        )
        add_format_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        period = period_from(options)
        reservoirs = reservoirs_named(options["reservoir"])
        species = species_asked_for(options["species"]) if options["species"] else None
        target = options["pdf"] and Path(options["pdf"])
        if target:
            check_pdf_path(target)
            if len(reservoirs) > 1 and target.suffix.lower() == ".pdf":
                raise InputError("Each reservoir has its own report, so give --pdf a folder.")

        jobs = [request_assessment(reservoir=r, period=period, species=species) for r in reservoirs]
        runs, failures = [], []
        for reservoir, job in zip(reservoirs, jobs, strict=True):
            self.note(f"Assessing {reservoir}, {period}")
            if wait_for_job(job, self.note).state == Job.State.DONE:
                runs.append(job.run)
            else:
                failures.append(f"{reservoir}: {job.message}")
        self._print([run.result for run in runs], options["format"])
        if target:
            self._save(runs, target, options["all"] and target.suffix.lower() != ".pdf")
        if failures:
            raise CommandError("\n".join(failures))

    def _save(self, runs: list[Run], target: Path, as_folder: bool) -> None:
        saved = set()
        for run in runs:
            path = target / run.report.file_name if as_folder or target.is_dir() else target
            if path in saved:
                path = path.with_stem(f"{path.stem}-{run.reservoir_id}")
            saved.add(path)
            save_pdf(path, bytes(run.report.pdf))
            self.note(f"Report: {path}")

    def _print(self, results: list[RunResultJson], output_format: str) -> None:
        for result in results:
            self.warn(result["reservoir"], result["warnings"])
            for stock in result["stocks"]:
                self.warn(f"{result['reservoir']}, {stock_name(stock)}", stock["warnings"])
        if output_format == "json":
            self.write_json(results)
        elif output_format == "csv":
            rows = (
                [result["reservoir"], *row]
                for result in results
                for stock in result["stocks"]
                for row in long_rows(stock)
            )
            self.write_csv([["reservoir", *CSV_HEADER], *rows])
        else:
            for result in results:
                head = f"{result['reservoir']}, {result['from']} to {result['to']}"
                parts = [head, *map(stock_as_text, result["stocks"]), advice_as_text(result)]
                self.stdout.write("\n\n".join(parts) + "\n\n")
