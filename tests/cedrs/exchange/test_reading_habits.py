"""Sheets as offices, Excel, FiSAT and R lay them out, which look like what they are not."""

import io
from datetime import date
from zipfile import ZipFile

import pytest
from xlsxwriter import Workbook

from cedrs.common.problems import InputError
from cedrs.exchange.files import read_bytes
from cedrs.exchange.importing import import_files
from cedrs.exchange.length_table import length_table_in
from cedrs.exchange.options import Matches, Options
from cedrs.surveys.models import Catch, Trip
from tests.support import codes

pytestmark = pytest.mark.one_database

DATES = "15/01/2020,15/02/2020"
JANUARY, FEBRUARY = "2020-01-15", "2020-02-15"
FISH = [(JANUARY, 11, 3), (JANUARY, 13, 5), (FEBRUARY, 11, 4), (FEBRUARY, 13, 1)]
STEPS_OF_2 = "".join(f"\n15/01/2020,{cm},{30 - cm}" for cm in range(11, 23, 2))


def book(*rows, merged=()):
    output = io.BytesIO()
    with Workbook(output, {"default_date_format": "dd/mm/yyyy"}) as workbook:
        sheet = workbook.add_worksheet()
        for cells in merged:
            sheet.merge_range(cells, "")
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell is not None:
                    sheet.write(number, column, cell)
    return output.getvalue()


def files(content):
    return read_bytes("sheet.csv", content.encode() if isinstance(content, str) else content)


def lengths(content, **options):
    return length_table_in(files(content), Options(**options))


def imported(content, **options):
    place = {"reservoir": "Tissawewa", "site": "Dam"}
    return import_files(files(content), options=Options(**place | options))


@pytest.mark.parametrize(
    "text",
    [
        '"","size","X2020.01.15","X2020.02.15"\n"1",11,3,4\n"2",13,5,1',
        f"S.No,Size (mm),{DATES}\n1,110,3,4\n2,130,5,1",
        f"From,To,{DATES}\n10,12,3,4\n12,14,5,1",
        f"Length frequency (mm)\nML,{DATES}\n110,3,4\n130,5,1",
        '"midLengths" "2020-01-15" "2020-02-15"\n11 3 4\n13 5 1',
        "Month,ML,Freq\nJan 2020,11,3\nJan 2020,13,5\nFeb 2020,11,4\nFeb 2020,13,1",
        "Year,Month,ML,Freq\n2020,1,11,3\n2020,1,13,5\n2020,2,11,4\n2020,2,13,1",
        "Date,ML,Freq\n15/01/2020,11,3\n,13,5\n15/02/2020 6.30 AM,11,4\n,13,1",
        "Date,ML,N\n,mm,-\n15/1/2020,110,3\n15/1/2020,130,5\n15/2/2020,110,4\n15/2/2020,130,1",
    ],
    ids=["row names", "serial", "limits", "title", "spaces", "month", "year", "once", "units"],
)
def test_these_length_tables_hold_the_same_fish(text):
    records = lengths(text).records
    read = zip(records.dates.astype(str), records.lengths_cm, records.counts, strict=True)
    assert sorted(read) == FISH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"Fish no,{DATES}\n1,12,13\n2,14,15", "which column holds the lengths"),
        (f"Mesh,Size,{DATES}\n76,11,3,4\n76,13,5,1", "which column holds the lengths"),
        ("Date,Length class,Male,Female\n15/01/2020,10-12,3,4", "column Male: .* may count"),
        (f"Date,Length,Qty{STEPS_OF_2}", "column Qty: This column may count the fish"),
    ],
)
def test_these_length_tables_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        lengths(text)


def test_single_fish_may_have_a_column_that_is_not_read():
    rows = "".join(f"\n15/01/2020,{cm},{cm * 3}" for cm in (14, 11, 17, 12, 19, 13))
    assert lengths(f"Date,Length,Girth{rows}").records.fish == 6
    ignored = Matches(columns={"Qty": "ignore"})
    assert lengths(f"Date,Length,Qty{STEPS_OF_2}", matches=ignored).records.fish == 6


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (f"Date,Length,Frequency{STEPS_OF_2}", "lengths_may_be_classes"),
        (f"Fork length frequency\nML,{DATES}\n11,3,4", "not_total_length"),
        (
            book(["ML", date(2025, 11, 20), date(2025, 12, 20), date(2025, 1, 21)], [11, 1, 2, 3]),
            "samples_out_of_order",
        ),
    ],
    ids=lambda value: value if value[:1] in ("l", "n", "s") else "",
)
def test_these_length_tables_get_a_warning(content, code):
    assert code in codes(lengths(content).summary_json()["warnings"])


