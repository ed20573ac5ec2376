"""A stock's input from data frames, and Series in the place of arrays."""

import io
import subprocess
import sys
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from assessment import growth, mortality, population, selectivity, yields
from assessment import lengths as fish
from assessment.effort import TripEffort, pooled_nets
from assessment.gear_aware import spawning_potential_ratio
from assessment.lengths import LengthFrequency, LengthRecords
from assessment.stock import StockInput
from tests.support import ROOT

JAN, FEB = date(2024, 1, 5), date(2024, 2, 1)
TABLES = {
    "trips": """trip_id,reservoir,date,gear
c,Kala,2024-02-01,Cast  net
a,Kala,2024-01-05,gillnet
z,Other,2024-01-05,gillnet
b,Kala,2024-01-05,gillnet
d,Kala,2024-02-01,""",
    "nets": "trip_id,mesh_mm,pieces\na,89,2\na,76,4\na,76,1\nb,102,3\nz,64,9",
    "catches": "trip_id,species,weight_kg\na,TLN,4.5\na,TLM,1\nb,TLM,2\nd,TLN,3\nz,TLN,8",
    "lengths": """trip_id,species,length_cm,count,mesh_mm,sex,weight_g,maturity_stage
c,TLN,15.2,1,,F,70,IV
a,TLN,20.5,3,76,m,,2
a,TLM,12,1,76,,,
z,TLN,30,1,64,,,""",
}
WIDE = "mid_length,2024-01-05,2024-02\n14.5,2,\n10.5,1,3\n11.5,0,4"


