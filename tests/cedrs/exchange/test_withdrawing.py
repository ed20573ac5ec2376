import pytest
from django.core.management import CommandError
from pytest import approx

from cedrs.common.problems import InputError
from cedrs.exchange.withdrawing import Undone, withdraw_import
from cedrs.experiments.models import PanelFish
from cedrs.registry.models import FishingDays, Reservoir, SpeciesPrior
from cedrs.surveys.intake import withdraw_record
from cedrs.surveys.models import Catch, LandingDay, Length, LengthSample, Source, Trip
from tests.support import codes
from tests.support.commands import run, run_json
from tests.support.office_pages import correct
from tests.support.small_survey import FURTHER, SMALL, march_kg

pytestmark = pytest.mark.django_db


def withdraw(summary, **how):
    return withdraw_import(import_id=summary.import_id, reason="Wrong file", **how)


def test_all_that_an_import_added_goes_and_can_come_back_corrected(load):
    number = load().import_id
    with pytest.raises(CommandError, match="Say why"):
        run("imports", "--withdraw", number)
    assert "Dry run" in run("imports", "--withdraw", number, "--dry-run")
    assert march_kg() == approx(800)
    done = run_json("imports", "--withdraw", number, "--reason", "Wrong file")
    assert done["tables"]["trips"] == {"withdrawn": 4, "restored": 0, "kept": 0}
    for model in (Trip, Catch, Length, LandingDay):
        assert set(model.objects.values_list("state", flat=True)) == {"withdrawn"}
    assert (march_kg(), FishingDays.objects.count()) == (None, 0)
    reasons = Trip.objects.get(reference="a").history.values_list(
        "history_change_reason", flat=True
    )
    assert list(reasons) == [f"Withdrawal of import {number}: Wrong file", "Import of set-0"]
    assert [one["state"] for one in run_json("imports")] == ["withdrawn"]

    load({name: text.replace("03-15", "03-16") for name, text in SMALL.items()})
    assert march_kg() == approx(800)


def test_what_an_import_corrected_is_as_before(load):
    load(**FURTHER)
    priors = list(SpeciesPrior.objects.order_by("pk").values())
    second = load(
        reservoirs="reservoir,district,area_ha\nTissawewa,Hambantota,999",
        species_priors="species,quantity,value,sd,source\nTLM,linf_cm,60,0.2,A slip",
        fishing_days=SMALL["fishing_days"].replace(",20\n", ",9\n") + "\nTissawewa,2024-04,9",
        landing_days=SMALL["landing_days"].replace(",10", ",20"),
        trips=SMALL["trips"].replace("cast net", "trap") + "\ne,Tissawewa,Dam,2024-03-15,trap",
        catches=SMALL["catches"].replace("c,TLM,8", "c,TLM,9"),
        experimental_lengths="panel_id,species,length_cm\np,ABL,8",
        length_samples=FURTHER["length_samples"].replace("18,4", "19,4"),
    )
    assert withdraw(second).tables["catches"] == Undone(withdrawn=1, restored=1)
    assert march_kg() == approx(800)
    assert (Reservoir.objects.get().area_ha, FishingDays.objects.count()) == (None, 1)
    assert Trip.objects.get(reference="c").gear.name == "cast net"
    assert list(SpeciesPrior.objects.order_by("pk").values()) == priors
    assert dict(PanelFish.objects.values_list("length_cm", "count")) == {6: 2, 7: 1}
    assert LengthSample.objects.get(state="accepted").length_cm == 18
    assert withdraw(second).tables == {}


def test_a_trip_changed_by_a_later_import_stays_whole_until_that_is_withdrawn(load):
    first = load()
    second = load({"catches": "trip_id,species,weight_kg\na,TLM,4"})
    assert "changed_later" in codes(withdraw(first).warnings)
    current = Catch.objects.filter(state="accepted")
    assert sorted(current.values_list("weight_kg", flat=True)) == [3.5, 4]
    withdraw(second)
    withdraw(first)
    assert not current.exists()
    assert not Trip.objects.exclude(state="withdrawn").exists()


def test_an_officers_correction_outlasts_the_withdrawal(load, office):
    summary = load()
    correct(office, "trip", Trip.objects.get(reference="c"), crew=2)
    assert withdraw(summary).tables["trips"] == Undone(withdrawn=3, kept=1)
    assert Catch.objects.get(state="accepted").trip.landing_day.state == "accepted"


def test_only_its_author_or_an_administrator_withdraws_an_import(load, district):
    with pytest.raises(InputError, match="There is no import"):
        withdraw(load(), user=district.officer)


def catches_of_trip_a():
    current = Catch.objects.filter(trip__reference="a", state="accepted")
    return sorted(current.values_list("weight_kg", flat=True))


def test_a_withdrawal_does_not_bring_back_a_catch_that_a_later_import_removed(load):
    load()
    second = load(catches=SMALL["catches"].replace("a,FSS,3.5", "a,FSS,4"))
    third = load(catches=SMALL["catches"].replace("a,FSS,3.5\n", ""))
    warnings = codes(withdraw(second).warnings)
    assert (catches_of_trip_a(), "changed_later" in warnings) == ([2.5], True)
    withdraw(third)
    withdraw(second)
    assert catches_of_trip_a() == [2.5, 3.5]


@pytest.mark.parametrize("row", ["a,FSS,4\n", ""])
def test_a_withdrawal_that_a_later_import_blocks_says_so(load, row):
    load()
    second = load(catches=SMALL["catches"].replace("a,FSS,3.5\n", row))
    third = load(catches=SMALL["catches"].replace("a,FSS,3.5", "a,FSS,5"))
    assert "changed_later" in codes(withdraw(second).warnings)
    withdraw(third)
    assert "changed_later" not in codes(withdraw(second).warnings)
    assert catches_of_trip_a() == [2.5, 3.5]


def test_a_trip_that_was_withdrawn_by_hand_stays_withdrawn(load):
    load()
    second = load(trips=SMALL["trips"].replace("gillnet", "cast net"))
    by_hand = Source.objects.create(description="Tablet", by_hand=True)
    withdraw_record(record=Trip.objects.get(reference="a"), source=by_hand)
    withdraw(second)
    assert Trip.objects.get(reference="a").state == "withdrawn"


def test_a_sample_that_a_later_import_shortened_stays(load):
    def sample(*lengths_cm):
        rows = "".join(f"\nTissawewa,2024-03-01,TLM,{cm}" for cm in lengths_cm)
        return load({"length_samples": "reservoir,date,species,length_cm" + rows})

    sample(18, 19)
    second = sample(18, 20)
    sample(18)
    withdraw(second)
    assert LengthSample.objects.get(state="accepted").length_cm == 18
