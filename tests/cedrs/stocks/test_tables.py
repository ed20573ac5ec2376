"""What the tables and charts of stocks and scenarios show, and what they withhold."""

from types import SimpleNamespace

import pytest
from django.utils.translation import override
from matplotlib.figure import Figure

from assessment._stock_warnings import about_gear_fit
from assessment.forecast import describe
from assessment.gear_result import PriorUse
from assessment.results import Notice
from assessment.scenario import Scenario
from assessment.sentences import SpeciesNames, sentence, species_names
from assessment.stock import Status, StockResult
from cedrs.common.display import UNKNOWN
from cedrs.common.wording import in_words
from cedrs.reports.charts.scenarios import course_charts
from cedrs.stocks import advice_tables, tables
from tests.simulators.known_fits import fishery_of, late_spawner, small_tilapia


def test_an_earlier_run_shows_no_spawning_that_its_own_page_would_warn_of():
    def stock(status, *codes):
        warnings = [Notice(code, "") for code in codes]
        result = StockResult(
            species="TLM", status=status, summary="", fish_measured=900, warnings=warnings
        )
        return result.to_json() | {"spr": {"value": 0.5, "se": 0.1, "lower": 0.4, "upper": 0.6}}

    def spawning(earlier):
        return tables.changes(stock(Status.HEALTHY), earlier).rows[3][1:]

    assert spawning(stock(Status.UNCERTAIN, "poor_fit")) == [UNKNOWN, "0.50 (0.40–0.60)"]
    assert spawning(stock(Status.UNCERTAIN, "one_season"))[0] == "0.40–0.60"


def test_two_species_of_one_common_name_keep_a_column_each():
    stocks = [
        make(f=1, common_name="Korali", scientific_name=name)
        for make, name in ((small_tilapia, "Piscis minor"), (late_spawner, "Piscis major"))
    ]
    table = advice_tables.by_stock(describe(fishery_of(*stocks), Scenario(effort=0.8)))
    assert table.header[1:] == ["Together", "Piscis minor", "Piscis major"]
    assert [cell.split()[0] for cell in table.rows[5][2:]] == [f"{100 * s.spr:.0f}" for s in stocks]


def test_no_table_or_chart_gives_the_later_catch_of_a_stock_that_could_collapse():
    fishery, scenario = fishery_of(small_tilapia(f=4.2), late_spawner(f=0.02)), Scenario(effort=5)
    outcome = describe(fishery, scenario)
    assert [s["species"] for s in outcome["sentences"] if s["code"] == "may_collapse"] == [["TLM"]]

    def known(cells):
        return [cell != UNKNOWN for cell in cells]

    first, *later, _today, spawning = advice_tables.by_stock(outcome).rows
    assert all(known(first + spawning))
    assert [known(row[1:]) for row in later] == [[False, False, True]] * 4

    first, *later = advice_tables.by_year(outcome).rows
    assert all(known(first))
    assert [known(row[1:]) for row in later] == [[False, False, True, True]] * 10

    varied = advice_tables.sensitivity(fishery.sensitivity(scenario), outcome["stocks"], outcome)
    assert {(row[0], row[3] != UNKNOWN) for row in varied.rows} == {("TLM", False), ("CTT", True)}

    last_years = {}
    for name, chart in course_charts(outcome).items():
        chart.draw(axes := Figure().subplots())
        last_years[name] = max(axes.lines[-1].get_xdata())
    assert last_years == {"catch": 1, "cpue": 1, "biomass": 10, "spawning_biomass": 10}


def healthy(*names):
    listed = species_names(SpeciesNames(name, common_name=name) for name in names)
    return sentence("healthy", "Enough %(species)s live to spawn.", **listed).to_json()


@pytest.mark.parametrize("language", ["si", "ta"])
def test_a_list_of_species_loses_its_english_and_in_new_and_old_runs(language):
    new = healthy("Carp", "Goby", "Tilapia")
    old = {key: new[key] for key in ("code", "message", "pattern", "values", "species")}
    assert in_words(new) == in_words(old) == "Enough Carp, Goby and Tilapia live to spawn."
    with override(language):
        assert advice_tables.said([new, old]) == [in_words(new), in_words(old)]
        assert in_words(new) == in_words(old)
        assert "Carp, Goby, Tilapia" in in_words(new) and "spawn" not in in_words(new)
        assert "Carp, Black and white barb" in in_words(healthy("Carp", "Black and white barb"))


@pytest.mark.parametrize("language", ["en", "ta"])
def test_a_sentence_is_said_with_the_names_that_a_caller_has_put_in(language):
    renamed = healthy("Carp", "Goby") | {"values": {"species": "Kendai, Uluvai"}}
    with override(language):
        [words] = advice_tables.said([renamed])
    assert "Kendai, Uluvai" in words and "Carp" not in words


@pytest.mark.parametrize(
    ("status", "code", "extra"),
    [
        (Status.INSUFFICIENT_DATA, "too_few_fish", ["Second."]),
        (Status.UNCERTAIN, "assessment_failed", ["Second."]),
        (Status.UNCERTAIN, "poor_fit", ["First.", "Second."]),
    ],
)
def test_the_warning_that_is_the_summary_is_not_repeated(status, code, extra):
    warnings = [Notice(code, "First."), Notice("lengths_flagged", "Second.")]
    result = StockResult(
        species="TLM", status=status, summary="", fish_measured=9, warnings=warnings
    )
    assert tables.extra_warnings(result.to_json()) == extra


@pytest.mark.parametrize(
    ("language", "sds_away", "words"),
    [
        ("en", 4, "The lengths put K far above what was expected from Pet. Check both."),
        ("en", -4, "The lengths put K far below what was expected from Pet. Check both."),
        ("si", 4, "බෙහෙවින් ඉහළින් ඇත."),
        ("si", -4, "බෙහෙවින් පහළින් ඇත."),
        ("ta", 4, "மிகவும் மேலே உள்ளது."),
        ("ta", -4, "மிகவும் கீழே உள்ளது."),
    ],
)
def test_a_conflict_with_a_prior_names_its_side_in_each_language(language, sds_away, words):
    priors = {"k": PriorUse("Pet", decided=False, sds_away=sds_away)}
    fit = SimpleNamespace(misfit=0, catch_rate_conflict=None, at_bound=(), priors=priors)
    warning = next(about_gear_fit(None, fit))
    with override(language):
        assert warning.code == "prior_conflict" and words in in_words(warning.to_json())