def read(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def tables(**options):
    return {name: read(text, **options) for name, text in TABLES.items()}


def tilapia(frames, **options):
    return StockInput.from_frame(**frames, **{"species": "TLN", "reservoir": "Kala"} | options)


def test_the_exchange_tables_give_one_stock_with_each_fish_tied_to_its_trip():
    stock = tilapia(tables(), temperature_c=28)
    assert stock.trips == [
        TripEffort(JAN, ((76, 5), (89, 2)), 4.5, True),
        TripEffort(JAN, ((102, 3),), 0.0, True),
        # Its fish were measured, so its missing catch is not a zero.
        TripEffort(FEB, (), None, False),
        TripEffort(FEB, (), 3.0, None),
    ]
    assert stock.lengths.to_json() == {
        "dates": ["2024-02-01", "2024-01-05"],
        "lengths_cm": [15.2, 20.5],
        "counts": [1, 3],
        "trips": [2, 0],
        "class_width_cm": None,
        "meshes_mm": [None, 76],
        "female": [1, 0],
        "weights_g": [70, None],
        "mature": [1, 0],
    }
    assert (stock.species, stock.gillnet_share, stock.temperature_c) == ("TLN", 0.75, 28)


def with_dates(convert):
    frames = tables()
    return frames | {"trips": frames["trips"].assign(date=convert(frames["trips"]["date"]))}


def each(change):
    return {name: change(frame) for name, frame in tables().items()}


SAME_TABLES = {
    "nullable": lambda: tables(dtype_backend="numpy_nullable"),
    "all text": lambda: tables(dtype=str, keep_default_na=False),
    "categories": lambda: tables(dtype="category"),
    "float32": lambda: tables(dtype={"length_cm": "float32", "weight_kg": "Float32"}),
    "ids as the index": lambda: tables(index_col="trip_id"),
    "a repeated index": lambda: each(lambda frame: frame.set_axis([7] * len(frame))),
    "trips in reverse": lambda: tables() | {"trips": tables()["trips"][::-1]},
    "timestamps": lambda: with_dates(pd.to_datetime),
    "dates": lambda: with_dates(lambda days: pd.to_datetime(days).dt.date),
    "local midnight": lambda: with_dates(
        lambda days: pd.to_datetime(days).dt.tz_localize("Asia/Colombo")
    ),
}


@pytest.mark.parametrize("form", SAME_TABLES)
def test_the_types_and_the_index_of_a_frame_make_no_difference(form):
    assert tilapia(SAME_TABLES[form]()).to_json() == tilapia(tables()).to_json()


def test_ids_match_whether_they_were_read_as_integers_floats_or_text():
    trips = pd.DataFrame({"trip_id": ["10", "9"], "date": [JAN, FEB]})
    lengths = pd.DataFrame({"trip_id": [9.0, 10.0], "length_cm": [20, 21]})
    catches = pd.DataFrame({"trip_id": [10], "weight_kg": [2]})
    stock = StockInput.from_frame(lengths, trips=trips, catches=catches)
    assert [(trip.date, trip.catch_kg) for trip in stock.trips] == [(FEB, None), (JAN, 2)]
    assert (stock.lengths.trips.tolist(), stock.gillnet_share) == ([0, 1], None)


@pytest.mark.parametrize(
    ("table", "column", "cell", "words"),
    [
        ("lengths", "length_cm", "20,5", "'20,5' is not a number. Give a number"),
        ("lengths", "length_cm", None, "The cell is empty. Fill it in"),
        ("lengths", "length_cm", -3, "-3 is not possible"),
        ("lengths", "length_cm", np.inf, "inf is not possible"),
        ("lengths", "length_cm", True, "True is not a number"),
        ("lengths", "count", pd.NA, "The cell is empty"),
        ("lengths", "mesh_mm", '3"', "is not a number"),
        ("lengths", "sex", "juvenile", "Use one of f, m"),
        ("lengths", "maturity_stage", "ripe", "Use one of 1, 2"),
        ("lengths", "trip_id", "q", "no such trip. Add the trip"),
        ("lengths", "species", None, "The cell is empty"),
        ("trips", "date", "05/01/2024", "Write it as YYYY-MM-DD"),
        ("trips", "date", 45296, "is not a date"),
        ("trips", "date", pd.NaT, "The cell is empty"),
        ("trips", "trip_id", "c", "An earlier row has the same trip_id"),
        ("trips", "gear", "kraal", "list it in a table given as gears"),
        ("nets", "mesh_mm", 0, "Give a number above 0"),
        ("nets", "pieces", None, "The cell is empty"),
        ("catches", "trip_id", None, "The cell is empty"),
    ],
)
def test_a_bad_cell_is_named_with_its_remedy(table, column, cell, words):
    frames = each(lambda frame: frame.astype(object).rename(index=lambda row: row + 100))
    frames[table].loc[101, column] = cell
    with pytest.raises(ValueError, match=f"^{table}, column {column}, row 101: .*{words}"):
        tilapia(frames)


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("lengths", "length_cm"),
        ("lengths", "trip_id"),
        ("trips", "date"),
        ("trips", "reservoir"),
        ("nets", "pieces"),
        ("catches", "weight_kg"),
    ],
)
def test_a_missing_column_is_named(table, column):
    frames = tables()
    with pytest.raises(ValueError, match=f"^{table} has no column {column}. Add it"):
        tilapia(frames | {table: frames[table].drop(columns=column)})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"species": None}, "row 2: This is a second species. Choose one with species="),
        ({"reservoir": None}, "row 2: This is a second reservoir"),
        ({"species": "Tilapia"}, "No row has 'Tilapia'.* has TLM, TLN"),
        ({"reservoir": "Kalaa"}, "No row has 'Kalaa'"),
    ],
)
def test_stocks_are_never_pooled_and_a_misspelt_name_is_not_an_empty_stock(options, words):
    with pytest.raises(ValueError, match=words):
        tilapia(tables(), **options)


def test_tables_that_contradict_each_other_are_refused():
    frames = tables()
    for change, words in (
        ({"catches": pd.concat([frames["catches"]] * 2)}, "same trip and species"),
        ({"catches": frames["catches"].replace("TLN", "Nile tilapia")}, "catches, column species"),
        ({"lengths": frames["lengths"].assign(date=FEB)}, "row 1: Its trip has another date"),
        ({"trips": None}, "has no column reservoir"),
    ):
        with pytest.raises(ValueError, match=words):
            tilapia(frames | change)


