"""Files that would be misread in silence by a plain reader."""

import io
import zipfile
from datetime import date

import pytest
import xlsxwriter

from cedrs.common.problems import InputError
from cedrs.exchange import size_limits
from cedrs.exchange.files import read_bytes
from cedrs.exchange.importing import import_files, understand
from cedrs.exchange.options import IGNORE, Matches, Options
from cedrs.exchange.sheets import Sheet
from cedrs.registry.models import Site, WaterLevel
from cedrs.surveys.models import Catch, Trip
from tests.support import codes
from tests.support.commands import run
from tests.support.office_files import WORKBOOKS, as_ods, as_xls, as_xlsx
from tests.support.small_survey import SMALL, march_kg

pytestmark = [pytest.mark.django_db, pytest.mark.one_database]

LEVELS = ["reservoir", "date", "area_ha"]
ROWS = [LEVELS, ["T", date(2024, 3, 20), 5], ["T", date(2024, 3, 21), 6]]


def store(name, content, **options):
    content = content.encode() if isinstance(content, str) else content
    return import_files(read_bytes(name, content), options=Options(**options))


def levels(column):
    return list(WaterLevel.objects.order_by("pk").values_list(column, flat=True))


def areas(*cells, delimiter="\t", **options):
    rows = [LEVELS, *(["T", f"2024-03-{20 + day}", cell] for day, cell in enumerate(cells))]
    summary = store("water_levels.csv", "\n".join(map(delimiter.join, rows)), **options)
    return levels("area_ha"), codes(summary.warnings)


def dates(*cells, **options):
    rows = [LEVELS, *(["T", cell, 5] for cell in cells)]
    summary = store("w.xlsx", as_xlsx({"water_levels": rows}), **options)
    return [str(day) for day in levels("date")], codes(summary.sheets[0].warnings)


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("cells", "expected", "warned"),
    [
        (["1,234", "2.5"], [1234, 2.5], True),
        (["1,234", "2,5"], [1.234, 2.5], False),
        (["1.234", "2,5"], [1234, 2.5], True),
        (["1.234", "850"], [1.234, 850], True),
        (["1,23,456", "1.5 ha", "2 km2", "3 1/2"], [123456, 1.5, 200, 3.5], False),
    ],
)
def test_other_cells_settle_a_separator(cells, expected, warned):
    assert areas(*cells) == (expected, {"separator_assumed"} if warned else set())


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1,234", "850"], "decimal or thousands"),
        (["1,234", "2.5", "2,5"], "decimal or thousands"),
        (["36 and 24"], '"36 and 24" is not a number'),
        (["12 kg"], "a unit that this column cannot have"),
        (["#DIV/0!"], "error #DIV/0!"),
    ],
)
def test_a_number_with_two_meanings_is_named(cells, message):
    with pytest.raises(InputError, match=f"row 2, column area_ha: .*{message}"):
        areas(*cells)


def test_the_user_can_name_the_decimal_mark():
    assert areas("1,234", decimal_mark=",") == ([1.234], set())


def test_dates_that_excel_swapped_are_refused_until_the_user_says():
    typed = (date(2024, 5, 3), "15/03/2024")
    with pytest.raises(InputError, match="swapped"):
        dates(*typed)
    assert dates(*typed, excel_dates="swap")[0] == ["2024-03-05", "2024-03-15"]


def test_a_workbook_with_no_day_above_12_is_doubted():
    assert dates(*(date(2024, month, 3) for month in range(4, 10)))[1] == {"dates_may_be_swapped"}


def test_a_year_of_two_digits_may_come_first():
    with pytest.raises(InputError, match="year first or last"):
        dates("24/03/01", "24/03/15")
    assert dates("24/03/01", date_order="year") == (["2024-03-01"], {"two_digit_years"})
    assert dates("31/12/98")[0][-1] == "1998-12-31"


def test_both_orders_in_one_column_are_refused():
    with pytest.raises(InputError, match=r'row 4.*"03/15/2024" is not a date with the day first'):
        dates("15/03/2024", "16/03/2024", "03/15/2024")


def test_the_installation_settles_what_the_file_cannot(monkeypatch):
    monkeypatch.setenv("CEDRS_DATE_ORDER", "month")
    assert dates("1/6/2021") == (["2021-01-06"], {"date_order_assumed"})
    assert dates("1/7/2021", date_order="day") == (["2021-01-06", "2021-07-01"], set())


def test_a_column_without_evidence_follows_the_others(load):
    trips = SMALL["trips"].replace("2024-03-01", "3/1/2024").replace("2024-03-15", "3/15/2024")
    load(trips=trips, water_levels="reservoir,date,level_m\nTissawewa,3/1/2024,2")
    assert levels("date") == [date(2024, 3, 1)]


