import pytest
from django.apps import apps
from django.core.management import CommandError
from django.db import IntegrityError, transaction
from pytest import approx

from cedrs.registry.models import Reservoir, Site, Species, StockParameters
from cedrs.surveys.models import Catch, FrameNet, LandingDay, Length, Net, Trip
from tests.support import DATA, codes
from tests.support.commands import run, run_json
from tests.support.small_survey import SMALL, march_kg

pytestmark = pytest.mark.django_db

EVERY_OTHER_TABLE = {
    "species": "scientific_name,code,common_name,max_length_cm\nPuntius chola,,Swamp barb,18",
    "gears": "gear,lets_large_fish_through\nBrush park,no",
    "sites": "reservoir,site,opened_on\nTissawewa,Dam,2020-01-01",
    "stocks": "reservoir,species,linf_cm,k\nTissawewa,swamp barb,16,0.9",
    "frame": "reservoir,site,date,active_craft\nTissawewa,Dam,2024-01-02,13",
    "frame_nets": "reservoir,site,date,mesh_mm,pieces\nTissawewa,Dam,2024-01-02,76,40",
    "water_levels": "reservoir,date,level_m,area_ha\nTissawewa,2024-03-01,2.3,175",
    "nets": "trip_id,mesh_mm,pieces,length_m\na,64,2,225\na,64,1,100",
}


def row_counts():
    return {model.__name__: model._default_manager.count() for model in apps.get_models()}


def test_every_table_is_stored_and_the_summary_lists_what_was_created(load):
    summary = load(**EVERY_OTHER_TABLE)
    assert summary.created == {
        "districts": ["Hambantota"],
        "reservoirs": ["Tissawewa"],
        "sites": ["Dam (Tissawewa)"],
        "species": ["Puntius chola"],
        "gears": ["Brush park"],
    }
    assert sorted(Length.objects.values_list("count", flat=True)) == [1, 1, 2]
    assert (Net.objects.count(), FrameNet.objects.get().pieces) == (2, 40)
    assert StockParameters.objects.get().species.key == "Puntius chola"
    assert march_kg() == approx(800)


def test_importing_twice_changes_nothing(load):
    load(**EVERY_OTHER_TABLE)
    before = row_counts()
    assert not any(tally.changes for tally in load(**EVERY_OTHER_TABLE).tables.values())
    assert row_counts() == before


def test_a_dry_run_reports_and_stores_nothing(folder):
    before = row_counts()
    assert run_json("import_data", folder(), "--dry-run")["tables"]["trips"]["added"] == 4
    assert row_counts() == before


def test_tables_may_arrive_one_at_a_time(load):
    for name in ("trips", "catches", "landing_days", "fishing_days"):
        load({name: SMALL[name]})
    assert march_kg() == approx(800)
    assert Reservoir.objects.get().district is None


def test_a_correction_keeps_the_old_value_with_when_and_why(load):
    load()
    load(landing_days=SMALL["landing_days"].replace(",10", ",20"))
    history = LandingDay.objects.get(date="2024-03-01").history.order_by("history_date")
    assert [(h.trips_landed, h.history_change_reason) for h in history] == [
        (10, "Import of set-0"),
        (20, "Import of set-1"),
    ]
    assert march_kg() == approx(1100)


def test_a_corrected_species_replaces_the_catch_and_does_not_double_it(load):
    load()
    summary = load(catches=SMALL["catches"].replace("c,TLM", "c,TLN"))
    assert Catch.objects.get(state="withdrawn").species.code == "TLM"
    assert "withdrawn" in codes(summary.warnings)
    assert march_kg() == approx(800)


def test_later_lengths_of_another_species_leave_the_first_alone(load):
    load()
    load({"lengths": "trip_id,species,length_cm\na,FSS,40"})
    load(lengths="trip_id,species,length_cm")
    assert Length.objects.filter(state="accepted").count() == 4


def test_a_reused_trip_id_is_refused_unless_the_move_is_meant(load, folder):
    load()
    moved = folder({"trips": "trip_id,reservoir,site,date\na,Tissawewa,Dam,2024-04-01"})
    with pytest.raises(CommandError, match="already names a trip at Tissawewa, Dam on 2024-03-01"):
        run("import_data", moved)
    run("import_data", moved, "--move-trips")
    trip = Trip.objects.get(reference="a")
    assert (trip.landing_day.date.month, trip.gear.name, trip.catches.count()) == (4, "gillnet", 2)


def test_a_namesake_in_another_district_is_not_merged(load, folder):
    load()
    with pytest.raises(CommandError, match="already in Hambantota"):
        run("import_data", folder({"reservoirs": "reservoir,district\nTissawewa,Anuradhapura"}))


def test_names_match_whatever_their_case_and_spacing(load):
    trips = (
        SMALL["trips"]
        .replace("b,Tissawewa,Dam", "b, TISSAWEWA ,dam")
        .replace("cast net", "Castnets")
    )
    load(trips=trips, catches=SMALL["catches"].replace("FSS", "channa  STRIATA"))
    assert (Reservoir.objects.count(), Site.objects.count()) == (1, 1)
    assert march_kg() == approx(800)


