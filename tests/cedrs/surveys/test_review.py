import threading

import pytest
from django.core.management import CommandError
from django.db import connection, transaction
from pytest import approx

from cedrs.surveys.models import Length, Trip
from tests.support import codes
from tests.support.commands import run, run_json, scope
from tests.support.small_survey import SMALL, march_kg

pytestmark = pytest.mark.django_db
HEAVY = SMALL["catches"].replace("3.5", "3500")


@pytest.mark.parametrize(
    ("tables", "doubt"),
    [
        ({"lengths": "trip_id,species,length_cm\na,TLM,232"}, "too long"),
        ({"lengths": "trip_id,species,length_cm\na,TLM,0"}, "too short"),
        ({"lengths": "trip_id,species,length_cm,weight_g\na,TLM,5,900"}, "cannot weigh"),
        ({"lengths": "trip_id,species,length_cm,count,weight_g\na,TLM,20,40,150"}, "weigh 6.0 kg"),
        ({"lengths": "trip_id,species,length_cm\nb,TLM,20"}, "no catch weight"),
        ({"nets": "trip_id,mesh_mm,pieces\na,3.5,4"}, "inches"),
        ({"catches": HEAVY}, "more than this gear takes"),
        ({"landing_days": SMALL["landing_days"].replace(",10", ",1")}, "only 1 were counted"),
        ({"frame": "reservoir,site,date,active_craft\nTissawewa,Dam,2124-01-01,9"}, "future"),
        ({"frame_nets": "reservoir,site,date,mesh_mm,pieces\nT,Dam,2124-01-01,76,9"}, "future"),
    ],
)
def test_an_implausible_value_is_stored_and_flagged(load, tables, doubt):
    assert load(**tables).flagged == 1
    assert doubt in run_json("review")[0]["doubts"]


def test_a_slipped_decimal_stands_out_from_the_reservoirs_other_trips(load):
    trips = "".join(f"\n{n},Tissawewa,Dam,2024-03-01" for n in range(50))
    catches = "".join(f"\n{n},TLM,{4 + n % 5 if n else 410}" for n in range(50))
    load(
        {
            "trips": "trip_id,reservoir,site,date" + trips,
            "catches": "trip_id,species,weight_kg" + catches,
        }
    )
    assert ["410 kg" in record["doubts"] for record in run_json("review")] == [True]


def test_a_flagged_catch_takes_its_trip_out_until_it_is_accepted(load):
    load(catches=HEAVY)
    assert march_kg() == approx(20 * (0 + 50) / 2)
    assert "records_flagged" in codes(run_json("estimate", *scope())[0]["warnings"])

    run("review", "--accept", run_json("review")[0]["id"], "--reason", "Seen by the officer")
    load(catches=HEAVY)
    assert march_kg() == approx(20 * (10 * 3502.5 / 2 + 50) / 2)


def test_a_rejected_record_stays_out_when_the_file_comes_again(load):
    load(catches=HEAVY)
    run("review", "--reject", run_json("review")[0]["id"], "--reason", "Grams")
    assert load(catches=HEAVY).flagged == 0
    assert march_kg() == approx(500)


def test_correcting_the_file_clears_the_flag(load):
    load(catches=HEAVY, landing_days=SMALL["landing_days"].replace(",10", ",1"))
    assert load().flagged == 0
    assert march_kg() == approx(800)


def test_a_new_maximum_length_applies_to_stored_fish(load):
    load()
    for most_cm, flagged in ((16, 2), (40, 0)):
        load({"species": f"scientific_name,max_length_cm\nOreochromis mossambicus,{most_cm}"})
        assert Length.objects.filter(state="flagged").count() == flagged


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["length:1"], "--reason"), (["fish:1", "--reason", "x"], 'no record "fish:1"')],
)
def test_a_ruling_needs_a_record_and_a_reason(arguments, message):
    with pytest.raises(CommandError, match=message):
        run("review", "--accept", *arguments)


def test_early_slips_are_caught_once_later_records_show_what_is_usual(load):
    def days(numbers, landed, kg):
        rows = [(f"{n}{trip}", f"T,Dam,2024-03-{n:02}") for n in numbers for trip in "abc"]
        return {
            "landing_days": "reservoir,site,date,trips_landed"
            + "".join(f"\nT,Dam,2024-03-{n:02},{landed}" for n in numbers),
            "trips": "trip_id,reservoir,site,date" + "".join(f"\n{t},{at}" for t, at in rows),
            "catches": "trip_id,species,weight_kg" + "".join(f"\n{t},TLM,{kg}" for t, _ in rows),
        }

    assert load(days([1], 110, 950)).flagged == 0
    assert load(days(range(2, 30), 11, 9.5)).flagged == 4


def test_a_wrong_record_that_no_check_doubts_can_be_found_and_rejected(load):
    load()
    listed = run_json("review", "--date", "2024-03-15")
    [trip] = [record for record in listed if record["record"] == "Trip d"]
    run("review", "--reject", trip["id"], "--reason", "Entered twice")
    assert march_kg() == approx(20 * (30 + 5 * 8) / 2)


def test_a_rest_day_in_the_future_is_flagged(load):
    load(
        {"landing_days": "reservoir,site,date,trips_landed,no_fishing\nT,Dam,2124-01-01,,rest_day"}
    )
    assert ["future" in record["doubts"] for record in run_json("review")] == [True]


@pytest.mark.django_db(transaction=True)
def test_a_ruling_does_not_undo_an_edit_that_was_being_saved(load):
    load()
    trip = Trip.objects.filter(reference="a")
    label = f"trip:{trip.get().pk}"

    def reject():
        run("review", "--reject", label, "--reason", "Invented")
        connection.close()

    with transaction.atomic():
        trip.update(crew=3)
        (officer := threading.Thread(target=reject)).start()
        officer.join(timeout=1)
    officer.join()
    assert trip.values_list("crew", "state").get() == (3, "rejected")
