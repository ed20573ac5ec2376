from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from assessment.catch import CatchSurvey, SampleDay, SiteSpan, estimate_catch
from assessment.months import Period
from assessment.planning import (
    AnovaJson,
    Interview,
    PrecisionJson,
    Stratum,
    analyse_cpue,
    pet_errors,
    pet_trips_needed,
    poya_days,
    sampling_days,
    survey_variation,
)
from assessment.planning._anova import _critical_range
from assessment.results import InsufficientDataError
from tests.simulators.landings import TISSAWEWA, YEAR, Design, sample_year
from tests.simulators.planned_surveys import forecasts, interviews, outcome
from tests.support import DATA, codes, csv_rows
from tests.support.shapes import assert_shape

STRATA = [Stratum(**{name: row[name] for name in Stratum.__slots__}) for row in TISSAWEWA]
# Days of the month from January on, as the Python package "holidays" lists them.
POYA = {
    2019: (20, 19, 20, 19, 18, 16, 16, 14, 13, 13, 12, 11),
    2021: (28, 26, 28, 26, 26, 24, 23, 22, 20, 20, 18, 18),
    2022: (17, 16, 17, 16, 15, 14, 13, 11, 10, 9, 7, 7),
    2024: (25, 23, 24, 23, 23, 21, 20, 19, 17, 17, 15, 14),
    2025: (13, 12, 13, 12, 12, 10, 10, 8, 7, 6, 5, 4),
}


def survey(design):
    return sample_year(design, np.random.default_rng(0))[0]


def test_pets_rule_gives_his_69_trips_and_17_11_and_28_percent():
    assert pet_trips_needed(STRATA) == 69
    one_day = pet_errors(STRATA, 1)
    assert [round(100 * x) for x in (one_day.cpue, one_day.effort, one_day.catch)] == [17, 11, 28]
    assert [round(100 * pet_errors(STRATA, days).catch) for days in (2, 4)] == [19, 13]
    assert pet_trips_needed(STRATA * 2, years=2) == 69
    assert pet_errors(STRATA * 2, 1, years=2).catch == pytest.approx(one_day.catch)


def test_a_pilot_year_forecasts_the_estimators_limits_for_other_designs():
    pilot = Design(3, 0.35)
    for days, found in forecasts(pilot, (1, 2, 4), 30).items():
        limits, error = outcome(pilot, days, 100)
        assert np.median([one.catch.value for one in found]) == pytest.approx(limits, rel=0.15)
        assert np.median([one.catch_error for one in found]) == pytest.approx(error, rel=0.3)


def test_equal_months_give_the_estimators_own_standard_error():
    days = [
        SampleDay("Dam", date(month.year, month.number, day), landed, [{"TLM": x} for x in kg])
        for month in YEAR
        for day, landed, kg in [(1, 10, (2, 4, 9)), (9, 6, (5, 1)), (20, 8, (7, 12, 8))]
    ]
    records = CatchSurvey(days=days, fishing_days=dict.fromkeys(YEAR, 25))
    total = estimate_catch(records, YEAR).total
    forecast = survey_variation(records, YEAR).precision(3)
    assert forecast.catch_error == pytest.approx(1.96 * total.catch_kg.se / total.catch_kg.value)
    for share, actual in [(forecast.trips, total.trips), (forecast.cpue, total.cpue_kg)]:
        assert share == pytest.approx(actual.upper / actual.value - 1, rel=0.01)
    half_year = survey_variation(records, Period(YEAR.first, YEAR.first + 5))
    assert half_year.precision(3).catch.value == pytest.approx(forecast.catch.value)
    assert codes(half_year.warnings) == {"part_of_a_year"}


def test_days_needed_are_the_fewest_and_taking_turns_needs_fewer():
    variation = survey_variation(survey(Design(4, 0.5, sites=2, most_interviews=3)), YEAR)
    days = variation.days_needed(0.15)
    assert variation.precision(days).catch.value <= 0.15 < variation.precision(days - 1).catch.value
    assert variation.same_days
    assert variation.days_needed(0.15, same_days=False) < days
    assert variation.days_needed(0.01) is None


def test_thin_records_are_named_or_refused():
    one_day = survey(Design(1, 0.35))
    assert codes(survey_variation(one_day, YEAR).warnings) == {"variance_from_months"}
    uncounted = replace(one_day, days=[replace(day, trips_landed=None) for day in one_day.days])
    for records in (replace(one_day, days=one_day.days[:5]), uncounted, CatchSurvey(days=[])):
        with pytest.raises(InsufficientDataError, match="two days a month"):
            survey_variation(records, YEAR)
    small = SampleDay("Creek", date(1992, 1, 5), 1, [{"TLM": 3}])
    more = replace(one_day, days=[*one_day.days, small])
    assert "Creek" in survey_variation(more, YEAR).warnings[1].message
    closed = replace(more, sites={"Creek": SiteSpan(closed_on=date(1992, 2, 1))})
    assert len(survey_variation(closed, YEAR).warnings) == 1


