import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency, power_divergence

from assessment.habitat import (
    HabitatUseJson,
    NetPanel,
    NetSurvey,
    PanelSelectionJson,
    electivity_rating,
    fit_panel_selection,
    g_statistic,
    habitat_use,
    jacobs_electivity,
    overlap_rating,
    schoener_overlap,
)
from assessment.priors import Prior
from assessment.results import InsufficientDataError
from assessment.selectivity import GillnetCurve, MeshCatches, fit_select
from tests.simulators.experimental_nets import CV, FACTOR, Netting, simulate_panels
from tests.support.shapes import assert_shape

CURVE = GillnetCurve(FACTOR, CV)


def simulated(seed=1, **design):
    return NetSurvey(NetPanel(*panel) for panel in simulate_panels(Netting(**design), seed))


def panel(month, zone, *fish, mesh_mm=50, hours=1, time_of_day="day"):
    day = date(2024, 1, 1) + timedelta(30 * month)
    return NetPanel(day, zone, time_of_day, mesh_mm, 10, hours, [f for f in fish if f[2]])


def monthly(months, **fish_by_zone):
    """The same catch of 13 cm fish in each month."""
    return [panel(m, z, ("TLM", 13, n)) for m in range(months) for z, n in fish_by_zone.items()]


def all_sizes(panels, curves=None):
    return habitat_use(NetSurvey(panels), curves or {}).groups[0]


def shares(group):
    return {zone: use.share.value for zone, use in group.zones.items()}


def test_indices_agree_with_closed_forms():
    used = np.array([0.05, 0.25, 0.5, 0.9])
    odds_ratio = used / (1 - used) * 3
    assert jacobs_electivity(used, 0.25) == pytest.approx((odds_ratio - 1) / (odds_ratio + 1))
    assert jacobs_electivity([0, 1], 0.25).tolist() == [-1, 1]
    assert schoener_overlap([10, 30, 60], [5, 5, 0]) == pytest.approx(0.1 + 0.3)
    expected = power_divergence([30, 0, 70], [20, 20, 60], lambda_="log-likelihood").statistic
    assert g_statistic([30, 0, 70], [1, 1, 3]) == pytest.approx(expected)


def test_ratings_change_where_pet_says():
    assert [electivity_rating(d) for d in (0.5, 0.1, -0.1, -0.5, -0.51)] == [
        *("strongly_preferred", "preferred", "neutral", "avoided", "strongly_avoided")
    ]
    assert [overlap_rating(s) for s in (0.33, 0.5, 0.67)] == ["low", "intermediate", "high"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: jacobs_electivity(1.2, 0.25),
        lambda: schoener_overlap([0, 0], [1, 1]),
        lambda: schoener_overlap([1, 2, 3], [1, 1]),
        lambda: panel(0, "A", hours=0),
        lambda: panel(0, "A", time_of_day="dusk"),
        lambda: habitat_use(NetSurvey([]), {}, size_edges_cm=[10, 5]),
    ],
)
def test_impossible_arguments_are_refused(call):
    with pytest.raises(ValueError, match=r"must|need"):
        call()


def test_catches_are_corrected_for_effort_and_the_test_uses_counts():
    panels = [panel(m, "A", ("TLM", 13, 30), hours=3) for m in range(8)] + monthly(8, B=30)
    group = all_sizes(panels)
    assert shares(group) == pytest.approx({"A": 0.25, "B": 0.75})
    assert group.zones["B"].electivity.value == pytest.approx(0.5)
    assert group.g == pytest.approx(power_divergence([240, 240], [360, 120], lambda_=0).statistic)
    # Only 2 of the 2⁸ ways to swap the zones are as uneven.
    assert group.p_value == pytest.approx(2 / 2**8, abs=0.008)


