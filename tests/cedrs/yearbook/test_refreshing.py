from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.management import CommandError
from django.utils import timezone

from cedrs.estimates.reading import estimate_reservoir
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import LandingDay, Source
from cedrs.yearbook.models import Draft
from cedrs.yearbook.refreshing import refresh_if_due
from cedrs.yearbook.releases import release_run, standing_of
from cedrs.yearbook.summary import year_summary
from tests.support.annual_reports import produce, survey, without_layout, work, year_of
from tests.support.commands import run

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def records(district, load):
    load(
        survey(
            ("Tissawewa", "Hambantota", 200, {2023: 1, 2024: 1}),
            ("Weerawila", "Hambantota", 300, {2024: 1}),
        )
    )
    with without_layout():
        yield


def drafts():
    return list(Draft.objects.order_by("pk").values_list("reservoir__name", "year"))


def months_later(months):
    return patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(31 * months))


def test_one_action_produces_a_districts_reports_and_a_failure_can_be_retried(district, office):
    home = f"/districts/{district.officer.district_id}/"
    api = f"/api/v1{home}reports/"
    produce(district.reservoir, species=Species.objects.get(code="TLM"))
    for _ in range(2):
        page = office.post(f"{home}reports/", {"year": 2024}, follow=True)
        assert page.text.count("<progress") == 2
    first, second = office.get(api).json()["results"]
    with patch("cedrs.reports.pdf.reservoir_pdf", side_effect=MemoryError):
        execute_job(second["job"])
    execute_job(first["job"])
    assert [job["state"] for job in office.get(api).json()["results"]] == ["done", "failed"]
    page = office.get(home).text
    assert (page.count("Try again"), page.count("Check and release")) == (1, 1)

    retry = {"year": 2024, "reservoir": second["reservoir"]}
    assert office.post(api, retry, "application/json").status_code == 202
    Job.objects.filter(state="failed").delete()
    work()
    assert "All are up to date" in office.post(f"{home}reports/", {"year": 2024}, follow=True).text
    LandingDay.objects.filter(site=district.site, date="2024-05-05").update(trips_landed=11)
    stale = f"/api/v1/reservoirs/{first['reservoir']}/assessments/{first['job']}/release/"
    assert office.post(stale).json()["code"] == "not_releasable"
    office.post(f"{home}reports/", {"year": 2024})
    work()
    assert drafts() == [("Tissawewa", 2024), ("Weerawila", 2024), ("Tissawewa", 2024)]

    job = office.get(api).json()["results"][0]["job"]
    released = office.post(stale.replace(first["job"], job)).json()
    assert (released["state"], released["released_by"]) == ("released", "officer")
    listed = office.get(f"/api/v1/reservoirs/{first['reservoir']}/releases/").json()
    assert listed["results"] == [released]


def test_each_month_refreshes_once_and_only_what_changed(district):
    old = produce(district.reservoir, year_of(2023))
    release_run(run=old, user=district.officer)
    assert refresh_if_due() is None  # The installation has not yet seen a first of the month.

    with months_later(1):
        assert refresh_if_due() is not None
        assert refresh_if_due() is None
        work()
        assert refresh_if_due() is None
        assert not year_summary(2024, district=district.officer.district, figures="records")[
            "total"
        ]["without_total"]
    assert sorted(drafts()[1:]) == [("Tissawewa", 2024), ("Weerawila", 2024)]

    with months_later(2):
        refresh_if_due()
        work()
    assert len(drafts()) == 3

    LandingDay.objects.filter(site=district.site, date="2023-05-05").update(trips_landed=11)
    assert "New draft: Tissawewa, 2023-01 to 2023-12" in run("refresh")
    assert "New draft" not in run("refresh")
    assert (drafts()[3:], standing_of(old).state) == ([("Tissawewa", 2023)], "superseded")


def test_a_failed_refresh_is_tried_again_but_not_for_ever():
    Source.objects.update(created_at=timezone.now() - timedelta(40))
    for _ in range(3):
        assert refresh_if_due() is not None
        Job.objects.update(state="failed")
    assert refresh_if_due() is None
    with pytest.raises(CommandError, match="runs beat itself"):
        run("beat")


def test_a_fault_in_one_reservoir_leaves_the_others_their_figures(district, office):
    def failing(reservoir, period):
        if reservoir == Reservoir.objects.get(name="Weerawila"):
            raise ZeroDivisionError
        return estimate_reservoir(reservoir, period)

    office.get("/home/", follow=True)
    with patch("cedrs.yearbook.refreshing.estimate_reservoir", failing):
        work()
    page = office.get("/home/", follow=True)
    assert page.context["yearbook"]["total"]["without_total"] == ["Weerawila"]
    assert "The calculation failed" in page.text
