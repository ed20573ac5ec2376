import json

import numpy as np
import pytest
from pytest import approx

from assessment.advice import management_advice
from assessment.forecast import AdviceJson, AssessedStock, Fishery, Setting, advise, describe
from assessment.forecast._cost_wording import cost
from assessment.forecast._course import course
from assessment.messages import Message
from assessment.pipeline import assess_stock
from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from assessment.stock import Status, StockResult
from tests.simulators.fishery import after_change, draw_stock
from tests.simulators.known_fits import KnownStock, fishery_of, late_spawner, small_tilapia
from tests.simulators.stock_inputs import simulated_stock
from tests.support import codes
from tests.support.shapes import assert_shape

HARD_FISHED = small_tilapia(f=4.2)
FISHERY = fishery_of(HARD_FISHED)
UNMEASURED = {"status": "insufficient_data", "gear_fit": None}


@pytest.mark.parametrize(
    "change", [{"min_mesh_mm": 76}, {"min_mesh_mm": 89, "effort": 1.5}, {"effort": 0.5}]
)
def test_a_scenario_agrees_with_an_independent_age_structured_model(change):
    outcome, (spr, catch) = FISHERY.outcome(Scenario(**change)), HARD_FISHED.truth(**change)
    assert outcome["stocks"][0]["spr"]["value"] == approx(spr, abs=0.015)
    assert outcome["long_term"]["catch"]["value"] == approx(catch, abs=0.02)
    assert outcome["years"][-1]["catch"] == approx(outcome["long_term"]["catch"], abs=0.001)
    assert outcome["long_term"]["cpue"]["value"] == approx(
        catch / change.get("effort", 1), abs=0.04
    )


def test_no_change_keeps_the_catch_and_the_assessed_spawning_potential():
    outcome = describe(FISHERY, Scenario(min_mesh_mm=64))
    assert [year["catch"]["lower"] for year in outcome["years"]] == approx([1] * 10, abs=1e-3)
    assert outcome["stocks"][0]["spr"]["value"] == approx(HARD_FISHED.spr, abs=0.002)
    assert codes(outcome["sentences"]) == {"no_effect"}


def test_a_mix_of_one_mesh_is_that_minimum_and_shares_need_not_add_to_one():
    assert Scenario(min_mesh_mm=70).nets_after(((64, 30), (69.8, 10))) == ((69.8, 0.25), (70, 0.75))
    one, other = (
        FISHERY.outcome(Scenario(**s)) for s in ({"nets": [(84, 7)]}, {"min_mesh_mm": 84})
    )
    assert one["years"] == other["years"]


@pytest.mark.parametrize(
    ("catches", "loss", "back", "repaid"),
    [
        ([0.6, 0.9, 1.2, 1.2, 1.2], 0.4, 3, 5),
        ([0.7, 0.5, 1.1], 0.5, 3, 10),
        ([0.7, 0.9], 0.3, None, None),
        ([0.5, 1.01], 0.5, 2, None),
        ([1.2, 0.9], 0.1, None, None),
        ([1.1], 0, 1, 1),
        ([0.9, 1], 0.1, 2, None),
        ([0.999], 0.001, 1, 1),
    ],
)
def test_the_loss_and_the_years_to_recover_and_repay_by_hand(catches, loss, back, repaid):
    years = np.array((catches + catches[-1:] * 10)[:10])
    figures = course(np.ones((30, 3)), np.tile(years, (30, 3, 1)), np.full((30, 3), years[-1]), 1)
    assert figures["largest_loss"]["value"] == approx(loss)
    assert (figures["years_to_recover"]["value"], figures["years_to_repay"]["value"]) == (
        back,
        repaid,
    )