def test_equal_fishing_gives_pets_corrected_catches():
    # Whole centimetres are read as 10.5 and 11.5, where this curve is 1 and e^(−½).
    curve = GillnetCurve(0.21, 1 / 10.5)
    panels = [panel(0, "A", ("TLM", 10, 60)), panel(0, "B", ("TLM", 11, 60), ("TLM", 31, 1))]
    group = all_sizes(panels, {"TLM": curve})
    assert shares(group)["A"] == pytest.approx(1 / (1 + np.exp(0.5)))
    assert (group.fish, group.corrected_for_selection) == (121, True)


def test_a_zone_that_was_not_fished_is_unknown_and_an_empty_one_is_zero():
    other_mesh = [panel(month, "D", mesh_mm=20) for month in range(6)]
    at_night = [panel(month, "E", time_of_day="night") for month in range(6)]
    for curves in ({}, {"TLM": CURVE}):
        group = all_sizes(monthly(6, A=20, B=20, C=0) + other_mesh + at_night, curves)
        assert shares(group) == pytest.approx({"A": 0.5, "B": 0.5, "C": 0})
        assert group.zones["C"].share.upper == pytest.approx(1 - 0.025 ** (1 / 6))


def test_a_good_season_is_not_credited_to_the_zone_that_was_fished_in_it():
    lean = monthly(4, A=10, B=10, C=10)
    rich = [panel(m, zone, ("TLM", 13, 500)) for m in (5, 6) for zone in "AB"]
    assert shares(all_sizes(lean + rich)) == pytest.approx(dict.fromkeys("ABC", 1 / 3))


@pytest.mark.parametrize(
    ("panels", "code"),
    [
        (monthly(3, A=6, B=7), "too_few_fish"),
        (monthly(6, A=50), "not_comparable"),
        (monthly(3, A=50) + [panel(m, "B", ("TLM", 13, 9)) for m in (4, 5)], "not_comparable"),
        (monthly(1, A=900, B=9, C=9, D=9), "too_few_rounds"),
        (monthly(5, A=900, B=9), "too_few_rounds"),
    ],
)
def test_thin_records_give_a_reason_and_no_verdict(panels, code):
    group = all_sizes(panels)
    assert (group.reason.code, group.p_value) == (code, None)
    assert not any(use.rating for use in group.zones.values())


def test_a_short_survey_makes_a_round_of_each_tour():
    start = date(2024, 3, 1)
    tours = [replace(panel(0, "ABC"[n % 3]), date=start + timedelta(n)) for n in range(12)]
    assert NetSurvey(tours).rounds == 4
    twice_a_month = [replace(p, date=p.date + timedelta(2)) for p in monthly(7, A=1)]
    assert NetSurvey(monthly(7, A=1) + twice_a_month).rounds == 7


def test_overlap_and_its_g_are_the_textbook_ones_for_equal_fishing():
    table = {"A": (10, 40), "B": (30, 10), "C": (10, 0)}
    panels = [
        panel(month, zone, ("TLM", 13, one), ("TLN", 13, other))
        for month in range(6)
        for zone, (one, other) in table.items()
    ]
    pair = habitat_use(NetSurvey(panels), {}).overlaps[0]
    assert (pair.overlap.value, pair.rating) == (pytest.approx(0.4), "intermediate")
    counts = 6 * np.array(list(table.values()))
    assert pair.g == pytest.approx(chi2_contingency(counts, lambda_=0).statistic)
    assert pair.p_value < 0.001


