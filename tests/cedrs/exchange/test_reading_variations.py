"""Every ordinary way of writing every table gives the values that were written down."""

import csv
from datetime import date, datetime

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from cedrs.common.problems import InputError
from cedrs.exchange.files import read_bytes
from cedrs.exchange.length_table import length_table_in
from cedrs.exchange.options import Options
from cedrs.exchange.schema import TABLES, Kind
from cedrs.exchange.table_reader import read_tables
from tests.support.office_files import WORKBOOKS, as_text

pytestmark = [pytest.mark.django_db, pytest.mark.one_database]

BY_KIND = {
    Kind.TEXT: ["Périya Kulam", "Dam, east", "Weir"],
    Kind.NUMBER: [12.7, 25.4, 38.1],
    Kind.WHOLE: [3, 9, 5],
    Kind.NUMBERS: [(12, 19.5, 24), (8, 13, 17), (9, 14, 18)],
    Kind.DATE: [date(2024, 3, 1), date(2024, 3, 25), date(2024, 11, 2)],
    Kind.MONTH: [date(2023, 12, 1), date(2024, 1, 1), date(2024, 10, 1)],
    Kind.YES_NO: [True, False, True],
}
SMALL = [0.125, 0.3, 0.45]
BY_NAME = {
    **dict.fromkeys(["trip_id", "panel_id"], ("007", "1e5", "7")),
    **dict.fromkeys(["area_ha", "weight_kg", "catch_kg"], (1250, 2.5, 123456.75)),
    **dict.fromkeys(["pieces", "number", "trips_landed"], (1234, 9, 5)),
    **dict.fromkeys(["spr_limit", "spr_target", "selection_factor", "selection_cv"], SMALL),
    **dict.fromkeys(["weight_a", "sd", "k", "m", "girth_mm_per_cm"], (0.625, 1.5, 1.75)),
    "weight_b": [2.875, 3, 3.1],
    "code": ["AAA", "BBB", "CCC"],
    "no_fishing": ["", "", ""],
}
COMMON_NAMES = {
    "reservoir": "Tank",
    "site": "Landing site",
    "date": "Sampling date",
    "trip_id": "TripID",
    "craft": "Boat no.",
    "pieces": "No. of nets",
    "sex": "Sex (M/F)",
    "count": "Frequency",
    "hours": "Hours fished",
}
OTHER_UNITS = {
    "weight_kg": ("Weight (g)", 1000),
    "weight_g": ("Weight in kg", 0.001),
    "mesh_mm": ("Mesh (inch)", 1 / 25.4),
    "length_cm": ("TL mm", 10),
    "area_ha": ("Area [km2]", 0.01),
    "catch_kg": ("Catch (t)", 0.001),
}
DATES = {
    "%Y-%m-%d": "%Y-%m",
    "%d/%m/%Y": "%m/%Y",
    "%m/%d/%Y": "%Y/%m",
    "%d.%m.%y": "%b-%y",
    "%d-%b-%y": "%b %Y",
    "%A, %B %d, %Y": "%B %Y",
    "%Y%m%d": "%Y-%m-%d",
    "%Y/%m/%d 06:30:00": "%Y.%m",
    "%d/%m/%Y 6:30 PM": "%Y %B",
    "%Y-%m-%dT08:00:00+05:30": "%Y-%m",
    "serial": "serial",
}
# The first of each is the clean file's.
STYLES = {
    "format": ["csv", "xlsx", "xls", "ods", "xlsx as text"],
    "encoding": ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"],
    "delimiter": [",", ";", "\t"],
    "newline": ["\n", "\r\n", "\r"],
    "quoting": [csv.QUOTE_MINIMAL, csv.QUOTE_ALL],
    "marks": [("", "."), ("", ","), (",", "."), (".", ","), ("\xa0", ",")],
    "dates": list(DATES),
    "blank": ["", "NA", "-", "n/a"],
    "case": [str, str.upper, str.title],
    **dict.fromkeys(["names", "units", "titles", "gaps", "totals", "spaces"], (False, True)),
    **dict.fromkeys(["reversed", "margin", "header again"], (False, True)),
}
CLEAN = {name: choices[0] for name, choices in STYLES.items()}


def values_of(table):
    """Three rows. The last leaves the optional cells empty."""
    columns = {}
    for column in table.columns:
        values = list(BY_NAME.get(column.name) or BY_KIND.get(column.kind) or column.choices * 2)[
            :3
        ]
        if not column.required:
            values[2] = "" if column.kind in (Kind.TEXT, Kind.CHOICE) else None
        columns[column.name] = values
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def written(value, style, month=False):
    typed = style["format"] in WORKBOOKS
    if value is None or value == "":
        return style["blank"]
    if isinstance(value, bool):
        return (
            value if typed and style["format"] != "ods" else style["case"]("yes" if value else "no")
        )
    if isinstance(value, date):
        if style["dates"] == "serial":
            return written(value.toordinal() - 693_594, style | {"marks": ("", ".")})
        form = DATES[style["dates"]] if month else style["dates"]
        return value if typed and style["dates"] == CLEAN["dates"] else value.strftime(form)
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    if isinstance(value, str) or typed:
        return value
    thousands, decimal = style["marks"]
    return f"{value:,.12g}".translate({ord(","): thousands, ord("."): decimal})