@pytest.mark.parametrize(
    ("catches", "spread", "words"),
    [
        ([1.3, 0.9, 1.1], 0, "back in year 3."),
        ([0.9, 1], 0, "back in year 2, but the loss would not be made up within 30 years."),
        ([0.98], 0.022, "It could be up to 4% lower."),
        ([1.02], 0.022, "It could be up to 4% higher."),
    ],
)
def test_the_cost_is_said_without_nonsense(catches, spread, words):
    years = (catches + catches[-1:] * 10)[:10] + np.linspace(-spread, spread, 30)[:, None, None]
    years = years.repeat(3, axis=1)
    outcome = course(np.ones((30, 3)), years, years[..., -1], 1)
    assert words in " ".join(map(str, cost(outcome | {"scenario": {"effort": 1}, "stocks": []})))


def test_a_second_fishery_does_most_harm_where_the_young_live():
    second = {"small_mesh_mm": 30, "small_mesh_effort": 0.5}
    shore, anywhere, deep = (
        FISHERY.outcome(Scenario(**second, **zone))
        for zone in (
            {"small_mesh_zone": 1, "zones_ha": (50, 50, 50)},
            {},
            {"small_mesh_zone": 3, "zones_ha": (50, 50, 50)},
        )
    )
    catches = [one["long_term"]["catch"]["value"] for one in (shore, anywhere, deep)]
    assert catches[0] < catches[1] < catches[2] < 1
    # A fish passes the bell, of area √(2π)·SD, at the speed of its growth at 7.5 cm.
    catchability = 4.2 / max(
        sum(s * np.exp(-50 * (cm / (0.25 * mm) - 1) ** 2) for mm, s in FISHERY.nets)
        for cm in np.arange(10, 25, 0.05)
    )
    exposure = 0.5 * catchability * np.sqrt(2 * np.pi) * 0.75 / (0.65 * (30 - 7.5))
    assert catches[1] == approx(np.exp(-exposure), abs=0.015)
    assert {"mesh_untried", "spawners_fall"} <= codes(shore["warnings"])


def test_a_gain_in_catch_that_puts_the_spawners_at_risk_says_so():
    carp = late_spawner(f=2.7)
    spr, catch = carp.truth(84)
    assert catch > 1 and 0.2 < spr < min(0.22, 0.95 * carp.spr)
    outcome = fishery_of(carp).outcome(Scenario(min_mesh_mm=84))
    assert codes(outcome["warnings"]) == {"spawners_at_risk"}


def test_no_lasting_catch_is_promised_from_a_stock_without_spawners():
    assert HARD_FISHED.truth(effort=3)[0] < 0.05
    said = codes(describe(FISHERY, Scenario(effort=3))["sentences"])
    assert said - {"range"} == {"first_year_gain", "may_collapse"}


def test_isopleths_and_sensitivity_agree_with_the_independent_model():
    grid = FISHERY.isopleths([64, 84], [0.5, 1, 2])
    truth = np.array([[HARD_FISHED.truth(mm, effort) for effort in (0.5, 1, 2)] for mm in (64, 84)])
    assert grid["catch"] == approx(truth[..., 1], abs=0.03)
    assert grid["cpue"] == approx(truth[..., 1] / [0.5, 1, 2], abs=0.06)
    assert grid["spr_over_limit"] == approx(truth[..., 0] / 0.2, abs=0.08)
    rows = {(r["value"], r["factor"]): r for r in FISHERY.sensitivity(Scenario(min_mesh_mm=84))}
    spr, catch = after_change(HARD_FISHED.traits | {"m": 1.21}, 4.2, 84)
    assert rows["m", 1.1]["long_term_catch"] == approx(catch, abs=0.02)
    assert rows["m", 1.1]["spr"] - rows[None, 1]["spr"] == approx(spr - truth[1, 1, 0], abs=0.005)


def test_an_overfished_stock_gets_a_mesh_on_sale_that_truly_protects_it():
    setting = Setting(annual_catch_kg=30_000, legal_mesh_mm=70, counted_nets=((64, 30), (76, 70)))
    advice = advise(FISHERY, setting)
    assert HARD_FISHED.spr < 0.2 < HARD_FISHED.truth(advice["min_mesh_mm"])[0]
    assert advice["min_mesh_mm"] in setting.meshes_on_sale_mm
    assert (advice["effort"], advice["limiting_species"]) == (1, "TLM")
    loss = 1 - advice["outcome"]["years"][0]["catch"]["value"]
    assert f"would fall by about {loss:.0%}" in advice["summary"]
    assert f"about {round(30_000 * loss, -2):,.0f} kg" in advice["summary"]
    assert "The legal minimum is 70 mm, and 30% of the counted nets are finer." in advice["summary"]
    json.dumps(advice, allow_nan=False)
    assert_shape(advice, AdviceJson)


