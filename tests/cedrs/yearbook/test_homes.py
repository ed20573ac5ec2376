"""The homes, their API and their files. tests/support/annual_reports.py derives the totals."""

import csv
import io
import math
from html import escape
from unittest.mock import patch
from zipfile import ZipFile

import openpyxl
import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from cedrs.accounts.models import User
from cedrs.common.display import value_and_limits
from cedrs.registry.models import Reservoir, Species
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, LandingDay, Trip
from cedrs.yearbook.models import Draft
from cedrs.yearbook.refreshing import update_now
from cedrs.yearbook.releases import release_run
from cedrs.yearbook.summary import year_summary
from cedrs.yearbook.tables import summary_tables
from tests.support import codes
from tests.support.annual_reports import YEAR, produce, survey, without_layout, work, year_of
from tests.support.district import PASSWORD, logged_in

pytestmark = pytest.mark.django_db(transaction=True)

TISSAWEWA = ("Tissawewa", "Hambantota", 200, {2023: 3, 2024: 1})
KALAWEWA = ("Kalawewa", "North", 1000, {2023: 2, 2024: 2})
NEWLY_SAMPLED = ("Weerawila", "Hambantota", 300, {2024: 10})
UNSAMPLED = ("Badagiriya", "Hambantota", 500, {})
# Day totals of 50 and 100 kg, and two trips of 4 and 6 kg on each: 12 months of
# 20² × 0.9 × 1250 / 2 + 10 × (10² × 0.8 + 20² × 0.9) × 2 / 2.
SE_KG = math.sqrt(12 * (225_000 + 4_400))


@pytest.fixture(autouse=True)
def quick_pdfs():
    with without_layout():
        yield


def release(district, name, year=2024):
    run = produce(Reservoir.objects.get(name=name), year_of(year))
    release_run(run=run, user=district.administrator)
    return run


def from_records(year=2024, **scope):
    update_now(year_summary(year, figures="records", **scope))
    return year_summary(year, figures="records", **scope)