def test_known_preferences_are_recovered_from_unequal_fishing():
    truth = {(0, 10): np.array([1, 1, 2, 6]) / 10, (10, None): np.array([4, 3, 2, 1]) / 10}
    survey = simulated(
        small=(1, 1, 2, 6),
        large=(4, 3, 2, 1),
        rounds=24,
        scatter=0.2,
        night=0.5,
        hours_by_zone=(2, 1, 1, 0.5),
        lacking={"Weeds": (33, 60)},
        missed=0.15,
        tangled=0.01,
    )
    use = habitat_use(survey, {"TLM": fit_panel_selection(survey, "TLM").curve}, size_edges_cm=[10])
    for group in use.groups[2:]:
        assert list(shares(group).values()) == pytest.approx(truth[group.size_cm], abs=0.06)
        weeds = group.zones["Weeds"].rating
        assert weeds == "strongly_preferred" if group.size_cm[1] else "avoided" in weeds
    assert [pair.overlap.value for pair in use.overlaps] == pytest.approx([0.5, 0.5], abs=0.07)
    assert [one.share.value for one in use.night_shares] == pytest.approx([1 / 3] * 3, abs=0.04)
    json.dumps(use.to_json(), allow_nan=False)


def test_schools_raise_few_false_alarms():
    groups = [all_sizes(simulated(seed, rounds=6, scatter=0.9).panels) for seed in range(60)]
    # χ² at 5% with 3 df is 7.81. A true 5% gives over 8 in 60 about 3 times in 1,000.
    assert sum(group.g > 7.81 for group in groups) > 45
    assert sum(group.p_value <= 0.05 for group in groups) <= 8


def test_equal_fishing_gives_the_curve_of_plain_select():
    survey = simulated(scatter=0)
    lengths_cm, counts = survey.catch("TLM")
    pooled = counts.sum(axis=(0, 1, 2)).T, survey.effort.sum(axis=(0, 1, 2))
    plain = fit_select(MeshCatches(lengths_cm, survey.meshes_mm, *pooled)).curve
    fit = fit_panel_selection(survey, "TLM")
    assert fit.curve.factor == pytest.approx(plain.factor, rel=0.002)
    assert fit.curve.spread == pytest.approx(plain.spread, rel=0.03)


def test_meshes_set_in_different_zones_and_tangled_fish_do_not_bend_the_curve():
    lacking = {"Weeds": (25, 37, 60), "Deep": (20, 33)}
    survey = simulated(small=(1, 1, 1, 20), large=(1, 1, 1, 20), lacking=lacking, tangled=0.01)
    fit = fit_panel_selection(survey, "TLM")
    assert fit.curve.factor == pytest.approx(FACTOR, rel=0.015)
    assert fit.curve.spread == pytest.approx(CV, rel=0.12)
    caught = [
        ((cm + 0.25) / (FACTOR * one.mesh_mm), count)
        for one in survey.panels
        for _, cm, count in one.fish
    ]
    ratios, counts = np.transpose(caught)
    far = np.exp(-0.5 * ((ratios - 1) / CV) ** 2) < 0.005
    assert fit.tangled_share == pytest.approx(counts[far].sum() / counts.sum(), rel=0.25)


def test_meshes_that_never_met_the_same_fish_give_no_curve():
    apart = [replace(one, zone=f"{one.mesh_mm}") for one in simulated().panels]
    with pytest.raises(InsufficientDataError, match="side by side"):
        fit_panel_selection(NetSurvey(apart), "TLM")
    with pytest.raises(InsufficientDataError, match="caught 0"):
        fit_panel_selection(NetSurvey(apart), "TLN")


def test_only_a_good_curve_becomes_a_prior():
    fit = fit_panel_selection(simulated(), "TLM")
    prior = fit.prior("these nets", Prior(0.25, 0.1, "a study"))
    assert (prior.value, prior.sd) == pytest.approx((FACTOR, 0.1), rel=0.015)
    one_visit = fit_panel_selection(simulated(rounds=1, meetings_per_m_h=8), "TLM")
    for poor, known, code in [
        (replace(fit, fish=150), None, "selection_from_few_fish"),
        (replace(fit, meshes_mm=(50, 60)), None, "selection_from_few_fish"),
        (one_visit, None, "selection_imprecise"),
        (replace(fit, tangled_share=0.4), None, "selection_tangled"),
        (fit, Prior(FACTOR / 2, 0.1, "a study"), "selection_conflict"),
        (fit, Prior(0.25, 0.03, "the fleet's nets"), "selection_known_better"),
    ]:
        with pytest.raises(InsufficientDataError) as refusal:
            poor.prior("these nets", known)
        assert refusal.value.notice.code == code


