"""`register_witness` was released in 0.1.0 for other programs."""

import pytest
from django.db import connection

from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.registry.models import Species
from cedrs.reports import witnesses
from cedrs.reports.models import Report
from cedrs.reports.producing import register_witness, request_assessment
from cedrs.stocks.models import Run
from cedrs.yearbook.models import Draft
from tests.support.annual_reports import YEAR, produce, survey, without_layout

pytestmark = pytest.mark.django_db(transaction=True)

seen = []


def watching(reservoir, period):
    seen.append((reservoir, period, Run.objects.count()))
    return lambda run: seen.append((Report.objects.get(run=run).run, connection.in_atomic_block))


def refusing(reservoir, period):
    return lambda run: 1 / 0


@pytest.fixture(autouse=True)
def records(district, load, monkeypatch):
    assert not witnesses._dotted_paths, "CEDRS itself registers no witness."
    monkeypatch.setattr(witnesses, "_dotted_paths", set())
    seen.clear()
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1})))
    with without_layout():
        yield


def test_a_witness_is_called_before_a_run_of_all_stocks_and_told_as_it_is_stored(district):
    for _ in range(2):
        register_witness(f"{__name__}.watching")
    run = produce(district.reservoir)
    produce(district.reservoir, species=Species.objects.get(code="TLM"))
    assert seen == [(district.reservoir, YEAR, 0), (run, True)]
    assert Draft.objects.get().run == run


def test_nothing_is_stored_if_a_witness_fails(district):
    register_witness(f"{__name__}.refusing")
    execute_job(request_assessment(reservoir=district.reservoir, period=YEAR).pk)
    assert Job.objects.get().state == "failed"
    assert [model.objects.count() for model in (Run, Report, Draft)] == [0, 0, 0]