def sheets_of(response):
    book = openpyxl.load_workbook(io.BytesIO(response.content))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    rows = {sheet.title: list(sheet.values) for sheet in book}
    return {name: [dict(zip(r[0], row, strict=True)) for row in r[1:]] for name, r in rows.items()}


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_ministry_sees_released_totals_that_add_up_and_agree_everywhere(district, load):
    load(survey(TISSAWEWA, KALAWEWA, NEWLY_SAMPLED, UNSAMPLED))
    ministry = logged_in(district.ministry)
    assert "No report for 2024 is released yet" in ministry.get("/yearbook/").text
    for name, year in [("Tissawewa", 2023), ("Kalawewa", 2023)]:
        release(district, name, year)
    runs = {name: release(district, name) for name in ("Tissawewa", "Kalawewa")}
    produce(Reservoir.objects.get(name="Weerawila"))

    summary = ministry.get("/api/v1/yearbook/").json()
    total, catch = summary["total"], summary["total"]["catch_kg"]
    assert (catch["value"], catch["se"]) == pytest.approx((54_000, SE_KG * math.sqrt(5)))
    # Twelve equal months of about one degree of freedom each: t(17.6) to t(19) for the pair.
    assert 2.08 < (catch["upper"] - catch["value"]) / catch["se"] < 2.11
    assert total["yield_kg_per_ha"]["value"] == pytest.approx(45)
    assert (total["reservoirs_covered"], total["reservoirs"]) == (2, 4)
    assert (total["area_covered_ha"], total["area_ha"]) == (1200, 2000)
    assert total["without_total"] == ["Badagiriya", "Weerawila"]
    districts = [one["total"] for one in summary["districts"]]
    for parts in (districts, summary["months"], summary["species"]):
        assert sum(part["catch_kg"]["value"] for part in parts) == pytest.approx(54_000)
    assert math.hypot(*(one["catch_kg"]["se"] for one in districts)) == pytest.approx(catch["se"])
    assert districts[0]["catch_kg"] == runs["Tissawewa"].estimate["total"]["catch_kg"]

    page = ministry.get("/yearbook/").text
    value, limits = value_and_limits(catch)
    assert f'"figure">{value}</dd><dd class="muted">95%: {limits}<' in page
    assert page.count(f"{value} ({limits})") == 4  # Districts, years, months and species.
    book = sheets_of(ministry.get("/yearbook/tables/all.xlsx"))
    for row in (book["districts"][-1], book["trend"][-1]):
        stored = [row[f"catch_kg{part}"] for part in ("", "_se", "_lower", "_upper")]
        assert stored == pytest.approx(list(catch.values()), rel=1e-15)
    fao = rows_of(ministry.get("/yearbook/tables/species.csv").content)
    assert {row["asfis_code"]: float(row["catch_t"]) for row in fao} == pytest.approx(
        {"TLM": 43.2, "FSS": 10.8}
    )
    for name in ("trend", "months"):
        assert f"/yearbook/charts/{name}.svg" in page
    assert b">2023<" in ministry.get("/yearbook/charts/trend.svg").content

    drafts = ministry.get("/api/v1/yearbook/?figures=drafts").json()
    assert "drafts" in codes(drafts["warnings"]) - codes(summary["warnings"])
    assert "include drafts" in ministry.get("/yearbook/?figures=drafts").text
    # Weerawila lifts the total from 90 to 234 tonnes, while the others' catch fell.
    latest = drafts["trend"]["years"][-1]
    assert latest["catch_kg"]["value"] == pytest.approx(234_000)
    assert (latest["change"]["share"], latest["change"]["reservoirs"]) == (pytest.approx(-0.4), 2)
    steady = [year["catch_kg"]["value"] for year in drafts["trend"]["steady"]["years"]]
    assert steady == pytest.approx([90_000, 54_000])

    def zipped(query):
        with ZipFile(io.BytesIO(ministry.get(f"/yearbook/reports.zip?{query}").getvalue())) as file:
            return {name: file.read(name) for name in file.namelist() if name.endswith("pdf")}

    own = f"tissawewa-{district.reservoir.pk}-2024-released.pdf"
    signed = f"{runs['Tissawewa'].job_id} administrator".encode()
    assert zipped("q=HAMBAN") == zipped(f"reservoir={district.reservoir.pk}") == {own: signed}
    assert [len(zipped(query)) for query in ("", "figures=drafts")] == [2, 3]
    assert [row["name"] for row in ministry.get("/yearbook/?q=kala").context["rows"]] == [
        "Kalawewa"
    ]

    with patch("cedrs.yearbook.views.homes._RESERVOIRS_A_PAGE", 3):
        assert "page=2#attention" in ministry.get("/yearbook/").text
        assert [row["rank"] for row in ministry.get("/yearbook/?page=2").context["rows"]] == [4]

    Catch.objects.filter(trip__reference="Kalawewa 2024-06-05 3").update(weight_kg=40)
    assert "Released, being checked" in ministry.get("/yearbook/").text
    work()
    later = ministry.get("/api/v1/yearbook/").json()
    assert (later["total"], later["updating"]) == (total, False)
    assert "out_of_date" in codes(later["warnings"])
    assert [(one["name"], codes(one["reasons"])) for one in later["reservoirs"]] == [
        ("Tissawewa", {"catch_fell", "no_verdict"}),
        ("Kalawewa", {"superseded", "no_verdict"}),
        ("Badagiriya", {"no_report"}),
        ("Weerawila", {"no_report"}),
    ]


def test_stocks_in_trouble_come_first(district, load):
    load(survey(TISSAWEWA, KALAWEWA, NEWLY_SAMPLED))
    for name, status, action in [
        ("Weerawila", "healthy", None),
        ("Kalawewa", "fully_exploited", "enforce_mesh"),
        ("Tissawewa", "overexploited", "cut_effort"),
    ]:
        draft = produce(Reservoir.objects.get(name=name)).draft
        draft.findings["stocks"][0]["status"] = status
        draft.findings["advice"] |= {"action": action, "headline": None}
        draft.save()
    rows = summary_tables(year_summary(2024, figures="drafts"))["reservoirs"].rows
    assert [row[:2] for row in rows] == [
        ["Tissawewa", "Overexploited: Oreochromis mossambicus. The report advises less fishing."],
        ["Kalawewa", "The report advises enforcing the minimum mesh."],
        ["Weerawila", "–"],
    ]


