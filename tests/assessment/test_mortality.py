"""Each mortality method against a peer, a paper, a closed form or simulated fish."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.mortality import (
    beverton_holt_z,
    catch_curve,
    natural_mortality_at_length,
    natural_mortality_pauly,
    natural_mortality_then,
    natural_mortality_ursin,
    ssentongo_larkin_z,
)
from assessment.results import InsufficientDataError
from tests.support import DATA
from tests.support.length_tables import DAY, awkward_lengths, one_sample, peer_table
from tests.support.results import assert_result_or_reason

GROWTH = GrowthCurve(40, 0.5)


def trawled(rng, *, z, fish, l50_cm=14.0, linf_cv=0.0):
    """Single fish of exponential ages, kept by a trawl whose selection is logistic in length."""
    ages = 0.2 + rng.exponential(1 / z, 40 * fish)
    fish_cm = rng.normal(40, 40 * linf_cv, len(ages)) * (1 - np.exp(-0.5 * ages))
    caught_cm = fish_cm[rng.logistic(l50_cm, 0.8, len(ages)) < fish_cm][:fish]
    return one_sample(np.bincount(caught_cm.astype(int)), 0.5)


def steady_state(z, selection=lambda length_cm: 1.0):
    edges_cm = np.arange(5, 40.1, 0.25)
    caught = -1e6 * np.diff((1 - edges_cm / 40) ** (z / 0.5)) * selection(edges_cm[:-1] + 0.125)
    return one_sample(caught, 5.125, 0.25)


def test_catch_curve_and_its_ogive_match_tropfishr():
    growth = GrowthCurve(23.1, 0.59)
    fit = catch_curve(peer_table("goatfish"), growth, range_cm=(13.5, 20.5))
    assert (fit.z.value, fit.z.se) == approx((3.6091, 0.3185), abs=5e-5)
    assert (fit.l50_cm, fit.l75_cm) == approx((11.983, 12.755), abs=5e-4)
    assert fit.ogive.probability([11.983, 12.755, 30]) == approx([0.5, 0.75, 1], abs=5e-4)
    # The ogive is symmetric in age, so L∞ − L shrinks by one factor from L25 to L50 to L75.
    assert fit.l25_cm == approx(23.1 - (23.1 - 11.983) ** 2 / (23.1 - 12.755), abs=2e-3)


def test_capture_probabilities_recover_a_trawls_selection():
    def selection(length_cm):
        return 1 / (1 + np.exp(14 - length_cm))

    fit = catch_curve(steady_state(2, selection), GROWTH, range_cm=(22, 34))
    stored = fit.to_json()
    assert stored["capture_probabilities"] == approx(selection(fit.mid_lengths_cm), abs=0.005)
    quartiles_cm = [stored[name] for name in ("l25_cm", "l50_cm", "l75_cm")]
    # The ogive is logistic in age and the trawl in length, so they cannot agree exactly.
    assert quartiles_cm == approx(14 + np.log([1 / 3, 1, 3]), abs=0.5)


def test_ogive_recovers_selection_that_is_logistic_in_age():
    def selection(length_cm):
        return 1 / (1 + np.exp(-12 * (-np.log(1 - length_cm / 40) / 0.5 - 0.9)))

    fit = catch_curve(steady_state(2, selection), GROWTH, range_cm=(22, 34))
    assert (fit.ogive.age50_years, fit.ogive.steepness_per_year) == approx((0.9, 12), rel=0.01)
    assert fit.to_json()["ogive_probabilities"] == approx(selection(fit.mid_lengths_cm), abs=0.01)


def test_no_rising_limb_gives_no_ogive():
    stored = catch_curve(steady_state(2), GROWTH).to_json()
    assert [stored[name] for name in ("l25_cm", "l50_cm", "ogive")] == [None] * 3


@pytest.mark.parametrize(
    ("fish", "linf_cv", "most_bias"), [(300, 0, 0.05), (2000, 0, 0.05), (2000, 0.1, 0.1)]
)
def test_automatic_points_recover_z_of_simulated_fish(fish, linf_cv, most_bias):
    rng = np.random.default_rng(0)
    errors = [
        catch_curve(trawled(rng, z=z, fish=fish, linf_cv=linf_cv), GROWTH).z.value / z - 1
        for z in np.linspace(1, 3, 60_000 // fish)
    ]
    assert abs(np.median(errors)) < most_bias


def test_stragglers_in_a_raised_sample_stay_out_of_the_line():
    counts = np.array([200, 2000, 1300, 800, 450, 250, 120, 50, 20, 0, 0, 0, 0, 1, 0, 1])
    measured, raised = (catch_curve(one_sample(counts * times), GROWTH) for times in (1, 500))
    assert raised.mid_lengths_cm[raised.used][-1] < 19
    assert raised.z.value == approx(measured.z.value)


def test_a_short_tail_still_gives_a_catch_curve():
    fit = catch_curve(one_sample([20, 90, 40, 15, 6]), GROWTH)
    assert fit.used.tolist() == [False, False, True, True, True]


def test_catch_curve_leaves_out_the_seasons():
    seasonal = replace(GROWTH, amplitude=1, phase=0.3)
    assert catch_curve(steady_state(2), seasonal).z.value == approx(2, rel=0.001)


@pytest.mark.parametrize("method", [beverton_holt_z, ssentongo_larkin_z])
def test_mean_length_z_recovers_a_steady_state(method):
    fit = method(steady_state(2), GROWTH, cutoff_cm=15.1)
    assert (fit.z.value, fit.cutoff_cm, fit.mean_length_cm) == approx((2, 15, 20), rel=0.001)


@pytest.mark.parametrize("method", [beverton_holt_z, ssentongo_larkin_z])
def test_mean_length_z_and_its_limits_hold_for_simulated_fish(method):
    rng = np.random.default_rng(0)
    samples = [trawled(rng, z=2, fish=400) for _ in range(200)]
    fits = [method(sample, GROWTH, cutoff_cm=18).z for sample in samples]
    assert np.mean([z.value for z in fits]) == approx(2, rel=0.02)
    assert 0.9 <= np.mean([z.lower < 2 < z.upper for z in fits]) <= 0.99
    assert np.mean([method(sample, GROWTH).z.value for sample in samples]) == approx(2, rel=0.05)


def test_ssentongo_larkin_from_the_mean_length_is_too_high_by_half_k():
    fit = ssentongo_larkin_z(steady_state(2), GROWTH, cutoff_cm=15, from_mean_length=True)
    assert fit.z.value == approx(2 + 0.5 / 2, abs=0.02)


def test_ssentongo_larkin_from_the_mean_length_follows_bandara():
    # The paper prints no mean lengths, but its Beverton–Holt Z implies them.
    differences = []
    for row in pd.read_csv(DATA / "published/bandara2020_t1-3_kala_oya.csv").itertuples():
        excess_cm = row.k * (row.linf - row.lc) / (row.z_beverton_holt + row.k)
        lengths = one_sample([1000, 1000], row.lc + excess_cm / 2, excess_cm)
        growth = GrowthCurve(row.linf, row.k)
        fit = ssentongo_larkin_z(lengths, growth, cutoff_cm=row.lc, from_mean_length=True)
        differences.append(fit.z.value / row.z_ssentongo_larkin - 1)
    assert np.median(np.abs(differences)) < 0.02


@pytest.mark.parametrize("method", [beverton_holt_z, ssentongo_larkin_z])
def test_mean_length_z_says_why_it_cannot_answer(method):
    with pytest.raises(InsufficientDataError, match="Measure more fish"):
        method(one_sample([500]), GROWTH)
    with pytest.raises(InsufficientDataError, match="longer on average"):
        method(one_sample([90, 50, 40, 30], 39.5), GROWTH)


def test_ssentongo_larkin_leaves_out_fish_beyond_linf():
    fit = ssentongo_larkin_z(one_sample([90, 50, 30, 10, 3, 2], 27.5, 3), GROWTH, cutoff_cm=26)
    assert fit.fish == 183


def test_ursin_m_is_the_inverse_cube_root_of_weight():
    assert [natural_mortality_ursin(grams) for grams in (64, 125)] == approx([0.25, 0.2])


def test_m_at_length_matches_pet():
    assert [natural_mortality_at_length(cm) for cm in (15, 17)] == approx([1.9, 1.7], abs=0.05)


@pytest.mark.parametrize("method", [natural_mortality_ursin, natural_mortality_at_length])
def test_m_needs_a_size_above_zero(method):
    with pytest.raises(ValueError, match="above 0"):
        method(0)


@settings(deadline=None, max_examples=80)
@given(awkward_lengths(), st.floats(1, 90) | st.sampled_from([12, 12.5, 16]), st.floats(0.05, 5))
def test_any_lengths_give_a_z_or_a_reason(lengths, linf_cm, k):
    growth = GrowthCurve(linf_cm, k)
    fits = [
        assert_result_or_reason(catch_curve, lengths, growth),
        assert_result_or_reason(catch_curve, lengths, growth, range_cm=(13, 60)),
    ]
    for cutoff_cm in (None, 0, 12):
        for method, options in (
            (beverton_holt_z, {}),
            (ssentongo_larkin_z, {}),
            (ssentongo_larkin_z, {"from_mean_length": True}),
        ):
            fits.append(
                assert_result_or_reason(method, lengths, growth, cutoff_cm=cutoff_cm, **options)
            )
    assert all(fit.z.value > 0 for fit in fits if fit)


def test_catch_curve_matches_tropfishr():
    fit = catch_curve(peer_table("goatfish"), GrowthCurve(23.1, 0.59), range_cm=(13.5, 20.5))
    assert (fit.z.value, fit.z.se) == approx((3.6091, 0.3185), abs=5e-5)
    assert (fit.l50_cm, fit.l75_cm) == approx((11.983, 12.755), abs=5e-4)


def test_catch_curve_chooses_its_points_and_recovers_z():
    edges = np.arange(5.0, 39)
    survivors = (1 - edges / 40) ** (2.0 / 0.5)
    caught = -1e5 * np.diff(survivors) / (1 + np.exp(-2 * (edges[:-1] + 0.5 - 12)))
    fit = catch_curve(LengthFrequency(5.5, 1.0, (DAY,), caught[:, None]), GrowthCurve(40, 0.5))
    assert (fit.z.value, fit.l50_cm) == approx((2.0, 12), rel=0.02)


def test_catch_curve_refuses_too_few_points():
    lengths = LengthFrequency(10.5, 1.0, (DAY,), np.array([[10], [50], [90], [20], [1]]))
    with pytest.raises(InsufficientDataError, match="Measure more fish"):
        catch_curve(lengths, GrowthCurve(30, 0.5))


def test_pauly_m_matches_athukorala():
    for row in pd.read_csv(DATA / "published/athukorala2010_t1-6_walawe.csv").itertuples():
        assert natural_mortality_pauly(row.linf, row.k, row.temperature_c) == approx(
            row.m, abs=0.011
        )


def test_then_m_matches_values_worked_elsewhere():
    # Two sturgeon stocks, as printed in Blue-Matter/SJR_sturgeon.
    assert natural_mortality_then(264, 0.04) == approx(0.06, abs=0.005)
    assert natural_mortality_then(230, 0.06) == approx(0.09, abs=0.005)
