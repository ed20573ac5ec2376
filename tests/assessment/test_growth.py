"""Each growth method against a peer, a paper, a closed form or simulated fish."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from assessment.growth import (
    GrowthCurve,
    back_calculate,
    elefan,
    elefan_score,
    elefan_search,
    gulland_holt,
    k_scan,
    pauly_t0_years,
    phi_prime,
    powell_wetherall,
    response_surface,
    restructure,
)
from assessment.lengths import LengthFrequency
from assessment.results import InsufficientDataError
from tests.support import DATA, shared
from tests.support.length_tables import DAY, awkward_lengths, one_sample, peer_table
from tests.support.results import assert_result_or_reason


def somers_by_integration_cm(age, linf_cm, k, anchor, amplitude, phase):
    def rate(time):
        return k * (1 + amplitude * np.cos(2 * np.pi * (time - phase)))

    return linf_cm * (1 - np.exp(-quad(rate, anchor, anchor + age)[0]))


def cohorts(*parameters):
    """A year of monthly samples with three cohorts, their ages, and their true lengths."""
    dates = tuple(date(2023, month, 15) for month in range(1, 13))
    seasons = np.array([(day - date(2023, 1, 1)).days / 365 for day in dates])
    ages = (seasons[:, None] - parameters[2]) % 1 + np.arange(3)
    modes_cm = np.vectorize(somers_by_integration_cm)(ages, *parameters)
    bells = np.exp(-0.5 * (np.arange(0.5, 42)[:, None, None] - modes_cm) ** 2)
    return LengthFrequency(0.5, 1.0, dates, (200 * bells).sum(axis=2).round() + 1), ages, modes_cm


@pytest.mark.parametrize("amplitude", [0, 0.5, 1])
def test_somers_curve_is_the_integral_of_an_oscillating_rate(amplitude):
    parameters, ages = (40, 0.6, 0.3, amplitude, 0.45), np.linspace(0, 3, 14)
    expected_cm = [somers_by_integration_cm(age, *parameters) for age in ages]
    curve = GrowthCurve(*parameters)
    assert curve.length_cm(ages) == approx(expected_cm)
    assert curve.age_years(expected_cm) == approx(ages, abs=1e-6)
    assert GrowthCurve(**curve.to_json()) == curve


def test_growth_halts_at_the_winter_point():
    curve = GrowthCurve(40, 0.6, amplitude=1, phase=0.2)
    assert np.diff(curve.length_cm([curve.winter_point, curve.winter_point + 1e-3])) < 1e-6
    with pytest.raises(ValueError, match="shrink"):
        replace(curve, amplitude=1.1)


def test_all_forty_elefan_scores_match_tropfishr():
    rows = pd.read_csv(shared("peer/elefan_scores.csv"))
    assert (len(rows), (rows.c > 0).sum()) == (40, 12)
    tables = {name: peer_table(name) for name in set(rows.dataset)}
    for row in rows.itertuples():
        curve = GrowthCurve(row.linf, row.k, row.t_anchor, row.c, row.ts)
        score = elefan_score(tables[row.dataset], curve, window=row.ma)
        assert (score.asp, score.esp, score.rn) == approx((row.asp, row.esp, row.rn), abs=1e-6)


def test_surface_and_k_scan_put_tropfishrs_scores_in_their_places():
    rows = pd.read_csv(shared("peer/elefan_scores.csv")).query("dataset == 'alba' and ma == 5")
    alba = peer_table("alba")
    for place, row in enumerate(rows.itertuples()):
        fixed = {"anchors": row.t_anchor, "amplitudes": row.c, "phases": row.ts}
        surface = response_surface(alba, linf_cm=[7, row.linf], k=rows.k, **fixed)
        scan = k_scan(alba, linf_cm=row.linf, k=rows.k, **fixed)
        assert (surface.rn[1, place], scan.rn[place]) == approx((row.rn, row.rn), abs=1e-6)


def test_surface_is_the_best_of_curves_scored_one_by_one():
    lengths = cohorts(40, 0.6, 0.3, 0, 0)[0]
    # Enough curves to span several of the scorer's blocks, with K out of order.
    linf_cm, k, anchors = np.linspace(30, 50, 30), [0.6, 0.2, 0.62], np.arange(10) / 10
    surface = response_surface(lengths, linf_cm=linf_cm, k=k, anchors=anchors)
    for row in (0, 14, 29):
        for column in range(3):
            curves = [GrowthCurve(linf_cm[row], k[column], anchor) for anchor in anchors]
            rn = [elefan_score(lengths, curve).rn for curve in curves]
            assert surface.rn[row, column] == approx(max(rn))
            assert surface.anchors[row, column] == anchors[np.argmax(rn)]
    assert surface.best.score.rn == approx(surface.rn.max())


@pytest.mark.parametrize("seasonal", [False, True])
@pytest.mark.parametrize(
    ("name", "linf_cm", "k", "peer_rn"),
    [("alba", (8, 15), (0.1, 5), 0.389), ("synLFQ5", (70, 110), (0.1, 1.5), 0.245)],
)
def test_search_reaches_tropfishrs_best_rn(name, linf_cm, k, peer_rn, seasonal):
    fit = elefan_search(peer_table(name), linf_cm=linf_cm, k=k, seasonal=seasonal)
    assert fit.score.rn >= peer_rn
    assert fit.score == elefan_score(peer_table(name), fit.curve)
    assert linf_cm[0] <= fit.curve.linf_cm <= linf_cm[1] and k[0] <= fit.curve.k <= k[1]
    assert seasonal or fit.curve.amplitude == 0


def test_search_repeats_itself_and_does_as_well_as_a_dense_grid():
    alba, bounds = peer_table("alba"), {"linf_cm": (8, 15), "k": (0.1, 5)}
    grid = {"linf_cm": np.linspace(8, 15, 100), "k": np.geomspace(0.1, 5, 200)}
    fit = elefan_search(alba, **bounds)
    assert fit == elefan_search(alba, **bounds)
    assert fit.score.esp >= elefan(alba, **grid, anchors=np.arange(50) / 50).score.esp


def test_seasonal_search_follows_seasonal_cohorts():
    lengths, ages, modes_cm = cohorts(40, 0.6, 0.3, 0.8, 0.55)
    bounds = {"linf_cm": (34, 48), "k": (0.3, 1), "seasonal": True}
    # With a free anchor, a curve that starts in December outscores the true one.
    curve = elefan_search(lengths, **bounds, spawning_date=date(2023, 4, 20)).curve
    assert curve.length_cm(ages + 0.3 - curve.anchor) == approx(modes_cm, abs=1.0)
    assert curve.phase == approx(0.55, abs=0.1)
    # The best score is not at the true amplitude, so all that a search owes is to match its score.
    truth = replace(curve, linf_cm=40, k=0.6, amplitude=0.8, phase=0.55)
    assert elefan_score(lengths, curve).esp >= elefan_score(lengths, truth).esp


def test_a_spawning_date_and_equal_bounds_pin_the_curve():
    lengths, spawning = cohorts(40, 0.6, 0.2, 0, 0)[0], date(2021, 3, 15)
    for curve in (
        elefan(lengths, linf_cm=40, k=np.arange(0.3, 1, 0.01), spawning_date=spawning).curve,
        elefan_search(lengths, linf_cm=(40, 40), k=(0.3, 1), spawning_date=spawning).curve,
    ):
        assert (curve.linf_cm, curve.anchor) == (40, approx(73 / 365))
        assert curve.k == approx(0.6, abs=0.02)


@pytest.mark.parametrize(
    "wrong",
    [
        {"k": []},
        {"k": 0},
        {"linf_cm": np.inf},
        {"anchors": np.nan},
        {"amplitudes": 2},
        {"anchors": 0.5, "spawning_date": DAY},
    ],
)
def test_elefan_refuses_a_meaningless_grid(wrong):
    with pytest.raises(ValueError):
        elefan(one_sample([1, 9, 1]), **{"linf_cm": 30, "k": 0.5} | wrong)


def test_search_refuses_bounds_out_of_order():
    with pytest.raises(ValueError, match="in order"):
        elefan_search(one_sample([1, 9, 1]), linf_cm=(40, 30), k=(0.3, 1))


@pytest.mark.parametrize("counts", [[0, 0], [0, 50, 0], [7, 7, 7]])
def test_flat_samples_have_no_peaks(counts):
    with pytest.raises(InsufficientDataError, match="no peaks"):
        elefan_search(one_sample(counts), linf_cm=(20, 30), k=(0.3, 1))


@pytest.mark.parametrize("range_cm", [None, (20.25, 30.25)])
@pytest.mark.parametrize("z_over_k", [2, 4])
def test_powell_wetherall_recovers_a_steady_state(z_over_k, range_cm):
    edges_cm = np.arange(5, 40.1, 0.5)
    caught = -1e5 * np.diff((1 - edges_cm / 40) ** z_over_k) * (edges_cm[:-1] >= 12)
    fit = powell_wetherall(one_sample(caught, 5.25, 0.5), range_cm=range_cm)
    assert (fit.linf_cm, fit.z_over_k) == approx((40, z_over_k), rel=0.01)
    assert fit.mid_lengths_cm[fit.used][0] == (20.25 if range_cm else 12.75)


def test_powell_wetherall_chooses_its_points_among_simulated_fish():
    rng, fits = np.random.default_rng(0), []
    for _ in range(50):
        fish_cm = 40 * (1 - np.exp(-0.5 * rng.exponential(1 / 1.5, 10_000)))
        caught_cm = fish_cm[rng.logistic(14, 0.8, len(fish_cm)) < fish_cm]
        fit = powell_wetherall(one_sample(np.bincount(caught_cm.astype(int)), 0.5))
        fits.append((fit.linf_cm, fit.z_over_k))
    assert np.median(fits, axis=0) == approx((40, 3), rel=0.05)


def test_powell_wetherall_refuses_lengths_that_do_not_close_in():
    with pytest.raises(InsufficientDataError, match="greatest length"):
        powell_wetherall(one_sample([900, 300, 100, 30, *[0] * 30, 20]))


def test_pauly_t0_matches_bandara_at_dewahuwa():
    assert pauly_t0_years(48.8, 0.42) == approx(-0.34, abs=0.005)


@pytest.mark.parametrize(
    ("species", "linf_cm", "k", "t0_years", "index"),
    [("OEA", 27.15, 0.56, -0.32, 2.62), ("TLZ", 33.50, 0.49, -0.15, 2.74)],
)
def test_gulland_holt_and_phi_prime_match_mehanna(species, linf_cm, k, t0_years, index):
    table = pd.read_csv(DATA / "published/mehanna2004_t1-2_length_at_age.csv")
    rows = table[table.species == species]
    fit = gulland_holt(rows.age, rows.length_cm)
    assert (fit.curve.linf_cm, fit.curve.k, fit.t0_years) == approx(
        (linf_cm, k, t0_years), abs=0.005
    )
    assert phi_prime(linf_cm, k) == approx(index, abs=0.005)


def test_gulland_holt_averages_single_fish_and_has_its_known_bias():
    ages = np.array([2, 0.5, 1, 1.5] * 2)
    lengths_cm = 30 * (1 - np.exp(-0.8 * (ages + 0.2))) + np.repeat([-1, 1], 4)
    fit = gulland_holt(ages, lengths_cm)
    assert (fit.curve.linf_cm, fit.curve.k, fit.t0_years) == approx((30, 4 * np.tanh(0.2), -0.2))


@pytest.mark.parametrize("lengths_cm", [[10, 15], [10, 15, 20], [10, 12, 20], [9, 9, 9], [9, 5, 4]])
def test_gulland_holt_refuses_growth_that_does_not_slow(lengths_cm):
    with pytest.raises(InsufficientDataError):
        gulland_holt(range(len(lengths_cm)), lengths_cm)


def test_back_calculation_recovers_the_past_of_simulated_fish():
    def length_cm(age):
        return 30 * (1 - np.exp(-0.5 * np.asarray(age)))

    # Scales first form on a fish of 2 cm.
    def radius(age, scale_size=1.0):
        return scale_size * (length_cm(age) - 2) / 7

    ages = [0.5, 1.3, 2.6, 3.4]
    rings = [radius(np.arange(1, age)) for age in ages]
    fit = back_calculate(length_cm(ages), radius(ages), rings)
    assert fit.intercept_cm == approx(2)
    assert fit.mean_lengths_cm == approx(length_cm([1, 2, 3]))
    assert fit.fish_per_age.tolist() == [3, 2, 1]
    # A fish with unusually large scales had the same lengths.
    odd = back_calculate(
        [length_cm(2.5)], [radius(2.5, 1.3)], [radius([1, 2], 1.3)], intercept_cm=2
    )
    assert odd.lengths_cm[0] == approx(length_cm([1, 2]))


def test_back_calculation_names_a_fish_with_a_ring_outside_its_scale():
    with pytest.raises(ValueError, match="fish 2"):
        back_calculate([10, 20], [1, 2], [[0.5], [1, 2.5]], intercept_cm=0)


@settings(deadline=None, max_examples=50)
@given(awkward_lengths(), st.floats(1, 80), st.sampled_from([3, 5, 11]))
def test_any_lengths_give_a_result_or_a_reason(lengths, linf_cm, window):
    assert np.isfinite(restructure(lengths, window=window)).all()
    grid = {"linf_cm": linf_cm, "k": [0.1, 3], "amplitudes": [0, 1], "window": window}
    if fit := assert_result_or_reason(elefan, lengths, **grid):
        assert 0 <= fit.score.rn <= 1
    assert_result_or_reason(response_surface, lengths, **grid)
    assert_result_or_reason(k_scan, lengths, **grid)
    for range_cm in (None, (0, linf_cm)):
        if plot := assert_result_or_reason(powell_wetherall, lengths, range_cm=range_cm):
            assert plot.linf_cm > 0 and plot.z_over_k > 0


@settings(deadline=None, max_examples=4)
@given(awkward_lengths(), st.booleans())
def test_any_lengths_give_the_search_a_result_or_a_reason(lengths, seasonal):
    assert_result_or_reason(elefan_search, lengths, linf_cm=(5, 12), k=(1, 2), seasonal=seasonal)


@settings(deadline=None, max_examples=15)
@given(awkward_lengths())
def test_an_empty_month_changes_no_score(lengths):
    counts = np.pad(lengths.counts, ((0, 0), (1, 0)))
    longer = replace(lengths, dates=(date(2022, 12, 1), *lengths.dates), counts=counts)
    with suppress(InsufficientDataError):
        before, after = (elefan_score(table, GrowthCurve(20, 0.5)) for table in (lengths, longer))
        assert after.rn == approx(before.rn)


@settings(deadline=None, max_examples=40)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(1, 40), st.integers(1, 9)), max_size=8))
def test_any_aged_fish_give_a_result_or_a_reason(fish):
    ages, lengths_cm, radii = np.reshape(fish, (-1, 3)).T
    assert_result_or_reason(gulland_holt, ages, lengths_cm)
    rings = [radius * np.arange(1, age + 1) / 5 for age, _, radius in fish]
    assert_result_or_reason(back_calculate, lengths_cm, radii, rings)


def test_restructuring_matches_tropfishr():
    expected = pd.read_csv(shared("peer/alba_restructured_ma5.csv"), index_col=0).to_numpy()
    assert restructure(peer_table("alba")) == approx(expected, abs=1e-8)


def test_elefan_scores_match_tropfishr():
    rows = pd.read_csv(shared("peer/elefan_scores.csv")).query("c == 0")
    assert len(rows) == 28
    for row in rows.itertuples():
        curve = GrowthCurve(row.linf, row.k, row.t_anchor)
        score = elefan_score(peer_table(row.dataset), curve, window=row.ma)
        assert (score.asp, score.esp, score.rn) == approx((row.asp, row.esp, row.rn), abs=1e-6)
        assert curve.longevity_years == row.agemax


def test_elefan_recovers_clean_cohorts():
    mids, dates = np.arange(0.5, 40), tuple(date(2023, m, 15) for m in range(1, 13))
    ages = (np.arange(12)[:, None] / 12 + 0.04 - 0.3) % 1 + np.arange(4)
    modes = 40 * (1 - np.exp(-0.6 * ages))
    counts = (200 * np.exp(-0.5 * (mids[:, None, None] - modes) ** 2)).sum(axis=2).round() + 1
    grid = {"linf_cm": range(34, 48), "k": np.arange(0.3, 1, 0.02), "anchors": np.arange(20) / 20}
    curve = elefan(LengthFrequency(0.5, 1.0, dates, counts), **grid).curve
    # L∞ and K trade off, so what can be recovered is the cohorts' lengths, to within a class.
    assert curve.length_cm(ages[:, :3]) == approx(modes[:, :3], abs=1.0)
    assert curve.anchor == approx(0.3)


def test_phi_prime_matches_bandara_who_uses_standard_length():
    for row in pd.read_csv(DATA / "published/bandara2020_t1-3_kala_oya.csv").itertuples():
        assert GrowthCurve(0.8 * row.linf, row.k).phi_prime == approx(row.phi_prime_sl, abs=0.005)
