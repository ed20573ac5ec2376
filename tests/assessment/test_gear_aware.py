import json
import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from assessment.effort import TripEffort
from assessment.gear_aware import fit_gear_aware, spawning_potential_ratio
from assessment.gear_aware._noise import blurred, standard_rows
from assessment.lengths import LengthRecords
from assessment.pipeline import assess_stock
from assessment.priors import Prior
from assessment.results import Notice, Quantity
from assessment.status import compare_methods, status_from_spr
from assessment.stock import Choices, ClassicResult, Settings, StockInput
from tests.simulators import fishery
from tests.simulators.stock_inputs import as_input, simulated_stock
from tests.support import codes

QUICK = Settings(replicates=30)
TEXTBOOK = fishery.Stock(
    linf_cm=42,
    k=0.5,
    m=1.0,
    l50_cm=24,
    target_spr=0.3,
    linf_cv=0.09,
    recruitment="one pulse",
    pulses=((0.3, 0.1, 0.9),),
)


def textbook(design="mesh of each fish", *, fish=20_000, months=24, **changes):
    """A stock of the independent simulator that keeps to the fit's assumptions."""
    options = {"gear": "seine"} if design == "seines" else {"mixed_nets": "mesh of" not in design}
    truth = fishery.sample(replace(TEXTBOOK, **changes), 0, fish=fish, months=months, **options)
    return truth, replace(as_input(truth, design), maturity_cm=TEXTBOOK.l50_cm)


@pytest.mark.parametrize("seed", range(5))
def test_a_straight_model_gets_the_normal_limits_whatever_the_seed(seed):
    rng, slopes = np.random.default_rng(seed), np.full(25, 0.08)
    errors = standard_rows(200, len(slopes), rng) @ slopes
    drawn = blurred(np.concatenate([errors, -errors]), 0.3, rng)
    # Errors of 0.4 and 0.3 add up to 0.5. Plain noise would leave the limits an SD of 0.07.
    assert np.quantile(drawn, [0.025, 0.5, 0.975]) == approx([-0.98, 0, 0.98], abs=0.02)
    assert np.std(drawn) == approx(0.5, rel=0.02)


@pytest.mark.parametrize(("m_over_k", "f_over_k"), [(1.5, 1.5), (2.5, 0.5), (0.8, 6)])
def test_spr_is_beverton_and_holts_when_only_the_young_are_fished(m_over_k, f_over_k):
    # Fishing from 10 to 14 cm leaves ((L∞ − 14)/(L∞ − 10))^(F/K) of every later age alive.
    def slot(cm):
        return np.clip(np.minimum(cm - 9.5, 14.5 - cm), 0, 1)

    spr = spawning_potential_ratio(
        linf_cm=40, m_over_k=m_over_k, f_over_k=f_over_k, selection=slot, maturity_cm=28, linf_cv=0
    )
    assert spr == approx((26 / 30) ** f_over_k, rel=0.01)


@pytest.mark.parametrize(
    "design", ["mesh of each fish", "mixed nets, no mesh on the fish", "seines"]
)
@pytest.mark.parametrize("target_spr", [0.12, 0.6])
def test_with_the_true_life_history_the_fit_finds_the_fishing(design, target_spr):
    truth, stock = textbook(design, target_spr=target_spr)
    fit = fit_gear_aware(replace(stock, linf_cm=42, k=0.5, m=1.0), Settings(replicates=100))
    assert fit.spr.value == approx(truth.spr, abs=0.06)
    assert fit.f.lower < truth.f_peak < fit.f.upper
    assert (fit.k, fit.misfit < 0.02) == (Quantity(0.5), True)


def test_clear_cohorts_overrule_a_wrong_prior_on_growth():
    truth, stock = textbook()
    wrong = {"phi_prime": Prior(math.log10(0.5 * 42**2) - 0.3, 0.25, "a slower stock")}
    fit = fit_gear_aware(replace(stock, priors=wrong), QUICK)
    assert fit.k.value == approx(truth.k, rel=0.2)
    assert not fit.priors["k"].decided
    assert np.argmax(fit.diagnostics["recruits_by_month"]) in (2, 3, 4)


def test_without_cohorts_the_prior_decides_growth_and_is_named():
    _, stock = textbook(pulses=(), recruitment="weakly seasonal", months=12)
    narrow = {"phi_prime": Prior(2.9, 0.08, "a study next door")}
    result = assess_stock(replace(stock, priors=narrow), QUICK)
    [notice] = (notice for notice in result.warnings if notice.code == "decided_by_prior")
    assert "K (from a study next door)" in notice.message


