import csv
import io
import re
from html import unescape
from unittest.mock import patch

import pytest
from django.core.management import CommandError
from pytest import approx

from assessment.forecast import advise
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.registry.models import MeshOnSale, Reservoir
from cedrs.stocks.models import Run, SavedScenario
from cedrs.yearbook.releases import release_run
from tests.simulators.known_fits import fishery_of, small_tilapia
from tests.support import DATA
from tests.support.annual_reports import produce, survey, without_layout
from tests.support.commands import run, run_json, scope
from tests.support.district import logged_in

pytestmark = pytest.mark.django_db(transaction=True)

STOCK = small_tilapia(f=4.2)
NAME = "<b>A & B</b> =1+1"


@pytest.fixture
def assessed(district):
    """Tissawewa's run, with a known stock in place of a fitted one."""
    run("assess", *scope())
    stored = Run.objects.get()
    advice = advise(fishery_of(STOCK))
    stored.result |= {"stocks": [STOCK.result], "advice": advice}
    stored.diagnostics = [STOCK.diagnostics]
    stored.save()
    return f"/reservoirs/{district.reservoir.pk}/"


def test_the_page_the_api_and_the_command_give_the_same_true_figure(assessed, office):
    asked = {"nets": [[76, 60], [89, 40]], "min_mesh_mm": 89, "effort": 0.8}
    answer = office.post(f"/api/v1{assessed}simulations/", asked, "application/json").json()
    options = ("--reservoir", "tissawewa", "--nets", "76:60", "89:40", "--min-mesh", 89)
    assert run_json("simulate", *options, "--effort", 0.8) == answer
    catch = answer["long_term"]["catch"]["value"]
    assert catch == approx(STOCK.truth(89, 0.8)[1], abs=0.02)
    rows = csv.reader(io.StringIO(run("simulate", *options, "--effort", 0.8, "--format", "csv")))
    assert ["", "long_term", "catch", str(catch)] in [row[:4] for row in rows]

    page = office.get(f"{assessed}what-if/?share_76=60&share_89=40&min_mesh_mm=89&effort=80")
    assert page.context["by_year"].rows[-1][1].split()[0] == f"{100 * catch:.0f}"
    text = run("simulate", *options, "--effort", 0.8)
    for sentence in answer["sentences"]:
        assert sentence["message"] in unescape(page.text)
        assert sentence["message"] in text
    assert page.text.count("data:image/svg+xml") == 6

    opened = office.get(f"{assessed}what-if/")
    advised_mm = Run.objects.get().result["advice"]["min_mesh_mm"]
    assert opened.context["words"] == f"Smallest mesh {advised_mm} mm"
    assert (opened.context["is_advised"], page.context["is_advised"]) == (True, False)
    assert (
        page.context["headlines"][1]["value"].replace("\N{MINUS SIGN}", "-") == f"{catch - 1:+.0%}"
    )


@pytest.mark.one_database
def test_a_wrong_scenario_is_refused_with_a_remedy_and_nothing_is_saved(assessed, office):
    for body, words in [
        ({"mesh": 89}, '"mesh" is not known. Use run, min_mesh_mm'),
        ({"effort": 80}, "up to 500% of today's"),
        ({"effort": "NaN"}, "effort"),
        ({"nets": [[76]]}, "nets.0"),
        ({"small_mesh_mm": 30, "small_mesh_zone": 2}, "zones' areas"),
    ]:
        refused = office.post(
            f"/api/v1{assessed}scenarios/", body | {"name": "x"}, "application/json"
        )
        assert (refused.status_code, words in refused.json()["detail"]) == (400, True), body
    for query, words in [
        ("min_mesh_mm=3.5", "One inch is 25.4 mm"),
        ("share_76=0", "add up to 0%"),
        ("share_102=20", "add up to 20%"),
        ("small_mesh_effort=50", "mesh of the second fishery"),
        ("effort=&small_mesh_mm=30&small_mesh_zone=1&zone_1=5", "all three zones"),
    ]:
        refused = office.post(f"{assessed}what-if/?{query}", {"name": "x"})
        assert (refused.status_code, words in refused.text) == (400, True), query
    assert "Give the scenario a name" in office.post(f"{assessed}what-if/?effort=50").text
    with pytest.raises(CommandError, match="has not been assessed for 2020"):
        run("simulate", *scope(first="2020-01", last="2020-02"))
    assert not SavedScenario.objects.exists()


