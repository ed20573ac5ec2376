"""A reservoir's page, its files, and the records behind its figures."""

import csv
import html
import io
import re

import openpyxl
import pytest
from django.core.cache import cache
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from assessment.months import Period
from cedrs.accounts.models import User
from cedrs.common.display import format_quantity
from cedrs.estimates.reading import estimate_reservoir
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, LandingDay, Length, Net, Trip
from cedrs.yearbook.releases import release_run
from tests.simulators.awkward_reservoir import BOLD, FORMULA, YEAR, awkward_tables
from tests.support import codes
from tests.support.commands import run, run_json, scope
from tests.support.district import logged_in
from tests.support.small_survey import SMALL

pytestmark = pytest.mark.django_db
MARCH = {"from": "2024-03", "to": "2024-03"}
PARTS = ("value", "se", "lower", "upper")


class Visitor:
    def __init__(self, role="officer"):
        self.reservoir = Reservoir.objects.get()
        user = User.objects.create(username=role, role=role, district=self.reservoir.district)
        self.client, self.url = logged_in(user), f"/reservoirs/{self.reservoir.pk}/"

    def get(self, path="", query=MARCH, **more):
        return self.client.get(self.url + path, query | more)

    def json(self, path="figures/", query=MARCH, **more):
        return self.client.get(f"/api/v1{self.url}{path}", query | more).json()

    def csv(self, name, query=MARCH, **more):
        text = self.get(f"tables/{name}.csv", query, **more).content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def workbook(self, name, query=MARCH, **more):
        content = self.get(f"tables/{name}.xlsx", query, **more).content
        return openpyxl.load_workbook(io.BytesIO(content))

    def follow(self, response, words):
        return self.client.get(
            html.unescape(re.search(f'href="([^"]+)">{words}<', response.text)[1])
        )


def links(response, pattern):
    return [html.unescape(url) for url in re.findall(f'(?:href|src)="({pattern})"', response.text)]


@pytest.mark.one_database
def test_page_json_and_workbook_agree_and_add_up_with_awkward_names(load):
    load(awkward_tables())
    officer = Visitor()
    page, figures = officer.get(query=YEAR), officer.json(query=YEAR)
    book = officer.workbook("all", YEAR)
    total, names = figures["total"], figures["species_names"]
    assert len(total["species"]) == 200
    for sheet, column, expected in [
        ("months", 2, {month["month"]: month["catch_kg"] for month in figures["months"]}),
        ("species", 2, {names[key]: catch for key, catch in total["species"].items()}),
        ("sites", 1, {site["site"]: site["total"]["catch_kg"] for site in figures["sites"]}),
        ("gears", 1, {gear["gear"]: gear["catch_kg"] for gear in figures["gears"]}),
    ]:
        _, *rows, last = book[sheet].values
        assert {row[0] for row in rows} == set(expected)
        assert sum(row[column] for row in rows) == approx(total["catch_kg"]["value"])
        for row in (*rows, last):
            catch = expected.get(row[0], total["catch_kg"])
            assert list(row[column : column + 4]) == approx([catch[p] for p in PARTS], rel=1e-14)
            cells = re.escape(f"{html.escape(row[0])}</a></td>")
            assert re.search(f"{cells}.*>{re.escape(format_quantity(catch))}<", page.text)
    change = figures["change"]["figures"]["catch_kg"]
    assert change["now"] == approx(total["catch_kg"])
    assert book["change"]["K2"].value == approx(change["percent"]["value"])
    assert sum(row[1] for row in list(book["species"].values)[1:-1]) == approx(100)

    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == FORMULA} == {"s"}
    assert book["about"]["B1"].value == BOLD
    assert f"'{FORMULA}" in {row["Site"] for row in officer.csv("sites", YEAR)}
    filtered = officer.get(query=YEAR, site=FORMULA, species=BOLD)
    for response in (page, filtered, officer.get("days/", YEAR), officer.get("trips/", YEAR)):
        assert (response.status_code, "<b>" in response.text) == (200, False)
    assert len(officer.csv("trips", YEAR)) == 132 > officer.get("trips/", YEAR).text.count("Nimal")


