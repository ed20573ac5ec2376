"""The web upload, as a person uses it."""

import csv
import io
import re
from datetime import date, timedelta
from zipfile import ZipFile

import pytest
from django.utils import timezone

from cedrs.accounts.models import User
from cedrs.common.spreadsheets import xlsx_bytes
from cedrs.exchange import limits, size_limits
from cedrs.exchange.models import Import, RememberedMatch, Upload, UploadedFile
from cedrs.exchange.tasks import delete_old_uploads
from cedrs.registry.models import FishingDays, Site
from cedrs.surveys.models import Catch, LengthSample, Source, State, Trip
from tests.support import shared
from tests.support.small_survey import SMALL, march_kg
from tests.support.upload_desk import SHEET, Desk

one_database = pytest.mark.one_database

PLACED = f"Reservoir: Tissawewa\n{SHEET}"
ODD = "Reservoir: Tissawewa\nDate,Site,Boat,Species,Haul\n2021-06-01,Damm,HB-1,korraly,2500"
ODD_MATCHES = {"korraly": "Etroplus suratensis", "Damm": "Dam"}


@pytest.fixture
def desk(district):
    return Desk(district.officer)


def catches():
    stored = Catch.objects.exclude(state=State.WITHDRAWN)
    day = "trip__landing_day__"
    return sorted(
        stored.values_list(f"{day}date", f"{day}site__name", "species__code", "weight_kg")
    )


def import_odd(desk):
    desk.upload(june_csv=ODD).press("check", {"Haul": "catch (g)"}).press("check", ODD_MATCHES)
    return desk.press("import")


@one_database
def test_it_shows_what_it_understood_and_stores_that_only_when_told(desk):
    desk.upload(june_csv=SHEET)
    assert "If all rows have the same, use the choice “Reservoir”" in desk.text
    assert not desk.may_import

    desk.press("check", reservoir="Tissawewa")
    for words in (
        "june.csv : a row for each trip and species",
        "Weight (kg) weight_kg kg 2.5 · 3.5 · 8",
        "Order of dates: Day first. No date settles it.",
        "use the choice “Order of dates: Month first”",
        "Dates: from 1 Jun 2021 to 1 Jul 2021.",
        "Weight in all: 14.0 kg.",
        "trips 2 0 0 0 catches 3 0 0 0",
        "FSS Channa striata",
    ):
        assert words in desk.text
    assert not Source.objects.exists()

    desk.press("check", date_order="month")
    assert "from 6 Jan 2021 to 7 Jan 2021" in desk.text
    assert "The files are imported." in desk.press("import").text
    assert catches() == [
        (date(2021, 1, 6), "Dam", "FSS", 3.5),
        (date(2021, 1, 6), "Dam", "TLM", 2.5),
        (date(2021, 1, 7), "Dam", "TLM", 8),
    ]
    assert not UploadedFile.objects.exists()


def test_sending_or_importing_twice_stores_once(desk):
    assert desk.upload(june_csv=PLACED).url == desk.upload(june_csv=PLACED).url
    click = desk.posted("import")
    assert "The files are imported." in desk.send(click).send(click).text
    assert "These files hold nothing new" in desk.upload(june_csv=PLACED).text
    assert "no record was changed" in desk.press("import").text
    assert (Import.objects.count(), Trip.objects.count()) == (1, 2)


@one_database
def test_a_choice_that_was_not_previewed_is_not_imported(desk):
    old_page = desk.upload(june_csv=PLACED).posted("import")
    assert "You changed a choice" in desk.press("import", date_order="month").text
    assert "That page was out of date" in desk.send(old_page).text
    assert not Trip.objects.exists()


@one_database
def test_nothing_is_stored_if_the_records_changed_after_the_preview(desk, district):
    desk.upload(june_csv=PLACED)
    Desk(district.administrator).upload(other_csv=PLACED.replace(",8", ",9")).press("import")
    desk.press("import")
    assert "the records or matches changed after your check" in desk.text
    assert "trips 0 0 0 2 catches 1 0 1 2" in desk.text
    assert catches()[-1][-1] == 9
    desk.press("import")
    assert catches()[-1][-1] == 8


def test_it_names_the_stored_records_that_would_change(desk):
    desk.upload(**{f"{name}_csv": text for name, text in SMALL.items()}).press("import")
    desk.upload(
        fishing_days_csv=SMALL["fishing_days"].removesuffix("20") + "21",
        landing_days_csv=SMALL["landing_days"].replace(",10", ",11"),
        catches_csv=SMALL["catches"].replace("c,TLM,8", "c,TLM,9"),
    )
    for words in (
        "Tissawewa, 2024-03 fishing_days: 20 → 21",
        "Count of trips at Dam, 2024-03-01 trips_landed: 10 → 11",
        "Dam, 2024-03-15, c, Oreochromis mossambicus Withdrawn (weight_kg: 8)",
    ):
        assert words in desk.text
    # The counts stay the same, but another value would be overwritten.
    month = FishingDays.objects.get()
    month.fishing_days = 22
    month.save_as(None, "Counted again")
    assert "fishing_days: 22 → 21" in desk.press("import").text
    assert FishingDays.objects.get().fishing_days == 22
    assert "The files are imported." in desk.press("import").text