def test_a_gear_of_ones_own_is_declared_in_a_table():
    frames = tables()
    frames["trips"] = frames["trips"].assign(gear="kraal")
    gears = read("gear,lets_large_fish_through\nKraal,no")
    assert tilapia(frames, gears=gears).gillnet_share == 0


SAMPLES = "date,length_cm,count,class_width_cm,gear\n2024-01-05,10,4,2,trap\n2024-01-05,14,1,2,trap"


def test_length_samples_give_the_lower_limits_of_their_classes():
    stock = StockInput.from_frame(read(SAMPLES))
    assert (stock.lengths.lengths_cm.tolist(), stock.gillnet_share) == ([11, 15], 0)


@pytest.mark.parametrize(
    ("column", "cell"),
    [("class_width_cm", 1), ("class_width_cm", None), ("length_cm", 13), ("gear", "gillnet")],
)
def test_samples_of_two_kinds_are_refused(column, cell):
    frame = read(SAMPLES).astype(object)
    frame.loc[1, column] = cell
    with pytest.raises(ValueError, match=f"column {column}, row 1"):
        StockInput.from_frame(frame)


@pytest.mark.parametrize("text", [SAMPLES, WIDE, None])
def test_records_come_back_from_their_frame_and_a_stock_takes_it_directly(text):
    if text:
        records = LengthRecords.from_frame(read(text))
    else:
        records = replace(tilapia(tables()).lengths, trips=np.array([1, 0]))
    frame = records.to_frame()
    for again in (frame, read(frame.to_csv(index=False))):
        assert StockInput(species=None, lengths=again).lengths.to_json() == records.to_json()


def test_a_frame_of_fish_cannot_be_tied_to_a_list_of_efforts():
    stock = tilapia(tables())
    with pytest.raises(ValueError, match=r"use StockInput\.from_frame"):
        replace(stock, lengths=stock.lengths.to_frame())
    with pytest.raises(ValueError, match=r"use StockInput\.from_frame"):
        replace(stock, trips=tables()["trips"])


def test_a_wide_table_has_no_fish_in_its_gaps():
    expected = {
        "first_mid_length_cm": 10.5,
        "class_width_cm": 1,
        "dates": ["2024-01-05", "2024-02-15"],
        "counts": [[1, 3], [0, 4], [0, 0], [0, 0], [2, 0]],
    }
    table = LengthFrequency.from_frame(read(WIDE))
    lower = read(WIDE).assign(lower=[14, 10, 11]).drop(columns="mid_length")
    for frame in (read(WIDE), read(WIDE, index_col=0), lower, table.to_frame()):
        assert LengthFrequency.from_frame(frame).to_json() == expected
        assert LengthRecords.from_frame(frame).by_month(1).to_json() == expected


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2024-02", "Total", "column Total: The heading is not a date"),
        ("0,4", "0,four", "column 2024-02, row 2: 'four' is not a number"),
        ("14.5", "14.2", "column mid_length, row 0: This length does not fit classes of 1 cm"),
        ("11.5", "10.5", "row 2: An earlier row has the same length"),
        ("mid_length", "size", "has no column mid_length"),
        ("\n10.5,1,3\n11.5,0,4", "", "Give class_width_cm"),
    ],
)
def test_a_fault_in_a_wide_table_is_named(old, new, words):
    with pytest.raises(ValueError, match=words):
        LengthFrequency.from_frame(read(WIDE.replace(old, new)))


def test_monthly_catches_and_counted_nets_come_from_pandas_too():
    catch_kg = pd.Series([7, None, 5], pd.PeriodIndex(["2024-03", "2024-02", "2024-01"], freq="M"))
    stock = tilapia(tables(), catch_kg=catch_kg, mesh_counts=read("mesh_mm,pieces\n89,2\n76,4"))
    assert stock.catch_kg == {"2024-03": 7, "2024-01": 5}
    assert stock.mesh_counts == ((76, 4), (89, 2))


