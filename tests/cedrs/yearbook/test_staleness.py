"""Figures that time or a correction has overtaken must not pass for current ones."""

import io
import re
from datetime import UTC, date, datetime
from html import unescape
from unittest.mock import patch

import openpyxl
import pytest
from django.db.models import F
from django.utils import timezone

from cedrs.exchange.withdrawing import withdraw_import
from cedrs.jobs.models import Job
from cedrs.registry.models import SpeciesPrior
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, LandingDay
from cedrs.yearbook.models import Draft
from cedrs.yearbook.refreshing import produce_reports, request_refresh, update_now
from cedrs.yearbook.releases import release_run, standing_of
from cedrs.yearbook.summary import year_summary
from tests.support.annual_reports import produce, survey, without_layout, work, year_of
from tests.support.district import logged_in

pytestmark = pytest.mark.django_db(transaction=True)

OF_2024 = "from=2024-01&to=2024-12"


@pytest.fixture(autouse=True)
def quick_pdfs():
    with without_layout():
        yield


def tissawewa(factors):
    return survey(("Tissawewa", "Hambantota", 200, factors))


def on(*day):
    return patch("django.utils.timezone.now", return_value=datetime(*day, 6, tzinfo=UTC))


def recount(day, landed):
    assert LandingDay.objects.filter(date=day).update(trips_landed=landed)


@pytest.mark.parametrize("day", ["2023-01-05", "2023-06-05"])
def test_a_report_falls_with_its_comparison_with_the_year_before(district, load, day):
    load(tissawewa({2023: 1, 2024: 1}))
    recount(day, 90)
    draft = produce(district.reservoir)
    # The slip adds 80 trips of 5 kg to one of a month's two days: 4,000 kg in 20 fishing days.
    percent = draft.estimate["change"]["figures"]["catch_kg"]["percent"]["value"]
    assert percent == pytest.approx(100 * (18_000 / 22_000 - 1))
    recount(day, 91)
    assert standing_of(draft).state == "draft"
    recount(day, 10)
    assert standing_of(draft).state == "outdated"


def test_a_report_that_compared_nothing_outlives_the_import_of_older_years(district, load):
    load(tissawewa({2024: 1}))
    draft = produce(district.reservoir)
    load(tissawewa({2023: 1}))
    assert standing_of(draft).state == "draft"


def test_a_prior_moved_to_another_quantity_overtakes_a_report(district, load):
    load(tissawewa({2024: 1}))
    prior = SpeciesPrior.objects.create(
        species_id=district.species["FSS"], name="m_over_predicted", value=0.6, sd=0.1, source="Us"
    )
    draft = produce(district.reservoir)
    prior.name = "maturity_over_linf"
    prior.save()
    assert standing_of(draft).changed == ["what is known of the species"]


@pytest.mark.parametrize("monthly", [False, True])
def test_a_report_made_before_its_last_month_is_made_again_after_it(district, load, monthly):
    tables = tissawewa({2024: 1})
    for name in ("landing_days", "trips", "catches"):
        tables[name] = "\n".join(r for r in tables[name].splitlines() if "2024-12-" not in r)
    load(tables)
    with on(2024, 11, 30):
        assert produce(district.reservoir).estimate["total"]["catch_kg"]["value"] is None
        assert produce_reports([district.reservoir], 2024) == []
    for _ in range(2):
        with on(2025, 1, 10):
            request_refresh() if monthly else produce_reports([district.reservoir], 2024)
            work()
    _early, final = Run.objects.order_by("pk")
    assert final.estimate["total"]["catch_kg"]["value"] == pytest.approx(18_000)


def test_a_superseded_year_is_named_where_a_later_year_is_compared_with_it(district, load):
    load(tissawewa({2023: 3, 2024: 1}))
    for year in (2023, 2024):
        release_run(run=produce(district.reservoir, year_of(year)), user=district.officer)
    recount("2023-06-05", 11)
    update_now(year_summary(2024))
    warnings = {one["code"]: one["message"] for one in year_summary(2024)["warnings"]}
    assert warnings["out_of_date"].endswith("have since changed: Tissawewa (2023).")


@pytest.mark.parametrize("slip", ["import withdrawn", "date corrected"])
def test_a_day_that_was_taken_back_is_not_the_last_one_sampled(
    district, load, office, tablet, slip
):
    load(tissawewa({2023: 1}))
    if slip == "import withdrawn":
        withdraw_import(import_id=load(tissawewa({2025: 1})).import_id, reason="Wrong file")
    else:
        tablet.send(trip := tablet.trip(date="2025-03-01"))
        tablet.send(tablet.edited(trip, date="2023-03-01"))
    [(listed, _last_run)] = office.get("/").context["rows"]
    assert listed.last_sampled == date(2023, 12, 20)
    assert office.get("/home/", follow=True).context["year"] == "2023"
    request_refresh()
    work()
    assert list(Draft.objects.values_list("year", flat=True)) == [2023]


def diagnostics(client, reservoir, query):
    page = client.get(f"/reservoirs/{reservoir.pk}/?{query}").text
    return client.get(unescape(re.search(r'href="([^"]+)">Diagnostics', page)[1]))


def test_diagnostics_are_those_of_the_report_shown_and_say_how_it_stands(district, load, office):
    load(tissawewa({2024: 1}))
    released = produce(district.reservoir)
    release_run(run=released, user=district.officer)
    recount("2024-06-05", 11)
    draft = produce(district.reservoir)
    recount("2024-06-05", 12)
    for client, run, words in (
        (logged_in(district.ministry), released, "Superseded."),
        (office, draft, "Draft, out of date."),
    ):
        page = diagnostics(client, district.reservoir, OF_2024)
        assert (page.context["run"], words in page.text) == (run, True)


def test_diagnostics_of_an_old_year_open_after_many_later_runs(district, load, office):
    load(tissawewa({2024: 1}))
    old, copy = produce(district.reservoir), Run.objects.get()
    for number in range(60):
        copy.pk, copy.first_month, copy.created_at = None, date(2024, 2, 1), timezone.now()
        copy.job = Job.objects.create(arguments={}, fingerprint=number, state="done")
        copy.save()
    page = diagnostics(office, district.reservoir, OF_2024)
    assert (page.status_code, page.context.get("run")) == (200, old)


@pytest.mark.parametrize(
    ("table", "is_released", "note"),
    [
        ("stocks", False, "Records have changed since the draft was made."),
        ("all", True, "Records were corrected after the report was released."),
    ],
)
def test_a_workbook_of_a_run_gives_its_day_and_says_that_it_is_overtaken(
    district, load, office, table, is_released, note
):
    load(tissawewa({2024: 1}))
    with on(2025, 2, 3):
        run = produce(district.reservoir)
    if is_released:
        release_run(run=run, user=district.officer)
    Catch.objects.update(weight_kg=F("weight_kg") + 1)
    url = f"/reservoirs/{run.reservoir_id}/tables/{table}.xlsx?{OF_2024}&figures=released"
    about = list(openpyxl.load_workbook(io.BytesIO(office.get(url).content))["about"].values)
    assert dict(about)["Records as they stood on"].date() == date(2025, 2, 3)
    assert ("Note", note) in about
