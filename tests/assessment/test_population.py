"""Cohort analysis, VPA and recruitment against Pet, TropFishR and simulated stocks."""

from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency, LengthWeight
from assessment.population import cohort_analysis, length_vpa, recruitment_pattern
from assessment.results import InsufficientDataError
from tests.support import DATA, shared
from tests.support.length_tables import CUBE, JAN, awkward_tables
from tests.support.results import assert_storable, refusal

# Growth, M, the last F/Z, and the weights of Pet's Table 5.5.
PET = {
    "f": (GrowthCurve(26, 0.75), 1.9, 0.47, LengthWeight(0.01877, 2.986)),
    "m": (GrowthCurve(30, 0.65), 1.7, 0.62, LengthWeight(0.01942, 2.971)),
}


def one_sample(first_mid_cm, width_cm, counts):
    return LengthFrequency(first_mid_cm, width_cm, (JAN,), np.array(counts)[:, None])


def pet(sex, *, unrounded=False, **options):
    table = pd.read_csv(DATA / "published/pet1995_t5.6-5.7_cohort_analysis.csv")
    table = table[table.sex == sex]
    growth, m, e, weight = PET[sex]
    if unrounded:
        last = table.iloc[-1]
        e = last.catch_number / (last.catch_number + m * last.mean_number)
    catch = one_sample(10.25, 0.5, table.catch_number)
    return table, cohort_analysis(catch, growth, m=m, terminal_e=e, weight=weight, **options)


@pytest.mark.parametrize(("sex", "printed_over_true"), [("f", 1.02), ("m", 1.0)])
def test_cohort_analysis_matches_pet(sex, printed_over_true):
    table, stock = pet(sex)
    assert stock.f == approx(table.f.to_numpy(), abs=0.15)
    assert stock.mean_numbers.sum() == approx(table.mean_number.sum(), rel=0.005)
    tonnes = printed_over_true / 1000
    assert stock.biomass_kg.sum() * tonnes == approx(table.biomass_t.sum(), rel=0.01)
    assert stock.yield_kg.sum() * tonnes == approx(table.yield_t.sum(), rel=0.01)
    # Pet's production is the yield plus the natural deaths.
    production_t = table.yield_t.sum() + PET[sex][1] * table.biomass_t.sum()
    assert stock.production_kg.sum() * tonnes == approx(production_t, rel=0.01)
    peak_cm = {"f": 16.75, "m": 17.25}[sex]
    assert stock.capture_probability([0, peak_cm]) == approx([0, 1], abs=0.001)
    assert_storable(stock)


@pytest.mark.parametrize("sex", PET)
def test_mean_numbers_match_pet_in_every_class(sex):
    # Rounding F/Z to two decimals moves the last classes by 1%, so take it from his last row.
    table, stock = pet(sex, unrounded=True)
    assert stock.mean_numbers == approx(table.mean_number.to_numpy(), rel=0.005)


def test_a_plus_group_would_not_match_pet():
    assert pet("f", plus_group=True)[1].f[-2] == approx(7.3, abs=0.05)


def test_cohort_analysis_matches_tropfishr():
    catch = one_sample(9, 6, 1000 * pd.read_csv(shared("peer/hake.csv"))["count"])
    stock = cohort_analysis(catch, GrowthCurve(130, 0.1), m=0.28, plus_group=True)
    assert stock.entering_numbers[0] == approx(98_919_295, abs=0.5)
    assert stock.f[:4] == approx([0.0402, 0.3874, 1.0661, 0.6468], abs=5e-5)
    assert stock.biomass_kg is None


