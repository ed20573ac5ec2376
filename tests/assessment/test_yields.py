"""Yield per recruit and the sizes in the catch, against papers, closed forms and integration."""

from contextlib import suppress
from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import cumulative_trapezoid, quad, trapezoid
from scipy.optimize import brentq, minimize_scalar
from scipy.special import expit

from assessment.lengths import LengthFrequency
from assessment.results import InsufficientDataError
from assessment.yields import (
    best_lc_over_linf,
    knife_edge_curves,
    pauly_soriano,
    reference_points,
    relative_yield_per_recruit,
    size_shares,
    yield_isopleths,
)
from tests.support import DATA
from tests.support.length_tables import JAN, awkward_tables
from tests.support.results import assert_storable, refusal


def test_a_step_in_capture_gives_the_published_knife_edge_points():
    for row in pd.read_csv(DATA / "published/yield_per_recruit_knife_edge.csv").itertuples():
        mids = row.lc_over_linf + np.array([-0.05, 0.05, 0.15, 0.25])
        curves = pauly_soriano(mids, [0, 1, 1, 1], linf_cm=1, m_over_k=row.m_over_k)
        points = curves.points
        assert (points.e_max, points.e_05) == approx((row.e_max, row.e_05), abs=0.01)
        assert points.e_01 == approx(row.e_01, abs=0.06)

        knife = knife_edge_curves(m_over_k=row.m_over_k, lc_over_linf=row.lc_over_linf)
        assert curves.yields == approx(knife.yields, abs=1e-8)
        assert curves.biomass == approx(knife.biomass, abs=1e-8)
        assert astuple(points) == approx(astuple(knife.points), abs=2e-4)
        assert_storable(knife)


@pytest.mark.parametrize(
    "selection",
    [lambda cm: expit((cm - 16) / 1.5), lambda cm: np.exp(-0.5 * ((cm - 16) / 4) ** 2)],
    ids=["logistic", "domed"],
)
def test_pauly_soriano_equals_the_integral_over_age(selection):
    m, k, ages = 1.0, 0.5, np.linspace(0, 25, 5001)
    shares = 1 - np.exp(-k * ages)
    chances = selection(40 * shares)
    exposure = cumulative_trapezoid(chances, ages, initial=0)

    def biomass(e):
        return trapezoid(chances * np.exp(-m * ages - m * e / (1 - e) * exposure) * shares**3, ages)

    def caught(e):
        return m * e / (1 - e) * biomass(e)

    e_max = minimize_scalar(lambda e: -caught(e), bounds=(0, 0.99)).x
    e_01 = brentq(lambda e: (caught(e + 1e-6) - caught(e)) / caught(1e-6) - 0.1, 0, e_max)
    e_05 = brentq(lambda e: biomass(e) / biomass(0) - 0.5, 0, 0.99)

    mids = np.arange(0.125, 45, 0.25)
    curves = pauly_soriano(mids, selection(mids), linf_cm=40, m_over_k=m / k)
    assert curves.yields[:91] == approx([caught(e) for e in curves.e[:91]], rel=1e-3)
    assert curves.biomass[50] == approx(biomass(0.5) / biomass(0), rel=1e-3)
    assert astuple(curves.points) == approx((e_01, e_05, e_max), abs=1e-3)


def test_yield_has_no_peak_when_only_old_fish_are_caught():
    assert pauly_soriano([30, 32], [0, 1], linf_cm=40, m_over_k=2).points.e_max == 1


def test_pauly_soriano_needs_fish_caught_below_linf():
    for mids, chances in [([20], [1]), ([20, 21], [0, 0]), ([50, 51], [1, 1])]:
        code = refusal(pauly_soriano, mids, chances, linf_cm=40, m_over_k=2)
        assert code == "no_capture_probabilities"


@pytest.mark.parametrize(("e", "m_over_k"), [(0.1, 2), (0.5, 0.45), (0.7, 2.5)])
def test_a_fish_is_best_left_until_it_outweighs_its_expected_yield(e, m_over_k):
    share, z = best_lc_over_linf(e, m_over_k=m_over_k), m_over_k / (1 - e)
    later = quad(lambda t: e * z * np.exp(-z * t) * (1 - (1 - share) * np.exp(-t)) ** 3, 0, np.inf)
    assert share**3 == approx(later[0], rel=1e-4)


def test_the_best_length_at_the_extremes_of_fishing():
    assert best_lc_over_linf(1, m_over_k=1.5) == approx(2 / 3, abs=1e-5)
    assert refusal(best_lc_over_linf, 0, m_over_k=1.5) == "no_fishing_mortality"


def test_isopleths_have_a_row_per_length():
    grid = yield_isopleths(m_over_k=1.5)
    # Endless fishing takes every fish as it reaches Lc.
    assert grid.yields[:, -1] == approx((1 - grid.lc_over_linf) ** 1.5 * grid.lc_over_linf**3)
    assert not grid.yields[:, 0].any()
    assert_storable(grid)


def test_size_shares_of_evenly_spread_lengths():
    lengths = LengthFrequency(12.5, 5, (JAN,), np.full((4, 1), 25))
    shares = size_shares(lengths, linf_cm=30, m_over_k=1.5, maturity_cm=16)
    assert shares.to_json() == approx(
        {"lopt_cm": 20, "mature": 14 / 20, "optimum": 4 / 20, "very_large": 8 / 20}
    )
    assert size_shares(lengths, linf_cm=30, m_over_k=1.5).mature is None


@settings(max_examples=50, deadline=None, derandomize=True)
@given(awkward_tables(), st.floats(2, 150), st.floats(0.05, 100))
def test_any_table_gives_yields_or_a_reason(lengths, linf_cm, m_over_k):
    stock = {"linf_cm": linf_cm, "m_over_k": m_over_k}
    with suppress(InsufficientDataError):
        shares = size_shares(lengths, maturity_cm=15, **stock)
        assert all(0 <= share <= 1 for share in (shares.mature, shares.optimum, shares.very_large))
    with suppress(InsufficientDataError):
        chances = lengths.fish_per_class / max(lengths.fish_per_class.max(), 1)
        curves = pauly_soriano(lengths.mid_lengths_cm, chances, **stock)
        assert all(0 < e <= 1 for e in astuple(curves.points))
        assert_storable(curves)


def test_reference_points_match_mehanna_and_de_croos():
    for row in pd.read_csv(DATA / "published/yield_per_recruit_knife_edge.csv").itertuples():
        points = reference_points(m_over_k=row.m_over_k, lc_over_linf=row.lc_over_linf)
        assert (points.e_max, points.e_05) == approx((row.e_max, row.e_05), abs=0.01)
        assert points.e_01 == approx(row.e_01, abs=0.06)


def test_yield_per_recruit_equals_the_integral_over_age():
    m, f, k, first_age = 1.0, 1.5, 0.5, -np.log(1 - 0.4) / 0.5

    def caught(age):
        return f * np.exp(-m * age - f * (age - first_age)) * (1 - np.exp(-k * age)) ** 3

    closed_form = relative_yield_per_recruit(0.6, m_over_k=2, lc_over_linf=0.4)
    assert closed_form == approx(quad(caught, first_age, np.inf)[0])
