import re

import pytest
from django.core.management import CommandError
from pytest import approx

from assessment.pipeline import assess_stock
from assessment.stock import Settings, StockInput
from cedrs.stocks import assessing
from cedrs.stocks.models import Run
from cedrs.surveys.models import Length
from tests.support import DATA, codes, csv_rows, pdf_pages, shared
from tests.support.commands import run, run_json, scope
from tests.support.small_survey import SMALL

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.mark.one_database
def test_real_trap_records_give_catch_per_trip_no_total_and_an_assessed_rabbitfish(tmp_path):
    source = shared("field-data/kenya-traps")
    run("import_data", source)
    whole = scope("Kenya Coast", "2010-10", "2019-06")
    [result] = run_json("assess", *whole, "--pdf", tmp_path / "kenya.pdf")

    total = Run.objects.get().estimate["total"]
    weights_kg = [float(row["weight_kg"]) for row in csv_rows(source / "catches.csv")]
    assert total["cpue_kg"]["value"] == approx(sum(weights_kg) / 2728)
    assert total["catch_kg"]["value"] is None

    rabbitfish = result["stocks"][0]
    assert (rabbitfish["species"], rabbitfish["status"]) == ("Siganus sutor", "uncertain")
    assert 11_450 < rabbitfish["fish_measured"] < 11_528
    assert rabbitfish["classic"]["z"]["value"] > 0
    used_cm = Run.objects.get().inputs[0]["lengths"]["lengths_cm"]
    assert (min(used_cm), max(used_cm)) == (5, 44)
    assert Length.objects.get(length_cm=232).state == "flagged"

    text = " ".join(pdf_pages((tmp_path / "kenya.pdf").read_bytes()))
    assert "No total catch is given, because nobody counted the trips" in text
    assert "Siganus sutor: uncertain" in text
    assert "implausible length or weight" in text
    assert "simulated" not in text


@pytest.mark.one_database
def test_the_known_stocks_get_limits_that_hold_their_spr_and_no_false_alarm(tmp_path):
    run("import_data", DATA / "known-stocks")
    period = ("--from", "2023-01", "--to", "2024-12")
    results = run_json("assess", "--all", *period, "--pdf", tmp_path / "reports")
    for result, truth in zip(results, csv_rows(DATA / "known-stocks-truth.csv"), strict=True):
        [stock] = result["stocks"]
        for name, column in (("spr", "spr"), ("linf_cm", "linf"), ("m", "m")):
            assert stock[name]["lower"] < float(truth[column]) < stock[name]["upper"], name
        classic, factor = stock["classic"], stock["gear_fit"]["selection_factor"]
        assert classic["k"]["lower"] < float(truth["k"]) < classic["k"]["upper"]
        assert factor["value"] == approx(float(truth["selection_factor"]), rel=0.02)
        assert stock["status"] in ("healthy", "fully_exploited")
        assert "gillnet_bias" in codes(stock["warnings"])
    reports = sorted((tmp_path / "reports").glob("*.pdf"))
    text = " ".join(pdf_pages(reports[0].read_bytes()))
    for step in ("ELEFAN's curve for", "selection", "Catch curve", "cohort analysis", "Yield per"):
        assert re.search(rf"Figure \d+\. Oreochromis niloticus\. [^.]*{step}", text), step
    assert (len(reports), "Decided by" in text, "The classic chain" in text) == (3, True, True)


def test_a_run_can_be_repeated_from_what_it_stored_and_given_values_are_used(load):
    run("import_data", DATA / "known-stocks")
    load({"stocks": "reservoir,species,linf_cm,m\nA,TLN,34.3,1.875"})
    [result] = run_json("assess", *scope("A", "2023-01", "2023-12"), "--species", "Nile tilapia")
    stored = Run.objects.get()
    again = assess_stock(StockInput.from_json(stored.inputs[0]), Settings(**stored.settings))
    assert again.to_json().items() <= result["stocks"][0].items()
    assert (again.classic.linf_cm.value, again.classic.m.value) == (34.3, 1.875)


@pytest.mark.one_database
def test_a_thin_stock_gets_its_reason_and_does_not_stop_the_others(load, fitting_once):
    run("import_data", DATA / "known-stocks")
    trip = "B-2023-01-12-0,FSS"
    load(
        {
            "catches": f"trip_id,species,weight_kg\n{trip},1",
            "lengths": f"trip_id,species,length_cm\n{trip},40",
        }
    )
    tilapia, snakehead = run_json("assess", *scope("B", "2023-01", "2023-12"))[0]["stocks"]
    assert tilapia["k"]["value"] > 0
    assert (snakehead["status"], snakehead["fish_measured"]) == ("insufficient_data", 1)
    assert "Measure at least 40 fish" in snakehead["summary"]


def test_other_fish_count_in_the_catch_but_are_no_stock(load):
    load(catches=SMALL["catches"].replace("FSS", "Other freshwater fish"))
    assert [stock["species"] for stock in run_json("assess", *scope())[0]["stocks"]] == ["TLM"]
    assert Run.objects.get().estimate["total"]["species"]["FRF"]["value"] == approx(175)


def test_a_catch_of_other_fish_alone_asks_for_species(load):
    catches = "trip_id,species,weight_kg\n" + SMALL["trips"].split("\n")[1].split(",")[0]
    load(catches=catches + ",FRF,10\n", lengths=None)
    [result] = run_json("assess", *scope())
    assert result["stocks"] == []
    assert "Record catches by species" in result["warnings"][-1]["message"]


def test_a_fault_in_one_stock_does_not_stop_the_others(load, monkeypatch):
    def failing(stock, *arguments, **options):
        return 1 / 0 if stock.species == "TLM" else assess_stock(stock, *arguments, **options)

    monkeypatch.setattr(assessing, "assess_stock", failing)
    load()
    stocks = run_json("assess", *scope())[0]["stocks"]
    assert [stock["warnings"][0]["code"] for stock in stocks] == ["assessment_failed", "no_lengths"]


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("<b>A & B</b> $x^2$", "<b>A & B</b> $x^2$"),
        ("W" * 200, "W" * 36),
        ("කලා වැව/Kala (குளம்) 🐟", "Kala"),
    ],
    ids=["markup", "long", "scripts"],
)
def test_names_stay_text_in_the_report(load, tmp_path, name, printed):
    load({t: text.replace("Tissawewa", name).replace("Dam", name) for t, text in SMALL.items()})
    output = run("assess", *scope(name), "--pdf", tmp_path / "report.pdf")
    assert "Advice: There is not enough evidence" in output
    assert printed in pdf_pages((tmp_path / "report.pdf").read_bytes())[0]


def test_an_empty_period_still_gets_a_report_that_says_what_to_collect(load, tmp_path):
    load()
    [result] = run_json("assess", *scope(first="2019-01", last="2019-12"), "--pdf", tmp_path)
    page, _rest = pdf_pages((tmp_path / "tissawewa-2019-01-to-2019-12.pdf").read_bytes())
    assert result["stocks"] == []
    assert "no landing records" in page


def test_the_report_never_replaces_a_file_of_another_kind(load, folder):
    load()
    with pytest.raises(CommandError, match="not a PDF"):
        run("assess", *scope(), "--pdf", folder() / "trips.csv")
