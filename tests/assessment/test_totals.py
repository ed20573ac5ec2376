import numpy as np
import pandas as pd
import pytest
from scipy import stats

from assessment.results import Quantity
from assessment.totals import (
    add_independent,
    combine,
    combined_yield,
    like_for_like,
    steady_series,
    with_implied_df,
)


def mean_of(sample):
    """As JSON gives it: with limits, and without degrees of freedom."""
    mean, se = np.mean(sample), stats.sem(sample)
    return Quantity(mean, se, *stats.t.interval(0.95, len(sample) - 1, mean, se))


def about(value, se=1.0):
    return Quantity(value, se, value - 2 * se, value + 2 * se)


@pytest.mark.parametrize("df", [1, 2.5, 11, 300])
def test_degrees_of_freedom_come_back_from_the_upper_limit(df):
    floored = Quantity(50, 4, 49, 50 + 4 * stats.t.ppf(0.975, df))
    assert with_implied_df(floored).df == pytest.approx(df, rel=1e-5)


def test_sums_and_differences_have_welchs_limits():
    a, b = np.array([52.0, 61, 47, 58]), np.array([20.0, 31, 12, 45, 28, 33, 19])
    change = like_for_like({"x": mean_of(b)}, {"x": mean_of(a)})
    for ours, other in [(add_independent([mean_of(a), mean_of(b)]), -b), (change.difference, b)]:
        welch = stats.ttest_ind(a, other, equal_var=False)
        assert (ours.lower, ours.upper) == pytest.approx(welch.confidence_interval())
        assert ours.df == pytest.approx(welch.df)
    assert change.exceeds_error


def test_the_limits_of_a_total_hold_the_truth_95_times_in_100():
    random, years = np.random.default_rng(0), 2000
    parts = []
    for mean, sd, days in [(900, 150, 4), (300, 40, 3), (100, 30, 12)]:
        samples = random.normal(mean, sd, (years, days))
        value, se = samples.mean(axis=1), stats.sem(samples, axis=1)
        half = stats.t.ppf(0.975, days - 1) * se
        parts.append(map(Quantity, value, se, value - half, value + half))
    totals = [add_independent(year) for year in zip(*parts, strict=True)]
    held = np.mean([total.lower < 1300 < total.upper for total in totals])
    assert held == pytest.approx(0.95, abs=0.015)  # Three standard errors.


def test_an_unknown_part_is_named_and_is_no_zero():
    total = combine({"a": about(30, 3), "b": Quantity(), "c": about(10, 4)})
    assert (total.quantity.value, total.quantity.se) == (40, 5)
    assert (total.counted, total.missing) == (["a", "c"], ["b"])
    assert combine({"b": Quantity()}).quantity == combine({}).quantity == Quantity()
    assert add_independent([about(30), Quantity()]) == Quantity()


@pytest.mark.parametrize("unsure", [Quantity(10), Quantity(10, 0)])
def test_a_part_without_limits_is_not_taken_for_exact(unsure):
    total = combine({"a": about(30), "b": unsure})
    assert (total.quantity, total.without_limits) == (Quantity(40), ["b"])
    assert like_for_like({"b": unsure}, {"b": about(90)}).exceeds_error is None


def test_a_vague_part_cannot_take_away_from_a_counted_one():
    total = add_independent([Quantity(1000, 0, 1000, 1000), Quantity(100, 80, 5, 350)])
    assert (total.lower, total.upper) == pytest.approx((1005, 1350))


def test_yield_leaves_out_both_the_catch_and_the_area_of_a_part_that_lacks_either():
    catches = {"a": about(600), "b": about(400), "no area": about(9000), "no catch": Quantity()}
    per_ha, hectares = combined_yield(catches, {"a": 10, "b": 40, "no catch": 700})
    assert (per_ha.value, hectares) == (20, 50)


def test_a_change_of_coverage_is_no_change_of_catch():
    earlier = {"a": about(100), "dropped": about(70), "new": Quantity()}
    change = like_for_like(earlier, {"a": about(101), "dropped": Quantity(), "new": about(500)})
    assert (change.compared, change.share, change.exceeds_error) == (["a"], 0.01, False)
    assert like_for_like({"a": about(1)}, {"b": about(1)}).share is None


def test_a_series_keeps_the_same_parts_and_stops_where_too_few_are_left():
    years = [dict.fromkeys(known, about(10)) for known in ("abcd", "a", "abz", "abc", "abcd")]
    kept, totals = steady_series(years)
    assert (kept, [total.value for total in totals]) == (["a", "b"], [20, 20, 20])
    assert steady_series([*years, {}]) == steady_series([]) == ([], [])


def test_a_series_counts_by_its_index():
    parts = {"a": Quantity(100, 10, 80, 120), "b": Quantity(), "c": Quantity(50, 5, 40, 60)}
    series = pd.Series(parts)
    assert combine(series) == combine(parts)
    assert like_for_like(series[::-1], series) == like_for_like(parts, parts)
    assert steady_series([series[::-1], series]) == steady_series([parts, parts])
    per_ha, hectares = combined_yield(series, pd.Series({"c": float("nan"), "b": 7, "a": 20}))
    assert (per_ha.value, hectares) == (5, 20)
    with pytest.raises(ValueError, match=r"row 'a' .* the same key"):
        combine(pd.concat([series, series]))