@pytest.mark.one_database
def test_every_table_downloads_and_every_chart_and_link_opens(load):
    load(awkward_tables(species=4, months=[3, 4], sites=["Dam", "Sluice"]))
    officer = Visitor()
    page = officer.get()
    for listing in (page, officer.get("days/", month="2024-03"), officer.get("trips/")):
        for kind in ("csv", "xlsx"):
            files = links(listing, f'[^"]+/tables/(?!all)[^"]+\\.{kind}[^"]+')
            assert len(files) == listing.text.count("<table") > 0
            assert {officer.client.get(url).status_code for url in files} == {200}
    behind = links(page, '[^"]+/(?:days|trips)/[^"]+')
    assert all("<table" in officer.client.get(url).text for url in set(behind))
    charts = links(page, '[^"]+/charts/[^"]+')
    assert len(charts) == 7
    for url in charts:
        chart = officer.client.get(url)
        assert ("<text" in chart.text, "immutable" in chart["Cache-Control"]) == (True, True)
    assert 'alt=""' not in page.text

    cache.clear()
    assert "immutable" in officer.client.get(charts[0])["Cache-Control"]
    LandingDay.objects.update(trips_landed=30)
    cache.clear()
    assert "no-store" in officer.client.get(charts[0])["Cache-Control"]
    assert links(officer.get(), '[^"]+/charts/[^"]+')[0] != charts[0]


def test_the_query_count_does_not_grow_with_the_data(load):
    def counts():
        found = []
        for path in ("", "days/", "trips/"):
            with CaptureQueriesContext(connection) as queries:
                assert officer.get(path, YEAR).status_code == 200
            found.append(len(queries))
        return found

    load(awkward_tables(species=3, months=[3], sites=["Dam"]))
    officer = Visitor()
    few = counts()
    load(awkward_tables(species=20, months=[3, 4, 5, 6], sites=["Dam", "Sluice", "Bay"]))
    assert (counts(), Trip.objects.count()) == (few, 126)


def test_page_api_and_command_take_the_same_filters(load):
    load()
    officer, chosen = Visitor(), {"site": "dam", "gear": "Gill nets", "species": "tlm"}
    flags = [part for name, value in chosen.items() for part in (f"--{name}", value)]
    estimate = officer.json("estimate/", **chosen)
    assert [estimate] == run_json("estimate", *scope(), *flags)
    assert [officer.json(**chosen)] == run_json("estimate", *scope(), *flags, "--details")
    assert estimate["filter"] == {"site": "Dam", "gear": "gillnet", "species": "TLM"}
    # By hand: days of 10 × 2.5 / 2 and 0 kg, and of 10 and 0 trips, over 20 fishing days.
    assert [estimate["total"][key]["value"] for key in ("catch_kg", "trips")] == approx([125, 100])
    assert format_quantity(estimate["total"]["catch_kg"]) in officer.get(**chosen).text
    assert [float(day["The day's catch, kg"]) for day in officer.csv("days", **chosen)] == [12.5, 0]
    assert "gear: gillnet" in run("estimate", *scope(), *flags, "--details")
    first = next(csv.DictReader(io.StringIO(run("estimate", *scope(), *flags, "--format", "csv"))))
    assert (first["filter_gear"], float(first["value"])) == ("gillnet", approx(125))
    unknown_gear = officer.csv("trips", gear="not recorded")
    assert [trip["Craft or trip"] for trip in unknown_gear] == ["d"]