def test_vpa_recovers_a_stock_integrated_forward():
    lower_cm = np.arange(8.0, 32, 3)
    f, m = np.array([0.1, 0, 2, 6, 4, 2, 1, 0.5]), 17.99 * (lower_cm + 1.5) ** -0.83
    alive, entering, means = 1e6, [], []
    for start_cm, z in zip(lower_cm, f + m, strict=True):

        def per_cm(cm, state, z=z):
            return np.array([-z, 1]) * state[0] / (0.5 * (40 - cm))

        entering.append(alive)
        alive, mean = solve_ivp(per_cm, (start_cm, start_cm + 3), [alive, 0], rtol=1e-9).y[:, -1]
        means.append(mean)
    # Two years of catch, with an empty class at each end.
    catch = one_sample(6.5, 3, np.pad(2 * f * means, 1))
    options = {"m": np.pad(m, 1, "edge"), "terminal_e": f[-1] / (f + m)[-1], "years": 2}
    stock = length_vpa(catch, GrowthCurve(40, 0.5), **options)
    assert stock.f == approx(f, rel=1e-6)
    assert stock.entering_numbers == approx(entering, rel=1e-6)
    assert stock.mean_numbers == approx(means, rel=1e-6)


@pytest.mark.parametrize("method", [cohort_analysis, length_vpa])
def test_fish_near_and_beyond_linf_form_a_plus_group(method):
    catch = one_sample(15.5, 1, [90, 70, 50, 30, 4, 0, 2, 1])
    stock = method(catch, GrowthCurve(20, 0.5), m=1, weight=CUBE)
    assert stock.plus_group
    assert stock.catch_numbers.tolist() == [90, 70, 50, 30, 7]
    assert stock.entering_numbers[-1] == approx(7 / 0.5)
    assert stock.yield_kg.sum() == approx(CUBE.class_weights_g(catch) @ catch.fish_per_class / 1000)
    assert refusal(method, catch, GrowthCurve(15, 0.5), m=1) == "few_length_classes"
    assert refusal(method, catch, GrowthCurve(20, 0.001), m=9) == "impossible_survival"


def test_recruitment_finds_the_birthdays_of_simulated_fish():
    rng, t0 = np.random.default_rng(0), -0.2
    births = np.where(rng.random(20_000) < 0.7, 0.37, 0.87) + rng.normal(0, 0.06, 20_000)
    dates, edges_cm = tuple(date(2023, m, 15) for m in range(1, 13)), np.arange(0, 40.1, 0.25)
    columns = []
    for day in dates:
        ages = (day.timetuple().tm_yday / 365 - births) % 1 + rng.integers(2, size=len(births))
        columns.append(np.histogram(40 * (1 - np.exp(-0.6 * (ages - t0))), edges_cm)[0])
    lengths = LengthFrequency(0.125, 0.25, dates, np.transpose(columns))
    months = (pd.Timestamp("2023") + pd.to_timedelta(births % 1 * 365, "D")).month
    pattern = recruitment_pattern(lengths, GrowthCurve(40, 0.6), t0_years=t0)
    assert pattern.percent == approx(np.bincount(months, minlength=13)[1:] / 200, abs=1)
    assert (pattern.peak_month, pattern.share_used) == (5, 1)


def test_recruitment_leaves_out_fish_that_cannot_be_dated():
    lengths = one_sample(2.5, 5, [10, 10, 10, 0, 0, 0, 0, 10])
    assert recruitment_pattern(lengths, GrowthCurve(30, 0.5)).share_used == 0.75
    assert refusal(recruitment_pattern, lengths, GrowthCurve(30, 0.05)) == "no_datable_fish"


@settings(max_examples=60, deadline=None, derandomize=True)
@given(awkward_tables(), st.floats(2, 150), st.floats(0.02, 5), st.floats(0.05, 8), st.booleans())
def test_any_table_gives_a_stock_or_a_reason(lengths, linf_cm, k, m, plus_group):
    growth = GrowthCurve(linf_cm, k)
    for method in (cohort_analysis, length_vpa):
        with suppress(InsufficientDataError):
            stock = method(lengths, growth, m=m, plus_group=plus_group, weight=CUBE)
            assert stock.catch_numbers.sum() == approx(lengths.counts.sum())
            assert (np.diff(stock.entering_numbers) < 0).all()
            assert_storable(stock)
    with suppress(InsufficientDataError):
        pattern = recruitment_pattern(lengths, growth)
        assert sum(pattern.percent) == approx(100)
        assert_storable(pattern)
