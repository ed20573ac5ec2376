"""The app while the server's database is away, and after it has gone back to a backup."""

from django.db import OperationalError
from playwright.sync_api import expect

from cedrs.field import sync
from cedrs.field.api.views import sync as sync_api
from cedrs.surveys.models import Catch
from tests.support.commands import run
from tests.system.tablet import TILAPIA

A_MINUTE_MS = 60_000


def weights():
    return sorted(Catch.objects.exclude(state="withdrawn").values_list("weight_kg", flat=True))


def test_trips_wait_while_the_database_is_away_and_then_go_by_themselves(app, monkeypatch):
    def away(**unused):
        raise OperationalError("connection refused")

    monkeypatch.setattr(sync_api, "receive", away)
    app.start_day()
    with app.page.expect_response(lambda reply: reply.status == 503):
        app.first_trip("A", "6")
    app.send()
    app.sees("The office cannot be reached. Nothing is lost")
    expect(app.control("Trip: A", exact=False)).to_contain_text("To send")
    assert weights() == []

    monkeypatch.setattr(sync_api, "receive", sync.receive)
    app.browser.clock.fast_forward(A_MINUTE_MS)
    expect(app.control("Trip: A", exact=False)).to_be_hidden()
    expect(app.page.get_by_text("The office cannot be reached")).to_be_hidden()
    assert weights() == [6]


def test_a_correction_that_the_backup_lacks_is_sent_again(app, tmp_path):
    app.start_day()
    app.first_trip("A", "60")
    app.send()
    run("backup", tmp_path / "backup.zip")
    app.open_day()
    app.tap("1. A", exact=False)
    app.type(TILAPIA, "6")
    app.save_trip()
    app.send()
    assert weights() == [6]

    run("restore", tmp_path / "backup.zip", "--replace")
    assert weights() == [60]
    app.send()
    assert weights() == [6]
