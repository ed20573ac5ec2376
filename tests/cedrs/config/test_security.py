"""HTTPS, the page for a fault, and what the log keeps."""

import logging

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management.base import CommandError
from django.test import Client

from cedrs.accounts.models import User
from cedrs.config.logs import Formatter
from cedrs.config.security import wants_https
from tests.support.commands import run

pytestmark = pytest.mark.django_db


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
