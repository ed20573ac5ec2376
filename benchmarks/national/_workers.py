"""A batch of reports on one worker and on two, beside the most that the machine allows."""

from __future__ import annotations

import os
import subprocess
import sys
import time

from assessment.months import Period
from benchmarks.national._country import YEAR, Country, report, require
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir, Species
from cedrs.reports.producing import request_assessment

_POLL_S, _MOST_S_PER_REPORT = 0.2, 60
_WORKER = ("worker", "--concurrency", "1")
_PLAIN_WORK = "import numpy as n\nx = n.linspace(1, 2, 5000)\nfor _ in range(80000): n.exp(x).sum()"


def time_workers(country: Country) -> None:
    """Each job assesses one stock and writes its PDF. The workers have run one before.

    The lone worker does half of the batch before the pair's turn and half after it, so that a
    host which grows slower or faster favours neither.
    """
    batch = list(Reservoir.objects.order_by("pk")[: country.batch_reports])
    half = len(batch) // 2
    with country.running(*_WORKER):
        _finish(batch[:1])
        before_s, before = _finish(batch[:half])
        with country.running(*_WORKER):
            _finish(batch[:4])
            two_s, by_two = _finish(batch)
        after_s, after = _finish(batch[half:])
    require(before | after == by_two, "One worker and two gave different results.")
    one_s = before_s + after_s
    report(
        f"{len(batch)} reports: {one_s:.1f} s on one worker, {two_s:.1f} s on two; "
        f"{one_s / two_s:.2f} times as fast",
        one_s / two_s >= 1.7,
    )
    ceiling = 2 * _plain_processes_s(1) / _plain_processes_s(2)
    report(f"Control: two plain NumPy processes are {ceiling:.2f} times as fast as one")


def _finish(reservoirs: list[Reservoir]) -> tuple[float, dict[str, float | None]]:
    """The seconds until all are done, and each reservoir's SPR."""
    species, period = Species.objects.get(code="TLN"), Period.parse(f"{YEAR}-01", f"{YEAR}-12")
    started = time.perf_counter()
    ids = [
        request_assessment(reservoir=reservoir, period=period, species=species).pk
        for reservoir in reservoirs
    ]
    jobs = Job.objects.filter(pk__in=ids)
    deadline = started + _MOST_S_PER_REPORT * len(ids)
    while jobs.filter(state__in=Job.ACTIVE_STATES).exists():
        require(time.perf_counter() < deadline, "The workers did not finish.")
        time.sleep(_POLL_S)
    seconds = time.perf_counter() - started
    require(jobs.filter(state=Job.State.DONE).count() == len(ids), "A job failed or is missing.")
    return seconds, {job.subject: job.run.result["stocks"][0]["spr"]["value"] for job in jobs}


def _plain_processes_s(count: int) -> float:
    command, one_thread = [sys.executable, "-c", _PLAIN_WORK], {"OPENBLAS_NUM_THREADS": "1"}
    started = time.perf_counter()
    for process in [subprocess.Popen(command, env=os.environ | one_thread) for _ in range(count)]:
        require(process.wait() == 0, "The control failed.")
    return time.perf_counter() - started