def test_the_advice_keeps_to_the_law_and_to_what_is_sold():
    advice = advise(FISHERY, Setting(legal_mesh_mm=85))
    assert (advice["action"], advice["min_mesh_mm"]) == ("enforce_mesh", 89)
    stricter_than_the_law = advise(FISHERY, Setting(legal_mesh_mm=60, meshes_on_sale_mm=[80, 300]))
    assert (stricter_than_the_law["action"], stricter_than_the_law["min_mesh_mm"]) == (
        "raise_mesh",
        80,
    )
    assert advise(FISHERY, Setting(meshes_on_sale_mm=[]))["action"] == "cut_effort"


def test_a_mesh_that_suits_one_species_is_not_advised_if_it_endangers_another():
    carp = late_spawner(f=3.4)
    assert carp.truth(84)[0] < 0.2 < carp.spr
    advice = advise(fishery_of(HARD_FISHED, carp))
    change = advice["min_mesh_mm"], advice["effort"]
    assert advice["effort"] < 1
    assert {"mesh_not_enough", "shares_unknown"} <= codes(advice["sentences"])
    assert min(HARD_FISHED.truth(*change)[0], carp.truth(*change)[0]) > 0.2


def test_effort_is_cut_where_a_wider_mesh_would_catch_more_fish_before_they_spawn():
    carp = late_spawner(f=4.4)
    advice = advise(fishery_of(small_tilapia(f=0.5), carp), Setting(legal_mesh_mm=85))
    assert carp.truth(89)[0] < carp.spr < 0.2 < carp.truth(effort=advice["effort"])[0]
    assert (advice["action"], advice["limiting_species"]) == ("cut_effort", "CTT")
    assert "89 mm nets would catch still more" in advice["summary"]
    assert "law_holds" in codes(advice["sentences"])


def test_a_seine_fishery_that_no_bearable_cut_saves_gets_a_first_step_and_no_mesh():
    stock = late_spawner(f=3, gear="seine")
    advice = advise(fishery_of(stock))
    assert stock.spr < stock.truth(effort=0.5)[0] < 0.2
    assert (advice["min_mesh_mm"], advice["effort"], advice["isopleths"]) == (None, 0.5, None)
    assert "first_step" in codes(advice["sentences"])
    assert "more will be needed" in advice["summary"]
    with pytest.raises(InsufficientDataError, match="only effort"):
        fishery_of(stock).outcome(Scenario(min_mesh_mm=90))


def test_a_fully_fished_stock_gets_a_wider_mesh_only_if_that_pays():
    for m, action in ((0.7, "raise_mesh"), (2.2, "no_change")):
        stock = KnownStock("TLM", linf_cm=30, k=0.65, m=m, maturity_cm=15, f=2 + m)
        advice = advise(fishery_of(stock))
        assert (stock.result["status"], advice["action"]) == ("fully_exploited", action)
        assert (max(stock.truth(mm)[1] for mm in (69, 76, 84, 89)) > 1.05) == (m == 0.7)