def test_the_classic_chains_false_alarm_is_explained():
    _, stock = textbook(target_spr=0.6, months=12)
    result = assess_stock(replace(stock, linf_cm=42, k=0.5, m=1.0), QUICK)
    assert (result.status, result.classic.e.value > 0.5) == ("healthy", True)
    assert "slip past gillnets" in result.comparison
    agreeing = ClassicResult(e=Quantity(0.3), k=Quantity(0.55))
    assert "does not contradict" in compare_methods(result.gear_fit, agreeing, Choices())
    ran = "select holt fleet_selection powell_wetherall response_surface k_scan recruitment"
    ran += " cohort_analysis length_vpa knife_edge pauly_soriano isopleths size_shares bootstrap"
    assert set(ran.split()) <= set(result.diagnostics_json())


def test_a_second_species_among_the_fish_gives_no_verdict():
    _, stock = textbook(months=12, fish=6000)
    lengths = stock.lengths
    others = np.arange(len(lengths.counts)) % 3 == 0
    mixed = replace(
        lengths, lengths_cm=np.where(others, 2 * lengths.lengths_cm, lengths.lengths_cm)
    )
    result = assess_stock(replace(stock, lengths=mixed, screened=True), QUICK)
    assert (result.status, "poor_fit" in codes(result.warnings)) == ("uncertain", True)
    assert (result.classic.k.value > 0, result.comparison) == (True, "")


def test_wide_nets_that_fish_harder_give_no_verdict():
    _, stock = textbook(months=12, target_spr=0.2)
    trips = [replace(t, catch_kg=t.catch_kg * (t.nets[0][0] / 85) ** 3) for t in stock.trips]
    result = assess_stock(replace(stock, trips=trips), QUICK)
    assert (result.status, "catch_rate_conflict" in codes(result.warnings)) == ("uncertain", True)


def test_two_kinds_of_gear_or_half_a_year_give_no_verdict():
    _, stock = textbook(months=5, fish=4000)
    trips = [replace(trip, gillnet=number % 5 > 1) for number, trip in enumerate(stock.trips)]
    result = assess_stock(replace(stock, trips=trips, k=0.5), QUICK)
    assert {"mixed_gear", "one_season", "few_months"} <= codes(result.warnings)
    assert result.status == "uncertain"


def test_gear_whose_fish_nobody_measured_gives_no_verdict():
    _, stock = textbook(months=12, fish=4000)
    seines = [replace(trip, nets=(), gillnet=False) for trip in stock.trips]
    result = assess_stock(replace(stock, trips=[*stock.trips, *seines], k=0.5), QUICK)
    assert result.summary == "No verdict is given, because two kinds of gear share the catch."


@pytest.mark.parametrize("slip", [{"k": 5.0}, {"k": 0.5, "m": 10.0}, {"k": 0.01, "m": 30.0}])
def test_a_slipped_decimal_mark_in_a_pin_gives_no_verdict(slip):
    _, stock = textbook(months=12, fish=4000)
    result = assess_stock(replace(stock, **slip), QUICK)
    assert (result.status, "given_values_conflict" in codes(result.warnings)) == ("uncertain", True)


def one_mesh_a_boat(target_spr):
    """Neither the fish nor the trips have a mesh, and only the frame survey counts them."""
    truth = fishery.sample(replace(TEXTBOOK, target_spr=target_spr), 0, fish=20_000, months=12)
    stock = as_input(truth, "frame mesh counts only")
    lengths = replace(stock.lengths, meshes_mm=None)
    return truth, replace(stock, lengths=lengths, linf_cm=42, k=0.5, m=1.0, maturity_cm=24)


def test_ten_fish_from_every_boat_count_by_each_boats_catch():
    _, stock = one_mesh_a_boat(0.12)
    lengths = stock.lengths
    tens = 10 * lengths.counts / np.bincount(lengths.trips, lengths.counts)[lengths.trips]
    whole, sampled = (
        fit_gear_aware(replace(stock, lengths=replace(lengths, counts=counts)), QUICK).diagnostics
        for counts in (lengths.counts, tens)
    )
    means_cm = [
        np.average(d["mid_lengths_cm"], weights=d["seen_by_set"][0]) for d in (whole, sampled)
    ]
    unraised_cm = np.average(lengths.lengths_cm + 0.25, weights=tens)
    assert abs(means_cm[1] - means_cm[0]) < 0.25 < unraised_cm - means_cm[0]


@pytest.mark.parametrize("fault", ["nets for other species", "a factor 8% too high"])
def test_doubt_about_the_nets_does_not_condemn_a_healthy_stock(fault):
    _, stock = one_mesh_a_boat(0.6)
    carp_nets = [(mm, 0.2 * sum(n for _, n in stock.mesh_counts)) for mm in (127, 152)]
    wrong = (
        {"mesh_counts": [*stock.mesh_counts, *carp_nets]}
        if "nets" in fault
        else {"selection_factor": 0.27}
    )
    assert assess_stock(replace(stock, **wrong)).status in ("healthy", "uncertain")