def test_computed_poya_days_are_never_more_than_a_day_off():
    gaps = [
        abs((computed - date(year, month, day)).days)
        for year, days in POYA.items()
        for (month, day), computed in zip(
            enumerate(days, 1), poya_days(date(year, 1, 1), date(year, 12, 31)), strict=True
        )
    ]
    assert max(gaps) <= 1
    assert gaps.count(0) >= 0.8 * len(gaps)


def test_sampling_days_are_spread_repeatable_and_equally_likely():
    spring = [day for n in range(61) if (day := date(2025, 3, 1) + timedelta(n)).weekday() != 4]
    april = [day for day in spring if day.month == 4]
    drawn = sampling_days(april, 4, ["Dam", "Inlet", "Creek"], seed="x")
    assert len({day for days in drawn.values() for day in days} & set(april)) == 12
    assert all(6 <= gap.days <= 9 for days in drawn.values() for gap in np.diff(days))
    assert sampling_days(spring, 4, ["Dam"], seed="x")["Dam"][4:] == drawn["Dam"]
    together = sampling_days(april, 4, ["Dam", "Inlet"], seed="x", same_days=True)
    assert together["Dam"] == together["Inlet"]
    assert sampling_days(april[:2], 4, ["Dam"], seed="x")["Dam"] == april[:2]
    times = Counter(d for n in range(2600) for d in sampling_days(april, 3, "A", seed=str(n))["A"])
    assert stats.chisquare([times[day] for day in april]).pvalue > 0.001


def test_real_effects_are_found_and_sized():
    effects = {"cast net": np.log(2)} | dict.fromkeys(range(5, 10), 1.0)
    anova = analyse_cpue(interviews(np.random.default_rng(0), effects, days=4)).factors
    assert {anova[name].verdict for name in ("gear", "month", "season")} == {"differs"}
    assert anova["method"].verdict == "one_level"
    [pair] = anova["gear"].pairs
    assert pair.higher == "cast net"
    assert pair.ratio.lower < 2 < pair.ratio.upper < 2.6
    assert [level.group for level in anova["season"].levels] == ["b", "b", "a"]
    assert (anova["season"].error_df, anova["month"].error_df) == (9, 36)


def test_a_days_shared_luck_is_not_taken_for_an_effect():
    rng = np.random.default_rng(0)
    years = [interviews(rng, empty_share=0.05) for _ in range(20)]

    def naive(trips):
        months = [[np.log1p(t.catch_kg) for t in trips if t.date.month == m] for m in range(1, 13)]
        return stats.f_oneway(*months).pvalue < 0.05

    assert sum(map(naive, years)) >= 12
    assert sum(analyse_cpue(trips).factors["month"].verdict == "differs" for trips in years) <= 3


@pytest.mark.filterwarnings("ignore")
def test_the_mixed_model_matches_statsmodels():
    from statsmodels.formula.api import mixedlm

    trips = [replace(t, area="") for t in interviews(np.random.default_rng(0))]
    table = pd.DataFrame(trips).assign(month=[t.date.month for t in trips])
    table["cell"] = table.site + table.gear
    parts = {"site": "0 + C(site)", "cell": "0 + C(cell)"}
    formula = "np.log(catch_kg) ~ C(month) + site + gear"
    peer = mixedlm(formula, table, groups="date", re_formula="1", vc_formula=parts).fit(
        method="lbfgs"
    )
    anova = analyse_cpue(trips).factors
    for factor, term in [("gear", "gear[T.gillnet]"), ("site", "site[T.Inlet]")]:
        assert np.log(anova[factor].pairs[0].ratio.value) == pytest.approx(
            abs(peer.params[term]), abs=0.002
        )
        assert anova[factor].f == pytest.approx(peer.tvalues[term] ** 2, rel=0.05, abs=0.02)


@pytest.mark.parametrize(
    ("levels", "error_df", "q"),
    [(2, 10, 3.151), (8, 3, 8.853), (8, 10, 5.305), (14, 20, 5.357), (20, 120, 5.126)],
)
def test_tukeys_q_is_that_of_harters_table(levels, error_df, q):
    """Harter (1960), Ann. Math. Statist. 31: 1122, table 3 at 5%, as SciPy's tests quote it."""
    # The table's last digit can be one too high: the integral gives 5.3042 for its 5.305.
    assert _critical_range(levels, error_df) == pytest.approx(q, abs=0.001)


def test_one_value_a_month_gives_the_plain_anova_and_de_croos_monsoon():
    rows = csv_rows(DATA / "published/decroos_appendix_monthly_catch_effort.csv")
    trips = [
        Interview(
            date.fromisoformat(f"{r['month']}-01"), "H", int(r["catch_kg"]) / int(r["boat_days"])
        )
        for r in rows
        if r["site"] == "Handala"
    ]
    anova = analyse_cpue(trips).factors
    assert anova["month"].verdict == "too_few_days"
    seasons = [(5, 6, 7, 8, 9), (3, 4, 10, 11), (12, 1, 2)]
    groups = [np.log([t.catch_kg for t in trips if t.date.month in months]) for months in seasons]
    assert anova["season"].f == pytest.approx(stats.f_oneway(*groups).statistic)
    limits, pair = stats.tukey_hsd(*groups).confidence_interval(), anova["season"].pairs[0]
    expected = limits.low[0, 1], limits.high[0, 1]
    assert np.log([pair.ratio.lower, pair.ratio.upper]) == pytest.approx(expected, abs=1e-6)
    assert [p.differs for p in anova["season"].pairs if p.higher == "South-west monsoon"] == [
        True
    ] * 2


