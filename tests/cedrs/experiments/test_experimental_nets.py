import pytest

from assessment.stock import StockInput
from cedrs.experiments.models import Panel, PanelFish
from cedrs.experiments.reading import HabitatJson, habitat_json, selection_priors
from cedrs.registry.models import Species
from cedrs.yearbook.releases import standing_of
from tests.simulators.experimental_nets import FACTOR, Netting, simulate_panels
from tests.support import codes
from tests.support.annual_reports import produce, survey, without_layout
from tests.support.commands import run_json, scope
from tests.support.district import logged_in
from tests.support.shapes import assert_shape


def set_panels(reservoir, **design):
    species = {one.code: one for one in Species.objects.all()}
    rows = simulate_panels(Netting(**{"rounds": 6} | design), seed=2)
    names = ("date", "zone", "time_of_day", "mesh_mm", "panel_length_m", "hours")
    panels = Panel.objects.bulk_create(
        Panel(reference=f"P{n}", reservoir=reservoir, **dict(zip(names, row, strict=False)))
        for n, row in enumerate(rows)
    )
    PanelFish.objects.bulk_create(
        PanelFish(panel=panel, species=species[code], length_cm=cm, count=count)
        for panel, row in zip(panels, rows, strict=True)
        for code, cm, count in row[-1]
    )
    return panels


def url(district, page="habitat"):
    return f"/reservoirs/{district.reservoir.pk}/{page}/"


def test_panels_change_no_catch_estimate(load, district):
    load()
    before = run_json("estimate", *scope(first="2024-02"))
    set_panels(district.reservoir, rounds=2)
    Panel.objects.update(date="2024-03-01", zone="Dam")
    assert before[0]["months"][1]["catch_kg"]["value"] == pytest.approx(800)
    assert run_json("estimate", *scope(first="2024-02")) == before


def test_a_good_curve_is_offered_to_its_own_stock_only(district):
    tilapia, other = (Species.objects.get(code=code) for code in ("TLM", "TLN"))
    assert selection_priors(district.reservoir, tilapia) == {}
    set_panels(district.reservoir)
    prior = selection_priors(district.reservoir, tilapia)["selection_factor"]
    assert (prior.value, prior.sd) == pytest.approx((FACTOR, 0.1), rel=0.02)
    assert "experimental gillnets of 20–60 mm" in prior.source
    assert habitat_json(district.reservoir)["selection"][0]["prior"]["value"] == prior.value
    assert selection_priors(district.reservoir, other) == {}
    assert selection_priors(district.far_site.reservoir, tilapia) == {}


@pytest.mark.django_db(transaction=True)
def test_panels_of_any_date_reach_a_run_and_a_change_to_them_outdates_it(district, load):
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1})))
    with without_layout():
        before = produce(district.reservoir)
        panels = set_panels(district.reservoir)
        assert standing_of(before).changed == ["experimental nets"]
        after = produce(district.reservoir)
    old, new = (StockInput.from_json(run.inputs[0]).priors for run in (before, after))
    assert new["selection_factor"].value == pytest.approx(FACTOR, rel=0.02)
    assert new["selection_factor"] != old["selection_factor"]
    assert standing_of(after).state == "draft"
    PanelFish.objects.filter(panel=panels[-1]).update(count=9)
    assert standing_of(after).state == "outdated"


def test_meshes_recorded_knot_to_knot_reach_no_assessment(district, office):
    for panel in set_panels(district.reservoir):
        Panel.objects.filter(pk=panel.pk).update(mesh_mm=panel.mesh_mm / 2)
    assert selection_priors(district.reservoir, Species.objects.get(code="TLM")) == {}
    assert "Check that meshes are stretched" in office.get(url(district)).text


