"""Each length-based method against a peer, a paper or a closed form."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad

from assessment.growth import GrowthCurve, elefan, elefan_score, restructure
from assessment.lengths import LengthFrequency, LengthRecords, plausible_length_range
from assessment.mortality import catch_curve, natural_mortality_pauly, natural_mortality_then
from assessment.results import InsufficientDataError
from assessment.yields import reference_points, relative_yield_per_recruit
from tests.support import DATA, shared

DAY = date(2023, 1, 10)


def peer_table(name):
    table = pd.read_csv(shared(f"peer/{name}.csv"), index_col=0)
    dates = tuple(DAY if c == "count" else date.fromisoformat(c) for c in table.columns)
    return LengthFrequency(table.index[0], 1.0, dates, table.to_numpy())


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


def test_phi_prime_matches_bandara_who_uses_standard_length():
    for row in pd.read_csv(DATA / "published/bandara2020_t1-3_kala_oya.csv").itertuples():
        assert GrowthCurve(0.8 * row.linf, row.k).phi_prime == approx(row.phi_prime_sl, abs=0.005)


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


def test_lengths_measured_below_fall_in_the_class_that_they_start():
    rows = [(DAY, 15.0, 3, None), (DAY, 15.5, 1, None), (date(2023, 1, 30), 17.0, 4, None)]
    lengths = LengthRecords.from_rows(rows).by_month(1.0)
    assert lengths.mid_lengths_cm.tolist() == [15.5, 16.5, 17.5]
    assert lengths.counts.tolist() == [[4], [0], [4]]
    assert lengths.dates == (date(2023, 1, 20),)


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


@pytest.mark.parametrize("step_cm", [2, 3, 0.3])
def test_lengths_that_were_grouped_keep_their_classes(step_cm):
    grouped = LengthRecords.from_rows([(DAY, 5 + n * step_cm, 5, None) for n in range(12)])
    assert grouped.by_month(grouped.suitable_class_width_cm()).counts.tolist() == [[5]] * 12