def test_year_and_month_in_columns_of_their_own(load):
    load(fishing_days="Tank,Year,Month,Days fished\nTissawewa,2024,March,20")
    assert march_kg() == pytest.approx(800)


def uncalculated_xlsx():
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet("water_levels")
        for number, row in enumerate([LEVELS, ["T", "2024-03-20", "=2+3"]]):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def with_area(cell):
    return {"water_levels": [LEVELS, [*ROWS[1][:2], cell]]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: as_xlsx(with_area("#REF!")), "error #REF!"),
        (lambda: as_xlsx(with_area("=2+3")), "never saved"),
        (uncalculated_xlsx, "never saved"),
        (lambda: as_ods(with_area({"formula": "of:=2+3"})), "never saved"),
        (lambda: as_ods(with_area({"formula": "of:=1/0", "text": "#DIV/0!"})), "error #DIV/0!"),
        (
            lambda: as_xls(
                with_area(0), lambda b: b.get_sheet(0).row(1).set_cell_error(2, "#REF!")
            ),
            "error #REF!",
        ),
    ],
)
def test_a_cell_without_a_value_is_not_taken_for_an_empty_one(content, message):
    with pytest.raises(
        InputError, match=f"w, sheet water_levels, row 2, column area_ha: .*{message}"
    ):
        store("w", content())


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_merged_name_covers_its_rows_but_a_merged_weight_does_not(kind):
    def merged(column):
        rows = [["reservoir", "site", "date", "TLM"], *(["T", "D", "2024-03-20", 4] for _ in "ab")]
        rows[2][column] = ""
        if kind == "ods":
            own = {"text": "T"} if column == 0 else {"valuetype": "float", "value": 4}
            rows[1][column] = own | {"numberrowsspanned": 2}
            return as_ods({"March": rows})
        span = {"start_row": 2, "end_row": 3, "start_column": column + 1, "end_column": column + 1}
        if kind == "xlsx":
            return as_xlsx({"March": rows}, lambda book: book["March"].merge_cells(**span))
        return as_xls({"March": rows}, lambda book: book.get_sheet(0).merge(1, 2, column, column))

    with pytest.raises(InputError, match="row 3, column TLM: The cell is merged"):
        store("w", merged(3))
    assert "cells_filled_down" not in codes(store("w", merged(0)).warnings)
    assert Trip.objects.count() == 2


def test_hidden_sheets_and_copies_are_named_and_left():
    def hide(book):
        book["old"].sheet_state = "hidden"

    other = [LEVELS, ["T", date(2024, 4, 20), 7]]
    book = as_xlsx({"water_levels": ROWS, "old": other, "water_levels (2)": other}, hide)
    assert [w.code for w in store("w.xlsx", book).warnings] == ["file_not_read"] * 2
    assert levels("area_ha") == [5, 6]


def test_a_long_table_goes_on_in_a_numbered_sheet():
    store("w.xlsx", as_xlsx({"water_levels": ROWS[:2], "water_levels_2": ROWS[::2]}))
    assert levels("area_ha") == [5, 6]


def test_ids_and_guarded_text_stay_as_written():
    header = "trip_id,reservoir,site,date\n"
    store(
        "trips.csv", header + "".join(f"{t},T,D,2024-03-20\n" for t in ("007", "1e5", "'=1", "NA"))
    )
    store(
        "t.xlsx", as_xlsx({"catches": [["trip_id", "species", "weight_kg"], ["007", "TLM", "2"]]})
    )
    assert set(Trip.objects.values_list("reference", flat=True)) == {"007", "1e5", "=1", "NA"}
    assert Catch.objects.get().trip.reference == "007"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("trips.csv", "trip_id,reservoir,site,date\n1.23457E+11,T,D,2024-03-20", "Excel has made"),
        ("sites.csv", "reservoir,site\nT,?????", "remains of Sinhala"),
        ("lengths.csv", "trip_id,species,Fork length (cm)\na,TLM,9", "not total length"),
        ("l.csv", "FL mm,2024-03-20\n100,2\n110,3", "not total length"),
        ("catches.csv", "trip_id,species,Weight (baskets)\na,TLM,9", "weight_kg: .*missing"),
        ("sites.csv", "reservoir,site\nතිසා වැව,D".encode() + b"\xe9", "row 2: This is not UTF-8"),
        ("w.xlsx", b"PK\x03\x04 cut short", "cannot be opened"),
        ("w.xls", b"\xd0\xcf\x11\xe0 cut short", "cannot be opened"),
        ("w.xls", "<html><table>", "a web page"),
        ("w.zip", zipped({"a/sites.csv": "site", "b/sites.csv": "site"}), "are one table"),
    ],
)
def test_what_cannot_be_trusted_is_refused(name, content, message):
    with pytest.raises(InputError, match=message):
        store(name, content, reservoir="T", species="TLM")


