"""Gillnet selection against TropFishR, Pet's and Bandara's tables, and simulations."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx
from scipy import stats
from scipy.optimize import minimize

from assessment.lengths import LengthFrequency
from assessment.results import InsufficientDataError
from assessment.selectivity import (
    SHAPES,
    GillnetCurve,
    Girth,
    MeshCatches,
    SechinCurve,
    best_select,
    compare_select,
    correct_for_selection,
    fit_holt,
    fit_select,
    fleet_curve,
    nile_tilapia_mesh_mm,
    nile_tilapia_optimum_cm,
    rapid_curve,
)
from tests.support import DATA, shared
from tests.support.length_tables import JAN, awkward_tables
from tests.support.results import assert_storable, refusal

MIDS, MESHES = np.arange(10.5, 36), np.array([69.0, 76, 84, 89, 102])
EFFORT = np.array([1, 5, 2, 0.5, 3])
OPTIMA = 0.25 * MESHES
TRUE_CURVES = {
    "fixed_spread": (2.0, stats.norm(OPTIMA, 2.0)),
    "proportional_spread": (0.1, stats.norm(OPTIMA, 0.1 * OPTIMA)),
    "lognormal": (0.1, stats.lognorm(0.1, scale=OPTIMA * np.exp(0.1**2))),
}
PET = list(pd.read_csv(DATA / "published/pet1995_t4.3-4.5_selectivity.csv").itertuples())


def peer_catches(name):
    table = pd.read_csv(shared(f"peer/{name}_by_mesh.csv"), index_col=0)
    return MeshCatches(table.index, table.columns.astype(float), table.to_numpy())


def true_selection(shape):
    density = TRUE_CURVES[shape][1].pdf
    return density(MIDS[:, None]) / density(OPTIMA)


def expected_catches(shape):
    return 1000 * np.exp(-0.15 * MIDS[:, None]) * true_selection(shape) * EFFORT


def sechin(row):
    return SechinCurve(
        gill=Girth(row.a_gill, row.b_gill, row.cv_gill_pct / 100, row.k_gill),
        maximum=Girth(row.a_max, row.b_max, row.cv_max_pct / 100, row.k_max),
    )


def test_holt_matches_tropfishr():
    fit = fit_holt(peer_catches("tilapia"))
    assert fit.curve.optimum_cm([81, 91]) == approx([21.1, 23.8], abs=0.05)
    assert fit.pairs[0].sd_cm == approx(1.38, abs=0.005)
    assert_storable(fit)


def test_holt_is_exact_on_its_own_model_whatever_the_effort():
    fit = fit_holt(MeshCatches(MIDS, MESHES, expected_catches("fixed_spread"), EFFORT))
    assert fit.curve.factor == approx(0.25)
    assert [pair.sd_cm for pair in fit.pairs] == approx([2.0] * 4)
    # Pet's Fig. 4.2: the slope through the origin of σ₁ + σ₂ on the sum of the optima.
    sums_cm = OPTIMA[:-1] + OPTIMA[1:]
    assert fit.curve.spread == approx(np.linalg.lstsq(sums_cm[:, None], [4.0] * 4)[0][0])


@pytest.mark.parametrize(
    ("shape", "mode_cm", "sd_cm", "deviance"),
    [
        ("fixed_spread", 54.60, 5.147, 862.9),
        ("proportional_spread", 55.28, 4.344, 772.8),
        ("lognormal", 54.91, 4.458, 704.3),
    ],
)
def test_select_matches_tropfishr(shape, mode_cm, sd_cm, deviance):
    fit = fit_select(peer_catches("sockeye"), shape)
    assert fit.curve.optimum_cm(135) == approx(mode_cm, abs=0.005)
    # One unit of the last digit: the next test shows that 5.147 is just short of the optimum.
    assert fit.curve.sd_cm(135) == approx(sd_cm, abs=0.001)
    assert (fit.deviance, fit.df) == approx((deviance, 75), abs=0.05)
    assert_storable(fit)


def test_select_reaches_the_top_of_the_likelihood():
    catches = peer_catches("sockeye")

    def loss(mode_and_sd_cm):
        mode_cm, sd_cm = mode_and_sd_cm
        z = (catches.mid_lengths_cm[:, None] - mode_cm * catches.meshes_mm / 135) / sd_cm
        chances = np.exp(-(z**2) / 2)
        return -(catches.counts * np.log(chances / chances.sum(axis=1, keepdims=True))).sum()

    best = minimize(loss, [54.60, 5.147], method="Nelder-Mead", tol=1e-7).x
    curve = fit_select(catches, "fixed_spread").curve
    assert (curve.optimum_cm(135), curve.spread) == approx(best, abs=1e-5)


def test_the_lognormal_is_best_for_sockeye():
    assert best_select(peer_catches("sockeye")).curve.shape == "lognormal"


@pytest.mark.parametrize("shape", SHAPES)
def test_select_finds_the_true_shape_whatever_the_effort(shape):
    fit = best_select(MeshCatches(MIDS, MESHES, expected_catches(shape), EFFORT))
    spread, distribution = TRUE_CURVES[shape]
    assert fit.curve.shape == shape
    assert (fit.factor.value, fit.spread.value) == approx((0.25, spread), rel=1e-5)
    assert fit.curve.probability(MIDS[:, None], MESHES) == approx(true_selection(shape), abs=1e-5)
    assert fit.curve.sd_cm(MESHES) == approx(distribution.std(), rel=1e-5)


@pytest.mark.parametrize(
    ("shape", "dispersion"), [("fixed_spread", 1), ("proportional_spread", 4), ("lognormal", 4)]
)
def test_select_limits_cover_the_truth(shape, dispersion):
    rng, means, covered = np.random.default_rng(0), 3 * expected_catches(shape), np.zeros(2)
    for _ in range(100):
        # Shoals of equal fish multiply the variance by their size.
        counts = dispersion * rng.poisson(means / dispersion)
        fit = fit_select(MeshCatches(MIDS, MESHES, counts, EFFORT), shape)
        covered[0] += fit.factor.lower < 0.25 < fit.factor.upper
        covered[1] += fit.spread.lower < TRUE_CURVES[shape][0] < fit.spread.upper
    assert covered / 100 == approx([0.95, 0.95], abs=0.065)  # Three binomial standard errors.


def test_select_recovers_the_gear_of_the_known_stocks():
    fish, nets = (pd.read_csv(DATA / f"known-stocks/{name}.csv") for name in ("lengths", "nets"))
    for truth in pd.read_csv(DATA / "known-stocks-truth.csv").itertuples():
        own = fish[fish.trip_id.str.startswith(truth.reservoir)]
        pieces = nets[nets.trip_id.isin(own.trip_id)].groupby("mesh_mm").pieces.sum().to_dict()
        catches = MeshCatches.from_fish(
            own.length_cm, own.mesh_mm, own["count"], class_width_cm=1, effort_by_mesh=pieces
        )
        fit = best_select(catches)
        assert fit.factor.lower < truth.selection_factor < fit.factor.upper
        assert fit.spread.lower < truth.selection_cv < fit.spread.upper


@pytest.mark.parametrize("fit", [fit_holt, best_select])
def test_fits_say_why_they_cannot_answer(fit):
    counts = expected_catches("fixed_spread") / EFFORT
    assert refusal(fit, MeshCatches(MIDS, [76], counts[:, :1])) == "one_mesh"
    assert refusal(fit, MeshCatches(MIDS, MESHES, counts, [0, 0, 1, 0, 0])) == "one_mesh"
    assert refusal(fit, MeshCatches.from_fish([], [], class_width_cm=1)) == "one_mesh"
    assert refusal(fit, MeshCatches([20], [76, 89], [[50, 50]])) == "meshes_do_not_overlap"
    assert refusal(fit, MeshCatches(MIDS, MESHES, counts[:, ::-1])) == "no_selection_pattern"
    assert refusal(fit, MeshCatches(MIDS, MESHES, counts * 0 + 9)) == "no_selection_pattern"


def test_fish_are_grouped_by_class_and_mesh():
    table = MeshCatches.from_fish(
        [15, 15.5, 17, 20],
        [89, 89, 76, None],
        [1, 2, 4, 8],
        class_width_cm=1,
        effort_by_mesh={89: 3},
    )
    assert table.to_json() == {
        "mid_lengths_cm": [15.5, 17.5],
        "meshes_mm": [76, 89],
        "counts": [[0, 3], [4, 0]],
        "effort": [0, 3],
    }


@pytest.mark.parametrize("row", PET, ids=lambda row: row.species)
def test_girth_methods_match_pet(row):
    curve = sechin(row)
    optimum_cm = curve.optimum_cm(row.mesh_mm)
    assert optimum_cm / row.mesh_mm == approx(row.sechin_factor, abs=0.004)
    assert curve.probability([0, optimum_cm, 200], row.mesh_mm) == approx([0, 1, 0], abs=1e-9)
    rapid = rapid_curve(girth_mm_per_cm=row.c_pos, perimeter_ratio=row.k_pos)
    assert rapid.factor == approx(row.holt_factor, abs=0.006)


def test_multifilament_matches_pet():
    assert GillnetCurve(0.273, 0.073).for_multifilament().factor == approx(0.246, abs=0.0005)


def test_nile_tilapia_meshes_match_bandara():
    for row in pd.read_csv(DATA / "published/bandara2020_t1-3_kala_oya.csv").itertuples():
        assert nile_tilapia_mesh_mm(row.lc_opt) / 10 == approx(row.mesh_estimated_cm, abs=0.1)
    assert nile_tilapia_optimum_cm(100) == approx(24.52 - 0.326)


def test_a_fleet_of_two_meshes_has_a_closed_form():
    curve = GillnetCurve(0.25, 2.0, "fixed_spread")
    close = fleet_curve(curve, {76: 5, 84: 5, 114: 0})
    assert close.peak_cm == approx(20)
    assert close.probability(19) == approx((1 + np.exp(-1 / 2)) / (2 * np.exp(-1 / 8)))
    assert fleet_curve(curve, {40: 1, 160: 4}).probability([10, 40]) == approx([0.25, 1])
    assert refusal(fleet_curve, curve, {76: 0}) == "no_mesh_counts"


def test_a_fleet_takes_sechin_curves_too():
    fleet = fleet_curve(sechin(PET[0]), {50: 4, 150: 1})
    assert fleet.peak_cm == approx(50 * PET[0].sechin_factor, abs=50 * 0.004)
    assert_storable(fleet)


def test_correction_restores_the_stock_but_not_from_the_tails():
    fleet = fleet_curve(GillnetCurve(0.25, 0.1), {80: 1})
    chances = np.exp(-0.5 * ((MIDS - 20) / 2) ** 2)
    caught = np.where(chances > 0.1, 100 * chances, 1)
    corrected = correct_for_selection(LengthFrequency(10.5, 1, (JAN,), caught[:, None]), fleet)
    assert corrected.fish_per_class == approx(np.where(chances > 0.1, 100, 10))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.data(), st.integers(1, 8), st.integers(1, 4))
def test_any_catches_give_a_curve_or_a_reason(data, classes, meshes):
    values = st.sampled_from([0, 0, 0.3, 1, 45, 1e6])
    counts = data.draw(arrays(float, (classes, meshes), elements=values, fill=st.nothing()))
    effort = data.draw(st.none() | arrays(float, meshes, elements=values))
    catches = MeshCatches(MIDS[::3][:classes], MESHES[:meshes], counts, effort)
    with suppress(InsufficientDataError):
        assert_storable(fit_holt(catches))
    with suppress(InsufficientDataError):
        for fit in compare_select(catches):
            assert fit.factor.lower <= fit.curve.factor <= fit.factor.upper
            assert_storable(fit)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(awkward_tables(), st.sampled_from(SHAPES))
def test_any_correction_stays_within_its_bound(lengths, shape):
    fleet = fleet_curve(GillnetCurve(0.25, 0.1, shape), {64: 4, 70: 4, 76: 1})
    corrected = correct_for_selection(lengths, fleet, largest_factor=4).counts
    assert ((lengths.counts <= corrected) & (corrected <= 4 * lengths.counts)).all()
