"""The estimator on surveys small enough to work by hand."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from assessment.catch import (
    CatchSurvey,
    FrameCount,
    SampleDay,
    SiteSpan,
    estimate_catch,
    mean_water_area,
)
from assessment.months import Month, Period
from assessment.results import Quantity
from tests.support import codes

YEAR = Period.parse("2023-01", "2023-12")
MARCH = Period.parse("2023-03", "2023-03")


def day(month, number, landed, *kg, site="Dam"):
    return SampleDay(site, date(2023, month, number), landed, [{"TLM": w} if w else {} for w in kg])


def survey(days, **options):
    return CatchSurvey(days=days, **{"fishing_days": dict.fromkeys(YEAR, 20)} | options)


def year_of_days(months=range(1, 13), site="Dam"):
    return [
        one
        for m in months
        for one in (day(m, 5, 10, 4, 6 + m, site=site), day(m, 20, 12, 5, 3 + m % 4, 9, site=site))
    ]


def march(days, **options):
    return estimate_catch(survey(days, **options), MARCH)


def test_a_month_follows_the_two_stage_formula():
    catch = march([day(3, 1, 10, 2, 4), day(3, 2, 5, 8, 12)]).total.catch_kg
    between = 20**2 * (1 - 2 / 20) * np.var([30, 50], ddof=1) / 2
    within = 20 / 2 * (10**2 * 0.8 * 2 / 2 + 5**2 * 0.6 * 8 / 2)
    assert (catch.value, catch.se) == approx((800, math.sqrt(between + within)))
    assert catch.upper == approx(800 + 12.7062 * catch.se, rel=1e-5)
    assert 26 <= catch.lower < 800  # 26 kg were weighed.


def test_a_census_has_no_error():
    estimate = march([day(3, 1, 2, 2, 4), day(3, 2, 1, 8)], fishing_days={MARCH.first: 2})
    catch = estimate.total.catch_kg
    assert (catch.value, catch.se, catch.lower, catch.upper) == approx((14, 0, 14, 14))


def test_empty_trips_and_empty_days_are_zeros():
    total = march([day(3, 1, 4, 6, 0), day(3, 2, 4, 3, 3), day(3, 3, 0)]).total
    assert total.catch_kg.value == approx(20 * (12 + 12 + 0) / 3)
    assert total.cpue_kg.value == approx(3)


def test_the_total_of_species_comes_from_trip_totals():
    trips = [[{"A": 1, "B": 9}, {"A": 10}], [{"B": 10}, {"A": 2, "B": 8}]]
    days = [SampleDay("Dam", date(2023, 3, n + 1), 5, t) for n, t in enumerate(trips)]
    total = march(days).total
    assert total.catch_kg.se == approx(0, abs=1e-9)
    assert total.species["A"].se == approx(total.species["B"].se)
    assert total.species["A"].se > 100


@pytest.mark.parametrize(("other_days", "ratio"), [((1, 2), 2), ((3, 4), math.sqrt(2))])
def test_sites_covary_only_on_shared_days(other_days, ratio):
    def site(name, first, second):
        return [day(3, first, 2, 2, 4, site=name), day(3, second, 2, 8, 12, site=name)]

    estimate = march(site("Dam", 1, 2) + site("Bay", *other_days))
    assert estimate.total.catch_kg.se == approx(ratio * estimate.sites[0].total.catch_kg.se)


def test_one_day_a_month_uses_successive_differences():
    kg = np.array([5, 9, 4, 8, 7, 12, 3, 6, 10, 5, 9, 6])
    estimate = estimate_catch(survey([day(m + 1, 9, 1, w) for m, w in enumerate(kg)]), YEAR)
    variance = 12 * 20**2 * (1 - 1 / 20) * np.mean(np.diff(kg) ** 2) / 2
    assert estimate.total.catch_kg.se == approx(math.sqrt(variance))
    assert "one_day_a_month" in codes(estimate.warnings)


def test_a_lone_day_among_replicated_months_borrows_their_variation():
    days = [day(m, n, 1, kg) for m in range(1, 13) if m != 3 for n, kg in ((1, 9), (2, 11))]
    catch = march([*days, day(3, 1, 1, 10)]).total.catch_kg
    assert catch.se == approx(20 * math.sqrt(2 * (1 - 1 / 20)))


def test_a_lone_blank_day_does_not_claim_a_certain_zero():
    days = [day(m, 1, 3, 4 + m, 6) for m in (1, 2, 4, 5)]
    catch = march([*days, day(3, 1, 0)]).total.catch_kg
    assert catch.value == 0
    assert catch.upper > 100


def test_one_day_in_all_gives_no_limits():
    estimate = march([day(3, 1, 10, 2, 4)])
    assert estimate.total.catch_kg == Quantity(600)
    assert "no_limits" in codes(estimate.warnings)


def test_a_counted_day_without_interviews_informs_effort():
    total = march([day(3, 1, 10, 2, 4), day(3, 2, 10, 4, 6), day(3, 3, 40)]).total
    assert (total.trips.value, total.catch_kg.value) == approx((400, 1600))


def test_an_uncounted_day_informs_catch_per_trip():
    total = march([day(3, 1, 10, 2, 4), day(3, 2, None, 4, 6)]).total
    assert (total.trips.value, total.cpue_kg.value) == approx((200, 4))


def test_without_a_count_the_latest_frame_gives_effort_and_never_the_register():
    frames = [FrameCount("Dam", date(2023, m, 1), n, 24) for m, n in ((1, 7), (2, 10), (6, 99))]
    estimate = march([day(3, 1, None, 2, 4), day(3, 2, None, 3, 3)], frames=frames)
    assert estimate.months[0].basis == "frame"
    assert estimate.total.catch_kg.value == approx(10 * 20 * 3)
    assert estimate.total.trips.se == approx(0.3 * 200)
    assert estimate.register_ratio == approx(2.4)


def test_months_on_one_frame_share_its_error():
    days = [replace(one, trips_landed=None) for one in year_of_days()]
    total = estimate_catch(
        survey(days, frames=[FrameCount("Dam", date(2023, 1, 1), 10)]), YEAR
    ).total
    assert total.trips.se == approx(0.3 * total.trips.value)


def test_without_count_or_frame_there_is_catch_per_trip_and_no_total():
    estimate = march([day(3, 1, None, 2, 4, 0), day(3, 2, None, 10)])
    assert estimate.months[0].basis == "no_effort"
    assert estimate.total.catch_kg.value is None
    assert estimate.total.cpue_kg.value == approx(4)
    assert "no_effort" in codes(estimate.warnings)


def test_a_closed_month_is_an_exact_zero_and_landings_in_it_are_reported():
    closed = dict.fromkeys(YEAR, 20) | {Month(2023, 3): 0}
    estimate = estimate_catch(survey(year_of_days(), fishing_days=closed), YEAR)
    assert estimate.months[2].basis == "closed"
    assert set(estimate.months[2].figures.catch_kg.to_json().values()) == {0}
    assert "landings_while_closed" in codes(estimate.warnings)


def test_an_unvisited_month_is_imputed_marked_and_widens_the_limits():
    full = estimate_catch(survey(year_of_days()), YEAR)
    gappy = estimate_catch(survey(year_of_days(set(range(1, 13)) - {6})), YEAR)
    may, june, july = (month.figures.catch_kg.value for month in gappy.months[4:7])
    assert gappy.months[5].basis == "imputed"
    assert june == approx((may + july) / 2)
    assert gappy.total.catch_kg.se > full.total.catch_kg.se
    assert "imputed" in codes(gappy.warnings)


def test_an_unvisited_site_takes_its_frame_and_its_neighbours_catch_per_trip():
    estimate = estimate_catch(
        survey(year_of_days(), frames=[FrameCount("Bay", date(2023, 1, 1), 2)]), YEAR
    )
    bay, dam = estimate.sites
    assert estimate.total.catch_kg.value == approx(dam.total.catch_kg.value * (1 + 2 / 11))
    assert {month.basis for month in bay.months} == {"imputed"}
    assert bay.total.catch_kg.value is None


@pytest.mark.parametrize("months", [[1, 2, 3], [1, 4, 8, 12]])
def test_too_many_gaps_give_no_total(months):
    estimate = estimate_catch(survey(year_of_days(months)), YEAR)
    assert estimate.total.catch_kg.value is None
    assert estimate.months[0].figures.catch_kg.value > 0
    assert "too_many_gaps" in codes(estimate.warnings)


def test_a_site_is_not_imputed_before_it_opens():
    days = year_of_days() + year_of_days(range(9, 13), site="Bay")
    assert estimate_catch(survey(days), YEAR).total.catch_kg.value is None
    opened = survey(days, sites={"Bay": SiteSpan(opened_on=date(2023, 9, 1))})
    assert {month.basis for month in estimate_catch(opened, YEAR).months} == {"sampled"}


def test_a_site_with_no_records_is_named():
    estimate = estimate_catch(survey(year_of_days(), sites={"Bay": SiteSpan()}), YEAR)
    assert "Bay" in next(w.message for w in estimate.warnings if w.code == "sites_left_out")


def test_months_yet_to_come_are_not_imputed():
    early = survey(year_of_days(range(1, 12)), latest_month=Month(2023, 11))
    assert estimate_catch(early, YEAR).months[-1].basis == "no_data"


def test_missing_fishing_days_are_assumed_aloud():
    estimate = march([day(3, 1, 10, 3, 3), day(3, 2, 10, 3, 3)], fishing_days={})
    assert estimate.total.trips.value == approx(290)
    assert "fishing_days_assumed" in codes(estimate.warnings)


def test_yield_uses_the_actual_area_with_full_supply_beside_it():
    areas = {date(2023, m, 1): 50.0 for m in range(1, 13)}
    total = estimate_catch(
        survey(year_of_days(), water_area_ha=areas, full_supply_area_ha=200), YEAR
    ).total
    assert total.yield_kg_per_ha.value == approx(total.catch_kg.value / 50)
    assert total.yield_kg_per_full_supply_ha.upper == approx(total.catch_kg.upper / 200)


def test_mean_area_weighs_months_alike_and_needs_half_of_them():
    areas = {date(2023, 1, n): 100.0 for n in range(1, 20)} | {date(2023, 3, 1): 40.0}
    assert mean_water_area(areas, Period.parse("2023-01", "2023-03")) == approx(70)
    assert mean_water_area(areas, YEAR) is None


def test_contradictory_input_is_refused():
    with pytest.raises(ValueError, match="2 trips were interviewed but 1 landed"):
        day(3, 1, 1, 2, 4)
    with pytest.raises(ValueError, match="given 2 times"):
        march([day(3, 1, 5, 2), day(3, 1, 5, 4)])


@st.composite
def untidy_surveys(draw):
    sites, dates = st.sampled_from("AB"), st.dates(date(2023, 1, 1), date(2023, 5, 31))
    trips = st.dictionaries(st.sampled_from("XY"), st.integers(0, 500).map(lambda n: n / 10))
    days = []
    for site, when in draw(st.sets(st.tuples(sites, dates), max_size=14)):
        caught = draw(st.lists(trips, max_size=3))
        landed = draw(st.none() | st.integers(len(caught), 6))
        days.append(SampleDay(site, when, landed, caught))
    return CatchSurvey(
        days=days,
        frames=draw(st.lists(st.builds(FrameCount, sites, dates, st.integers(0, 9)), max_size=2)),
        fishing_days=draw(st.dictionaries(dates.map(Month.of), st.sampled_from([0, 1, 2, 25]))),
    )


@given(untidy_surveys())
@settings(max_examples=400, deadline=None, derandomize=True)
def test_any_survey_adds_up_or_says_why_not(untidy):
    estimate = estimate_catch(untidy, Period.parse("2023-02", "2023-04"))
    catch = estimate.total.catch_kg
    if catch.value is None:
        assert codes(estimate.warnings) & {"no_data", "no_effort", "too_many_gaps"}
        return
    assert sum(m.figures.catch_kg.value for m in estimate.months) == approx(catch.value)
    assert sum(q.value for q in estimate.total.species.values()) == approx(catch.value)
    if catch.upper is not None:
        assert 0 <= catch.lower <= catch.value <= catch.upper


def test_interviews_are_a_floor_on_an_uncounted_days_trips():
    total = march([day(3, 5, 0), day(3, 19, None, 10, 10, 10, 10)]).total
    assert (total.trips.value, total.catch_kg.value) == approx((40, 400))


def test_interviews_overrule_a_smaller_frame_with_a_warning():
    frames = [FrameCount("Dam", date(2023, 1, 1), 1)]
    estimate = march([day(3, 1, None, 2, 4, 3), day(3, 2, None, 3, 5, 1)], frames=frames)
    assert estimate.total.trips.value == approx(60)
    assert "frame_too_low" in codes(estimate.warnings)


def test_repeating_the_frame_survey_does_not_shrink_its_error():
    days = [replace(one, trips_landed=None) for one in year_of_days()]
    frames = [FrameCount("Dam", month.first_day, 10) for month in YEAR]
    trips = estimate_catch(survey(days, frames=frames), YEAR).total.trips
    assert trips.se == approx(0.3 * trips.value)


def test_a_frame_of_the_unvisited_month_itself_beats_its_neighbours():
    frames = [FrameCount("Dam", date(2023, 3, 10), 0)]
    [month] = march(year_of_days([1, 2, 4, 5]), frames=frames).months
    assert (month.basis, month.figures.catch_kg.value) == ("imputed", 0)


def test_a_site_known_only_from_an_old_frame_is_pointed_out():
    old = survey(year_of_days(), frames=[FrameCount("Bay", date(2012, 1, 1), 2)])
    assert "old_frame" in codes(estimate_catch(old, YEAR).warnings)


def test_two_equal_counts_do_not_claim_exact_effort():
    trips = march([day(3, 1, 10, 2, 4), day(3, 2, 10, 8, 12)]).total.trips
    assert trips == Quantity(200, se=0)


def test_part_months_are_prorated_or_pointed_out():
    days = [day(3, 26, 10, 2, 4), day(3, 30, 12, 8, 12)]
    opened = march(days, sites={"Dam": SiteSpan(opened_on=date(2023, 3, 26))})
    assert opened.total.trips.value == approx(11 * 4)  # 20 fishing days × 6/31, rounded up.
    assert "month_not_over" in codes(march(days, latest_month=MARCH.first).warnings)
