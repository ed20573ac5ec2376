"""Each sheet holds the trips of ``SMALL``, which make 800 kg."""

import pytest
from pytest import approx

from cedrs.common.problems import InputError
from cedrs.exchange.files import read_bytes
from cedrs.exchange.importing import import_files
from cedrs.exchange.options import Options
from cedrs.surveys.models import Net, Trip
from tests.support import codes
from tests.support.small_survey import SMALL, march_kg

WIDE = """Tank,Site,Date,Boat,Boats landed,TLM (kg),Striped snakehead (kg)
Tissawewa,Dam,01/03/2024,A,10,2.5,3.5
Tissawewa,Dam,01/03/2024,B,10,0,
Tissawewa,Dam,15/03/2024,A,5,8,-
Tissawewa,Dam,15/03/2024,C,5,12,"""
LONG = """Tank,Site,Date,Boat,Boats landed,Species,Weight (kg)
Tissawewa,Dam,01/03/2024,A,10,TLM,2.5
Tissawewa,Dam,01/03/2024,A,10,FSS,3.5
Tissawewa,Dam,01/03/2024,B,10,Nil,0
Tissawewa,Dam,15/03/2024,A,5,TLM,8
Tissawewa,Dam,15/03/2024,C,5,TLM,12"""
FILLED = """Reservoir: Tissawewa,,Landing site:,Dam
No,Date,Boats landed,Catch (g),,Total
,,,TLM,FSS,
1,01/03/2024,10,2500,3500,6000
2,,,0,0,0
3,15/03/2024,5,8000,,8000
4,,,12000,,12000
,,,22500,3500,26000"""
DITTO = """Tank,Site,Date,Trip no,Boats landed,Species,Weight (kg),Mesh (inch),Nets
Tissawewa,Dam,01/03/2024,1,10,TLM,2.5,3½,4
,,,,,FSS,3.5,,
-do-,-do-,-do-,2,,,0,,
,,,,,Total,6,,
Tissawewa,Dam,15/03/2024,1,5,TLM,8,,
,,,2,,do,12,,
Prepared by the district office"""


@pytest.fixture
def sheet(load):
    load({"fishing_days": SMALL["fishing_days"]})

    def store(text, name="march.csv", **options):
        return import_files(read_bytes(name, text.encode()), options=Options(**options))

    return store


def trips():
    return Trip.objects.filter(state="accepted").count()


@pytest.mark.parametrize(
    "text", [WIDE, LONG, FILLED, DITTO], ids=["wide", "long", "filled", "ditto"]
)
def test_every_layout_gives_the_same_catch_and_a_second_import_nothing(sheet, text):
    sheet(text)
    assert (trips(), march_kg()) == (4, approx(800))
    assert sheet(text, "renamed.csv").import_id is None
    assert [(n.mesh_mm, n.pieces) for n in Net.objects.all()] == [(88.9, 4)] * (text is DITTO)


@pytest.mark.parametrize("text", [WIDE, LONG], ids=["wide", "long"])
@pytest.mark.parametrize(
    ("old", "new", "count", "kg"),
    [
        (",12", ",2", 4, 550),
        (",C,", ",Sea Queen,", 4, 800),
        ("15/03", "16/03", 4, 800),
        ("15/03/2024,C,5", "01/03/2024,C,10", 4, 1000),
        ("\nTissawewa,Dam,15/03/2024,C", "\nTotal,,,", 3, 700),
    ],
    ids=["weight", "craft", "date", "one trip's date", "row removed"],
)
def test_a_corrected_sheet_does_not_double_trips(sheet, text, old, new, count, kg):
    sheet(text)
    sheet(text.replace(old, new), "march, corrected.csv")
    assert (trips(), march_kg()) == (count, approx(kg))


def test_a_catch_can_be_corrected_to_nothing(sheet):
    sheet(FILLED)
    sheet(FILLED.replace("12000,,12000", "0,,0").replace("22500", "10500"))
    assert (trips(), march_kg()) == (4, approx(500))


def test_other_trips_of_a_known_day_need_the_users_word(sheet):
    sheet(WIDE)
    further = "Tank,Site,Date,Boat,TLM\nTissawewa,Dam,15/03/2024,Z,1"
    with pytest.raises(InputError, match=r"row 2: Import .* gave other trips .* --known-days"):
        sheet(further)
    sheet(further, known_days="add")
    assert (sheet(WIDE).import_id, trips()) == (None, 5)
    sheet(further, known_days="replace")
    assert trips() == 3


def test_the_same_sheet_under_another_site_is_not_stored_twice(sheet):
    sheet(WIDE)
    with pytest.raises(InputError, match="same catches for other dates or sites"):
        sheet(WIDE.replace("Dam", "Jetty"))
    sheet(WIDE.replace("Dam", "Jetty"), known_days="replace")
    assert (trips(), march_kg()) == (4, approx(800))


def test_a_row_of_units_is_read_and_an_unknown_weight_is_named(sheet):
    units = WIDE.replace("snakehead (kg)", "snakehead\n,,,,,kg,g").replace("3.5", "3500")
    assert codes(sheet(units.replace("8,-", "8,NA")).warnings) == {"unknown_as_none"}
    assert march_kg() == approx(800)


def test_days_that_already_have_trips_are_named(sheet, load):
    load()
    assert "days_already_recorded" in codes(sheet(WIDE).warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace("Striped snakehead", "Others"), "names no known species"),
        (WIDE.replace("15/03/2024,C", ",C") + "\n" + WIDE.splitlines()[1], "row 5.*empty"),
        (WIDE.replace(",B,10,0", ",,10,"), "row 3: This row has no catch and no craft"),
        (WIDE.replace("B,10", "B,11"), "row 3, column Boats landed: An earlier row"),
        (LONG.replace("Boat,", "Buyer,"), "which rows are one trip"),
        (LONG.replace("FSS,3.5", "FSS,"), "row 3.*empty"),
        (LONG.replace("FSS", "TLM"), "row 3: Row 2 has the same trip and species"),
        (FILLED.replace("\n,,,22500,3500", "\n,,,20000,"), "row 8: This row adds up"),
        (WIDE.replace("Site", "Place"), "column site: .*--site"),
    ],
)
def test_a_doubtful_sheet_is_refused(sheet, text, message):
    with pytest.raises(InputError, match=message):
        sheet(text)
    assert not Trip.objects.exists()