@pytest.mark.parametrize(("classes", "first_cm"), [("mid", 11), ("lower", 12)])
def test_a_person_can_say_that_plain_lengths_are_classes(classes, first_cm):
    table = lengths(f"Date,Length (cm),Frequency{STEPS_OF_2}", classes=classes)
    assert (min(table.records.lengths_cm), table.records.class_width_cm) == (first_cm, 2)
    assert not table.warnings


JUNE_21 = date(2021, 6, 21)


@pytest.mark.parametrize(
    "content",
    [
        book(
            ["Date", "Boat", "Nile tilapia", None, "Catla", None],
            [None, None, "No", "Kg", "No", "Kg"],
            [JUNE_21, "A\0", 20, 4, 1, 2],
            merged=["A1:A2", "B1:B2", "C1:D1", "E1:F1"],
        ),
        "#REF!\nMonth: June 2021\nDay,Canoe,O. niloticus,L.catla\n21,A,4,2",
        "Date,Boat,TLN,CTT\n21/6/2021,A,4,2\n,C/F,4,2\n,Checked by,Nimal,\n,Signature,,",
        "Date,Boat,Species,Catch (kg),Length (cm)\n21/6/2021,A,TLN,4,22\n21/6/2021,A,CTT,2,50",
    ],
    ids=["number and weight", "month above", "signed", "typical length"],
)
def test_these_office_sheets_hold_the_same_trip(db, content):
    imported(content)
    assert list(Trip.objects.values_list("landing_day__date", "craft")) == [(JUNE_21, "A")]
    assert dict(Catch.objects.values_list("species__code", "weight_kg")) == {"TLN": 4, "CTT": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,Boat,Species,Weight,\n,,,kg,g\n21/6/2021,A,TLM,2,500", "column g: .* part of the"),
        ("Date,Boat,Species,Weight,Species 2,Weight 2\n21/6/2021,A,TLM,4,FSS,2", "Weight 2: "),
        ("Date: 21/6/2021\nBoat,TLM\nA,1\nDate: 22/6/2021\nBoat,TLM\nB,5", "row 4: A second title"),
        ("Date,Boats landed,TLM\n21/6/2021,12,60\n22/6/2021,10,50", "may be daily totals"),
        ("Date,Boat,TLM\n21/6/2021,A,4\n22/6/2021,No fishing,", "row 3, .* This is no trip"),
        ("Date,Boat,TLM,O. mossambicus\n21/6/2021,A,4,5", "Two columns of this row"),
        ("Date,Fisher,Haul\n21/6/2021,Nimal,4", "headers are not known: Fisher, Haul"),
        (
            "Number,Date,Boat,Species,Weight"
            + "".join(f"\n{n},21/6/2021,B{n},TLM,4" for n in range(1, 8)),
            "like a serial number",
        ),
    ],
    ids=lambda text: text[:24],
)
def test_these_office_sheets_are_refused(db, text, cause):
    with pytest.raises(InputError, match=cause):
        imported(text)


def test_doubts_about_an_office_sheet_are_named(db):
    rows = "".join(f"\n{day}/6/2021,60" for day in range(20, 26))
    found = {one.code for one in imported(f"Site: Spill\nDate,Tilapia (kg){rows}").warnings}
    assert {"rows_may_be_totals", "title_overruled"} <= found
    assert set(Catch.objects.values_list("species__code", flat=True)) == {"TLP"}


def test_files_of_one_name_in_a_zip_are_told_apart(db):
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for year, kg in ((2020, "4"), (2021, "~4")):
            archive.writestr(f"{year}/june.csv", f"Date,Boat,TLM\n21/6/{year},A,{kg}")
    with pytest.raises(InputError, match=r"^2021/june\.csv, row 2"):
        imported(packed.getvalue())
