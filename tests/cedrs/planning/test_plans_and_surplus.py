import csv
import io
from datetime import date

import pytest
from django.core.management import CommandError
from django.utils import translation
from openpyxl import load_workbook

from cedrs.exchange.importing import import_folder
from cedrs.planning.models import CalendarRules, DayOff
from cedrs.planning.plans import survey_plan
from cedrs.planning.shapes import PlanJson, SurplusProductionJson
from cedrs.planning.tables.plans import anova_tables
from cedrs.planning.yields import surplus_production
from cedrs.registry.models import PastTotal, Reservoir, Site
from cedrs.surveys.models import Catch, Trip
from tests.support import DATA, codes, csv_rows
from tests.support.commands import run, run_json
from tests.support.district import logged_in
from tests.support.shapes import assert_shape

TISSAWEWA = "--reservoir", "Tissawewa"


def add_shrimp(reservoir, site):
    PastTotal.objects.bulk_create(
        PastTotal(
            reservoir=reservoir,
            month=f"{r['month']}-01",
            catch_kg=r["catch_kg"],
            trips=r["boat_days"],
        )
        for r in csv_rows(DATA / "published/decroos_appendix_monthly_catch_effort.csv")
        if r["site"] == site
    )


def page(district, path=""):
    return f"/reservoirs/{district.reservoir.pk}/{path}"


def calendar(*more):
    return run_json("plan", *TISSAWEWA, "--start", "2024-02", "--months", 2, *more)[0]["calendar"]


def dates(month, key="visits"):
    return [int(day["date"][-2:]) for day in month[key]]


def test_negombo_and_handala_by_command_api_and_page(district, office):
    add_shrimp(district.reservoir, "Negombo")
    add_shrimp(district.far_site.reservoir, "Handala")
    handala, negombo = run_json("surplus", "--all")
    msy = negombo["series"][0]["fits"][0]["msy_kg"]["value"]
    assert msy == pytest.approx(248_000, rel=0.1)
    assert [fit["msy_kg"]["value"] for fit in handala["series"][0]["fits"]] == [None, None]
    assert "not determined by these data" in run("surplus", "--reservoir", "Kalawewa")
    assert f"schaefer,,msy_kg,{msy}," in run("surplus", *TISSAWEWA, "--format", "csv")
    assert office.get(f"/api/v1{page(district, 'surplus/')}").json() == negombo
    text = office.get(page(district, "surplus/")).text
    assert f"about {round(msy, -3):,.0f} kg a year" in text
    assert text.count("<figure>") == 4
    short = run_json("surplus", *TISSAWEWA, "--last-year", 2001)[0]["series"][0]
    assert (short["fits"], short["warnings"][0]["code"]) == ([], "too_few_years")


def test_past_totals_by_species_do_not_count_catch_or_effort_twice(district):
    tlm, fss = (district.species[code] for code in ("TLM", "FSS"))
    for month in range(1, 13):
        parts = [(2000, tlm, 30), (2000, fss, 10), (2001, tlm, 30), (2001, None, 50)]
        for year, species, kg in [*parts, (2002, None, 5), (2004, None, 5)]:
            district.reservoir.past_totals.create(
                month=date(year, month, 1), species_id=species, catch_kg=kg, trips=4
            )
    [series] = run_json("surplus", *TISSAWEWA)[0]["series"]
    totals = [(year["catch_kg"], year["effort"]) for year in series["years"]]
    assert totals == [(480, 48), (600, 48), (60, 48), (None, None), (60, 48)]
    assert codes(series["warnings"]) >= {"mixed_totals", "years_incomplete", "years_cut_off"}
    [series] = run_json("surplus", *TISSAWEWA, "--species", "TLM")[0]["series"]
    assert [year["catch_kg"] for year in series["years"]] == [360, 360]


def test_the_survey_and_old_totals_stay_apart(load, district):
    days = [f"{year}-{month:02}-05" for year in (2021, 2022, 2023) for month in range(1, 13)][:28]
    load(
        {},
        reservoirs="reservoir,district\nTissawewa,Hambantota",
        landing_days="\n".join(
            ["reservoir,site,date,trips_landed"] + [f"Tissawewa,Dam,{d},10" for d in days]
        ),
        trips="\n".join(["trip_id,reservoir,site,date"] + [f"{d},Tissawewa,Dam,{d}" for d in days]),
        catches="\n".join(["trip_id,species,weight_kg"] + [f"{d},TLM,5" for d in days]),
    )
    year_kg = (365 - 24) * 10 * 5
    for month in range(1, 13):
        district.reservoir.past_totals.create(month=date(2021, month, 1), catch_kg=year_kg / 5)
    [result] = run_json("surplus", *TISSAWEWA)
    past, survey = result["series"]
    assert [year["catch_kg"] for year in past["years"]] == [pytest.approx(2.4 * year_kg)]
    assert [year["catch_kg"] for year in survey["years"]] == [year_kg, year_kg, None]
    assert "2.4 times" in result["warnings"][0]["message"]
    assert logged_in(district.ministry).get(page(district, "surplus/")).text.count("<h2>") == 2


