"""Sheets that are easily read as other records than they hold, with no error and no warning."""

from datetime import date, datetime

import pytest

from cedrs.common.problems import InputError
from cedrs.exchange.files import read_bytes, read_path, read_several
from cedrs.exchange.importing import import_files, understand
from cedrs.exchange.length_table import length_table_in
from cedrs.exchange.options import Options
from cedrs.experiments.models import PanelFish
from cedrs.registry.models import PastTotal
from cedrs.surveys.models import Catch, LengthSample, Trip
from tests.support import codes
from tests.support.office_files import WORKBOOKS, as_xlsx

pytestmark = [pytest.mark.django_db, pytest.mark.one_database]

PLACE = {"reservoir": "Tissawewa", "site": "Dam"}


def files(content, name="sheet.csv"):
    return read_bytes(name, content.encode() if isinstance(content, str) else content)


def imported(content, name="sheet.csv", **options):
    return import_files(files(content, name), options=Options(**PLACE | options))


def lengths(content, **options):
    return length_table_in(files(content), Options(**options))


def trips_kg():
    return sorted(
        sum(c.weight_kg for c in Catch.objects.filter(trip=t)) for t in Trip.objects.all()
    )


def trip_dates():
    return sorted(Trip.objects.values_list("landing_day__date", flat=True))


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        ("Dam", "Ｄａｍ"),
        ("Site A", "Ｓｉｔｅ　Ａ"),
        ("Pier 2", "Pier ２"),
        ("Pier 2", "Pier 02"),
        ("Ela", "Élà"),
    ],
)
def test_a_site_in_other_letters_is_doubted(stored, typed):
    imported(f"reservoir,site\nTissawewa,{stored}", "sites.csv")
    sheet = f"Reservoir,Site,Date,Boat,TLM (kg)\nTissawewa,{typed},21/6/2021,A,4"
    assert [new.similar for new in understand(files(sheet)).new_names] == [[stored]]
    assert codes(imported(sheet).warnings) == {"similar_names"}


@pytest.mark.parametrize(("declared", "warned"), [("Ｄａｍ", {"similar_names"}), ("Dama", set())])
def test_a_declared_site_is_doubted_only_if_it_reads_the_same(declared, warned):
    imported("reservoir,site\nTissawewa,Dam", "sites.csv")
    assert codes(imported(f"reservoir,site\nTissawewa,{declared}", "sites.csv").warnings) == warned


@pytest.mark.parametrize("first", ["Date,Boat,TLM", "Date,Boat,TLM,FSS,Remarks"])
def test_the_records_above_a_better_header_are_not_taken_for_titles(first):
    text = f"{first}\n21/6/2021,A,4\n21/6/2021,B,5\nDate,Boat,TLM,FSS\n22/6/2021,A,1,2"
    with pytest.raises(InputError, match="row 4: This header differs from that in row 1"):
        imported(text)


def test_nor_are_the_fish_above_one():
    text = "Date,Length\n21/6/2021,14\nDate,Length,Sex\n22/6/2021,15,F"
    with pytest.raises(InputError, match="row 3: This header differs from that in row 1"):
        lengths(text)


def test_a_block_of_titles_may_name_columns_too():
    imported(
        "Reservoir,Site,Year\nTissawewa,Dam,2021\nReservoir,Site,Date,Boat,TLM\nT,D,21/6/2021,A,4"
    )
    assert trips_kg() == [4]


def test_the_days_under_a_second_month_do_not_get_the_first():
    text = (
        "Month: June 2021\nNo,Day,Boat,Species,Weight\n1,21,A,TLM,4\nMonth: July 2021\n2,3,B,TLM,5"
    )
    with pytest.raises(InputError, match="row 4: A second title"):
        imported(text)


@pytest.mark.parametrize("month", ["3", "Mar"])
def test_a_column_of_years_may_have_two_digits(month):
    found = imported(f"Year,Month,Day,Boat,TLM (kg)\n24,{month},15,A,4").warnings
    assert (trip_dates(), codes(found)) == ([date(2024, 3, 15)], {"two_digit_years"})


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_only_some_of_a_workbooks_dates_have_a_time(kind):
    rows = [
        ["Date", "Boat", "TLM"],
        [date(2021, 6, 1), "A", 4],
        [datetime(2021, 6, 2, 7, 30), "A", 5],
    ]
    imported(WORKBOOKS[kind]({"June": rows}))
    assert trip_dates() == [date(2021, 6, 1), date(2021, 6, 2)]


