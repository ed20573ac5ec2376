import logging
import socket
from datetime import timedelta

import pytest
from celery import current_app
from django.core.exceptions import ImproperlyConfigured
from django.core.management.base import CommandError
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from cedrs.accounts.models import User
from cedrs.config._logs import Formatter
from cedrs.config._security import wants_https
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.operations._pulsing import note_pulse
from cedrs.operations.models import Pulse
from tests.cedrs.conftest import run
from tests.field_support import logged_in

pytestmark = pytest.mark.django_db


def test_health_tells_the_parts_apart(client, settings, monkeypatch):
    def asked(part=""):
        response = client.get(f"/health/{part}")
        return response.status_code, " ".join(response.json().values())

    def gone(*query):
        raise OperationalError("postgres://cedrs:secret@database is gone")

    assert list(client.get("/health/").json()) == ["database", "broker", "worker", "beat"]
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


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"CEDRS_SECRET_KEY": ""}, "missing or weak"),
        ({"CEDRS_SECRET_KEY": "change-me-0123456789"}, "missing or weak"),
        ({"CEDRS_SECRET_KEY": "secret" * 10}, "missing or weak"),
        ({"CEDRS_DEBUG": "1"}, "CEDRS_DEBUG"),
        ({"CEDRS_HTTPS": "yes"}, "1 or 0"),
    ],
)
def test_https_refuses_what_would_undo_it(monkeypatch, variables, message):
    sound = {"CEDRS_HTTPS": "1", "CEDRS_SECRET_KEY": "0123456789abcdef" * 4}
    for name, value in (sound | variables).items():
        monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=message):
        wants_https()


def test_https_needs_a_named_proxy_and_a_laptop_needs_neither(client, settings):
    response = client.get("/login/", headers={"X-Forwarded-Proto": "https"})
    assert response.status_code == 200 and not response.wsgi_request.is_secure()
    assert not response.cookies["csrftoken"]["secure"]
    settings.CEDRS_HTTPS = True
    with pytest.raises(CommandError, match="CEDRS_TRUSTED_PROXY"):
        run("serve")


def test_a_fault_shows_a_plain_page_and_the_log_keeps_no_secret(district, monkeypatch, caplog):
    def fault(user):
        raise RuntimeError("redis://:" + "hunter2@broker/0 refused Bearer " + "abc123")

    client = Client(raise_request_exception=False)
    client.force_login(district.officer)
    monkeypatch.setattr(User, "visible_reservoirs", fault)
    with caplog.at_level(logging.INFO, "cedrs.requests"):
        response = client.get("/manage/?craft=Nimal")
    assert response.status_code == 500
    assert "Something went wrong" in response.text and "refused" not in response.text
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "GET '/manage/' 500" in caplog.text and "Nimal" not in caplog.text
    log = "\n".join(map(Formatter().format, caplog.records))
    assert "RuntimeError: redis://:***@broker/0 refused Bearer ***" in log


def test_an_administrator_sets_a_forgotten_password_and_lifts_the_lock(client, district):
    def log_in(password):
        return client.post("/login/", {"username": "scientist", "password": password}).status_code

    assert [log_in("forgotten") for _ in range(5)][-1] == 429
    new = dict.fromkeys(("password1", "password2"), "another long phrase")
    url = f"/admin/accounts/user/{district.scientist.pk}/password/"
    logged_in(district.administrator).post(url, new | {"usable_password": "true"})
    assert log_in("another long phrase") == 302
