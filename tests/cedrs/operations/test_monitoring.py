import socket
from datetime import timedelta

import pytest
from celery import current_app
from django.core.management.base import CommandError
from django.db import OperationalError, connection
from django.utils import timezone

from assessment.messages import Message
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.operations.health import HealthJson
from cedrs.operations.models import Pulse
from cedrs.operations.pulses import note_pulse
from tests.support.commands import run
from tests.support.district import logged_in
from tests.support.shapes import assert_shape

pytestmark = pytest.mark.django_db


def test_health_tells_the_parts_apart(client, settings, monkeypatch):
    def asked(part=""):
        response = client.get(f"/health/{part}")
        assert_shape(response.json(), HealthJson)
        return response.status_code, " ".join(response.json().values())

    def gone(*query):
        raise OperationalError("postgres://cedrs:secret@database is gone")

    assert list(client.get("/health/").json()) == ["database", "broker", "worker", "beat"]
    assert client.get("/health/printer/").status_code == 404
    note_pulse("worker")
    assert asked() == (200, "ok unused ok down")
    assert [asked("worker/"), asked("beat/")] == [(200, "ok"), (503, "down")]
    Pulse.objects.update(machine="elsewhere")
    assert run("health", "--part", "worker") == "worker: ok\n"
    with pytest.raises(CommandError):
        run("health", "--part", "worker", "--here")
    Pulse.objects.update(seen_at=timezone.now() - timedelta(minutes=2))
    assert asked("worker/") == (503, "down")
    with connection.execute_wrapper(gone):
        assert asked() == (503, "down unused unknown unknown")

    settings.CEDRS_HAS_BROKER = True
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        url = f"redis://127.0.0.1:{unanswered.getsockname()[1]}"
        monkeypatch.setenv("CELERY_BROKER_WRITE_URL", url)
        assert current_app.conf.broker_write_url == url
        assert [asked(), asked("broker/")] == [(200, "ok down down down"), (503, "down")]


def test_an_administrator_retries_a_failed_job_once(district):
    asked = {"subject": f"reservoir:{district.reservoir.pk}", "user": district.officer}
    job = submit_job(kind="assessment", arguments={"from": "2024-01", "to": "2024-12"}, **asked)
    upload = submit_job(kind="upload", arguments={}, subject="upload:1")
    Job.objects.update(state="failed", message="Out of <b>memory</b>")
    admin = logged_in(district.administrator)
    page = admin.get("/system/").text
    assert "Tissawewa" in page and "Out of &lt;b&gt;memory" in page
    assert "no backup from the last seven days" in page

    for one in (job, upload):
        admin.post(f"/system/jobs/{one.pk}/retry/")
    again = Job.objects.get(state="queued")
    assert (again.arguments, again.requested_by) == (job.arguments, district.officer)
    Job.objects.filter(pk=again.pk).update(state="done")
    admin.post(f"/system/jobs/{job.pk}/retry/")
    assert Job.objects.count() == 3
    note_pulse("backup")
    page = admin.get("/system/").text
    assert "Tissawewa" not in page and "no backup from" not in page


def test_a_failure_is_shown_in_the_readers_language(district):
    job = submit_job(kind="refresh", arguments={}, subject="refresh")
    job.state = Job.State.FAILED
    job.message = Message("unknown_reservoir", 'No reservoir is named "%(name)s".', name="St. Anne")
    job.save()
    page = logged_in(district.administrator).get("/system/", headers={"Accept-Language": "si"})
    assert "St. Anne&quot; නම් ජලාශයක් නැත." in page.text