@one_database
def test_matches_are_remembered_for_the_district_shown_and_forgotten(desk, district):
    import_odd(desk)
    assert catches() == [(date(2021, 6, 1), "Dam", "ETS", 2.5)]

    user = User.objects.create_user("second", role="officer", district=district.officer.district)
    july = ODD.replace("06-01", "07-01")
    second = Desk(user).upload(july_csv=july)
    for name in ("Column: Haul", "Species: korraly", "Site at Tissawewa: Damm"):
        assert f"{name} Remembered match, in use" in second.text
    assert "Remembered match, in use" not in Desk(user).upload(june_csv=PLACED).text
    for stranger in (district.outsider, district.scientist):
        other = Desk(stranger).upload(july_csv=july)
        assert "Remembered match, in use" not in other.text
        assert "korraly" not in other.client.get("/upload/matches/").text

    assert "New sites: Damm (Tissawewa)" in second.press("check", {"Damm": ""}).text

    forget = {"forget": RememberedMatch.objects.get(written="korraly").pk}
    Desk(district.outsider).client.post("/upload/matches/", forget)
    assert "korraly" in second.client.get("/upload/matches/").text
    assert "korraly" not in second.client.post("/upload/matches/", forget, follow=True).text
    assert 'The species "korraly" is not known' in second.press("import").text
    assert len(catches()) == 1


@one_database
def test_matches_are_remembered_only_if_wanted(desk):
    desk.upload(june_csv=PLACED.replace("Dam", "Damm"))
    assert "It is much like Dam." in desk.text
    desk.press("check", {"Damm": "Dam"}).press("import", remembers=False)
    assert {site for _, site, _, _ in catches()} == {"Dam"}
    assert not RememberedMatch.objects.exists()


@one_database
def test_two_new_names_cannot_be_matched_to_each_other(desk):
    desk.upload(june_csv=PLACED.replace("Dam", "Spill", 1).replace("Dam", "Spil"))
    desk.press("check", {"Spill": "Spil", "Spil": "Spill"})
    assert "Spil is itself matched to another name" in desk.text


@one_database
def test_a_sheet_with_no_known_header_can_be_explained(desk):
    desk.upload(a_csv="Catch book\nDinaya,Malu,Bara\n2021-06-01,TLM,4\n2021-06-02,TLM,5")
    assert "No table is understood" in desk.text
    desk.press("check", {"Dinaya": "date", "Malu": "ignore", "Bara": "Oreochromis niloticus"})
    desk.press("check", reservoir="Tissawewa", site="Dam").press("import")
    assert [one[2:] for one in catches()] == [("TLN", 4), ("TLN", 5)]


@one_database
def test_a_sheet_can_be_given_its_table(desk):
    desk.upload(a_csv="reservoir,date,level_m,Read by\nTissawewa,2021-06-01,4,Nimal")
    desk.press("check", {"a.csv": "water_levels"})
    assert "water levels 1 0 0 0" in desk.text


@pytest.mark.parametrize(("classes", "lowest_cm"), [("", 9), ("lower", 10)])
@one_database
def test_a_length_table_takes_its_place_species_and_class_limits(desk, classes, lowest_cm):
    desk.upload(lf_csv="Length,15/01/2021,15/02/2021\n10,3,0\n12,4,5")
    desk.press("check", reservoir="Tissawewa", species="Oreochromis niloticus", classes=classes)
    assert "Fish in all: 12." in desk.text
    desk.press("import")
    stored = LengthSample.objects.values_list("length_cm", "class_width_cm", "count")
    assert min(stored) == (lowest_cm, 2, 3)


@pytest.mark.parametrize(("name", "fish"), [("wide", "17,360"), ("title-row", "2,626")])
@one_database
def test_real_length_tables_show_their_fish(desk, name, fish):
    desk.upload(table_csv=shared(f"field-data/{name}-length-table.csv").read_bytes())
    desk.press("check", reservoir="Tissawewa", species="Oreochromis niloticus")
    assert f"Fish in all: {fish}." in desk.text
    assert desk.may_import


@one_database
def test_loose_files_a_zip_and_a_workbook_make_one_import(desk):
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for name in ("reservoirs", "landing_days"):
            archive.writestr(f"tables/{name}.csv", SMALL[name])
    book = xlsx_bytes({n: csv.reader(SMALL[n].splitlines()) for n in ("trips", "lengths")})
    desk.upload(catches_csv=SMALL["catches"], some_zip=packed.getvalue(), more_xlsx=book)
    desk.press("import")
    assert march_kg() == pytest.approx(800)
    assert Import.objects.count() == 1