@pytest.mark.parametrize(
    ("name", "value", "remedy"),
    [("site", "Weir", "Dam"), ("gear", "spear", "gillnet"), ("species", "TLMM", "TLM")],
)
def test_an_unknown_filter_names_the_remedy(load, name, value, remedy):
    load()
    officer = Visitor()
    for path in ("", "days/", "trips/", "tables/months.csv"):
        response = officer.get(path, **{name: value})
        assert (response.status_code, remedy in str(response.context["error"])) == (400, True)
    assert remedy in officer.json(**{name: value})["detail"]
    with pytest.raises(CommandError, match=remedy):
        run("estimate", *scope(), f"--{name}", value)


def test_bad_links_are_refused(load):
    load()
    officer = Visitor()
    for query in ({"month": "2020-01"}, {"date": "x"}, {"mesh": "x"}, {"length": "1e999"}):
        assert officer.get("trips/", **query).status_code == 400
    for path in ("tables/x.csv", "tables/all.csv", "tables/months.pdf", "charts/water.svg"):
        assert officer.get(path).status_code == 404
    assert officer.get("", site="\0").status_code == 400


def test_what_was_left_out_is_listed_with_its_reason_and_no_names_for_the_ministry(load):
    trips = SMALL["trips"].replace("gear\n", "gear,craft\n").replace("gillnet", "gillnet,Nimal")
    load(trips=trips.replace("cast net", "cast net,").replace("15,\n", "15,,\n") + ",")
    Catch.objects.filter(weight_kg=3.5).update(state="flagged", doubts="Nimal says so.")
    Trip.objects.filter(reference="d").update(state="rejected", reference="Nimal 2")
    LandingDay.objects.filter(trips_landed=10).update(state="returned")
    officer, ministry = Visitor(), Visitor("ministry")
    month = officer.follow(officer.get(), "2024-03")
    assert "The count is left out. It was sent back" in month.text
    day = officer.follow(month, "2024-03-01")
    assert "One of its weights is implausible" in day.text
    assert "Nimal says so." in day.text
    assert officer.follow(day, "2024-03-01").context["request"].path.startswith("/records/trip/")

    listed = ministry.csv("trips")
    assert [trip["Catch counted, kg"] for trip in listed] == ["", "0.0", "8.0", ""]
    assert "An officer rejected it." in listed[3]["Left out, and why"]
    used = sum(int(day["Interviews used"]) for day in ministry.csv("days"))
    assert used == ministry.json()["total"]["trips_interviewed"] == 2
    for path in ("", "days/", "trips/", "tables/trips.csv"):
        assert not re.search("Nimal|/records/", ministry.get(path).text)


def test_meshes_and_lengths_by_hand(load):
    load(
        reservoirs="reservoir,district,area_ha,min_mesh_mm\nTissawewa,Hambantota,200,85",
        stocks="reservoir,species,maturity_cm\nTissawewa,TLM,17",
        nets="trip_id,mesh_mm,pieces\na,76,3\na,85,4\nb,85,5\nc,50,9\nc,60,1",
        frame_nets="""reservoir,site,date,mesh_mm,pieces
            Tissawewa,Dam,2023-01-01,50,99
            Tissawewa,Dam,2024-01-01,76,10
            Tissawewa,Dam,2024-01-01,89,10
            Tissawewa,Dam,2024-04-01,60,99""",
        lengths="trip_id,species,length_cm,count\na,TLM,15.5,2\na,TLM,17,2\nc,TLM,30,1",
    )
    Net.objects.filter(mesh_mm=60).update(state="flagged")
    Length.objects.filter(length_cm=30).update(state="rejected")
    officer = Visitor()
    figures = officer.json()
    on_trips, counted = figures["meshes"]["interviews"], figures["meshes"]["frame"]
    assert (on_trips["share_below_minimum"], on_trips["trips_left_out"]) == (3 / 12, 1)
    assert (counted["share_below_minimum"], counted["dates"]) == (0.5, ["2024-01-01"])
    assert "25.0% have a mesh below the legal minimum of 85 mm" in officer.get().text
    assert [trip["Craft or trip"] for trip in officer.csv("trips", mesh="85.0")] == ["a", "b"]
    [tilapia] = figures["lengths"]
    keys = ("fish", "median_cm", "immature_share", "left_out")
    assert [tilapia[key] for key in keys] == [4, 16.25, 0.5, 1]
    assert [trip["Fish measured"] for trip in officer.csv("trips", length="15")] == ["2"]


