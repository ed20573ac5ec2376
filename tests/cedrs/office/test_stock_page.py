import re

import pytest

from assessment.months import Period
from assessment.priors import Prior
from cedrs.estimates.reading import estimate_reservoir
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.registry.models import Reservoir, Species, StockParameters
from cedrs.reports.pdf import reservoir_pdf
from cedrs.stocks.inputs import stock_input
from cedrs.stocks.models import Run
from tests.support import DATA, pdf_pages
from tests.support.annual_reports import without_layout
from tests.support.commands import run, scope
from tests.support.district import logged_in
from tests.support.office_pages import as_shown

RELEASED_KEYS = "species scientific_name status summary fish_measured warnings given"
RELEASED_KEYS += " immature_share linf_cm k m classic"
RELEASED_CLASSIC_KEYS = "linf_cm k anchor rn z m f e lc_cm e_01 e_05 e_max"


@pytest.mark.one_database
@pytest.mark.django_db(transaction=True)
def test_a_scientist_pins_values_reruns_and_compares(district, fitting_once):
    run("import_data", DATA / "known-stocks")
    with without_layout():
        run("assess", *scope("B", "2023-01", "2023-12"))
    scientist, reservoir = logged_in(district.scientist), Reservoir.objects.get(name="B")
    overview = scientist.get(f"/reservoirs/{reservoir.pk}/?from=2023-01&to=2023-12")
    url = re.search(r'href="([^"]+)">Diagnostics', overview.text)[1].replace("&amp;", "&")
    page = scientist.get(url)
    charts = re.findall(r'<img src="([^"]+)"', page.text)
    assert len(charts) == 17
    assert all(b"<svg" in scientist.get(chart).content for chart in charts)

    refused = scientist.post(
        url, as_shown(page, catch_curve_from_cm="22", lengths_at_age_cm="9 8 7")
    )
    assert (refused.status_code, "both ends" in refused.text, Job.objects.count()) == (400, True, 1)
    pins = {"k": "0,371", "catch_curve_from_cm": "22.5", "catch_curve_to_cm": "28.5"}
    waiting = scientist.post(url, as_shown(page, **pins), follow=True)
    assert "Progress of the assessment" in waiting.text
    first = Job.objects.first()
    scientist.post(url, as_shown(waiting, linf_cm="46.3"))
    assert Job.objects.first() != first, "a job from before a change must not answer for it"
    execute_job(Job.objects.first().pk)

    page = scientist.get(url)
    rows = {row[0]: row[1:] for row in page.context["changes"].rows}
    assert (
        rows["Growth coefficient K, per year"][1],
        "(" in rows["Asymptotic length L∞, cm"][0],
    ) == ("0.37", True)
    curve = Run.objects.first().diagnostics[0]["catch_curve"]
    assert curve["mid_lengths_cm"][curve["used"].index(True)] == 22.5
    assert (
        StockParameters.objects.get(reservoir=reservoir).history.first().history_user
        == district.scientist
    )

    # A run as the release before this one stored it.
    old = Run.objects.last()
    stock = {key: old.result["stocks"][0][key] for key in RELEASED_KEYS.split()}
    stock["spr"] = dict.fromkeys(stock["k"])
    stock["classic"] = {key: stock["classic"][key] for key in RELEASED_CLASSIC_KEYS.split()}
    old.result["stocks"] = [stock]
    old.diagnostics = [{key: old.diagnostics[0][key] for key in ("lengths", "catch_curve")}]
    old.save()
    assert scientist.get(url).status_code == 200
    Run.objects.exclude(pk=old.pk).update(first_month="2020-01-01")
    charts = re.findall(r'<img src="([^"]+)"', scientist.get(url).text)
    assert [scientist.get(chart).status_code for chart in charts] == [200] * 3
    assert "Total mortality Z" in " ".join(pdf_pages(reservoir_pdf(old)))


def input_of(reservoir, code="TLM"):
    period = Period.parse("2024-03", "2024-03")
    estimate = estimate_reservoir(reservoir, period)
    return stock_input(reservoir, period, Species.objects.get(code=code), estimate)[0]


def test_edited_priors_and_thresholds_reach_the_assessment(district):
    scientist, url = logged_in(district.scientist), f"/species/{district.species['TLM']}/priors/"
    page = scientist.get(url)
    priors = page.context["priors"]
    shown = {f.html_name: f.value() for form in [priors.management_form, *priors] for f in form}
    typed = as_shown(page) | {name: value for name, value in shown.items() if value is not None}
    new = {"priors-3-name": "maturity_over_linf", "priors-3-sd": "0,1", "priors-3-source": "Us"}
    for wrong in (
        {"spr_limit": "0.5"},
        new | {"priors-3-value": "55"},
        new | {"priors-3-name": "linf_cm", "priors-3-value": "5"},
    ):
        assert scientist.post(url, typed | wrong).status_code == 400
    assert (
        scientist.post(
            url, typed | new | {"priors-3-value": "0.55", "spr_target": "0.35"}
        ).status_code
        == 302
    )
    stock = input_of(district.reservoir)
    assert (stock.priors["maturity_over_linf"], stock.choices.spr_target) == (
        Prior(0.55, 0.1, "Us"),
        0.35,
    )
    assert "Pet (1995)" in stock.priors["phi_prime"].source


def test_the_input_holds_only_what_counts(district, tablet):
    nets = [{"mesh_mm": 76, "pieces": 4}, {"mesh_mm": 89, "pieces": 6}]
    fish = [
        {"species": "TLM", "length_cm": 20, "maturity_stage": stage, "sex": "F", "mesh_mm": 76}
        for stage in ("3", "IV", "ripe?")
    ]
    tablet.send(
        tablet.trip(6, gear="gillnet", nets=nets, lengths=fish),
        tablet.trip(catches=[], gear="cast net", date="2024-03-02"),
        tablet.trip(12_000, nets=[nets[0], {"mesh_mm": 3.5, "pieces": 1}], date="2024-03-03"),
        tablet.record("count", trips_landed=10),
        tablet.record("frame", active_craft=5, nets=nets[:1], date="2023-01-01"),
        tablet.record("frame", active_craft=5, nets=nets[1:], date="2024-01-01"),
        tablet.record("frame", active_craft=5000, nets=nets, date="2024-02-01"),
    )
    stock = input_of(district.reservoir)
    trips = [(t.nets, t.catch_kg, t.gillnet) for t in sorted(stock.trips, key=lambda t: t.date)]
    assert trips == [(((76, 4), (89, 6)), 6, True), ((), 0, False), ((), None, None)]
    assert {stock.trips[number].catch_kg for number in stock.lengths.trips} == {6}
    assert (stock.mesh_counts, stock.lengths.to_json()["mature"]) == (((89, 6),), [0, 1, None])
    assert list(stock.catch_kg) == ["2024-03"]
