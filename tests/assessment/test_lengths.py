"""Reshaping, weighing and maturity, against closed forms and simulations."""

import math
from contextlib import suppress
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.integrate import quad

from assessment.lengths import (
    LengthFrequency,
    LengthRecords,
    LengthWeight,
    artificial_year,
    drop_small_samples,
    fit_length_weight,
    length_at_maturity,
    plausible_length_range,
    raise_to_catch,
    regroup,
)
from assessment.results import InsufficientDataError
from tests.support.length_tables import CUBE, DAY, FEB, JAN, awkward_tables
from tests.support.results import assert_storable, refusal


def test_regrouping_keeps_the_lower_edge_and_the_last_odd_class():
    wide = regroup(LengthFrequency(3.3, 0.3, (JAN,), [[1], [2], [3], [4]]), 0.9)
    assert wide.edges_cm == approx([3.15, 4.05, 4.95])
    assert wide.counts.tolist() == [[6], [4]]


@pytest.mark.parametrize("width_cm", [0, 0.5, 1.5, -2, math.nan, math.inf])
def test_regrouping_never_splits_a_class(width_cm):
    with pytest.raises(ValueError, match="whole multiple"):
        regroup(LengthFrequency(10.5, 1, (JAN,), [[1]]), width_cm)


def test_a_sample_needs_forty_fish():
    lengths = LengthFrequency(10.5, 1, (JAN, FEB), [[19, 20], [20, 20]])
    kept = drop_small_samples(lengths)
    assert (kept.dates, kept.counts.tolist()) == ((FEB,), [[20], [20]])
    assert refusal(drop_small_samples, lengths, fewest_fish=41) == "small_samples"


def test_an_artificial_year_pools_like_months():
    dates = (JAN, date(2023, 7, 1), date(2024, 1, 30), date(2024, 2, 29))
    pooled = artificial_year(LengthFrequency(10.5, 1, dates, [[1, 0, 1, 5], [0, 0, 2, 0]]))
    assert pooled.dates == (date(2023, 1, 25), date(2023, 2, 28))
    assert pooled.counts.tolist() == [[2, 5], [2, 0]]


def test_beyers_weight_is_the_mean_over_the_class():
    lengths = LengthFrequency(2.5, 5, (JAN,), np.ones((3, 1)))
    means = [quad(lambda cm: 0.059 * cm**2.59, low, low + 5)[0] / 5 for low in (0, 5, 10)]
    assert LengthWeight(0.059, 2.59).class_weights_g(lengths) == approx(means)


def test_raising_a_worked_case():
    # Fish of 0–10 and 10–20 cm average 5 and 75 g, so the January sample weighs 0.2 kg.
    lengths = LengthFrequency(5, 10, (JAN, FEB), [[10, 0], [2, 0]])
    assert raise_to_catch(lengths, [100, 0], CUBE).counts == approx(np.array([[5e3, 0], [1e3, 0]]))
    assert refusal(raise_to_catch, lengths, [None, 0], CUBE) == "no_catch_total"
    assert refusal(raise_to_catch, lengths, [100, 5], CUBE) == "month_not_measured"


def test_length_weight_matches_a_regression_on_single_fish():
    rng = np.random.default_rng(0)
    lengths, counts = rng.uniform(8, 30, 25), rng.integers(0, 5, 25)
    weights = 0.019 * lengths**2.97 * rng.lognormal(0, 0.1, 25)
    line = stats.linregress(np.log(lengths.repeat(counts)), np.log(weights.repeat(counts)))
    t = stats.t.ppf(0.975, counts.sum() - 2)
    fit = fit_length_weight([*lengths, 20, 20], [*weights, None, 0], [*counts, 1, 1])
    assert (fit.b.value, fit.b.upper) == approx((line.slope, line.slope + t * line.stderr))
    assert np.log([fit.a.value, fit.a.lower]) == approx(
        [line.intercept, line.intercept - t * line.intercept_stderr]
    )
    assert fit.r_squared == approx(line.rvalue**2)
    assert_storable(fit)


def test_the_fitted_relation_gives_mean_weights_not_medians():
    scatter = stats.lognorm(0.3).ppf((np.arange(1000) + 0.5) / 1000)
    lengths = np.repeat([10.0, 20.0], 1000)
    weights = 0.02 * lengths**3 * np.tile(scatter, 2)
    relation = fit_length_weight(lengths, weights).relation
    assert relation.weight_g(20) == approx(weights[1000:].mean(), rel=1e-3)


def test_length_weight_refuses_one_size_and_nonsense():
    assert refusal(fit_length_weight, [20] * 30, range(100, 130)) == "few_weights"
    assert refusal(fit_length_weight, range(10, 40), [100] * 30) == "implausible_weights"


def test_maturity_at_two_lengths_has_a_closed_form():
    # 20% and 80% mature: the logits are ∓ln 4, each with variance 1/(100·0.2·0.8).
    fit = length_at_maturity([14, 14, 18, 18, 30], [1, 0, 1, 0, None], [20, 80, 80, 20, 9])
    slope, variance, z = math.log(4) / 2, 1 / 16, stats.norm.ppf(0.975)
    assert (fit.l50_cm.value, fit.slope_per_cm, fit.fish) == approx((16, slope, 200))
    assert fit.l50_cm.se == approx(math.sqrt(variance / 2) / slope)
    reach_cm = z * math.sqrt(variance / 2 / (slope**2 - z**2 * variance / 8))
    assert (fit.l50_cm.lower, fit.l50_cm.upper) == approx((16 - reach_cm, 16 + reach_cm))
    assert fit.share_mature([14, fit.l95_cm]) == approx([0.2, 0.95])
    assert_storable(fit)


