"""The tables beyond the catch survey, rulings, and who may import what."""

import numpy as np
import pytest
from pytest import approx

from assessment.months import Period
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.estimates.reading import estimate_reservoir
from cedrs.exchange import batches
from cedrs.exchange.files import read_path
from cedrs.exchange.importing import import_files
from cedrs.exchange.length_table import read_length_table
from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry.models import PastTotal, Reservoir, Species, StockParameters
from cedrs.stocks.inputs import main_species, stock_input
from cedrs.surveys.models import LandingDay, Length, LengthSample, Trip
from tests.support import codes, shared
from tests.support.commands import run, run_json
from tests.support.small_survey import FURTHER, SMALL, march_kg

pytestmark = pytest.mark.django_db


def stock(code="TLM", first="2024-03", last="2024-03"):
    reservoir, period = Reservoir.objects.get(), Period.parse(first, last)
    species, estimate = Species.objects.get(code=code), estimate_reservoir(reservoir, period)
    assert species in main_species(reservoir, period, estimate)
    return stock_input(reservoir, period, species, estimate)


def test_further_tables_are_stored_once_and_corrected_with_history(load):
    load(FURTHER)
    assert load(FURTHER).import_id is None
    reservoir = Reservoir.objects.get()
    assert (reservoir.district, reservoir.rest_days_per_month, reservoir.simulated) == (
        None,
        4,
        True,
    )
    assert StockParameters.objects.get().lengths_at_age_cm == [12, 19.5, 24]
    assert (reservoir.level_areas.count(), Panel.objects.get().time_of_day) == (2, "night")
    assert dict(PanelFish.objects.values_list("length_cm", "count")) == {6: 2, 7: 1}

    load(
        FURTHER,
        past_totals=FURTHER["past_totals"].replace("900", "950"),
        experimental_lengths="panel_id,species,length_cm\np,ABL,8",
        length_samples=FURTHER["length_samples"].replace("18,4", "19,4"),
    )
    assert [old.catch_kg for old in PastTotal.objects.get(species=None).history.all()] == [950, 900]
    assert PanelFish.objects.get().length_cm == 8
    assert dict(LengthSample.objects.values_list("length_cm", "state")) == {
        18: "withdrawn",
        19: "accepted",
    }


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("name", "fish", "width"), [("wide", 17_360, 0.5), ("title-row", 2626, 0.3)]
)
def test_real_length_tables_reach_the_assessment_without_trips(name, fish, width):
    path = shared(f"field-data/{name}-length-table.csv")
    run("import_data", path, "--reservoir", "Lake", "--species", "TLM")
    given, _ = (
        stock(first="1950-01", last="1950-12")
        if width == 0.3
        else stock("TLM", "2015-01", "2020-12")
    )
    assert (given.lengths.fish, given.lengths.class_width_cm, given.gillnet_share) == (
        fish,
        width,
        None,
    )
    direct = read_length_table(path).records
    stored, direct = given.lengths.by_month(width), direct.select(direct.counts > 0).by_month(width)
    assert (stored.dates, stored.first_mid_length_cm) == (
        direct.dates,
        approx(direct.first_mid_length_cm),
    )
    assert np.array_equal(stored.counts, direct.counts)


def test_samples_join_the_fish_of_trips_and_an_implausible_one_waits(load):
    rows = "".join(f"\nTissawewa,2024-03-20,TLM,{fish},2,trap" for fish in ("20,6", "232,1"))
    load(length_samples="reservoir,date,species,length_cm,count,class_width_cm,gear" + rows)
    given, notices = stock()
    assert codes(notices) == {"lengths_flagged", "length_samples_added", "classes_shared_out"}
    assert (given.lengths.fish, given.gillnet_share) == (approx(10), approx(0.4))
    assert given.lengths.lengths_cm[-4:].tolist() == [20, 20.5, 21, 21.5]
    [flagged] = run_json("review")
    run("review", "--accept", flagged["id"], "--reason", "Seen")
    assert stock()[0].lengths.fish == approx(11)