@pytest.mark.parametrize("further", ["1,", ",A", ",a"])
def test_a_trip_is_not_split_where_only_its_number_or_craft_is_repeated(further):
    rows = ["1,A,TLM,4", f"{further},FSS,2", "2,,TLM,1", "3,B,TLM,3"]
    imported("Date,Trip no,Boat,Species,Weight" + "".join(f"\n21/6/2021,{row}" for row in rows))
    assert trips_kg() == [1, 3, 6]


def test_only_a_crafts_second_trip_may_be_numbered():
    rows = [",A,TLM,4", ",A,FSS,2", "2,A,TLM,1", ",B,TLM,3"]
    text = "Date,Trip no,Boat,Species,Weight (kg)" + "".join(f"\n21/6/2021,{row}" for row in rows)
    assert (imported(text).warnings, trips_kg()) == ([], [1, 3, 6])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,Boat,Species,Weight\n21/6/2021,A,TLM,4\n21/6/2021,-,FSS,2", "row 3: Nothing shows"),
        (
            "Date,Boat,TLM\n21/6/2021,A,4\n22/6/2021,-,-",
            "row 3: This row has no catch and no craft",
        ),
    ],
)
def test_a_dash_is_no_craft(text, cause):
    with pytest.raises(InputError, match=cause):
        imported(text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Date,Boat,Crew,TLM\n21/6/2021,A,2,4\n,B,3,5\n,,5,9", {}),
        ("Date,Boat,TLM\n21/6/2021,A,4\n,B,5\n,-,9", {}),
        ("Date,Boat,Weight\n21/6/2021,A,4\n,B,5\n,,9", {"species": "TLM"}),
        ("Date\tBoat\tTLM\n21/6/2021\tA\t4\n\tB\t5,0\n\t\t9", {}),
        ("Date,Boat,TLM\n21/6/2021,A,4 kg\n,B,5 kg\n,,9 kg", {}),
    ],
    ids=["crew added up", "dash", "one species", "decimal comma", "units"],
)
def test_a_total_without_a_label_is_no_trip(text, options):
    assert "totals_left_out" in codes(imported(text, **options).warnings)
    assert trips_kg() == [4, 5]


def test_a_trip_with_its_own_crew_may_weigh_as_much_as_those_above():
    imported("Date,Crew,TLM\n21/6/2021,2,4\n,3,5\n,2,9")
    assert trips_kg() == [4, 5, 9]


def test_a_total_that_was_added_up_wrongly_is_doubted():
    [doubt] = [
        warning.message
        for warning in imported("Date,Boat,TLM\n21/6/2021,A,4\n,B,5\n,,10").warnings
        if warning.code == "rows_may_be_totals"
    ]
    assert "such as row 4" in doubt


def test_a_total_with_a_thousands_separator_agrees_with_its_row():
    text = 'Date,Boat,TLM (kg),FSS (kg),Total\n21/6/2021,A,900.5,349.5,"1,250"'
    assert "totals_differ" not in codes(imported(text).warnings)


FREQUENCIES = (
    "Date,Length (cm),Frequency\n21/6/2021,11,3\n21/6/2021,13,-\n21/6/2021,15,\n21/6/2021,17,2"
)


def test_a_class_with_an_empty_count_has_no_fish():
    assert lengths(FREQUENCIES, classes="mid").records.fish == 5


def test_an_empty_frequency_is_one_fish_only_with_a_warning():
    table = lengths(FREQUENCIES)
    assert (table.records.fish, codes(table.warnings)) == (7, {"empty_counts"})
    assert not lengths(FREQUENCIES.replace("Frequency", "count")).warnings


def test_fish_that_are_numbered_afresh_each_day_are_not_counted_by_their_numbers():
    rows = "".join(f"\n{day}/6/2021,{n},{10 + n}" for day in (21, 22, 23) for n in (1, 2, 3))
    with pytest.raises(InputError, match="like a serial number"):
        lengths(f"Date,Number,Length (cm){rows}")


@pytest.mark.parametrize("midpoints", [[31], [31, 37]])
def test_a_rare_species_has_the_classes_of_the_others(midpoints):
    rows = [("TLM", cm) for cm in (11, 13, 15)] + [("FSS", cm) for cm in midpoints]
    imported("Date,Species,ML (cm),Count" + "".join(f"\n21/6/2021,{s},{cm},2" for s, cm in rows))
    rare = LengthSample.objects.filter(species__code="FSS").order_by("length_cm")
    assert list(rare.values_list("length_cm", "class_width_cm")) == [
        (cm - 1, 2) for cm in midpoints
    ]