def test_weighed_staged_and_sexed_fish_are_used():
    _, stock = textbook(months=12, fish=8000)
    lengths, rng = stock.lengths, np.random.default_rng(0)
    true_cm = lengths.lengths_cm + 0.25
    female = np.arange(len(true_cm)) % 2.0
    # The males mature 4 cm sooner, and must not lower the females' 24 cm.
    mature = rng.random(len(true_cm)) < 1 / (1 + np.exp(20 + 4 * female - true_cm))
    detailed = replace(lengths, weights_g=0.02 * true_cm**2.9, female=female, mature=mature * 1.0)
    unknown = dict.fromkeys(("maturity_cm", "weight_a", "weight_b"))
    aged = [42 * (1 - math.exp(-0.5 * age)) for age in (1, 2, 3, 4)]
    stock = replace(stock, lengths=detailed, lengths_at_age_cm=aged, **unknown)
    result = assess_stock(replace(stock, choices=Choices(sex="F")), QUICK)
    assert result.gear_fit.maturity_cm.value == approx(24, abs=0.3)
    assert result.methods["length_weight"].b.value == approx(2.9)
    assert result.gear_fit.priors["k"].source == "aged fish of this stock"
    assert result.fish_measured == lengths.counts[1::2].sum()
    again = StockInput.from_json(json.loads(json.dumps(stock.to_json(), allow_nan=False)))
    assert again.to_json() == stock.to_json()


def test_a_scientists_choices_reach_the_classic_chain():
    _, stock = simulated_stock(0, months=14, fish=4000)
    choices = Choices(
        catch_curve_from_cm=20.5,
        catch_curve_to_cm=24.5,
        spawning_month=7,
        pool_years=True,
        seasonal_growth=True,
    )
    result = assess_stock(replace(stock, choices=choices), QUICK)
    used_cm = result.catch_curve.mid_lengths_cm[result.catch_curve.used]
    assert (used_cm[0], used_cm[-1]) == approx((20.5, 24.5), abs=0.25)
    assert result.classic.anchor == approx(195 / 365)
    assert (len(result.methods["growth_lengths"].dates), result.classic.amplitude > 0) == (12, True)


@pytest.mark.parametrize(
    ("spr", "status", "words"),
    [
        ((0.1, 0.05, 0.19), "overexploited", "below the limit of 20%."),
        ((0.15, 0.08, 0.39), "overexploited", "may be above the limit"),
        ((0.15, 0.08, 0.41), "uncertain", "spans both"),
        ((0.3, 0.15, 0.39), "fully_exploited", "may be below the limit"),
        ((0.3, 0.21, 0.6), "fully_exploited", "may be above the target"),
        ((0.5, 0.21, 0.8), "healthy", "may be short of the target"),
        ((0.5, 0.19, 0.8), "uncertain", "19% to 80%"),
    ],
)
def test_a_verdict_needs_the_limits_to_rule_out_its_opposite(spr, status, words):
    quantity = Quantity(spr[0], 0.1, *spr[1:])
    verdict, summary = status_from_spr(quantity)
    assert (verdict, words in summary) == (status, True)
    assert status_from_spr(quantity, [Notice("fit_at_bound", "")])[0] == "uncertain"
    assert (
        status_from_spr(quantity, [], Choices(spr_limit=0.85, spr_target=0.9))[0] == "overexploited"
    )


@given(
    months=st.sets(st.integers(1, 12), min_size=1, max_size=5),
    classes=st.integers(1, 14),
    meshes=st.lists(st.sampled_from([None, 12.0, 76.0, 76.2, 380.0]), min_size=1, max_size=3),
    catch_kg=st.sampled_from([None, 0.0, 3.0]),
    linf_cm=st.sampled_from([4.0, 16.0, 30.0, 900.0]),
    k=st.sampled_from([0.01, 0.5, 20.0]),
)
@settings(max_examples=40, deadline=None, derandomize=True)
def test_odd_samples_and_nets_give_a_result_or_a_reason(
    months, classes, meshes, catch_kg, linf_cm, k
):
    """Empty months, one sample, one length class, and fish longer than L∞."""
    trips = {(month, mesh): date(2023, month, 1) for month in months for mesh in meshes}
    rows = [
        (day, 12 + n, 40 + 9 * (n % 3), trip, trip[1])
        for trip, day in trips.items()
        for n in range(classes)
    ]
    stock = StockInput(
        species=None,
        lengths=LengthRecords.from_rows(rows, trip_order=trips),
        trips=[
            TripEffort(day, [(mesh, 5)] * bool(mesh), catch_kg) for (_, mesh), day in trips.items()
        ],
        gillnet_share=1.0,
        linf_cm=linf_cm,
        k=k,
    )
    result = assess_stock(stock, Settings(replicates=5))
    json.dumps([result.to_json(), result.diagnostics_json()], allow_nan=False)
    assert result.status in ("uncertain", "insufficient_data")
    assert "No verdict" in result.summary or "Measure" in result.summary