def test_levels_and_a_level_area_table_give_the_yield_per_hectare(load):
    load(water_levels="reservoir,date,level_m\nTissawewa,2024-03-10,3")
    officer = Visitor()
    assert {"no_level_table", "full_supply_area"} <= codes(officer.json()["warnings"])
    for level_m, area_ha in ((1, 40), (3, 100), (5, 200)):
        officer.reservoir.level_areas.create(level_m=level_m, area_ha=area_ha)
    figures = officer.json()
    assert figures["total"]["yield_kg_per_ha"]["value"] == approx(800 / 100)
    assert figures["water"] == [{"month": "2024-03", "readings": 1, "level_m": 3, "area_ha": 100}]
    assert not {"no_level_table", "full_supply_area"} & codes(figures["warnings"])


def test_a_site_too_uncertain_to_show_is_explained(load):
    load(frame="reservoir,site,date,active_craft\nTissawewa,Bay,2024-01-01,2")
    officer = Visitor()
    assert "The rows add up to less than the total" in officer.get().text
    assert "months around" in officer.get("days/", month="2024-03").text


def test_empty_pages_say_what_to_do(load):
    load({"reservoirs": SMALL["reservoirs"]})
    officer = Visitor()
    assert "No landings are recorded here yet" in officer.get(query={}).text
    assert "No landing day is recorded" in officer.get("days/", month="2024-03").text
    load()
    page = officer.get(query={"from": "2020-01", "to": "2020-12"}).text
    assert (page.count('class="empty"'), "<table" in page) == (6, False)


@pytest.mark.django_db(transaction=True)
def test_the_ministry_sees_released_figures_until_it_asks_for_todays(load):
    load()
    officer, ministry = Visitor(), Visitor("ministry")
    assert "No report of this reservoir has been released" in ministry.get(query={}).text
    run("assess", *scope())
    assert "Check and release" in officer.get().text
    release_run(run=Run.objects.get(), user=User.objects.get(username="officer"))
    load(landing_days=SMALL["landing_days"].replace(",10", ",20"))

    def catch_kg(visitor, page):
        [url] = links(page, '[^"]+/tables/months.csv[^"]+')
        shown = page.context["headlines"][0].value
        return shown, float(visitor.client.get(url).text.splitlines()[1].split(",")[2])

    released = ministry.get(query={})
    assert (catch_kg(ministry, released), "Superseded" in released.text) == (("800", 800), True)
    today = ministry.follow(released, "Show today's unreleased figures")
    assert catch_kg(ministry, today) == catch_kg(officer, officer.get()) == ("1,100", 1100)
    for page in (today, ministry.get(gear="gillnet"), ministry.get(to="2024-04")):
        assert "They are not released" in page.text
        back = ministry.follow(page, "Show the released figures for 2024-03")
        assert catch_kg(ministry, back) == ("800", 800)
    assert "released" not in ministry.get("tables/days.csv")["Content-Disposition"]

    assert "Lengths by species" in released.text
    # A run may hold the bare estimate, without the page's other figures.
    run("assess", *scope())
    newer = Run.objects.first()
    newer.estimate = estimate_reservoir(officer.reservoir, Period.parse("2024-03", "2024-03"))
    newer.save()
    release_run(run=newer, user=User.objects.get(username="officer"))
    bare = ministry.get()
    assert (catch_kg(ministry, bare), "Lengths by species" in bare.text) == (("1,100", 1100), False)