def saved(name, header, rows, style):
    if style["header again"]:
        rows = [rows[0], header, *rows[1:]]
    if style["totals"]:
        rows = [*rows, ["Total", *[""] * (len(header) - 2), 99][: len(header)]]
    rows = [header, *rows]
    if style["spaces"]:
        rows = [[f" {c}\xa0 " if isinstance(c, str) else c for c in row] for row in rows]
    if style["gaps"]:
        rows = [line for row in rows for line in (row, [""] * len(row), [])]
    if style["titles"]:
        rows = [["Inland fisheries, Southern Province"], ["Printed", "2025-01-31"], [], *rows]
    if style["margin"]:
        rows = [["", *row] for row in rows]
    if (kind := style["format"].split()[0]) in WORKBOOKS:
        return read_bytes(f"records.{kind}", WORKBOOKS[kind]({name: rows}))
    form = {key: style[key] for key in ("delimiter", "encoding", "newline", "quoting")}
    return read_bytes(f"{name}.csv", as_text(rows, **form))


def read_back(table, style):
    header, columns = [], []
    for column in table.columns[:: -1 if style["reversed"] else 1]:
        name, factor = COMMON_NAMES.get(column.name, "") if style["names"] else "", 1
        if style["units"]:
            name, factor = OTHER_UNITS.get(column.name, (name, 1))
        header.append(style["case"](name or column.name))
        values = (row[column.name] for row in values_of(table))
        scaled = (value * factor if factor != 1 and value else value for value in values)
        columns.append([written(value, style, column.kind == Kind.MONTH) for value in scaled])
    files = saved(table.name, header, list(map(list, zip(*columns, strict=True))), style)
    reading = read_tables(files, Options())
    rows = [draft.values for rows in reading.tables for draft in rows.drafts()]
    return rows, [problem.message for problem in reading.problems]


def check(table, style):
    rows, problems = read_back(table, style)
    if problems:
        # Only a lone number such as 1.234 may be refused, and then for that reason.
        assert all("decimal or thousands" in m or "not a whole" in m for m in problems), problems
        assert style["marks"][0] in (".", ",") or style["delimiter"] == ";", problems
    else:
        expected = values_of(table)
        for row in (row for row in expected if "count" in row):
            row["count"] = row["count"] or 1
        assert rows == expected, (table.name, style)


@pytest.mark.parametrize("aspect", STYLES)
def test_each_variation_of_each_table(aspect):
    for choice in STYLES[aspect][1:]:
        for table in TABLES.values():
            check(table, CLEAN | {aspect: choice})


styles = st.fixed_dictionaries({name: st.sampled_from(among) for name, among in STYLES.items()})
repeatable = settings(
    deadline=None,
    derandomize=True,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


@settings(repeatable, max_examples=150)
@given(st.sampled_from(list(TABLES.values())), styles)
def test_variations_together(table, style):
    check(table, style)


@settings(repeatable, max_examples=120)
@given(
    styles,
    st.sampled_from(["mid", "lower", "range", "range to the last tenth"]),
    st.sampled_from([0.5, 1, 2]),
    st.booleans(),
    st.lists(st.tuples(*[st.integers(0, 999)] * 3), min_size=3, max_size=3),
)
def test_length_tables_in_every_layout(style, classes, width, wide, counts):
    days, factor = BY_KIND[Kind.DATE], 10 if style["units"] else 1
    counts = [(1, 0, 7), *counts]
    lowers = [10 + step * width for step in (0, 1, 3, 4)]
    as_words = style | {"format": "csv"}

    def label(lower):
        if classes in ("mid", "lower"):
            return written((lower + width / 2 * (classes == "mid")) * factor, style)
        ends = (lower, lower + width - 0.1 * (classes != "range"))
        return "-".join(written(end * factor, as_words) for end in ends)

    name = {"mid": "Midpoint", "lower": "Lower limit"}.get(classes, "Length class")
    name = style["case"](f"{name} ({'mm' if style['units'] else 'cm'})")
    fish = {
        (d, lower): n
        for lower, row in zip(lowers, counts, strict=True)
        for d, n in zip(days, row, strict=True)
        if n
    }
    if wide:
        header = [name, *(written(day, style) for day in days)]
        rows = [
            [label(lower), *(written(fish.get((d, lower)), style) for d in days)]
            for lower in lowers
        ]
    else:
        header = ["Date", name, "Count"]
        rows = [
            [written(d, style), label(lower), written(fish.get((d, lower), 0), style)]
            for lower in lowers
            for d in days
        ]
    records = length_table_in(saved("lfq", header, rows, style), Options()).records
    columns = (records.dates.tolist(), records.lengths_cm - width / 2, records.counts)
    assert {(d, cm): n for d, cm, n in zip(*columns, strict=True) if n} == fish
    assert records.class_width_cm == width


@settings(repeatable, max_examples=150)
@given(
    st.sampled_from(["trips.csv", "sheet.csv", "length_samples.csv"]),
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    *("reservoir", "site", "date", "TLM", "species", "weight", "craft", "ML", "n"),
                    *(
                        "",
                        "Total",
                        "2024-03-01",
                        "1/2/24",
                        "10-12",
                        "1,000",
                        "-3",
                        '"',
                        "#N/A",
                        "7",
                    ),
                ]
            ),
            max_size=6,
        ),
        max_size=6,
    ),
    st.sampled_from(
        [[], ["reservoir,site,date,TLM"], ["date,craft,species,weight"], ["ML,1/2/24"]]
    ),
)
def test_any_jumble_is_read_or_refused_with_a_message(name, rows, header):
    files = read_bytes(name, as_text([*(line.split(",") for line in header), *rows]))
    for read in (read_tables, length_table_in):
        try:
            read(files, Options(reservoir="T", site="D", species="TLM"))
        except InputError as error:
            assert str(error)


def test_a_timestamp_with_a_zone_gives_the_local_day():
    moment = datetime.fromisoformat("2024-03-01T20:00:00+00:00")
    files = read_bytes("l.csv", f"date,length_cm\n{moment.isoformat()},12".encode())
    assert length_table_in(files, Options()).records.dates.tolist() == [date(2024, 3, 2)]