def test_the_district_home_shows_sampling_and_never_a_stale_figure_as_current(
    district, load, office
):
    load(survey(TISSAWEWA, UNSAMPLED))
    Trip.objects.filter(landing_day__date__month=2).update(state="rejected")
    district.reservoir.fishing_days.filter(month="2024-07-01").update(fishing_days=0)
    Catch.objects.filter(trip__reference="Tissawewa 2024-09-05 3").update(state="flagged")
    url = f"/districts/{district.reservoir.district_id}/"
    assert "Being worked out" in office.get(url).text
    work()
    unsampled, ours = office.get(url).context["rows"]
    assert {cell["state"] for cell in unsampled["cells"]} == {"missing"}
    usual = {"state": "sampled", "days_sampled": 2, "awaiting_review": 0}
    assert {
        cell["month"]: (cell["state"], cell["awaiting_review"])
        for cell in ours["sampling"]
        if cell != usual | {"month": cell["month"]}
    } == {"2024-02": ("partial", 0), "2024-07": ("closed", 0), "2024-09": ("sampled", 2)}

    def shown():
        page = office.get(url)
        return page.context["rows"][1]["catch_kg"], "out of date" in page.text

    def live():
        route = f"/api/v1/reservoirs/{district.reservoir.pk}/estimate/?from=2024-01&to=2024-12"
        return office.get(route).json()["total"]["catch_kg"]

    assert shown() == (before := live(), False)
    assert before["value"] > 0
    LandingDay.objects.filter(date__month=2).update(trips_landed=40)
    assert shown() == (before, True)
    assert (
        sheets_of(office.get("/yearbook/tables/months.xlsx?figures=records"))["months"][0][
            "updating"
        ]
        == "yes"
    )
    work()
    assert shown() == (live(), False) != (before, False)


def test_simulated_reservoirs_never_pass_as_real(district, load):
    load(survey(TISSAWEWA, KALAWEWA))
    Reservoir.objects.filter(name="Kalawewa").update(simulated=True)
    nation = from_records()
    assert nation["total"]["catch_kg"]["value"] == pytest.approx(18_000)
    assert (nation["simulated"], nation["total"]["reservoirs"]) == (False, 1)
    assert "simulated_left_out" in codes(nation["warnings"])
    outsider = logged_in(district.outsider)
    assert "These records are simulated" in outsider.get("/home/", follow=True).text
    file = outsider.get("/yearbook/tables/species.csv?figures=records")
    assert "simulated-north" in file["Content-Disposition"]
    assert {row["simulated"] for row in rows_of(file.content)} == {"yes"}


def test_odd_names_and_200_species_stay_plain_text(district, load):
    names = ["<b>A & B</b>", "=1+1", "තිස්ස" + "w" * 190]
    tables = survey(*((name, "=2+2", 100, {2024: 1}) for name in names))
    species = [f"=Genus <i>{number}</i>" for number in range(198)]
    Species.objects.bulk_create(Species(scientific_name=name) for name in species)
    tables["catches"] += "".join(f"\n<b>A & B</b> 2024-01-05 3,{name},0.1" for name in species)
    load(tables)
    summary, client = from_records(), logged_in(district.scientist)
    assert len(summary["species"]) == 200
    assert sum(one["catch_kg"]["value"] for one in summary["species"]) == pytest.approx(
        summary["total"]["catch_kg"]["value"]
    )
    for url in ("/yearbook/?figures=records", f"/districts/{summary['districts'][0]['id']}/"):
        page = client.get(url).text
        assert all(escape(name) in page for name in (*names, *species))
        assert "<b>" not in page
        assert "<i>" not in page
    book = sheets_of(client.get("/yearbook/tables/all.xlsx?figures=records"))
    assert set(names) < {row["reservoir"] for row in book["reservoirs"]}
    assert set(species) < {row["scientific_name"] for row in book["species"]}
    rows = rows_of(client.get("/yearbook/tables/reservoirs.csv?figures=records").content)
    assert ("'=1+1", "'=2+2") in {(row["reservoir"], row["district"]) for row in rows}


