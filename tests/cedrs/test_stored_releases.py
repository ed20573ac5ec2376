"""What each release stored must open whole. `python -m scripts.store_release` adds a release."""

import hashlib
import json

import pytest
from django.db import IntegrityError, connection
from django.test import Client
from django.utils import timezone

from assessment.messages import verbatim
from cedrs.accounts.models import Token, User
from cedrs.field.models import Submission
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.surveys.kinds import KINDS
from cedrs.surveys.models import Catch, LandingDay, Trip
from cedrs.surveys.screening import screen_landing_days, screen_trips
from cedrs.yearbook.releases import standing_of
from tests.support import RELEASES, pdf_pages
from tests.support.commands import run, run_json
from tests.support.district import logged_in
from tests.support.stored_releases import run_on_laptop, unpack_database

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name),
]


def test_its_laptop_database_is_upgraded_and_moves_here(release, tmp_path):
    unpack_database(release, tmp_path)
    run_on_laptop(tmp_path, "imports")
    run_on_laptop(tmp_path, "backup", tmp_path)
    run("restore", tmp_path)
    check_whole(release)


def test_its_backup_from_postgresql_restores_here_and_takes_its_tablets_queue(release):
    run("restore", release / "backup.zip")
    check_whole(release)
    counts = run_json("import_queue", release / "queue.json")["counts"]
    assert counts["stored"] == len(json.loads((release / "queue.json").read_bytes())["records"])
    assert Catch.objects.get(trip__craft="A").weight_kg == 6


@pytest.mark.one_database
def test_checking_its_records_again_changes_neither_them_nor_its_report(release):
    run("restore", release / "backup.zip")

    def stored():
        return [
            (
                list(model.objects.order_by("pk").values_list("state", "doubts")),
                model.history.count(),
            )
            for model in KINDS.values()
        ]

    before = stored()
    screen_trips(list(Trip.objects.values_list("pk", flat=True)))
    screen_landing_days(list(LandingDay.objects.values_list("pk", flat=True)))
    assert stored() == before
    # A wording is no part of what a report rests on.
    for model in KINDS.values():
        model.objects.update(doubts_wording=verbatim("Seen").to_json())
    LandingDay.objects.update(dispute_wording=verbatim("Seen").to_json())
    assert standing_of(Run.objects.get()).state == "released"


def check_whole(release):
    expected = json.loads((release / "expected.json").read_bytes())
    with connection.cursor() as cursor:
        count = "SELECT count(*) FROM {}".format
        rows = {table: cursor.execute(count(table)).fetchone()[0] for table in expected["rows"]}
    # A later release may bring more species and names with it.
    for table, stored in expected["rows"].items():
        assert rows[table] >= stored if table.startswith("registry_") else rows[table] == stored
    [estimate] = run_json("estimate", *expected["scope"])
    assert estimate["total"]["catch_kg"] == pytest.approx(expected["catch_kg"])

    assessed, conflict = Run.objects.get(), Submission.objects.get(fate="conflict")
    assert assessed.result["stocks"][0]["spr"] == expected["spr"]
    assert standing_of(assessed).state == "released"
    with pytest.raises(IntegrityError, match="cannot be altered"):
        Report.objects.update(pdf=b"")

    office = logged_in(User.objects.get(username="administrator"))
    reservoir = f"/reservoirs/{assessed.reservoir_id}/"
    pdf = office.get(f"{reservoir}assessments/{assessed.job_id}/report.pdf").getvalue()
    assert hashlib.sha256(pdf).hexdigest() == expected["pdf_sha256"]
    assert len(pdf_pages(pdf)) == expected["pdf_pages"]
    corrected = Catch.objects.get(trip__craft="ඔරුව", state="accepted")
    assert corrected.weight_kg == 5
    assert Catch.history.filter(trip=corrected.trip, weight_kg=4).exists()
    for path, words in [
        (f"{reservoir}?from=2023-01&to=2024-12", "Released"),
        (f"/records/trip/{corrected.trip_id}/", "ඔරුව"),
        (f"/review/conflicts/{conflict.pk}/", "Take the sent version"),
        ("/imports/", "simulated"),
    ]:
        assert words in office.get(path).text, path

    # A login ends after 90 idle days, which these files are soon past.
    Token.objects.update(used_at=timezone.now())
    token = json.loads((release / "tablet.json").read_bytes())["settings"]["token"]
    tablet = Client(headers={"Authorization": f"Bearer {token}"})
    assert tablet.get("/api/v1/field-setup/").status_code == 200
    resend = {"device": expected["sent_by"], "records": [expected["sent_record"]], "known": {}}
    colleague = logged_in(User.objects.get(username="colleague"))
    [result] = colleague.post("/api/v1/sync/", resend, "application/json").json()["results"]
    assert result["status"] == "unchanged"