def test_confounded_rare_and_unrecorded_levels_and_empty_trips():
    trips = interviews(np.random.default_rng(0), {"cast net": 1}, days=1, empty_share=0.2)
    trips = [
        replace(t, method=f"with a {t.gear}", area="" if t.area == "weeds" else t.area)
        for t in trips
    ]
    trips[0] = replace(trips[0], area="typo")
    anova = analyse_cpue(trips)
    assert anova.empty_trips == sum(not t.catch_kg for t in trips) > 0
    assert anova.offset_kg == pytest.approx(np.mean([t.catch_kg for t in trips]) / 10)
    assert anova.factors["gear"].confounded_with == ["method"]
    assert anova.factors["method"].confounded_with == ["gear"]
    assert [level.name for level in anova.factors["area"].levels] == ["open", "shore"]
    assert anova.factors["month"].verdict == "too_few_days"
    moved = [replace(t, site="Dam" if t.date.month < 7 else "Inlet") for t in trips]
    site = analyse_cpue(moved).factors["site"]
    assert (site.confounded_with, site.error_df) == (["month"], 10)
    for poor in (trips[:10], [replace(t, catch_kg=0) for t in trips]):
        with pytest.raises(InsufficientDataError, match="20 weighed trips"):
            analyse_cpue(poor)


def test_pets_rule_takes_his_table_as_a_frame():
    table = pd.read_csv(DATA / "published/pet1995_t3.8_monthly_samples.csv")
    assert pet_trips_needed(table) == 69
    shuffled = pd.Series(STRATA).sample(frac=1, random_state=1)
    assert pet_errors(table, 1) == pet_errors(STRATA, 1)
    assert pet_errors(shuffled, 1) == pet_errors(list(shuffled), 1)
    table.loc[3, "cpue_kg"] = np.nan
    with pytest.raises(ValueError, match="strata, column cpue_kg, row 3: The cell is empty"):
        pet_errors(table, 1)


def test_sampling_days_take_a_series_of_text_or_timestamps():
    days = [date(2024, 3, day) for day in range(1, 29)]
    expected = sampling_days(days, 3, ["Dam", "Sluice"], seed="a")
    text = pd.Series(map(str, days)).sample(frac=1, random_state=1)
    for given in (text, pd.to_datetime(text)):
        assert sampling_days(given, 3, pd.Series(["Dam", "Sluice"], [5, 0]), seed="a") == expected


def test_the_forecast_as_a_frame():
    variation = survey_variation(survey(Design(3, 0.35)), YEAR)
    frame = variation.to_frame([2, 6]).set_index("days_per_month")
    six = variation.precision(6)
    assert frame.loc[6].to_dict() == {
        "catch": six.catch.value,
        "catch_lower": six.catch.lower,
        "catch_upper": six.catch.upper,
        "catch_error": six.catch_error,
        "trips": six.trips,
        "cpue": six.cpue,
    }
    assert frame.loc[2, "catch"] > frame.loc[6, "catch"]
    assert_shape(six.to_json(), PrecisionJson)


def test_the_analysis_of_variance_from_frames_and_as_frames():
    trips, catches = (pd.read_csv(DATA / "two-stage" / f"{n}.csv") for n in ("trips", "catches"))
    catches = catches[catches["trip_id"] != trips["trip_id"][0]]
    read = Interview.from_frames(trips, catches, reservoir="Four Days")
    anova = analyse_cpue(pd.Series(read, range(len(read), 0, -1)))
    assert anova == analyse_cpue(read)
    assert_shape(anova.to_json(), AnovaJson)
    ours = trips.query("reservoir == 'Four Days'")
    kg = ours["trip_id"].map(catches.groupby("trip_id")["weight_kg"].sum()).fillna(0)
    assert (anova.trips, anova.empty_trips) == (len(ours), sum(kg == 0))
    months = anova.to_frame("levels").query("factor == 'month'").set_index("name")["mean_kg"]
    assert months.to_dict() == pytest.approx(kg.groupby(ours["date"].str[:7]).mean().to_dict())
    p = anova.to_frame().set_index("factor")["p"]
    assert p["month"] == anova.factors["month"].p
    assert np.isnan(p["site"])
    pairs = anova.to_frame("pairs").query("factor == 'month'")
    assert len(pairs) == 12 * 11 / 2
    assert list(pairs["differs"]) == list(pairs["ratio_lower"] > 1)
    with pytest.raises(ValueError, match=r"Interview\.from_frames"):
        analyse_cpue(trips)
