import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares

from assessment.months import Month, Period
from assessment.results import InsufficientDataError
from assessment.surplus import SurplusFitJson, YearTotal, annual_totals, fit_surplus, longest_run
from tests.simulators.surplus_production import CAPACITY_KG, CATCHABILITY, Stock
from tests.support import DATA, codes, csv_rows, shared
from tests.support.shapes import assert_shape

MODELS = ("schaefer", "fox")


def shrimp(site):
    rows = csv_rows(DATA / "published/decroos_appendix_monthly_catch_effort.csv")
    catch, effort = (
        {Month.parse(row["month"]): float(row[key]) for row in rows if row["site"] == site}
        for key in ("catch_kg", "boat_days")
    )
    return annual_totals(catch, effort)


def fished(stock, history="up and down", years=20, seed=0):
    return [YearTotal(*row) for row in stock.fish(history, years, np.random.default_rng(seed))]


def test_negombo_is_within_a_tenth_of_the_printed_msy_and_is_called_rough():
    fit = fit_surplus(shrimp("Negombo"))
    assert fit.determined
    assert fit.rough
    assert fit.msy_kg.value == pytest.approx(248_000, rel=0.1)
    assert fit.msy_kg.lower < 248_000 < fit.msy_kg.upper
    assert codes(fit.warnings) >= {"rough_msy", "fast_growth", "assumes_first_biomass"}


@pytest.mark.parametrize("model", MODELS)
def test_handala_is_not_determined(model):
    fit = fit_surplus(shrimp("Handala"), model)
    assert codes(fit.warnings) == {"no_upper_limit"}
    assert (fit.determined, fit.msy_kg.value, fit.effort_at_msy.value, fit.r) == (
        False,
        *[None] * 3,
    )
    json.dumps(fit.to_json(), allow_nan=False)


@pytest.mark.parametrize("model", MODELS)
def test_the_emperors_of_mauritius_are_not_determined(model):
    rows = [list(map(float, row.values())) for row in csv_rows(shared("peer/emperor.csv"))]
    years = [YearTotal(int(year), 1000 * t, 1000 * t / cpue) for year, t, cpue in rows]
    assert codes(fit_surplus(years, model).warnings) == {"no_upper_limit"}


@pytest.mark.parametrize("model", MODELS)
def test_exact_series_give_their_parameters_back_even_with_a_year_of_unknown_effort(model):
    stock = Stock(rate=0.4, fox=model == "fox", error_sd=0)
    years = fished(stock)
    years[7] = YearTotal(years[7].year, years[7].catch_kg, None)
    fit = fit_surplus(years, model)
    found = fit.msy_kg.value, fit.effort_at_msy.value, fit.r, fit.k_kg, fit.q
    true = stock.msy_kg, stock.effort_at_msy, 0.4, CAPACITY_KG, CATCHABILITY
    assert found == pytest.approx(true, rel=1e-3)
    assert not fit.rough
    assert fit.msy_kg.lower < 0.995 * stock.msy_kg, "A perfect fit must not claim perfect knowledge"


def test_the_profile_matches_a_general_optimiser():
    years = fished(Stock(), years=14)
    fit = fit_surplus(years)
    observed = np.log([year.cpue_kg for year in years])

    def squares(msy_kg):
        def errors(guess):
            capacity = 4 * msy_kg / guess[0]
            biomass = [guess[1] * capacity]
            for year in years[:-1]:
                now = biomass[-1]
                biomass.append(max(now + guess[0] * now * (1 - now / capacity) - year.catch_kg, 1))
            gaps = observed - np.log(biomass)
            return gaps - gaps.mean()

        return 2 * least_squares(errors, [0.3, 0.9], bounds=([0.01, 0.2], [2, 1.5])).cost

    best = squares(fit.msy_kg.value)
    assert best == pytest.approx(fit.error_sd**2 * 10, rel=1e-4)
    near = [(kg, misfit) for kg, misfit in fit.profile if 0.3 < misfit < 3]
    rises = [(squares(kg) - best) / misfit for kg, misfit in near]
    assert len(rises) > 3
    assert rises == pytest.approx([rises[0]] * len(rises), rel=0.02)
    assert rises[0] >= 0.99 * 2.228**2 * fit.error_sd**2  # Student's t for 10 degrees of freedom


def test_limits_hold_the_truth_when_growth_and_fishing_overlap_and_years_differ():
    stock = Stock(steps=12, growth_sd=0.1, error_sd=0.15)
    fits = [fit_surplus(fished(stock, seed=seed)) for seed in range(30)]
    found = [fit.msy_kg for fit in fits if fit.determined]
    assert len(found) >= 24
    assert np.mean([msy.lower <= stock.msy_kg <= msy.upper for msy in found]) >= 0.85
    assert np.median([msy.value for msy in found]) == pytest.approx(stock.msy_kg, rel=0.05)