def test_results_have_their_declared_shapes():
    survey = simulated(rounds=6, night=1)
    assert_shape(habitat_use(survey, {"TLM": CURVE}).to_json(), HabitatUseJson)
    assert_shape(fit_panel_selection(survey, "TLM").to_json(), PanelSelectionJson)


def test_the_frame_has_a_row_for_each_group_and_zone_and_leaves_unknown_zones_empty():
    panels = [*monthly(8, Deep=10, Shore=30), panel(0, "Inlet", ("PUS", 40, 2), mesh_mm=90)]
    use = habitat_use(NetSurvey(panels), {})
    frame = use.to_frame()
    assert len(frame) == 4 * 3
    whole = frame[(frame.species == "TLM") & frame.from_cm.isna()].set_index("zone")
    assert whole.share[["Deep", "Shore"]].tolist() == pytest.approx([0.25, 0.75])
    assert whole.electivity["Shore"] == pytest.approx(0.5)
    assert whole.fish[["Deep", "Shore"]].tolist() == [80, 240]
    assert whole.loc["Inlet", ["fish", "share", "electivity", "rating"]].isna().all()
    share = use.groups[0].zones["Deep"].share
    limits = whole.loc["Deep", ["share_se", "share_lower", "share_upper"]].tolist()
    assert limits == [share.se, share.lower, share.upper]
    assert frame.loc[frame.group == 1, ["from_cm", "to_cm"]].iloc[0].tolist() == [10, 14]
    largest = frame[frame.from_cm == 35]
    assert largest.to_cm.isna().all() and set(largest.reason) == {"too_few_fish"}


def test_overlaps_and_night_shares_are_frames_too():
    nights = [replace(one, time_of_day="night", hours=3) for one in monthly(8, Deep=10, Shore=30)]
    days = [
        replace(one, fish=[*one.fish, ("PUS", 20, 20)]) for one in monthly(8, Deep=10, Shore=30)
    ]
    use = habitat_use(NetSurvey(days + nights), {})
    overlap = use.to_frame("overlaps").iloc[0]
    assert (overlap.first_species, overlap.second_species) == ("TLM", "PUS")
    assert (overlap.time_of_day, overlap.zones) == ("day", ("Deep", "Shore"))
    assert overlap.overlap == pytest.approx(0.75)
    night = use.to_frame("night_shares").iloc[0]
    assert (night.species, night.share) == ("TLM", pytest.approx(0.25))

    nothing = habitat_use(NetSurvey([]), {})
    for rows in ("zones", "overlaps", "night_shares"):
        empty = nothing.to_frame(rows)
        assert empty.empty and list(empty) == list(use.to_frame(rows))
    with pytest.raises(ValueError, match="rows must be one of"):
        use.to_frame("groups")


@pytest.mark.parametrize("index_of", [jacobs_electivity, schoener_overlap, g_statistic])
def test_a_series_is_read_by_position_whatever_its_index(index_of):
    first, second = np.array([0.1, 0.3, 0.6]), np.array([0.5, 0.2, 0.3])
    found = index_of(pd.Series(first, [2, 0, 1]), pd.Series(second, [1, 2, 0]))
    assert type(found) is np.ndarray and np.array_equal(found, index_of(first, second))


def test_size_edges_may_be_a_series_with_any_index():
    survey, edges_cm = simulated(rounds=3), np.array([7.0, 10.0, 14.0])
    found = habitat_use(survey, {}, size_edges_cm=pd.Series(edges_cm, [2, 0, 1]))
    assert found == habitat_use(survey, {}, size_edges_cm=edges_cm)
