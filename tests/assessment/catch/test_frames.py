"""Catch surveys from data frames, and estimates as data frames."""

import io
import subprocess
import sys
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.catch import CatchSurvey, SiteSpan, estimate_catch, mean_water_area
from assessment.catch.change import change_from_last_year
from assessment.catch.parts import NO_GEAR, Part, estimate_gears, estimate_part
from assessment.months import Month, Period
from tests.support import DATA, ROOT
from tests.support.small_survey import SMALL

YEAR, MARCH = Period.parse("2024-01", "2024-12"), Period.parse("2024-03", "2024-03")
SPRING = Period.parse("2024-03", "2024-06")
DAY = "reservoir,site,date"


def read(text):
    return pd.read_csv(io.StringIO(text), skipinitialspace=True)


def small(**changed):
    """The small survey of 800 kg, with tables replaced by text, or changed by a function."""
    tables = {name: read(text) for name, text in SMALL.items() if name != "lengths"}
    for name, change in changed.items():
        tables[name] = change(tables[name]) if callable(change) else change and read(change)
    return tables


def cell(row, column, value):
    def change(frame):
        frame[column] = frame[column].astype(object) if column in frame else None
        frame.loc[row, column] = value
        return frame

    return change


def march(**changed):
    return estimate_catch(CatchSurvey.from_frames(**small(**changed)), MARCH)


def two_stage(**options):
    return {path.stem: pd.read_csv(path, **options) for path in (DATA / "two-stage").glob("*.csv")}


def four_days(tables):
    return estimate_catch(CatchSurvey.from_frames(**tables, reservoir="Four Days"), YEAR)


def test_frames_in_and_out_give_the_values_of_r_survey():
    estimate = four_days(two_stage())
    expected = pd.read_csv(DATA / "two-stage-expected.csv")
    whole = pd.concat([estimate.to_frame(), estimate.to_frame(by=())])
    species = pd.concat([estimate.to_frame(["month", "species"]), estimate.to_frame("species")])
    for rows, value, se in [
        (whole.query("quantity == 'catch_kg'"), "catch_kg", "catch_se"),
        (whole.query("quantity == 'trips'"), "trips", "trips_se"),
        (whole.query("quantity == 'cpue_kg'"), "cpue_kg", "cpue_se"),
        (species.query("quantity == 'catch_kg' and species == 'TLM'"), "tlm_kg", "tlm_se"),
        (species.query("quantity == 'catch_kg' and species == 'FSS'"), "fss_kg", "fss_se"),
    ]:
        assert list(rows["month"][:12]) == list(expected["period"][:12])
        # The file is rounded to four decimals, and nothing beyond that is allowed.
        assert rows[["value", "se"]].to_numpy() == approx(
            expected[[value, se]].to_numpy(), abs=5.01e-5
        )
    assert estimate.total.yield_kg_per_ha.value == approx(estimate.total.catch_kg.value / 175)


def with_dates(frame, convert):
    return frame.assign(
        **{name: convert(frame[name]) for name in ("date", "month") if name in frame}
    )


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.sample(frac=1, random_state=1),
        lambda frame: frame.set_axis([7] * len(frame)),
        lambda frame: frame.set_index(frame.columns[0]),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype(str),
        lambda frame: frame.astype("category"),
        lambda frame: with_dates(frame, pd.to_datetime),
        lambda frame: with_dates(frame, lambda text: pd.to_datetime(text).dt.date),
        lambda frame: with_dates(frame, lambda t: pd.to_datetime(t).dt.tz_localize("Asia/Colombo")),
    ],
    ids=[
        "shuffled",
        "one-label",
        "indexed",
        "nullable",
        "text",
        "category",
        "timestamps",
        "dates",
        "zoned",
    ],
)
def test_the_index_order_and_dtypes_make_no_difference(change):
    by = ["site", "month", "species"]
    changed = four_days({name: change(frame) for name, frame in two_stage().items()})
    pd.testing.assert_frame_equal(
        changed.to_frame(by), four_days(two_stage()).to_frame(by), rtol=1e-12
    )