@pytest.mark.one_database
def test_a_plan_from_real_tables_agrees_with_the_estimate(district):
    import_folder(DATA / "two-stage")
    reservoir, which = Reservoir.objects.get(name="Four Days"), ("--reservoir", "Four Days")
    [plan] = run_json("plan", *which, "--target", 25)
    [estimate] = run_json("estimate", *which, "--from", plan["from"], "--to", plan["to"])
    catch = estimate["total"]["catch_kg"]
    four = plan["precision"][3]
    assert four["catch_error"] == pytest.approx(1.96 * catch["se"] / catch["value"], rel=0.05)
    assert plan["calendar"]["days_per_month"] == plan["days_needed"]
    assert plan["anova"]["trips"] == estimate["total"]["trips_interviewed"]
    client = logged_in(district.ministry)
    assert client.get(f"/api/v1/reservoirs/{reservoir.pk}/plan/?target=25").json() == plan
    sentence = f"sample each site on {plan['days_needed']} days a month"
    assert sentence in client.get(f"/reservoirs/{reservoir.pk}/planner/?target=25").text
    widest = plan["precision"][plan["days_needed"] - 1]["catch"]["upper"]
    doubt = f"This is a forecast, and the limits could turn out as wide as ±{widest:.0%}."
    assert f"{sentence}. {doubt}" in run("plan", *which, "--target", 25)
    assert f"precision,4,trips,{four['trips']}" in run("plan", *which, "--format", "csv")

    ours = Trip.objects.filter(landing_day__site__reservoir=reservoir)
    for number, trip in enumerate(ours):
        ours.filter(pk=trip.pk).update(
            fishing_area=["Open water", " open  WATER", "Shore"][number % 3]
        )
    Catch.objects.filter(pk=Catch.objects.filter(trip__in=ours).first().pk).update(state="flagged")
    anova = survey_plan(reservoir)["anova"]
    assert anova["trips"] == plan["anova"]["trips"] - 1
    assert len(anova["factors"][3]["levels"]) == 2


def test_a_new_reservoir_gets_a_pilot_calendar_and_is_told_what_to_do(district, office):
    [plan] = run_json("plan", *TISSAWEWA)
    assert codes(plan["warnings"]) == {"too_few_days", "too_few_trips"}
    assert [len(month["visits"]) for month in plan["calendar"]["months"]] == [2] * 12
    assert "Start with two a month" in office.get(page(district, "planner/")).text
    assert "Import old monthly totals" in office.get(page(district, "surplus/")).text


def test_the_calendar_avoids_every_kind_of_day_off(district, office):
    february, march = calendar("--days", 31)["months"]
    assert dates(march, "days_off") == [24, 25]  # Medin Poya fell on 24 March 2024.
    assert len(dates(march)) == 29
    assert codes(calendar()["warnings"]) == {"poya_computed", "fishing_days_differ"}

    url = page(district, "planner/days-off/")
    assert office.post(url, {"rest_weekdays": [4], "poya_days_off": 1}).status_code == 302
    office.post(url, {"add": 1, "first_day": "2024-03-04", "last_day": "2024-03-06"})
    DayOff.objects.create(first_day=date(2024, 3, 25), is_poya=True)
    DayOff.objects.create(first_day=date(2024, 3, 9), reservoir=district.far_site.reservoir)
    district.reservoir.fishing_days.create(month="2024-02-01", fishing_days=0)
    february, march = calendar("--days", 31)["months"]
    assert (february["closed"], february["visits"]) == (True, [])
    assert set(range(1, 32)) - set(dates(march)) == {1, 8, 15, 22, 29, 4, 5, 6, 25}

    statuses = [office.post(url, {"remove": d.pk}).status_code for d in DayOff.objects.all()]
    assert statuses == [302, 404, 404]
    assert DayOff.history.filter(history_type="-").get().history_user == district.officer