def test_maturity_limits_cover_the_truth():
    rng, covered = np.random.default_rng(0), 0
    for _ in range(200):
        lengths = rng.uniform(14, 30, 150)
        l50 = length_at_maturity(lengths, lengths > rng.logistic(18, 1.5, 150)).l50_cm
        covered += l50.lower < 18 < l50.upper
    assert covered / 200 == approx(0.95, abs=0.046)  # Three binomial standard errors.


@pytest.mark.parametrize(
    ("lengths", "mature", "counts", "code"),
    [
        ([], [], [], "one_sided_maturity"),
        ([10, 20], [1, 1], [50, 50], "one_sided_maturity"),
        ([10, 10, 20, 20], [0, 1, 0, 1], [30, 70, 5, 95], "one_sided_maturity"),
        ([10, 20], [0, 1], [50, 50], "separated_maturity"),
        ([10, 15, 15, 20], [0, 0, 1, 1], [9, 9, 9, 9], "separated_maturity"),
        ([10, 20], [1, 0], [50, 50], "maturity_does_not_rise"),
        ([10, 10, 20, 20], [0, 1, 0, 1], [11, 9, 9, 11], "maturity_does_not_rise"),
    ],
)
def test_maturity_refuses_what_cannot_place_a_curve(lengths, mature, counts, code):
    assert refusal(length_at_maturity, lengths, mature, counts) == code


@settings(max_examples=40, deadline=None, derandomize=True)
@given(awkward_tables(), st.integers(1, 15))
def test_any_table_keeps_its_fish_or_gives_a_reason(lengths, merged):
    fish = lengths.fish_per_sample
    assert regroup(lengths, merged * lengths.class_width_cm).fish_per_sample == approx(fish)
    raised = raise_to_catch(lengths, 7.0 * (fish > 0), CUBE)
    assert CUBE.class_weights_g(raised) @ raised.counts == approx(7000 * (fish > 0))
    with suppress(InsufficientDataError):
        assert artificial_year(lengths).fish_per_class == approx(lengths.fish_per_class)
        assert drop_small_samples(lengths).fish_per_sample.min() >= 40


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 0.1, 10, 10.1, 15, 20, 232]),
            st.sampled_from([math.nan, 0, 0.01, 20, 70, 160, 1e6]),
            st.booleans(),
            st.sampled_from([0, 0.3, 1, 45, 1e6]),
        ),
        max_size=12,
    )
)
def test_any_fish_give_a_fit_or_a_reason(rows):
    lengths, weights, mature, counts = np.reshape(rows, (-1, 4)).T
    with suppress(InsufficientDataError):
        fit = fit_length_weight(lengths, weights, counts)
        assert fit.a.lower <= fit.a.value <= fit.a.upper
        assert_storable(fit.relation)
    with suppress(InsufficientDataError):
        maturity = length_at_maturity(lengths, mature, counts)
        assert maturity.l50_cm.lower <= maturity.l50_cm.value <= maturity.l50_cm.upper
        assert_storable(maturity)


def test_lengths_measured_below_fall_in_the_class_that_they_start():
    rows = [(DAY, 15.0, 3, None), (DAY, 15.5, 1, None), (date(2023, 1, 30), 17.0, 4, None)]
    lengths = LengthRecords.from_rows(rows).by_month(1.0)
    assert lengths.mid_lengths_cm.tolist() == [15.5, 16.5, 17.5]
    assert lengths.counts.tolist() == [[4], [0], [4]]
    assert lengths.dates == (date(2023, 1, 20),)


@pytest.mark.parametrize("step_cm", [2, 3, 0.3])
def test_lengths_that_were_grouped_keep_their_classes(step_cm):
    grouped = LengthRecords.from_rows([(DAY, 5 + n * step_cm, 5, None) for n in range(12)])
    assert grouped.by_month(grouped.suitable_class_width_cm()).counts.tolist() == [[5]] * 12


def test_midpoints_regroup_without_shifting():
    rows = [(DAY, mid, 1, None) for mid in (3.3, 3.6, 3.9, 4.2)]
    lengths = LengthRecords.from_rows(rows, class_width_cm=0.3).by_month(0.6)
    assert lengths.mid_lengths_cm == approx([3.45, 4.05])
    assert lengths.counts.tolist() == [[2], [2]]


def test_classes_are_no_finer_than_the_measuring():
    whole = LengthRecords.from_rows([(DAY, cm, 5, None) for cm in range(10, 18)])
    assert whole.suitable_class_width_cm() == 1


def test_one_slip_does_not_stretch_the_plausible_range():
    assert plausible_length_range([20, 30, 232], [100, 100, 1]) == approx((4.5, 45))
    assert plausible_length_range([20, 232], [3, 1]) == (0, np.inf)