def test_a_code_page_is_shown_with_a_word_read_in_it():
    content = "reservoir,site\nВолгоградское водохранилище,Северная пристань".encode("cp1251")
    [warning] = store("sites.csv", content).warnings
    assert Site.objects.get().name == "Северная пристань"
    assert "Волгоградское" in warning.message


def test_a_zip_file_is_read_as_its_folder(tmp_path):
    files = {f"set/{name}.csv": text for name, text in SMALL.items()} | {"__MACOSX/trips.csv": "\0"}
    (tmp_path / "set.zip").write_bytes(zipped(files))
    assert "This is import" in run("import_data", tmp_path / "set.zip")
    assert march_kg() == pytest.approx(800)


@pytest.mark.parametrize(
    ("limit", "most", "content", "message"),
    [
        ("MOST_FILE_BYTES", 10, b"reservoir,site\n", "more than 10 bytes"),
        ("MOST_UNPACKED_BYTES", 999, zipped({"trips.csv": "0" * 1000}), "bytes when unpacked"),
        ("MOST_ROWS", 5, b"a\n" * 6, "more than 5 rows"),
        ("MOST_COLUMNS", 5, b"a," * 6, "more than 5 columns"),
        ("MOST_FILES", 1, zipped({"a.csv": "", "b.csv": ""}), "more than 1 files"),
    ],
)
def test_limits_are_named(monkeypatch, limit, most, content, message):
    monkeypatch.setattr(size_limits, limit, most)
    with pytest.raises(size_limits.LimitError, match=message):
        read_bytes("set", content)


def test_a_stray_cell_in_the_far_corner_does_not_take_all_memory():
    book = as_xlsx(
        {"water_levels": ROWS}, lambda book: book["water_levels"].cell(1_000_000, 1500, 1)
    )
    with pytest.raises(size_limits.LimitError, match="stray cell"):
        read_bytes("w.xlsx", book)


def test_what_was_understood_is_shown_and_matches_settle_the_rest(load):
    load()
    text = (
        "Tank,Site,Date,Boat,Gear,Fish,Landed (g),Buyer\n"
        "Tissawewa,Damm,15/04/2024,A,gilnet,Nile tilapa,2500,Co-op"
    )
    files = read_bytes("april.csv", text.encode())
    columns = {"fish": "species", "Landed (g)": "weight_kg"}
    seen = understand(files, options=Options(matches=Matches(columns=columns)))
    [sheet] = seen.sheets
    assert (sheet.layout, sheet.unknown_columns) == ("trips_by_species_rows", ["Buyer"])
    assert (sheet.columns[2].date_order, sheet.columns[6].unit) == ("day", "g")
    assert "15/04/2024" in sheet.columns[2].date_order_reason
    assert seen.unknown_species[0].similar[0] == "Oreochromis niloticus"
    assert seen.unknown_gears[0].similar[0] == "gillnet"
    assert [(new.site, new.similar) for new in seen.new_names] == [("Damm", ["Dam"])]
    assert [(p["row"], p["column"]) for p in seen.to_json()["problems"]] == [
        (2, "Fish"),
        (2, "Gear"),
    ]

    matches = Matches(
        columns=columns | {"Buyer": IGNORE},
        species={"nile tilapa": "TLN"},
        gears={"gilnet": "gillnet"},
        sites={"Tissawewa": {"Damm": "Dam"}},
    )
    assert import_files(files, options=Options(matches=matches)).warnings == []
    catch = Catch.objects.get(species__code="TLN")
    assert (catch.weight_kg, catch.trip.landing_day.site.name) == (2.5, "Dam")


def test_a_converter_turns_a_foreign_layout_into_tables(load):
    def convert(sheets):
        rows = list(sheets[0].rows())[1:]
        header = (1, ["trip_id", "reservoir", "site", "date"])
        trips = [(number, [key, "Tissawewa", "Dam", day]) for number, (key, day) in rows]
        return [Sheet.from_rows("form.csv", [header, *trips], table="trips", complete=("catches",))]

    load()
    with pytest.raises(InputError, match=r"form\.csv, row 3, column date"):
        store("form.csv", "KEY,when\na,2024-03-01\nb,soon", converters=[convert])
    store("form.csv", "KEY,when\na,2024-03-01", converters=[convert])
    assert march_kg() == pytest.approx(500)
