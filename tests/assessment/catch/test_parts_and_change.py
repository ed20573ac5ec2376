import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from assessment.catch import CatchSurvey, FrameCount, SiteSpan, estimate_catch
from assessment.catch.change import change_from_last_year
from assessment.catch.parts import NO_GEAR, GearDay, Part, estimate_gears, estimate_part
from assessment.months import Month, Period
from tests.simulators.two_years_of_landings import (
    LAST_YEAR,
    THIS_YEAR,
    Plan,
    measure_alarms,
    two_years,
)
from tests.support import codes

MARCH = Period.parse("2024-03", "2024-03")


def march(year=2024, scale=1.0):
    """Days of 30 and 50 kg, times the scale."""
    first = [{"TLM": 2.5 * scale, "FSS": 3.5 * scale}, {}]
    second = [{"TLM": 8 * scale}, {"TLM": 12 * scale}]
    return [
        GearDay("Dam", date(year, 3, 1), 10, first, ["gillnet", "gillnet"]),
        GearDay("Dam", date(year, 3, 15), 5, second, ["cast net", NO_GEAR]),
    ]


def survey_of(days, **more):
    fishing_days = {Month(2023, 3): 20, Month(2024, 3): 20}
    return CatchSurvey(**{"days": days, "fishing_days": fishing_days} | more)


def simulated(**plan):
    return two_years(Plan(**plan), np.random.default_rng(1))[0]


@pytest.mark.parametrize(
    ("part", "catch_kg", "catch_variance", "trips", "trips_variance"),
    [
        # By hand, as 20²(1 − 2/20)s²_D/2 + 10·Σ M²(1 − 2/M)s²_y/2. Gillnet days are 30 and 0 kg.
        (Part(gear="gillnet"), 300, 81_000 + 7_200, 100, 9_000),
        (Part(gear="cast net"), 200, 36_000 + 2_400, 25, 562.5 + 37.5),
        (Part(gear=NO_GEAR), 300, 81_000 + 5_400, 25, 562.5 + 37.5),
        (Part(species="FSS"), 175, 27_562.5 + 2_450, 150, 2_250),
        (Part("Dam", "gillnet", "TLM"), 125, 14_062.5 + 1_250, 100, 9_000),
    ],
)
def test_a_part_matches_the_two_stage_formula(
    part, catch_kg, catch_variance, trips, trips_variance
):
    total = estimate_part(survey_of(march()), MARCH, part).total
    assert (total.catch_kg.value, total.catch_kg.se**2) == approx((catch_kg, catch_variance))
    assert (total.trips.value, total.trips.se**2) == approx((trips, trips_variance))
    assert total.cpue_kg.value == approx(catch_kg / trips)


def test_a_gears_catch_per_trip_has_the_error_of_a_ratio():
    days = [replace(day, gears=["cast net", "gillnet"]) for day in march()]
    cpue = estimate_part(survey_of(days), MARCH, Part(gear="cast net")).total.cpue_kg
    # 500 kg in 75 trips. The residuals y − 20/3 are −2/3 and 4/3, for days of −10/3 and 10/3.
    variance = 180 * 200 / 9 + 10 * (80 * (2 / 9) / 2 + 15 * (8 / 9) / 2)
    assert (cpue.value, cpue.se) == approx((20 / 3, math.sqrt(variance) / 75))


def test_a_gear_met_on_one_day_or_never_claims_no_precision():
    once = estimate_part(survey_of(march()), MARCH, Part(gear="gillnet"))
    never = estimate_part(survey_of(march()), MARCH, Part(gear="trap")).total
    assert (once.total.cpue_kg.upper, "few_trips" in codes(once.warnings)) == (None, True)
    assert (never.catch_kg.value, never.catch_kg.upper, never.cpue_kg.value) == (0, None, None)


def test_without_effort_a_gear_has_only_its_catch_per_trip():
    survey = survey_of([replace(day, trips_landed=None) for day in march()])
    total = estimate_part(survey, MARCH, Part(gear="cast net")).total
    assert (total.catch_kg.value, total.trips.value) == (None, None)
    assert total.cpue_kg.value == approx(8)