def test_rulings_and_days_without_fishing_come_with_their_records(load):
    tables = {
        "lengths": "trip_id,species,length_cm,review\n"
        "a,TLM,232,accepted\na,TLM,17,rejected\na,TLM,17,\na,TLM,18,flagged",
        "landing_days": "reservoir,site,date,trips_landed,no_fishing\n"
        "Tissawewa,Dam,2024-03-20,,weather\nTissawewa,Dam,2024-03-24,,rest_day",
    }
    load(**tables)
    assert load(**tables).import_id is None
    states = Length.objects.order_by("pk").values_list("state", flat=True)
    assert list(states) == ["accepted", "rejected", "accepted", "flagged"]
    days = LandingDay.objects.exclude(no_fishing="")
    assert dict(days.values_list("no_fishing", "trips_landed")) == {"weather": 0, "rest_day": None}


def test_small_batches_give_the_same_records_and_progress_only_rises(folder, monkeypatch):
    monkeypatch.setattr(batches, "_ROWS_IN_A_BATCH", 2)
    shares = []
    import_files(read_path(folder()), progress=lambda share, step: shares.append(share))
    assert march_kg() == approx(800)
    assert (shares == sorted(shares), len(set(shares)) > 4, shares[-1]) == (True, True, 1)


def test_an_officer_imports_for_the_own_district(district, folder):
    files = read_path(folder(sites="reservoir,site\nNew tank,Dam"))
    import_files(files, user=district.officer)
    assert Reservoir.objects.get(name="New tank").district == district.officer.district
    assert Trip.objects.get(reference="a").source.user == district.officer


@pytest.mark.parametrize(
    ("who", "tables", "message"),
    [
        ("officer", {"sites": "reservoir,site\nKalawewa,Dam"}, "not in your district"),
        ("officer", {"reservoirs": "reservoir,district\nNew,North"}, "not your district"),
        ("officer", {"catches": "trip_id,species,weight_kg\nfar,TLM,1"}, "in another district"),
        ("officer", {"trips": SMALL["trips"].replace("b,", "far,")}, "in another district"),
        ("officer", {"stocks": FURTHER["stocks"]}, "Only a scientist"),
        ("officer", {"gears": "gear\nBrush park"}, "Only an administrator"),
        (
            "scientist",
            {"catches": "trip_id,species,weight_kg\nfar,TLM,1"},
            "Only a district officer",
        ),
        ("enumerator", SMALL, "Only district officers"),
    ],
)
def test_a_user_writes_nothing_beyond_their_role(district, folder, load, who, tables, message):
    load({"trips": "trip_id,reservoir,site,date\nfar,Kalawewa,Dam,2024-03-20"})
    with pytest.raises(InputError, match=message):
        import_files(read_path(folder(tables)), user=User.objects.get(username=who))


@pytest.mark.parametrize("review", ["flagged", "returned", "rejected"])
def test_a_catch_that_is_held_back_takes_its_trip_out_and_is_no_zero(load, review):
    load(catches=f"trip_id,species,weight_kg,review\na,TLM,6,\nc,TLM,8,\nd,TLM,12,{review}")
    # Without trip d, days of 10 × 3 and 5 × 8 kg over 20 fishing days.
    assert march_kg() == approx(700)


@pytest.mark.parametrize(
    ("closed_on", "nets"), [("2024-02-29", ((89, 30),)), ("2024-03-01", ((64, 50), (89, 30)))]
)
def test_the_nets_of_a_site_that_closed_before_the_period_are_not_its_fleet(load, closed_on, nets):
    load(
        frame_nets="reservoir,site,date,mesh_mm,pieces\n"
        "Tissawewa,Dam,2023-06-01,89,30\nTissawewa,Sluice,2023-06-01,64,50"
    )
    Reservoir.objects.get().sites.filter(name="Sluice").update(closed_on=closed_on)
    assert stock()[0].mesh_counts == nets