def test_the_homes_ask_no_more_queries_of_more_data_and_read_no_run(district, load):
    def queries():
        client, asked = logged_in(district.scientist), []
        from_records()
        for figures in ("released", "drafts"):
            update_now(year_summary(2024, figures=figures))
        home = f"/districts/{district.reservoir.district_id}/"
        for url in (home, "/yearbook/", "/yearbook/?figures=drafts"):
            with CaptureQueriesContext(connection) as captured:
                assert "18,000" in client.get(url).text
            asked.append([query["sql"] for query in captured])
        return asked

    load(survey(TISSAWEWA))
    release(district, "Tissawewa")
    few = queries()
    load(survey(KALAWEWA, NEWLY_SAMPLED, UNSAMPLED, ("Far", "East", 50, {2022: 1, 2024: 1})))
    for name, year in [("Kalawewa", 2023), ("Weerawila", 2024), ("Far", 2024)]:
        release(district, name, year)
    many = queries()
    assert list(map(len, many)) == list(map(len, few))
    large = [model._meta.db_table for model in (Run, Catch)] + ["reports_report"]
    assert not [sql for page in many for sql in page if any(table in sql for table in large)]


def test_each_role_lands_on_its_home_and_a_new_office_on_the_first_steps(load, request):
    def landing(name):
        client = Client()
        login = client.get("/").url
        page = client.post(login, {"username": name, "password": PASSWORD}, follow=True)
        assert (page.status_code, client.get("/").status_code) == (200, 200)
        return page.request["PATH_INFO"]

    assert "Nobody can log in yet" in Client().get("/login/").text
    first = User.objects.create_superuser("first", password=PASSWORD)
    assert landing("first") == "/start/"
    assert "There are no reservoirs yet" in logged_in(first).get("/yearbook/").text

    district = request.getfixturevalue("district")
    assert landing("officer") == "/start/"

    def steps_done():
        done = logged_in(district.officer).get("/start/").context["done"]
        return [step for step in done if done[step] and step != "people"]

    assert steps_done() == ["reservoir"]
    load(lengths="trip_id,species,length_cm\na,TLM,95")
    assert steps_done() == ["reservoir", "records"]
    release_run(run=produce(district.reservoir, YEAR), user=district.officer)
    assert steps_done() == ["reservoir", "records", "report", "release"]
    assert Draft.objects.get().year == 2024
    assert [landing(name) for name in ("officer", "ministry", "first", "enumerator")] == [
        f"/districts/{district.reservoir.district_id}/",
        "/yearbook/",
        "/yearbook/",
        "/",
    ]


def test_bad_requests_are_refused_in_words(district, office):
    for query in ("year=20x4", "year=2199", "year=²⁰²⁴", "figures=all"):
        for url in ("/yearbook/", "/api/v1/yearbook/", "/yearbook/tables/months.csv"):
            response = office.get(f"{url}?{query}")
            assert response.status_code == 400
            assert "Give a year from" in response.text or "no such figures" in response.text
    assert "None of these reservoirs" in office.get("/yearbook/reports.zip").text
    elsewhere = district.outsider.district_id
    for url in (
        *(f"?district={typed}" for typed in (elsewhere, "x", "9" * 30)),
        *("tables/all.csv", "tables/other.xlsx", "tables/months.pdf", "charts/other.svg"),
    ):
        assert office.get(f"/yearbook/{url}").status_code == 404, url
    foreign = {"year": 2024, "reservoir": district.far_site.reservoir_id}
    assert (
        office.post(f"/districts/{district.officer.district_id}/reports/", foreign).status_code
        == 404
    )