def test_parts_add_up_and_agree_with_the_whole_across_gaps():
    survey = simulated(days=1, sites=2, missed=2, uncounted=2)
    whole = estimate_catch(survey, THIS_YEAR)
    assert "imputed" in codes(whole.warnings)
    gears = estimate_gears(survey, THIS_YEAR)
    for name in ("catch_kg", "trips"):
        parts = [getattr(one, name).value for one in gears.values()]
        assert sum(parts) == approx(getattr(whole.total, name).value)
    cast = estimate_part(survey, THIS_YEAR, Part(gear="cast net"))
    assert cast.total.catch_kg.to_json() == approx(gears["cast net"].catch_kg.to_json())
    for parts in (
        [month.figures.catch_kg for month in cast.months],
        [site.total.catch_kg for site in cast.sites],
        cast.total.species.values(),
    ):
        assert sum(part.value for part in parts) == approx(cast.total.catch_kg.value)
    for part, expected in (
        (Part(site="Site 1"), whole.sites[1].total.catch_kg),
        (Part(species="FSS"), whole.total.species["FSS"]),
    ):
        catch = estimate_part(survey, THIS_YEAR, part).total.catch_kg
        assert catch.to_json() == approx(expected.to_json())


def test_the_change_matches_the_log_ratio_by_hand():
    change = change_from_last_year(survey_of(march(2023, 0.5) + march()), MARCH).figures["catch_kg"]
    # Each year has a variance of 43,800 on 800 kg, in proportion, and one degree of freedom.
    reach = 4.302653 * math.sqrt(2 * 43_800 / 800**2)
    limits = [100 * (2 * math.exp(side * reach) - 1) for side in (-1, 1)]
    assert (change.before.value, change.now.value, change.percent.value) == approx((400, 800, 100))
    assert [change.percent.lower, change.percent.upper] == approx(limits, rel=1e-5)
    assert change.verdict == "within_error"


@pytest.mark.parametrize(("scale", "verdict"), [(0.1, "higher"), (10, "lower")])
def test_a_change_beyond_the_limits_is_declared(scale, verdict):
    figures = change_from_last_year(survey_of(march(2023, scale) + march()), MARCH).figures
    assert (figures["catch_kg"].verdict, figures["trips"].verdict) == (verdict, "within_error")


def test_one_frame_survey_does_not_prove_that_effort_stood_still():
    days = [replace(day, trips_landed=None) for day in march(2023) + march()]
    survey = survey_of(days, frames=[FrameCount("Dam", date(2023, 1, 1), 10)])
    trips = change_from_last_year(survey, MARCH).figures["trips"].percent
    assert (trips.value, trips.se) == approx((0, 100 * math.hypot(0.3, 0.3)))


def test_a_closed_year_is_a_true_zero_and_an_unsampled_one_is_not():
    closed = survey_of(march(), fishing_days={Month(2023, 3): 0, Month(2024, 3): 20})
    closed = replace(closed, frames=[FrameCount("Dam", date(2023, 1, 1), 10)])
    change = change_from_last_year(closed, MARCH)
    assert codes(change.warnings) == {"fishing_days_differ"}
    catch = change.figures["catch_kg"]
    assert (catch.before.value, catch.percent.value, catch.verdict) == (0, None, "higher")
    unsampled = change_from_last_year(survey_of(march()), MARCH)
    assert (unsampled.figures, codes(unsampled.warnings)) == ({}, {"nothing_to_compare"})


def test_missing_months_and_sites_are_left_out_of_both_years():
    survey = simulated(days=2, sites=2, gap=6, new_site=True)
    change = change_from_last_year(survey, THIS_YEAR)
    half = Period(THIS_YEAR.first, THIS_YEAR.first + 5)
    assert (change.months, change.sites) == (list(half), ["Site 0"])
    assert {"months_not_compared", "sites_not_compared"} <= codes(change.warnings)
    expected = estimate_catch(survey, half).sites[0].total.catch_kg.value
    assert change.figures["catch_kg"].now.value == approx(expected)


def test_a_site_that_opened_this_year_is_a_real_change():
    survey = simulated(days=4, sites=2, new_site=True)
    survey = replace(survey, sites={"Site 1": SiteSpan(opened_on=date(2024, 1, 1))})
    change = change_from_last_year(survey, Period(LAST_YEAR.first, THIS_YEAR.last))
    assert (change.months, change.figures["trips"].verdict) == (list(THIS_YEAR), "higher")
    last_year = estimate_catch(survey, LAST_YEAR).total.catch_kg
    assert change.figures["catch_kg"].before.to_json() == approx(last_year.to_json())


def test_false_alarms_are_rare_and_a_halving_is_seen():
    alarms, judged = measure_alarms(Plan(2, missed=1), pairs=100)
    # At a true rate of 5%, more than 11 in 100 has a chance of 0.4%.
    assert (judged, max(alarms.values()) <= 0.11) == (1, True)
    assert measure_alarms(Plan(4, factor=0.5), pairs=20)[0]["catch_kg"] >= 0.9