def test_series_without_contrast_are_not_determined():
    assert codes(fit_surplus(fished(Stock(), "one way", 15)).warnings) == {"one_way_trip"}
    assert not any(fit_surplus(fished(Stock(), "light", seed=s)).determined for s in range(5))
    assert not fit_surplus([YearTotal(2000 + n, 500, 100) for n in range(12)]).determined


def test_short_broken_or_impossible_series_are_refused():
    years = fished(Stock())
    with pytest.raises(InsufficientDataError, match=r"needs 8 years .* has 7"):
        fit_surplus(years[:7])
    with pytest.raises(ValueError, match="2005 is missing"):
        fit_surplus(years[:5] + years[6:])
    with pytest.raises(ValueError, match="2001: catch and effort"):
        YearTotal(2001, float("nan"), 1)
    assert longest_run(years[:5] + years[6:]) == years[6:]


def test_a_missing_month_is_raised_by_its_season_and_is_never_a_zero():
    catch = {m: 100.0 if m.number == 7 else 10.0 for m in Period.parse("2000-01", "2004-08")}
    del catch[Month(2001, 2)], catch[Month(2002, 7)], catch[Month(2003, 2)]
    effort = dict.fromkeys(catch, 5.0) | {Month(2000, 3): 0.0}
    years = annual_totals(catch, effort, closed=[Month(2003, 2)])
    assert [year.months_missing for year in years] == [0, 1, 1, 0, 4]
    # The two complete years hold 410 kg, of which February has 10. July is too much to guess.
    assert [y.catch_kg for y in years] == [210, pytest.approx(205), None, 200, None]
    assert years[0].effort == pytest.approx(55 * 11 / 10)


def shrimp_months(site):
    table = pd.read_csv(DATA / "published/decroos_appendix_monthly_catch_effort.csv")
    return table[table["site"] == site].set_index("month").sample(frac=1, random_state=1)


def test_monthly_series_are_read_by_their_index():
    months = shrimp_months("Negombo")
    for index in (
        months.index,
        pd.to_datetime(months.index),
        pd.PeriodIndex(months.index, freq="M"),
    ):
        table = months.set_axis(index)
        assert annual_totals(table["catch_kg"], table["boat_days"][::-1]) == shrimp("Negombo")
    with pytest.raises(ValueError, match=r"catch_kg, column index, row .* the same month"):
        annual_totals(pd.concat([months, shrimp_months("Handala")])["catch_kg"], {})
    with pytest.raises(ValueError, match="0 is not a month"):
        annual_totals(months.reset_index()["catch_kg"], {})


def test_an_empty_month_of_a_series_is_missing_unless_it_is_closed():
    catch_kg = pd.Series(
        [10] * 11 + [None], pd.period_range("2020-01", periods=12, freq="M"), "Int64"
    )
    [raised], [closed] = (annual_totals(catch_kg, {}, shut) for shut in ((), catch_kg.index[-1:]))
    assert (raised.catch_kg, raised.months_missing) == (pytest.approx(120), 1)
    assert (closed.catch_kg, closed.months_missing) == (110, 0)


def test_years_in_a_frame_or_a_series_give_the_same_fit():
    years = fished(Stock())
    years[3] = YearTotal(years[3].year, years[3].catch_kg, None)
    frame, fit = pd.DataFrame(years).sample(frac=1, random_state=1), fit_surplus(years)
    assert longest_run(frame) == years
    assert fit_surplus(frame) == fit
    assert fit_surplus(pd.Series(years, range(len(years))[::-1])) == fit
    with pytest.raises(ValueError, match="years has no column effort"):
        fit_surplus(frame.rename(columns={"effort": "trips"}))
    with pytest.raises(ValueError, match=r"column year, row .* the same year"):
        fit_surplus(pd.concat([frame, frame]))


def test_a_fit_as_frames():
    fit, undetermined = (fit_surplus(shrimp(site)) for site in ("Negombo", "Handala"))
    msy = fit.to_frame().set_index("quantity").loc["msy_kg"]
    assert list(msy[["model", "value", "lower"]]) == [
        "schaefer",
        fit.msy_kg.value,
        fit.msy_kg.lower,
    ]
    assert np.isnan(undetermined.to_frame()["value"]).all()
    assert fit.to_frame("years").set_index("year")["fitted_cpue_kg"].to_dict() == fit.fitted_cpue_kg
    assert list(fit.to_frame("profile")["misfit"]) == [misfit for _, misfit in fit.profile]
    for one in (fit, undetermined):
        assert_shape(one.to_json(), SurplusFitJson)