@pytest.mark.one_database
def test_the_page_shows_preferences_and_keeps_names_as_text(district):
    set_panels(district.reservoir, small=(1, 1, 1, 12), night=1, species=("TLM", "PUS"))
    Panel.objects.filter(zone="Deep").update(zone="<b>$ගැඹුර")
    page = logged_in(district.ministry).get(url(district), {"species": "TLM"})
    table = page.context["by_size"]
    small = next(row for row in table.rows if row[:2] == ["7–10 cm", "Day"])
    assert small[2] == "Has a preference"
    assert small[table.header.index("Weeds")].startswith("very high")
    assert page.text.count("data:image/svg+xml") == 3
    assert "<b>$" not in page.text and "1: &lt;b&gt;$ගැඹුර" in page.text
    assert "Systomus sarana" in {row[1] for row in page.context["overlap"].rows}


def test_the_api_keeps_to_the_period_and_names_doubtful_fish(district, office):
    first = set_panels(district.reservoir)[0]
    first.fish.create(species_id=district.species["TLM"], length_cm=232, count=2)
    Panel.objects.filter(reference="P1").update(zone=" DEEP ")
    body = office.get(f"/api/v1{url(district)}", {"from": "2023-01", "to": "2023-02"}).json()
    assert (body["panels"], body["rounds"], len(body["zones"])) == (48, 2, 4)
    assert body["groups"][0]["reason"]["code"] == "too_few_rounds"
    assert body["selection"][0]["fit"]["settings"] > 8
    assert all(not group["size_cm"] or group["size_cm"][0] < 19 for group in body["groups"])
    assert codes(body["warnings"]) == {"panel_fish_too_long"}
    assert_shape(body, HabitatJson)


@pytest.mark.one_database
def test_habitat_has_its_shape_without_panels_and_with_every_part(district):
    assert_shape(habitat_json(district.reservoir), HabitatJson)
    set_panels(district.reservoir, night=1)
    habitat = habitat_json(district.reservoir)
    assert habitat["overlaps"] and habitat["night_shares"] and habitat["selection"][0]["prior"]
    assert_shape(habitat, HabitatJson)


def test_empty_pages_and_bad_months_say_what_to_do(district, office):
    assert "No experimental nets are recorded" in office.get(url(district)).text
    assert "No water level is recorded" in office.get(url(district, "water")).text
    assert "No panels are recorded" in office.get(url(district, "habitat/panels")).text
    for prefix in ("", "/api/v1"):
        for page in ("habitat", "water"):
            assert office.get(prefix + url(district, page)).status_code == 200
            refused = office.get(prefix + url(district, page), {"from": "March"})
            assert refused.status_code == 400 and "Write it as YYYY-MM" in refused.text
    set_panels(district.reservoir, rounds=1, meetings_per_m_h=0)
    assert "caught no fish" in office.get(url(district)).text
    Panel.objects.first().fish.create(species_id=district.species["TLM"], length_cm=12)
    assert "Too few fish" in office.get(url(district), {"species": "none"}).text


def test_an_officer_removes_a_panel_with_a_reason_and_its_fish_stay_in_history(district, office):
    wrong, foreign, *_ = set_panels(district.reservoir, rounds=1, meetings_per_m_h=5)
    Panel.objects.filter(pk=foreign.pk).update(reservoir=district.far_site.reservoir)
    page, rows = url(district, "habitat/panels"), wrong.fish.count()
    for refused in ({"panels": wrong.pk}, {"reason": "x"}, {"panels": foreign.pk, "reason": "x"}):
        assert office.post(page, refused).status_code == 400
    assert Panel.objects.count() == 24
    assert len(office.get(page, {"search": "2023-01-04"}).context["page"]) == 6
    shown = office.post(page, {"panels": wrong.pk, "reason": "Typed twice"}, follow=True)
    (action,) = shown.context["history"]
    assert (action["who"], action["why"]) == ("officer", "Typed twice")
    assert action["what"] == ["Removed P0 (2023-01-03, Deep)"]
    assert not Panel.objects.filter(pk=wrong.pk).exists()
    assert PanelFish.history.filter(panel_id=wrong.pk).count() == rows > 0