@pytest.mark.parametrize(("header", "unit"), [("ML (mm)", None), ("ML", "mm")])
def test_a_class_width_has_the_unit_of_its_lengths(header, unit):
    text = f"Date,{header},Class width,Count\n21/6/2021,110,20,3\n21/6/2021,130,20,1"
    records = lengths(text, length_unit=unit).records
    assert (records.class_width_cm, list(records.lengths_cm)) == (2, [11, 13])


@pytest.mark.parametrize(
    ("first", "encoding"), [("", "utf-8"), ("", "utf-8-sig"), ("sep=,\n", "utf-16")]
)
def test_typed_ditto_marks_do_not_swallow_a_row(first, encoding):
    text = 'Date,Boat,TLM,Remarks\n21/6/2021,A,4,calm\n21/6/2021,B,5,"\n21/6/2021,C,6,"\n'
    with pytest.raises(InputError, match="row 3: A lone quotation mark"):
        imported((first + text).encode(encoding))


def test_a_remark_may_have_several_lines():
    imported('Date,Boat,TLM,Remarks\n21/6/2021,A,4,"calm,\nthen wind, rain, hail"\n21/6/2021,B,5,')
    assert trips_kg() == [4, 5]


def test_tables_in_a_folder_inside_the_folder_are_named(tmp_path):
    for folder in (tmp_path, tmp_path / "2020" / "late", tmp_path / ".hidden"):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "june.csv").write_text("Date,Boat,TLM (kg)\n21/6/2021,A,4")
    (tmp_path / "media").mkdir()
    (tmp_path / "media" / "net.jpg").write_bytes(b"")
    [warning] = import_files(read_path(tmp_path), options=Options(**PLACE)).warnings
    assert warning.code == "file_not_read"
    assert warning.message.startswith("The folder 2020 was not read.")


def test_a_table_far_from_the_corner_keeps_its_row_numbers():
    rows = [[], [], ["", "", "Date", "Boat", "TLM"], ["", "", "21/6/2021", "A", "~4"]]
    with pytest.raises(InputError, match="row 4, column TLM"):
        imported(as_xlsx({"June": rows}))


def test_a_header_that_was_sorted_among_its_records_is_doubted():
    text = "Landings,as of,30/6/2021\n21/6/2021,A,4\nDate,Boat,TLM (kg)\n22/6/2021,B,5"
    [warning] = imported(text).warnings
    assert warning.code == "records_above_header"
    assert "left out: 2." in warning.message


def test_the_year_can_be_put_first_beside_a_months_name():
    imported("Date,Boat,TLM\n24-Mar-15,A,4", date_order="year")
    assert trip_dates() == [date(2024, 3, 15)]


def test_year_first_does_not_settle_dates_whose_year_is_last():
    found = imported("Date,Boat,TLM (kg)\n1/6/2021,A,4", date_order="year").sheets[0].warnings
    assert codes(found) == {"date_order_assumed"}


@pytest.mark.parametrize(("title", "species"), [("Species: TLM\n", None), ("", "TLM")])
def test_the_past_totals_of_one_species_are_not_taken_for_all(title, species):
    imported(f"{title}month,catch_kg\n2019-06,400", "past_totals.csv", species=species)
    assert list(PastTotal.objects.values_list("species__code", "catch_kg")) == [("TLM", 400)]


def test_a_length_file_leaves_out_what_review_has_not_accepted():
    rulings = ["", "accepted", "rejected", "flagged", "returned"]
    rows = "".join(f"\n2021-06-21,{cm},{ruling}" for cm, ruling in enumerate(rulings, 11))
    table = lengths(f"date,length_cm,review{rows}")
    assert (list(table.records.lengths_cm), codes(table.warnings)) == ([11, 12], {"not_accepted"})


def test_a_panel_whose_fish_are_no_longer_listed_is_named():
    def panels(*with_fish):
        header = "panel_id,reservoir,date,zone,time_of_day,mesh_mm,panel_length_m,hours"
        nets = header + "".join(f"\n{name},T,2021-06-21,shore,night,50,30,12" for name in "abc")
        fish = "panel_id,species,length_cm" + "".join(f"\n{name},TLM,14" for name in with_fish)
        tables = [("experimental_nets.csv", nets), ("experimental_lengths.csv", fish)]
        return import_files(read_several("set", [(n, text.encode()) for n, text in tables]))

    assert panels("a", "b").warnings == []
    [warning] = panels("a").warnings
    assert (warning.code, PanelFish.objects.count()) == ("panel_fish_kept", 2)
    assert ": 1 (b)." in warning.message
