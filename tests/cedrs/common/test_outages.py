"""A busy database. tests/system/test_faults.py takes it away altogether."""

from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.db import DatabaseError, connection, connections
from django.utils import timezone

from cedrs.accounts.models import Token
from cedrs.common.outages import is_outage, waiting_for_locks
from cedrs.field.api.views import sync as sync_api
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.jobs.running import execute_job, register_handler
from cedrs.registry.models import Reservoir, Site
from cedrs.surveys.models import Trip

pytestmark = pytest.mark.django_db(transaction=True)


@contextmanager
def long_import():
    """It holds SQLite's one right to write, or on PostgreSQL the reservoirs' rows."""
    other = connections.create_connection("default")
    with other.cursor() as cursor:
        cursor.execute("BEGIN")
        cursor.execute("UPDATE registry_reservoir SET area_ha = 1")
    try:
        yield
    finally:
        other.close()


def test_during_a_long_import_tablets_are_told_to_come_back_and_can_read(tablet, monkeypatch):
    monkeypatch.setattr(sync_api, "_LOCK_WAIT_SECONDS", 0.1)
    Token.objects.update(used_at=timezone.now() - timedelta(days=1))
    trip = tablet.trip()
    with long_import():
        body = {"device": tablet.name, "records": [trip]}
        response = tablet.client.post("/api/v1/sync/", body, "application/json")
        assert (response.status_code, response.json()["code"]) == (503, "unavailable")
        assert response["Retry-After"]
        assert tablet.client.get("/api/v1/trips/").json()["count"] == 0
    assert tablet.send(trip) == ["stored"]
    with long_import():
        assert tablet.send(trip) == ["unchanged"]


def meet_an_import(job, progress):
    with long_import(), waiting_for_locks(seconds=0.01):
        Reservoir.objects.update(area_ha=2)


def test_a_job_that_the_database_interrupts_runs_again_but_not_for_ever(district):
    register_handler("interrupted", f"{__name__}.meet_an_import")
    job = submit_job(kind="interrupted", arguments={}, subject="test")
    states = []
    for _ in range(3):
        execute_job(job.pk)
        states.append(Job.objects.get().state)
    assert states == ["queued", "queued", "failed"]
    assert "database was away or busy" in Job.objects.get().message


def test_a_faulty_query_is_no_outage():
    with pytest.raises(DatabaseError) as raised, connection.cursor() as cursor:
        cursor.execute("SELECT * FROM no_such_table")
    assert not is_outage(raised.value)


@pytest.mark.parametrize("huge", [2**63, -(10**30)])
def test_an_id_too_large_for_the_database_matches_nothing(district, huge):
    site = district.site
    assert not Trip.objects.filter(landing_day__site=huge)
    assert list(Site.objects.filter(pk__in=[huge, site.pk])) == [site]
    assert list(Site.objects.filter(reservoir__in=[huge, site.reservoir_id])) == [site]
    assert Site.objects.exclude(reservoir=huge).count() == 2
