"""An installation of some size, and its commands as measured processes."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import psycopg

YEAR = 2024
PERIOD_FLAGS = ("--from", f"{YEAR}-01", "--to", f"{YEAR}-12")
# A shell's settings for threads would hide what the product does without them.
_NOT_INHERITED = ("DATABASE_URL", "CELERY_BROKER_URL", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


class WrongResultError(Exception):
    """A quick wrong answer is no result."""


class Cost(NamedTuple):
    """Of CEDRS's own process. PostgreSQL's work shows in the clock time alone."""

    clock_s: float
    cpu_s: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.clock_s:.1f} s, {self.cpu_s:.1f} s of processor, {self.peak_mb:.0f} MB"


def require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise WrongResultError(otherwise)


def report(line: str, met: bool | None = None) -> None:
    print({True: "met     ", False: "MISSED  ", None: " " * 8}[met] + line, flush=True)


def ended(process: subprocess.Popen[Any], started: float) -> Cost:
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    cpu_s = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - started, cpu_s, usage.ru_maxrss / 1024)


@dataclass(frozen=True)
class Country:
    """With no PostgreSQL ``server`` it uses SQLite, and with no ``broker`` workers poll."""

    root: Path
    reservoirs: int
    server: str | None
    broker: str | None
    batch_reports: int

    @property
    def folder(self) -> Path:
        return self.root / str(self.reservoirs)

    @property
    def expected(self) -> Any:
        return json.loads((self.folder / "expected.json").read_text())

    @property
    def environment(self) -> dict[str, str]:
        chosen = {
            "DJANGO_SETTINGS_MODULE": "cedrs.config.settings",
            "CEDRS_DATA_DIR": str(self.folder / "data"),
            "CEDRS_QUEUE": self._name,
            "DATABASE_URL": self.server and f"{self.server.rpartition('/')[0]}/{self._name}",
            "CELERY_BROKER_URL": self.broker,
        }
        inherited = {key: text for key, text in os.environ.items() if key not in _NOT_INHERITED}
        return inherited | {key: text for key, text in chosen.items() if text}

    @property
    def _name(self) -> str:
        return f"cedrs_national_{self.reservoirs}"

    def start_empty(self) -> None:
        if self.server:
            with psycopg.connect(self.server, autocommit=True) as connection:
                connection.execute(f"DROP DATABASE IF EXISTS {self._name}")
                connection.execute(f"CREATE DATABASE {self._name}")
        else:
            for file in (self.folder / "data").glob("cedrs.sqlite3*"):
                file.unlink()
        self.run("imports")

    def run(self, *arguments: str) -> tuple[str, Cost]:
        """A command's output, and its cost with start-up."""
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as notes:
            started = time.perf_counter()
            process = self._start(arguments, stdout=output, stderr=notes)
            cost = ended(process, started)
            output.seek(0)
            notes.seek(0)
            require(not process.returncode, f"{arguments[0]} failed: {notes.read().decode()}")
            return output.read().decode(), cost

    @contextmanager
    def running(self, *arguments: str) -> Iterator[subprocess.Popen[str]]:
        with (self.folder / "processes.log").open("a") as log:
            process = self._start(arguments, stdout=subprocess.PIPE, stderr=log, text=True)
        with process:
            try:
                yield process
            finally:
                process.terminate()

    def _start(self, arguments: tuple[str, ...], **how: Any) -> subprocess.Popen[Any]:
        command = [sys.executable, "-m", "cedrs", *arguments]
        return subprocess.Popen(command, env=self.environment, **how)