def test_a_trip_without_a_catch_is_a_zero_and_gears_are_kept():
    survey = CatchSurvey.from_frames(**small())
    assert estimate_catch(survey, MARCH).total.catch_kg.value == approx(800)
    gears = {name: one.catch_kg.value for name, one in estimate_gears(survey, MARCH).items()}
    assert gears == approx({"gillnet": 300, "cast net": 200, NO_GEAR: 300})


COUNTS = f"""{DAY},trips_landed,no_fishing,review
Tissawewa,Dam,2024-03-01,10
Tissawewa,Dam,2024-03-15,5
"""


@pytest.mark.parametrize(
    ("changed", "catch_kg"),
    [
        ({"trips": cell(1, "site", " DAM")}, 800),
        ({"trips": cell(1, "reservoir", "tissawewa")}, 800),
        ({"trips": lambda frame: frame.drop(columns="reservoir")}, 800),
        ({"catches": lambda frame: frame[:0]}, 0),
        # Without trip a, the first day is a zero. Without trip c, the second is 5 × 12 kg.
        ({"catches": cell(1, "review", "flagged")}, 20 * (0 + 50) / 2),
        ({"trips": cell(2, "review", "Rejected")}, 20 * (30 + 60) / 2),
        ({"landing_days": COUNTS + "Tissawewa,Dam,2024-03-20,,weather"}, 20 * (30 + 50 + 0) / 3),
        ({"landing_days": COUNTS + "Tissawewa,Dam,2024-03-20,0,rest_day"}, 800),
        ({"landing_days": COUNTS + "Tissawewa,Dam,2024-03-20,90,,rejected"}, 800),
        ({"landing_days": COUNTS.replace(",10", ",1,,accepted")}, 20 * (2 * 3 + 50) / 2),
        # An uncounted day stands for the other day's 10 trips, and not for none.
        ({"landing_days": cell(1, "trips_landed", pd.NA)}, 20 * (30 + 100) / 2),
        ({"landing_days": None}, None),
        (
            {"landing_days": None, "frame": f"{DAY},active_craft\nTissawewa,Dam,2024-01-01,4"},
            20 * 4 * 6.5,
        ),
        (
            {
                "landing_days": None,
                "frame": f"{DAY},active_craft,review\nTissawewa,Dam,2024-01-01,4,flagged",
            },
            None,
        ),
        ({"fishing_days": None}, 29 * 40),
        ({"fishing_days": None, "reservoirs": cell(0, "rest_days_per_month", 0)}, 31 * 40),
    ],
)
def test_rows_count_as_they_do_in_an_import(changed, catch_kg):
    assert march(**changed).total.catch_kg.value == approx(catch_kg)