def test_the_countrys_rules_hold_until_a_reservoir_has_its_own(district, office):
    seasons = "Maha: 10-3\nYala: 4 - 8, 9"
    posted = {"poya_days_off": 0, "days_per_month": 3, "seasons": seasons}
    added = logged_in(district.administrator).post("/admin/planning/calendarrules/add/", posted)
    assert added.status_code == 302
    assert [len(m["visits"]) + len(m["days_off"]) for m in calendar()["months"]] == [3, 3]
    months = CalendarRules.of(district.reservoir).season_of_month()
    assert "".join(months[n][0] for n in range(1, 13)) == "MMMYYYYYYMMM"
    office.post(page(district, "planner/days-off/"), posted | {"days_per_month": 1})
    reservoirs = district.reservoir, district.far_site.reservoir
    assert [CalendarRules.of(one).days_per_month for one in reservoirs] == [1, 3]


def test_downloads_and_the_printed_page_hold_the_same_days(district, office):
    Site.objects.create(reservoir=district.reservoir, name="=<b>", opened_on="2024-03-20")
    query = "?start=2024-02&months=2&days=2"
    visits = [v for month in calendar("--days", 2)["months"] for v in month["visits"]]
    assert [v["date"] >= "2024-03-20" for v in visits if v["site"] == "=<b>"] == [True, True]
    text = office.get(page(district, f"planner/calendar.csv{query}")).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["date"] for row in rows] == [visit["date"] for visit in visits]
    assert {row["site"] for row in rows} == {"Dam", "'=<b>"}
    book = office.get(page(district, f"planner/calendar.xlsx{query}")).content
    cells = list(load_workbook(io.BytesIO(book)).active.values)[1:]
    assert [f"{row[2]:%Y-%m-%d}" for row in cells] == [visit["date"] for visit in visits]
    printed = office.get(page(district, f"planner/calendar/{query}")).text
    assert "=&lt;b&gt;" in printed
    assert all(f"{row[2]:%a} {row[2].day}" in printed for row in cells)


def test_bad_input_names_its_field_and_stores_nothing(district, office):
    for route, query, words in [
        ("plan", "target=0", "target"),
        ("plan", "from=2024-13&to=2024-01", "from"),
        ("plan", "from=2024-01", "Give both months"),
        ("plan", "from=1990-01&to=2024-01", "ten years"),
        ("surplus", "species=dodo", "not known"),
        ("surplus", "first_year=2005&last_year=2001", "earlier year"),
    ]:
        response = office.get(f"/api/v1{page(district, route)}/?{query}")
        assert response.status_code == 400
        assert words in response.json()["detail"]
        shown = office.get(page(district, f"{route.replace('plan', 'planner')}/?{query}"))
        assert shown.status_code == 400
        assert "errorlist" in shown.text
    with pytest.raises(CommandError, match=r"days: .* 31"):
        run("plan", *TISSAWEWA, "--days", 40)
    for posted, words in [
        ({"poya_days_off": 2, "seasons": "Wet: 1-6"}, "exactly one season"),
        ({"poya_days_off": 2, "seasons": "Wet 1-13"}, "is not a season"),
        ({"add": 1, "first_day": "2024-03-05", "last_day": "2024-03-01"}, "before the first"),
        ({"add": 1, "first_day": "0024-03-05"}, "Check the year"),
    ]:
        assert words in office.post(page(district, "planner/days-off/"), posted).text
    assert not DayOff.objects.exists()
    assert not CalendarRules.objects.exists()


def test_plans_and_yields_have_their_declared_shapes(district):
    assert_shape(survey_plan(district.reservoir), PlanJson)
    import_folder(DATA / "two-stage")
    reservoir = Reservoir.objects.get(name="Four Days")
    plan = survey_plan(reservoir)
    assert_shape(plan, PlanJson)
    assert plan["precision"] and plan["pet_rule"] and plan["anova"]
    add_shrimp(reservoir, "Negombo")
    result = surplus_production(reservoir)
    assert_shape(result, SurplusProductionJson)
    assert [len(series["fits"]) for series in result["series"]] == [2, 0]


def test_monsoons_are_translated_and_other_levels_are_not(district):
    import_folder(DATA / "two-stage")
    reservoir = Reservoir.objects.get(name="Four Days")
    trips = Trip.objects.filter(landing_day__site__reservoir=reservoir)
    trips.update(fishing_area="Between monsoons")
    trips.filter(reference__endswith="0").update(fishing_area="female")
    with translation.override("si"):
        plan = survey_plan(reservoir)
        cells = {row[0] for table in anova_tables(plan["anova"]) for row in table.rows}
    assert {"female", "Between monsoons", "අන්තර් මෝසම"} <= cells
    assert "North-east monsoon" not in cells
    # The result itself is the same whoever asks for it.
    assert plan == survey_plan(reservoir)