def test_a_reservoir_without_a_usable_assessment_says_what_to_do(district, office):
    url = f"/reservoirs/{district.reservoir.pk}/"

    def refusal():
        response = office.post(f"/api/v1{url}simulations/", {"effort": 0.5}, "application/json")
        return response.status_code, response.json()["code"]

    assert "has none yet" in office.get(f"{url}what-if/").text
    assert refusal() == (409, "not_assessed")
    run("assess", *scope())
    assert "Measure at least 40 fish" in office.get(f"{url}what-if/").text
    assert refusal() == (409, "nothing_to_simulate")
    Run.objects.update(result=Run.objects.get().result | {"advice": {"summary": "Old words."}})
    assert "too old for scenarios" in office.get(f"{url}what-if/").text


def test_the_ministry_starts_from_the_released_run_and_the_office_from_the_draft(district, load):
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1})))
    url, ministry = f"/reservoirs/{district.reservoir.pk}/what-if/", logged_in(district.ministry)
    with without_layout():
        released = produce(district.reservoir)
        release_run(run=released, user=district.officer)
        draft = produce(district.reservoir)
    assert ministry.get(url).context["run"] == released != draft
    assert logged_in(district.officer).get(url).context["run"] == draft


def test_nets_below_the_law_are_counted_as_recorded_and_a_fault_spares_the_report(district, load):
    load(nets="trip_id,mesh_mm,pieces\na,84,3\nb,85,7")
    Reservoir.objects.update(min_mesh_mm=85)
    district.reservoir.scenarios.create(name=NAME, scenario={"effort": 0.5})
    fault = patch("cedrs.stocks.advice.describe", side_effect=FloatingPointError)
    with without_layout(), fault:
        [result] = run_json("assess", *scope())
    assert result["advice"]["share_below_legal"] == approx(0.3)
    assert result["advice"]["action"] == "not_enough_evidence"
    assert result["scenarios"][0]["reason"]["code"] == "advice_failed"


@pytest.mark.one_database
def test_a_saved_scenario_goes_into_the_next_report_and_leaves_the_last_alone(
    district, fitting_once
):
    run("import_data", DATA / "known-stocks")
    MeshOnSale.objects.filter(mesh_mm=114).delete()
    with without_layout():
        [result] = run_json("assess", *scope("B", "2023-01", "2023-12"))
    advice, nets = result["advice"], dict(result["advice"]["nets"])
    assert [one["scenario"]["min_mesh_mm"] for one in advice["options"]] == [89, 102, None]
    assert advice["share_below_legal"] == approx(nets[76] + nets[84], abs=0.001)

    scientist, first = logged_in(district.scientist), Run.objects.get()
    url = f"/reservoirs/{Reservoir.objects.get(name='B').pk}/what-if/?min_mesh_mm=102&effort=90"
    page = scientist.post(url, {"name": NAME}, follow=True)
    assert "&lt;b&gt;A &amp; B&lt;/b&gt; =1+1" in page.text
    execute_job(Job.objects.first().pk)
    [saved] = Run.objects.first().result["scenarios"]
    said = [one["message"] for one in saved["outcome"]["sentences"]]
    assert (saved["name"], said) == (NAME, page.context["sentences"])
    assert Run.objects.get(pk=first.pk).result == result

    scientist.post(re.search(r'action="([^"]+/remove/)"', page.text)[1])
    assert not SavedScenario.objects.exists()
    assert SavedScenario.history.first().history_user == district.scientist