@one_database
def test_totals_levels_and_panels_reach_their_pages_and_a_removed_panel_returns(desk, district):
    months = [(year, month) for year in (2001, 2002) for month in range(1, 13)]
    files = {
        "old_csv": "Tank,Year,Month,Production (t),Trips\n"
        + "\n".join(f"Tissawewa,{year},{month},1.5,100" for year, month in months),
        "survey_csv": "Tank,Water level (ft),Water area (acres)\nTissawewa,0,0\nTissawewa,10,1000",
        "panels_csv": "Panel,Tank,Date,Zone,Time of day,Mesh (inch),Panel length (m),Hours\n"
        "P1,Tissawewa,15/3/2024,Inshore,Night,3,30,12\nP2,Tissawewa,15/3/2024,Open,Day,3,30,12",
        "fish_csv": "Panel,Species,TL (mm),Count\nP1,TLM,155,7\nP1,TLM,170,4",
    }
    desk.upload(**files).press("import")

    def page(name):
        return desk.client.get(f"/reservoirs/{district.reservoir.pk}/{name}/")

    def panels():
        return {panel.reference: panel for panel in page("habitat/panels").context["page"]}

    assert "18,000" in page("surplus").text
    level_m, area_ha = map(float, page("water").context["levels"].rows[-1][:2])
    assert (level_m, area_ha) == pytest.approx((3.048, 404.68564))
    assert "Inshore" in page("habitat").text
    removal = {"panels": panels()["P1"].pk, "reason": "A slip"}
    desk.client.post(f"/reservoirs/{district.reservoir.pk}/habitat/panels/", removal)
    assert list(panels()) == ["P2"]
    desk.upload(**files).press("import")
    assert {name: panel.caught for name, panel in panels().items()} == {"P1": 11, "P2": None}


@one_database
def test_all_faults_come_at_once_and_download_as_text(desk):
    rows = [["Tissawewa", "Dam", "2021-06-01", "=1+1", f"~{n}"] for n in range(40)]
    book = xlsx_bytes({"June": [["Tank", "Site", "Date", "Boat", "TLM (kg)"], *rows]})
    desk.upload(**{"=sum_xlsx": book, "july_csv": b"\x00\x01"})
    assert "Faults that stop the import: 41" in desk.text
    assert '=sum.xlsx June 2 TLM (kg) "~0" is not a number. Give one plain number.' in desk.text
    assert "~39" not in desk.text
    listed = desk.client.get(f"{desk.url}faults.csv").content.decode("utf-8-sig")
    assert list(csv.reader(listed.splitlines()))[40][:4] == ["'=sum.xlsx", "June", "41", "TLM (kg)"]
    desk.press("import")
    assert not Source.objects.exists()


@one_database
def test_names_stay_text(desk):
    desk.upload(june_csv=PLACED.replace("Dam", "<b>A & B</b>").replace("Boat no", "Boat (<i>)"))
    for page in (desk.page, desk.press("import").page):
        assert "&lt;b&gt;A &amp; B" in page.text
        assert not re.search("<[bi]>", page.text)


@one_database
def test_an_officer_imports_only_into_the_own_district(desk):
    desk.upload(june_csv=PLACED.replace("Tissawewa", "Kalawewa"))
    assert "Kalawewa is not in your district" in desk.text
    assert "Sluice" not in desk.page.text
    desk.press("import")
    assert not Trip.objects.exists()
    assert Site.objects.count() == 2


@one_database
def test_what_is_too_large_or_empty_is_refused_and_not_kept(desk, monkeypatch):
    assert "Choose at least one file" in desk.upload().text
    assert "june.csv is empty" in desk.upload(june_csv="").text
    monkeypatch.setattr(limits, "MOST_UPLOAD_BYTES", len(PLACED) * 2 - 1)
    assert desk.upload(june_csv=PLACED, july_csv=PLACED).page.status_code == 400
    assert "One upload takes at most" in desk.page.context["error"]
    assert not Upload.objects.exists()
    monkeypatch.setattr(size_limits, "MOST_ROWS", 3)
    assert "june.csv has more than 3 rows, the limit" in desk.upload(june_csv=PLACED).text


def test_files_are_deleted_when_discarded_or_old(desk):
    desk.upload(june_csv=PLACED).press("discard")
    assert not UploadedFile.objects.exists()
    desk.upload(june_csv=PLACED).upload(july_csv=PLACED)
    Upload.objects.filter(name="june.csv").update(created_at=timezone.now() - timedelta(days=8))
    delete_old_uploads()
    assert [file.name for file in UploadedFile.objects.all()] == ["july.csv"]


@one_database
def test_an_import_is_withdrawn_from_the_list(desk):
    desk.upload(june_csv=PLACED).press("import")
    url = re.search(r"/imports/\d+/", desk.client.get("/imports/").text)[0]
    assert desk.client.post(url, {"reason": " "}).status_code == 400
    assert len(catches()) == 3
    for reason in ("Wrong month", "Clicked twice"):
        assert (
            "The reason: Wrong month" in desk.client.post(url, {"reason": reason}, follow=True).text
        )
    assert catches() == []
    assert "the import was then withdrawn" in desk.reload().text