def test_a_trip_takes_the_values_that_a_row_of_a_frame_gives():
    trip = TripEffort(pd.Timestamp("2024-01-05", tz="Asia/Colombo"), gillnet=np.False_)
    assert trip.gillnet is False
    assert TripEffort.from_json(trip.to_json()) == TripEffort(JAN, gillnet=False)
    with pytest.raises(ValueError, match="gillnet must be"):
        TripEffort(JAN, gillnet=np.nan)


def test_plain_rows_keep_a_local_date_and_refuse_a_missing_one():
    local = pd.Timestamp("2024-02-01", tz="Asia/Colombo")
    assert LengthRecords.from_rows([(local, 20, 1, None)]).dates.tolist() == [FEB]
    with pytest.raises(ValueError, match="position 1 is missing"):
        LengthRecords.from_rows([(local, 20, 1, None), (pd.NaT, 20, 1, None)])


def test_a_missing_length_does_not_move_the_plausible_range():
    with_gap = pd.Series([20, None, 30], dtype="Int64")
    assert fish.plausible_length_range(with_gap, [100, 100, 100]) == (3, 45)


CM = np.arange(10.5, 30)
COUNTS = np.round(900 * np.exp(-0.3 * np.abs(CM - 14)))
TABLE = LengthFrequency(10.5, 1, (JAN, FEB), np.column_stack([COUNTS, np.roll(COUNTS, 1)]))
CURVE = growth.GrowthCurve(40, 0.6, amplitude=0.3)
WEIGHT = fish.LengthWeight(0.02, 3)
NET = selectivity.GillnetCurve(0.25, 0.1)
GIRTH = selectivity.Girth(7, 1, 0.05, 0.95)
SECHIN = selectivity.SechinCurve(gill=GIRTH, maximum=replace(GIRTH, a=8))
MESHES = np.resize([89.0, 64.0, 76.0], len(CM))
RIPE = (CM + np.resize([3, -3], len(CM)) > 20).astype(float)
CHANCES = np.linspace(0.05, 1, len(CM))
STOCK = {"m_over_k": 1.5, "lc_over_linf": 0.4}
# Each takes the function that turns a list of values into an array or a Series.
CALLS = {
    "LengthFrequency": lambda s: LengthFrequency(10.5, 1, s([FEB, JAN]), TABLE.counts),
    "LengthRecords": lambda s: (
        LengthRecords(
            s(np.resize(np.array([JAN, FEB], "datetime64[D]"), len(CM))),
            s(CM),
            s(COUNTS),
            female=s(RIPE),
        )
        .of_sex(female=True)
        .select(s(np.arange(int(RIPE.sum())) > 2))
        .by_month(1)
    ),
    "fit_length_weight": lambda s: fish.fit_length_weight(s(CM), s(CM**3 + RIPE), s(COUNTS)),
    "length_at_maturity": lambda s: fish.length_at_maturity(s(CM), s(RIPE), s(COUNTS)),
    "share_mature": lambda s: fish.length_at_maturity(CM, RIPE, COUNTS).share_mature(s(CM)),
    "plausible_length_range": lambda s: fish.plausible_length_range(s(CM), s(COUNTS)),
    "raise_to_catch": lambda s: fish.raise_to_catch(TABLE, s([100.0, 700.0]), WEIGHT),
    "weight_g": lambda s: WEIGHT.weight_g(s(CM)),
    "GrowthCurve": lambda s: (CURVE.length_cm(s(CHANCES)), CURVE.age_years(s(CM))),
    "back_calculate": lambda s: growth.back_calculate(
        s([10.0, 20, 31]), s([1.0, 2, 3]), s(np.array([[0.7], [1, 1.8], [1, 2]], object))
    ),
    "gulland_holt": lambda s: growth.gulland_holt(s([1.0, 2, 3, 4]), s([14.0, 24, 31, 35])),
    "elefan": lambda s: growth.elefan(
        TABLE, linf_cm=s([35.0, 40]), k=s(CHANCES), anchors=s(CHANCES)
    ),
    "elefan_search": lambda s: growth.elefan_search(
        TABLE, linf_cm=s([35.0, 40]), k=s([0.5, 0.9]), seasonal=True, amplitude=s([0.1, 0.5])
    ),
    "response_surface": lambda s: growth.response_surface(
        TABLE, linf_cm=s([35.0, 40]), k=s(CHANCES), amplitudes=s([0, 0.5]), phases=s([0.1, 0.6])
    ),
    "k_scan": lambda s: growth.k_scan(TABLE, linf_cm=40, k=s(CHANCES)),
    "powell_wetherall": lambda s: growth.powell_wetherall(TABLE, range_cm=s([16.5, 25.5])),
    "catch_curve": lambda s: mortality.catch_curve(TABLE, CURVE, range_cm=s([16.5, 25.5])),
    "CaptureOgive": lambda s: mortality.CaptureOgive(1, 5, CURVE).probability(s(CM)),
    "cohort_analysis": lambda s: population.cohort_analysis(TABLE, CURVE, m=s(CHANCES)),
    "length_vpa": lambda s: population.length_vpa(TABLE, CURVE, m=s(CHANCES)),
    "capture_probability": lambda s: population.length_vpa(TABLE, CURVE, m=1).capture_probability(
        s(CM)
    ),
    "MeshCatches": lambda s: selectivity.MeshCatches(
        s(CM), s([64.0, 76]), TABLE.counts, s([1.0, 3])
    ),
    "from_fish": lambda s: selectivity.MeshCatches.from_fish(
        s(CM), s(MESHES), s(COUNTS), class_width_cm=2
    ),
    "GillnetCurve": lambda s: (NET.probability(s(CM), s(MESHES)), NET.sd_cm(s(MESHES))),
    "SechinCurve": lambda s: (SECHIN.probability(s(CM), s(MESHES)), SECHIN.optimum_cm(s(MESHES))),
    "FleetCurve": lambda s: selectivity.FleetCurve(NET, s([64.0, 89]), s([0.2, 0.8])).probability(
        s(CM)
    ),
    "correct_for_selection": lambda s: selectivity.correct_for_selection(TABLE, s(CHANCES)),
    "pauly_soriano": lambda s: yields.pauly_soriano(s(CM), s(CHANCES), linf_cm=40, m_over_k=1.5),
    "yield": lambda s: yields.relative_yield_per_recruit(s(CHANCES), **STOCK),
    "biomass": lambda s: yields.relative_biomass_per_recruit(s(CHANCES), **STOCK),
    "spawning_potential_ratio": lambda s: spawning_potential_ratio(
        linf_cm=40,
        m_over_k=1.5,
        f_over_k=1,
        maturity_cm=20,
        selection=lambda cm: s(NET.probability(cm, 76)),
    ),
    "pooled_nets": lambda s: pooled_nets(zip(s(MESHES), s(COUNTS), strict=True)),
    "StockInput": lambda s: tilapia(tables(), lengths_at_age_cm=s([14.0, 24, 31])),
}


@pytest.mark.parametrize("nullable", [False, True])
@pytest.mark.parametrize("name", CALLS)
def test_a_series_counts_by_position_whatever_its_index(name, nullable):
    rng = np.random.default_rng(0)

    def series(values):
        # Each has an order of its own, so aligning two of them would pair the wrong values.
        index = np.roll(np.arange(len(values)), rng.integers(1, len(values)))
        made = pd.Series(values, index)
        return made.convert_dtypes() if nullable else made

    found, expected = CALLS[name](series), CALLS[name](np.array)
    assert type(found) is type(expected)
    if hasattr(expected, "to_json"):
        found, expected = found.to_json(), expected.to_json()
    np.testing.assert_equal(found, expected)


def test_a_series_by_mesh_stands_for_a_mapping():
    pieces = {89: 2, 64: 5, 76: 1}
    assert selectivity.fleet_curve(NET, pd.Series(pieces)) == selectivity.fleet_curve(NET, pieces)
    table = selectivity.MeshCatches.from_fish(
        CM, MESHES, class_width_cm=1, effort_by_mesh=pd.Series(pieces)
    )
    assert table.effort.tolist() == [5, 1, 2]


def test_the_assessment_loads_without_pandas():
    code = "import sys, assessment.pipeline; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
