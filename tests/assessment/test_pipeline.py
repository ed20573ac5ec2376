import json
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from assessment.lengths import LengthRecords
from assessment.pipeline import assess_stock
from assessment.results import Notice, Quantity
from assessment.status import status_from_exploitation
from assessment.stock import Settings, StockInput
from tests.support import codes

GROWTH = {"linf_cm": 40.0, "k": 0.6}


def caught_fish(*, z, spawning_sd=0.06, months=12, fish=300):
    """Single fish with exponential ages, taken by gear that holds everything over about 12 cm."""
    rng = np.random.default_rng(0)
    rows = []
    for month in range(months):
        born = rng.normal(0.2, spawning_sd, 200 * fish) - rng.integers(0, 9, 200 * fish)
        ages = (month + 0.5) / 12 - born
        lengths = rng.normal(40, 1, len(ages)) * (1 - np.exp(-0.6 * ages.clip(0)))
        odds = (ages > 0) * np.exp(-z * ages.clip(0.6)) / (1 + np.exp(-1.5 * (lengths - 12)))
        kept = lengths[rng.random(len(ages)) < odds / np.exp(-z * 0.6)]
        day = date(2023, month + 1, 15)
        kept = kept[: round(len(kept) * fish / 6000)]
        rows += [(day, cm // 0.5 * 0.5, 1, (month, i % 8)) for i, cm in enumerate(kept)]
    return rows


def assess(rows, *, replicates=60, **known):
    options = {"temperature_c": 28, "gillnet_share": 0.0} | known
    stock = StockInput(species="TLN", lengths=LengthRecords.from_rows(rows), **options)
    return assess_stock(stock, Settings(replicates=replicates))


def test_limits_hold_the_true_growth_and_mortality():
    result = assess(caught_fish(z=1.6))
    for name, truth in (GROWTH | {"z": 1.6, "lc_cm": 12}).items():
        estimate = getattr(result.classic, name)
        assert estimate.lower <= truth <= estimate.upper, name
    classic = result.classic
    assert classic.e.value == approx(1 - classic.m.value / classic.z.value)
    assert "no_cohorts" not in codes(result.warnings)


def test_steady_recruitment_is_recognised_as_showing_no_growth():
    result = assess(caught_fish(z=1.6, spawning_sd=1.0))
    assert "no_cohorts" in codes(result.warnings)
    assert result.classic.k.upper > 5 * result.classic.k.lower
    assert result.gear_fit.priors["k"].decided
    assert "decided_by_prior" in codes(result.warnings)


@pytest.mark.parametrize(("z", "m", "status"), [(3.2, 0.6, "overexploited"), (1.2, 1.1, "healthy")])
def test_given_values_are_used_and_allow_a_verdict(z, m, status):
    result = assess(caught_fish(z=z), **GROWTH, m=m, replicates=200)
    assert (result.classic.k, result.classic.m) == (Quantity(0.6), Quantity(m))
    assert result.classic.z.value == approx(z, rel=0.1)
    assert result.status == status


@pytest.mark.parametrize(("share", "code"), [(1.0, "no_meshes"), (None, "gear_unknown")])
def test_gillnets_without_meshes_and_unknown_gear_get_no_verdict(share, code):
    result = assess(caught_fish(z=3.2), **GROWTH, m=0.6, gillnet_share=share)
    assert (result.status, result.classic.e.lower, result.classic.z.lower) == ("uncertain", 0, 0.6)
    assert code in codes(result.warnings)


def test_z_below_m_gives_no_exploitation_rate():
    result = assess(caught_fish(z=1.2), **GROWTH, m=3.0)
    assert (result.status, result.classic.e.value) == ("uncertain", None)
    assert "z_below_m" in codes(result.warnings)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([], "no_lengths"),
        (caught_fish(z=2, months=3), "too_few_samples"),
        (
            [(date(2023, m, 1), 10.0 + n, 5, None) for m in range(1, 5) for n in range(9)],
            "too_few_fish",
        ),
        ([(date(2023, m, 1), 20.0, 90, None) for m in range(1, 9)], "too_few_classes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_too_little_data_says_what_to_collect(rows, code):
    result = assess(rows)
    assert (result.status, result.warnings[0].code) == ("insufficient_data", code)
    assert "Measure" in result.summary
    assert result.to_json()["k"]["value"] is None


def test_impossible_lengths_are_named_and_change_nothing():
    rows = caught_fish(z=1.6)
    slips = [(rows[0][0], 232.0, 1, rows[0][3]), (rows[0][0], 0.0, 1, rows[0][3])]
    with_slips = assess(rows + slips, replicates=20)
    assert with_slips.classic == assess(rows, replicates=20).classic
    assert "(0, 232 cm)" in next(
        w.message for w in with_slips.warnings if w.code == "lengths_left_out"
    )


@pytest.mark.parametrize(
    ("lower", "upper", "warnings", "status"),
    [
        (0.51, 0.8, [], "overexploited"),
        (0.49, 0.8, [], "uncertain"),
        (0.4, 0.6, [], "fully_exploited"),
        (0.1, 0.49, [], "healthy"),
        (0.1, 0.49, [Notice("unstable_fit", "")], "uncertain"),
    ],
)
def test_a_verdict_needs_the_limits_behind_it(lower, upper, warnings, status):
    e = Quantity((lower + upper) / 2, 0.1, lower, upper)
    assert status_from_exploitation(e, warnings)[0] == status


@given(
    st.lists(st.lists(st.integers(0, 400), min_size=1, max_size=16), max_size=7),
    st.sampled_from([None, 0.5]),
    st.sampled_from([{}, {"linf_cm": 3.0}, {"linf_cm": 9.0, "k": 8.0}, {"maturity_cm": 90.0}]),
)
@settings(max_examples=50, deadline=None, derandomize=True)
def test_any_table_gives_a_result_or_a_reason(samples, width, known):
    rows = [
        (date(2023, 1, 1) + timedelta(45 * sample), position / 2, count, None)
        for sample, counts in enumerate(samples)
        for position, count in enumerate(counts)
    ]
    stock = StockInput(
        species=None, lengths=LengthRecords.from_rows(rows, class_width_cm=width), **known
    )
    result = assess_stock(stock, Settings(replicates=25))
    json.dumps([result.to_json(), result.diagnostics_json()], allow_nan=False)
    assert result.status in ("uncertain", "insufficient_data")
    assert (result.gear_fit is None) == (result.status == "insufficient_data")
    assert result.summary


@pytest.mark.parametrize("linf_cm", [26.0, 400.0])
def test_a_given_linf_that_does_not_fit_the_fish_blocks_the_verdict(linf_cm):
    result = assess(caught_fish(z=1.2), linf_cm=linf_cm, k=0.6, m=0.3)
    assert result.status == "uncertain"
    assert "given_linf_implausible" in codes(result.warnings)
