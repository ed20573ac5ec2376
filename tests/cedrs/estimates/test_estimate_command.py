import csv
import io

import pytest
from django.core.management import CommandError
from pytest import approx

from tests.support import DATA, codes, csv_rows
from tests.support.commands import run, run_json, scope
from tests.support.small_survey import SMALL

pytestmark = pytest.mark.django_db


@pytest.fixture
def two_stage():
    run("import_data", DATA / "two-stage")


def test_values_and_standard_errors_match_r_survey(two_stage):
    [estimate] = run_json("estimate", *scope("Four Days", "2024-01", "2024-12"))
    expected = csv_rows(DATA / "two-stage-expected.csv")
    for figures, row in zip([*estimate["months"], estimate["total"]], expected, strict=True):
        for quantity, value, se in [
            (figures["catch_kg"], "catch_kg", "catch_se"),
            (figures["species"]["TLM"], "tlm_kg", "tlm_se"),
            (figures["species"]["FSS"], "fss_kg", "fss_se"),
            (figures["trips"], "trips", "trips_se"),
            (figures["cpue_kg"], "cpue_kg", "cpue_se"),
        ]:
            # The file is rounded to four decimals, and nothing beyond that is allowed.
            assert quantity["value"] == approx(float(row[value]), abs=5.01e-5)
            assert quantity["se"] == approx(float(row[se]), abs=5.01e-5)


def test_limits_hold_the_true_catches(two_stage):
    four, one = run_json("estimate", "--all", "--from", "2024-01", "--to", "2024-12")
    for estimate, true_kg in ((four, 36_296), (one, 37_690)):
        catch = estimate["total"]["catch_kg"]
        assert catch["lower"] < true_kg < catch["upper"]
        assert estimate["total"]["yield_kg_per_ha"]["value"] == approx(catch["value"] / 175)
    assert codes(one["warnings"]) - codes(four["warnings"]) == {"one_day_a_month"}


def test_the_table_rounds_to_the_precision(two_stage):
    assert "35,700 (30,500–40,800)" in run("estimate", *scope("Four Days", "2024-01", "2024-12"))


def test_a_period_without_records_is_not_a_zero(two_stage):
    [estimate] = run_json("estimate", *scope("Four Days", "2020-01", "2020-12"))
    assert estimate["total"]["catch_kg"]["value"] is None
    assert {month["basis"] for month in estimate["months"]} == {"no_data"}
    assert codes(estimate["warnings"]) == {"no_data"}


def test_csv_keeps_names_from_becoming_formulas(load):
    load({name: text.replace("Tissawewa", "=1+1") for name, text in SMALL.items()})
    rows = list(csv.DictReader(io.StringIO(run("estimate", *scope("=1+1"), "--format", "csv"))))
    assert {row["reservoir"] for row in rows} == {"'=1+1"}
    assert (rows[0]["quantity"], float(rows[0]["value"])) == ("catch_kg", approx(800))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (scope("Tisawewa"), 'Did you mean "Tissawewa"'),
        (scope(first="2024-13"), "YYYY-MM"),
        (scope(first="2024-04"), "earlier month first"),
    ],
)
def test_bad_arguments_name_the_remedy(load, arguments, message):
    load()
    with pytest.raises(CommandError, match=message):
        run("estimate", *arguments)