def test_species_sites_and_water_are_read():
    tables = small(
        catches=cell(2, "species", "tlm "),
        sites="site,opened_on,closed_on\nDAM,2020-05-01,",
        water_levels="date,area_ha\n2024-03-02,90\n2024-03-20,110",
    )
    survey = CatchSurvey.from_frames(**tables, latest_month=Month(2024, 3))
    assert survey.sites == {"DAM": SiteSpan(date(2020, 5, 1))}
    estimate = estimate_catch(survey, SPRING)
    assert [site.site for site in estimate.sites] == ["DAM"]
    assert list(estimate.months[0].figures.species) == ["TLM", "FSS"]
    assert estimate.months[0].figures.yield_kg_per_ha.value == approx(800 / 100)
    assert estimate.months[1].basis == "no_data"


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"catches": None}, "catches is missing. Give it"),
        (
            {"catches": lambda f: f.rename(columns={"weight_kg": "kg"})},
            "catches has no column weight_kg. Add it",
        ),
        ({"landing_days": lambda f: f.drop(columns="trips_landed")}, "no column trips_landed. Add"),
        ({"catches": cell(2, "weight_kg", np.nan)}, "column weight_kg, row 2: .*empty. Fill it"),
        ({"catches": lambda f: cell(2, "weight_kg", None)(f).convert_dtypes()}, "row 2: .*empty"),
        ({"catches": cell(1, "weight_kg", "3,5")}, "column weight_kg, row 1: '3,5' .* Give a"),
        ({"catches": cell(1, "weight_kg", -1)}, "column weight_kg, row 1: .* 0 or more"),
        ({"catches": cell(1, "species", None)}, "column species, row 1: .*empty"),
        ({"catches": cell(1, "species", "tlm")}, "column species, row 1: .* same .* remove one"),
        ({"catches": cell(3, "trip_id", "z")}, "catches, column trip_id, row 3: .* Add the trip"),
        ({"trips": cell(1, "trip_id", "a")}, "trips, column trip_id, row 1: .* same .* remove one"),
        ({"trips": cell(2, "date", "03/04/2024")}, "column date, row 2: .* YYYY-MM-DD"),
        ({"trips": cell(2, "date", pd.NaT)}, "column date, row 2: .*empty"),
        ({"trips": cell(2, "review", "maybe")}, "column review, row 2: .* Use one of accepted"),
        ({"trips": cell(3, "reservoir", "Kalawewa")}, "column reservoir, row 3: .* Choose one"),
        (
            {"fishing_days": cell(0, "reservoir", "Kalawewa")},
            "fishing_days, column reservoir, row 0",
        ),
        ({"landing_days": cell(1, "date", "2024-03-01")}, "row 1: .* same site and date"),
        ({"landing_days": cell(1, "trips_landed", 4.5)}, "trips_landed, row 1: .* whole number"),
        ({"landing_days": cell(1, "trips_landed", 1)}, "trips_landed, row 1: 2 trips .* Correct"),
        ({"landing_days": cell(1, "no_fishing", "dry")}, "no_fishing, row 1: Trips landed"),
        (
            {"frame": f"{DAY},active_craft\nTissawewa,Dam,2024-01-01,"},
            "active_craft, row 0: .*empty",
        ),
        ({"fishing_days": cell(0, "month", "March")}, "column month, row 0: .* YYYY-MM"),
        ({"fishing_days": cell(0, "fishing_days", 32)}, "row 0: The month has fewer days"),
        ({"fishing_days": lambda f: pd.concat([f, f])}, r"row 0 \(position 1\): .* same month"),
        ({"reservoirs": cell(0, "area_ha", 0)}, "column area_ha, row 0: .* above 0"),
        ({"reservoirs": cell(0, "rest_days_per_month", 40)}, "rest_days_per_month, row 0"),
        ({"sites": "site,opened_on,closed_on\nDam,2024-01-02,2024-01-01"}, "closed_on, row 0"),
        ({"water_levels": "date,level_m,area_ha\n2024-03-02,3,"}, "area_ha, row 0: .* the level"),
    ],
)
def test_a_fault_names_its_column_row_and_remedy(changed, message):
    with pytest.raises(ValueError, match=message):
        CatchSurvey.from_frames(**small(**changed))


def test_one_of_several_reservoirs_must_be_chosen_by_a_name_that_is_there():
    tables = two_stage()
    with pytest.raises(ValueError, match='reservoir="Four Days"'):
        CatchSurvey.from_frames(**tables)
    with pytest.raises(ValueError, match="Use one of: Four Days, One Day"):
        CatchSurvey.from_frames(**tables, reservoir="Five Days")
    assert len(CatchSurvey.from_frames(**tables, reservoir="one day").days) == 12
    del tables["landing_days"]["reservoir"]
    with pytest.raises(ValueError, match="landing_days has no column reservoir"):
        four_days(tables)


def test_a_series_is_read_by_its_dates_or_months():
    areas = pd.Series([110, np.nan, 90], pd.to_datetime(["2024-03-20", "2024-03-09", "2024-03-02"]))
    assert mean_water_area(areas, MARCH) == 100
    fished = pd.Series([np.nan, 10], pd.period_range("2024-02", "2024-03", freq="M"))
    survey = replace(CatchSurvey.from_frames(**small()), fishing_days=fished, water_area_ha=areas)
    assert estimate_catch(survey, MARCH).total.yield_kg_per_ha.value == approx(10 * 40 / 100)
    with pytest.raises(ValueError, match="column index, row 0: 0 is not a date"):
        mean_water_area(areas.reset_index(drop=True), MARCH)
    with pytest.raises(ValueError, match="use from_frames"):
        CatchSurvey(days=small()["trips"])


