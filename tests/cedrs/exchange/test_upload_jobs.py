"""Large uploads, which a worker checks and imports."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import OperationalError, connection

from cedrs.exchange import import_transaction, withdrawing
from cedrs.exchange.models import Import
from cedrs.exchange.progress import STORING
from cedrs.exchange.uploads import lifecycle
from cedrs.jobs.models import Job
from cedrs.jobs.recovery import take_back_stale_jobs
from cedrs.jobs.running import execute_job
from cedrs.surveys.models import State, Trip
from tests.support.upload_desk import SHEET, Desk

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def desk(district, monkeypatch):
    """With a checked upload, whose import is waiting for a worker."""
    monkeypatch.setattr(lifecycle, "_MOST_BYTES_WITHOUT_A_JOB", 0)
    desk = Desk(district.officer).upload(june_csv=f"Reservoir: Tissawewa\n{SHEET}")
    assert "Checking the files" in desk.text
    work()
    assert not Trip.objects.exists()
    desk.click = desk.reload().posted("import")
    assert "Importing" in desk.send(desk.click).text
    return desk


def work():
    try:
        execute_job(Job.objects.get(state="queued").pk)
    finally:
        connection.close()


def sweep():
    try:
        take_back_stale_jobs()
    except OperationalError:
        pass
    finally:
        connection.close()


def test_a_long_import_shows_progress_and_is_not_taken_for_dead(desk, monkeypatch, settings):
    settings.CEDRS_JOB_STALE_SECONDS = 0
    job, midway, go_on = Job.objects.get(state="queued"), threading.Event(), threading.Event()
    store = import_transaction.store

    def slowly(reading, registrar, options, progress):
        outcome = store(reading, registrar, options, progress)
        progress(0.5, STORING)
        midway.set()
        assert go_on.wait(60)
        return outcome

    monkeypatch.setattr(import_transaction, "store", slowly)
    with ThreadPoolExecutor() as threads:
        worker = threads.submit(work)
        try:
            assert midway.wait(60)
            sweeper = threads.submit(sweep)
            seen = desk.client.get(f"/upload/jobs/{job.pk}/").json()
            assert (seen["active"], seen["progress"]) == (True, 0.5)
            assert seen["message"] == "Comparing with the stored records"
            assert "Importing" in desk.send(desk.click).text
            assert not Trip.objects.exists()
            if connection.vendor == "postgresql":
                sweeper.result(60)  # It must not wait for the import, or its worker would stall.
        finally:
            go_on.set()
        worker.result()
        sweeper.result()
    job.refresh_from_db()
    assert (job.state, job.attempts) == ("done", 1)
    assert "The files are imported." in desk.reload().text
    assert (Import.objects.count(), Trip.objects.count()) == (1, 2)


def test_a_crash_stores_nothing_and_the_import_can_be_tried_again_and_withdrawn(desk, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(lifecycle, "remember", lambda *_: 1 / 0)
        work()
    assert "The work stopped, and nothing was stored." in desk.reload().text
    assert not Trip.objects.exists()
    desk.press("import")
    work()
    assert "The files are imported." in desk.reload().text

    monkeypatch.setattr(withdrawing, "_MOST_ROWS_WITHOUT_A_JOB", 0)
    url = f"/imports/{Import.objects.get().pk}/"
    for reason in ("Wrong file", "Twice"):
        assert "Withdrawing" in desk.client.post(url, {"reason": reason}, follow=True).text
    work()
    assert "The reason: Wrong file" in desk.client.get(url).text
    assert {trip.state for trip in Trip.objects.all()} == {State.WITHDRAWN}
