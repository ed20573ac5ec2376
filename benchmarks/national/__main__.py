"""Time CEDRS on a simulated country, and check its answers. docs/speed.md describes the steps."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import django
from django.utils.module_loading import import_string

from benchmarks.national._commands import tenth_of
from benchmarks.national._country import Country, WrongResultError

# By name, since some need Django, which can start only once the database is chosen.
_STEPS = {
    "import": "_commands.time_import",
    "estimates": "_commands.time_estimates",
    "growth": "_commands.time_growth",
    "report": "_commands.time_report",
    "dashboards": "_site.time_dashboards",
    "sync": "_site.time_sync",
    "workers": "_workers.time_workers",
}


def _write_tables(country: Country) -> None:
    from benchmarks.national._tables import write_tables

    write_tables(country.folder, country.reservoirs)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.national", description=__doc__)
    parser.add_argument("folder", type=Path, help="keeps the tables between runs")
    parser.add_argument("--steps", nargs="+", choices=_STEPS, default=list(_STEPS))
    parser.add_argument("--reservoirs", type=int, default=200, metavar="N", help="10 or more")
    parser.add_argument("--postgres", metavar="URL", help="where to make databases; else SQLite")
    parser.add_argument("--broker", metavar="URL", help="Redis; else workers poll the database")
    parser.add_argument("--batch", type=int, default=10, metavar="N", help="the workers' reports")
    asked = parser.parse_args()
    if not 4 <= asked.batch <= asked.reservoirs:
        parser.error("--batch needs 4 or more, and no more than --reservoirs")
    country = Country(
        asked.folder.absolute(), asked.reservoirs, asked.postgres, asked.broker, asked.batch
    )
    for one in (country, *([tenth_of(country)] if "growth" in asked.steps else [])):
        if not (one.folder / "expected.json").exists():
            # In another process, since a child's peak memory starts from that of its parent.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(_write_tables, one).result()
    environment = country.environment
    os.environ.clear()
    os.environ.update(environment)
    django.setup()
    # Ending by an exception also stops the servers and workers of a step.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    failed = False
    for step in (step for step in _STEPS if step in asked.steps):
        try:
            import_string(f"benchmarks.national.{_STEPS[step]}")(country)
        except WrongResultError as error:
            failed = True
            print(f"WRONG   {step}: {error}", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