def test_an_unknown_figure_is_nan_and_a_closed_month_is_zero():
    tables = small(fishing_days="month,fishing_days\n2024-03,20\n2024-04,0")
    estimate = estimate_catch(CatchSurvey.from_frames(**tables), SPRING)
    months = estimate.to_frame().query("quantity == 'catch_kg'")
    assert list(months) == [
        "month",
        "quantity",
        "value",
        "se",
        "lower",
        "upper",
        "basis",
        "days_sampled",
        "trips_interviewed",
    ]
    assert list(months["basis"]) == ["sampled", "closed", "imputed", "no_data"]
    assert list(months["value"]) == approx([800, 0, 29 * 40, np.nan], nan_ok=True)
    first = estimate.months[0].figures.catch_kg
    assert list(months.iloc[0][["se", "lower", "upper"]]) == [first.se, first.lower, first.upper]
    species = estimate.to_frame(["month", "species"]).query("quantity == 'catch_kg'")
    assert list(species.query("month == '2024-06'")["value"].isna()) == [True, True]
    total = estimate.to_frame(by=()).iloc[0]
    assert (np.isnan(total["value"]), total["basis"]) == (True, "no_data")


@pytest.mark.parametrize("by", ["site", "month", "species", ("species", "site", "month")])
@pytest.mark.parametrize("part", [Part(), Part(gear="gillnet")])
def test_the_rows_of_a_frame_add_up_to_the_total(by, part):
    tables = two_stage()
    for name in ("trips", "landing_days", "frame"):
        tables[name]["site"] = tables[name].pop("reservoir")
    survey = CatchSurvey.from_frames(tables["trips"], tables["catches"], tables["landing_days"])
    estimate = estimate_part(survey, YEAR, part)
    catches = estimate.to_frame(by).query("quantity == 'catch_kg'")["value"]
    assert len(catches) > 1
    assert catches.sum(skipna=False) == approx(estimate.total.catch_kg.value)


def test_a_species_that_only_fills_a_gap_is_zero_in_the_sampled_months():
    tables = small(
        trips=cell([2, 3], "date", "2024-05-15"),
        landing_days=cell(1, "date", "2024-05-15"),
        catches=cell(3, "species", "ABL"),
    )
    estimate = estimate_catch(CatchSurvey.from_frames(**tables), Period.parse("2024-03", "2024-04"))
    assert "ABL" not in estimate.months[0].figures.species
    rows = estimate.to_frame(["month", "species"]).query(
        "species == 'ABL' and quantity == 'catch_kg'"
    )
    assert list(np.sign(rows["value"])) == [0, 1]


def test_a_frame_without_rows_keeps_its_columns_and_an_unknown_key_is_refused():
    survey = CatchSurvey(days=[])
    assert estimate_catch(survey, MARCH).to_frame("site")["value"].dtype == float
    assert change_from_last_year(survey, MARCH).to_frame()["value"].empty
    with pytest.raises(ValueError, match="Use site, month or species"):
        march().to_frame("gear")


def test_the_change_from_last_year_as_a_frame():
    survey = CatchSurvey.from_frames(**small())
    earlier = [
        replace(d, date=d.date.replace(year=2023), trips_landed=2 * d.trips_landed)
        for d in survey.days
    ]
    fished = {Month(year, 3): 20 for year in (2023, 2024)}
    survey = CatchSurvey(days=[*earlier, *survey.days], fishing_days=fished)
    rows = change_from_last_year(survey, MARCH).to_frame().query("quantity == 'catch_kg'")
    assert rows.set_index("figure")["value"].to_dict() == approx(
        {"before": 1600, "now": 800, "percent": -50}
    )


def test_pandas_is_not_loaded_until_a_frame_is_used():
    packages = "catch.change", "catch.parts", "planning", "surplus", "totals"
    imports = ", ".join(f"assessment.{name}" for name in packages)
    code = f"import sys, {imports}; assessment.catch.CatchSurvey(days=[]); "
    code += "sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