@pytest.mark.parametrize(
    ("stocks", "shares", "action", "code"),
    [
        ([small_tilapia(f=0.8)], None, "no_change", "healthy"),
        ([small_tilapia(f=5, status="uncertain")], None, "not_enough_evidence", "keep_measuring"),
        ([small_tilapia(f=5, **UNMEASURED)], None, "not_enough_evidence", "measure_fish"),
        ([HARD_FISHED], {"TLM": 0.3, "FSS": 0.7}, "not_enough_evidence", "overexploited"),
        ([], None, "not_enough_evidence", "measure_main_species"),
        (
            [small_tilapia(f=5, status="uncertain", warnings=[{"code": "poor_fit"}])],
            None,
            "not_enough_evidence",
            "ask_scientist",
        ),
    ],
)
def test_no_change_and_not_enough_evidence_name_no_mesh(stocks, shares, action, code):
    advice = advise(fishery_of(*stocks, shares=shares))
    assert (advice["action"], advice["min_mesh_mm"], advice["outcome"]) == (action, None, None)
    assert code in codes(advice["sentences"])
    assert_shape(advice, AdviceJson)


@pytest.mark.parametrize(
    ("status", "reason"),
    [(Status.INSUFFICIENT_DATA, "too_few_fish"), (Status.UNCERTAIN, "not_fitted")],
)
def test_a_result_without_a_fit_is_left_out_just_as_its_json_is(status, reason):
    result = StockResult(species="TLM", status=status, summary="", fish_measured=9, warnings=[])
    stored = Fishery([result.to_json()], [result.diagnostics_json()])
    assert Fishery.from_results([result]).left_out == stored.left_out == {"TLM": reason}


def test_the_headline_the_summary_and_a_list_of_species_keep_their_patterns():
    stocks = [small_tilapia(f=1, common_name=name, **UNMEASURED) for name in ("A", "B", "C")]
    advice = advise(fishery_of(*stocks))
    headline, collect = advice["sentences"]
    assert advice["headline_wording"] | {"species": []} == headline
    summary = Message.from_stored(advice["summary"], advice["summary_wording"])
    assert [one.code for one in summary.values.values()] == ["not_enough_evidence", "measure_fish"]
    assert collect["message"].startswith("To judge A, B and C, measure")
    assert collect["parts"]["species"]["values"] == {"species": "A, B", "last_species": "C"}


def test_bandaras_mesh_follows_the_best_length_at_first_capture():
    """Dewahuwa's 22.6 cm gives 9.3 cm in Bandara's Table 3, and 8.9 cm is the mesh on sale."""
    classic = {"best_lc_cm": {"value": 22.6, "se": 1, "lower": 20, "upper": 25}}
    nile, other = (small_tilapia(f=0.5, classic=classic) for _ in range(2))
    nile.result["species"] = "TLN"
    first, second = advise(fishery_of(nile, other))["bandara"]
    assert (first["mesh_mm"]["value"], first["nearest_on_sale_mm"]) == (approx(93, abs=1), 89)
    assert second["mesh_mm"]["value"] == approx(22.6 / 0.25)


def test_advice_from_a_real_fit_raises_the_true_spawning_potential():
    truth, stock = simulated_stock(next(n for n in range(100) if draw_stock(n).target_spr < 0.12))
    result = assess_stock(stock)
    advice = management_advice([result])
    assert_shape(advice, AdviceJson)
    stored, tables = json.loads(json.dumps([result.to_json(), result.diagnostics_json()]))
    assert AssessedStock.from_json(stored, tables) == AssessedStock.from_result(result)
    assert advise(Fishery([stored], [tables])) == advice
    spr, catch = after_change(truth.traits, truth.f_peak, advice["min_mesh_mm"], advice["effort"])
    later = advice["outcome"]["long_term"]["catch"]
    assert spr > 1.3 * truth.spr
    assert later["lower"] < catch < later["upper"]


@pytest.mark.parametrize(
    "wrong",
    [
        {"effort": 0},
        {"effort": 80},
        {"effort": float("nan")},
        {"min_mesh_mm": 3.5},
        {"nets": [(76, 0)]},
        {"nets": [(76, -1)]},
        {"nets": [(76, 1e308), (89, 1e308)]},
        {"small_mesh_mm": 30, "small_mesh_zone": 1},
        {"zones_ha": (5, 5)},
    ],
)
def test_an_impossible_scenario_is_refused_with_a_remedy(wrong):
    with pytest.raises(ValueError, match=r"Give|needs"):
        Scenario(**wrong)