def test_declaring_a_known_species_keeps_what_is_known(load):
    load({"species": "scientific_name,code,max_length_cm\nOreochromis niloticus,,"})
    assert Species.objects.get(code="TLN").max_length_cm == 75


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("catches", "2.5", "~30", r'catches.csv, row 2, column weight_kg: "~30" is not a number'),
        ("catches", "2.5", "nan", "row 2, column weight_kg: .* not a number"),
        ("catches", "2.5", "-2", "row 2, column weight_kg: -2 is impossible"),
        ("catches", "2.5", "", "row 2, column weight_kg: The cell is empty"),
        ("reservoirs", ",200", ',"1,250"', "decimal or thousands"),
        ("catches", "2.5", "2,5", "row 2: This row has more cells"),
        ("catches", "2.5", '"2.5', "quotation mark"),
        (
            "catches",
            "FSS",
            "Chana striata",
            'row 3, column species: .*Did you mean "Channa striata"',
        ),
        ("catches", "FSS", "TLM", "row 3: Row 2 has the same trip and species"),
        ("catches", "d,TLM", "z,TLM", 'row 5, column trip_id: There is no trip "z"'),
        ("catches", "weight_kg", "wieght", 'column weight_kg: .*missing. Rename "wieght"'),
        ("trips", "03-15,cast", "02-30,cast", 'row 4, column date: "2024-02-30" is not a date'),
        ("trips", "cast net", "dynamite", "row 4, column gear: .*Use one of"),
        ("trips", "b,", "a,", "row 3: Row 2 has the same trip_id"),
        ("trips", "Dam", "D\0m", "not plain text"),
        ("trips", "Dam", "x" * 300, "too long"),
        ("landing_days", ",10", ",9.5", "not a whole number"),
        ("landing_days", ",10", ",1e30", "is impossible"),
        ("fishing_days", "2024-03,20", "2024-02,30", "2024-02 has only 29 days"),
        ("fishing_days", "2024-03", "March", "YYYY-MM"),
        ("reservoirs", ",200", ",0", "row 2, column area_ha: 0 is impossible"),
    ],
)
def test_a_malformed_table_names_the_place_and_stores_nothing(folder, table, old, new, message):
    before = row_counts()
    with pytest.raises(CommandError, match=message):
        run("import_data", folder(**{table: SMALL[table].replace(old, new)}))
    assert row_counts() == before


def test_all_faults_come_at_once_and_each_only_once(folder):
    path = folder(
        trips=SMALL["trips"].replace("2024-03-01", "soon", 1),
        catches=SMALL["catches"].replace("c,TLM", "c,XXX").replace(",12", ",-1"),
    )
    with pytest.raises(CommandError) as error:
        run("import_data", path)
    assert [line.split(":")[0] for line in str(error.value).splitlines()[1:]] == [
        "catches.csv, row 4, column species",
        "catches.csv, row 5, column weight_kg",
        "trips.csv, row 2, column date",
    ]


@pytest.mark.parametrize(
    "catches",
    [
        SMALL["catches"].encode("utf-8-sig"),
        SMALL["catches"].replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        SMALL["catches"].replace(",", ";").replace(".", ","),
        "Catches, March\n\n" + SMALL["catches"].replace("weight_kg", "Weight (kg)") + "\n,,\n",
    ],
    ids=["bom", "utf-16 with tabs", "semicolons", "title"],
)
def test_ordinary_ways_of_saving_give_the_same_catch(load, catches):
    load(catches=catches)
    assert march_kg() == approx(800)


def test_what_is_not_read_is_named(load):
    summary = load(catch="trip_id", lengths="trip_id,species,length_cm,cuont\na,TLM,15,9")
    messages = " ".join(warning.message for warning in summary.warnings)
    assert "catch.csv was not read" in messages
    assert "not read: cuont" in messages


@pytest.mark.parametrize("path", [DATA / "missing", DATA / "README.md", DATA / "published"])
def test_a_path_without_tables_says_what_to_give(path):
    with pytest.raises(CommandError, match=r"trips\.csv"):
        run("import_data", path)


def test_the_database_itself_refuses_impossible_values(load):
    load()
    for records, values in [
        (Catch.objects, {"weight_kg": -1}),
        (Catch.objects, {"species": Species.objects.get(code="TLM")}),
        (LandingDay.objects, {"date": "2024-03-01"}),
        (Reservoir.objects, {"temperature_c": 82}),
    ]:
        with pytest.raises(IntegrityError), transaction.atomic():
            records.update(**values)


@pytest.mark.parametrize("trips", [None, SMALL["trips"]], ids=["alone", "with the trips"])
def test_a_partial_catches_file_loses_nothing_and_says_what_it_kept(load, trips):
    load()
    summary = load({"trips": trips, "catches": "trip_id,species,weight_kg\nd,TLN,0"})
    assert "parts_kept" in codes(summary.warnings)
    assert Catch.objects.filter(trip__reference="a", state="accepted").count() == 2


def test_a_count_moves_with_its_trips_and_is_not_counted_twice(load, folder):
    load()
    renamed = folder({name: text.replace("Dam", "Jetty") for name, text in SMALL.items()})
    assert "count_moved" in codes(run_json("import_data", renamed, "--move-trips")["warnings"])
    assert march_kg() == approx(800)


def test_month_first_dates_are_never_assumed_in_silence(load):
    summary = load({"trips": "trip_id,reservoir,site,date\na,T,D,05/13/2024\nb,T,D,01/06/2024"})
    assert "read month first" in summary.warnings[0].message
