"""Odd but legal records, on their way to the assessment and the advice."""

import pytest
from pytest import approx

from assessment._fleet import of_main_gear
from assessment.months import Period
from cedrs.estimates.reading import estimate_reservoir
from cedrs.registry.models import Reservoir, Species
from cedrs.stocks.assessing import assess_reservoir
from cedrs.stocks.catches import annual_catch_kg
from cedrs.stocks.inputs import stock_input
from tests.support import codes

MARCH = Period.parse("2024-03", "2024-03")


def samples(gear=""):
    """Ten fish in each class of 1 cm, from 12 to 28 cm."""
    rows = (f"\nTissawewa,2024-03-20,TLM,{cm},10,1,{gear}" for cm in range(12, 28))
    return "reservoir,date,species,length_cm,count,class_width_cm,gear" + "".join(rows)


def tilapia():
    reservoir = Reservoir.objects.get()
    estimate = estimate_reservoir(reservoir, MARCH)
    return stock_input(reservoir, MARCH, Species.objects.get(code="TLM"), estimate)[0]


@pytest.mark.parametrize("round_cm", [14, 15, 20])
def test_a_stray_fish_of_a_round_length_does_not_coarsen_the_samples(load, round_cm):
    load(lengths=f"trip_id,species,length_cm\na,TLM,{round_cm}", length_samples=samples())
    fish = tilapia().lengths
    table = fish.by_month(fish.suitable_class_width_cm())
    assert (table.first_mid_length_cm, table.class_width_cm) == (12.5, 1)
    assert table.counts[:, 0].tolist() == [10 + (cm == round_cm) for cm in range(12, 28)]


@pytest.mark.parametrize(
    ("sampled_with", "landed_with", "warned"),
    [
        ("trap", "gillnet", {"mixed_gear"}),
        ("gillnet", "beach seine", {"mixed_gear"}),
        ("gillnet", "gillnet", set()),
        ("", "beach seine", set()),
    ],
)
def test_samples_do_not_speak_for_a_catch_of_other_gear(load, sampled_with, landed_with, warned):
    trips = "".join(f"\n{trip},Tissawewa,Dam,2024-03-01,{landed_with}" for trip in "abcd")
    load(
        trips=f"trip_id,reservoir,site,date,gear{trips}",
        lengths=None,
        length_samples=samples(sampled_with),
    )
    main, notices = of_main_gear(tilapia())
    assert (codes(notices), main.lengths.fish) == (warned, 160)


def test_the_advice_counts_the_same_unlawful_nets_as_the_table_of_meshes(load):
    # The 3.5 is in inches and flagged, so the nets of trip a are not known.
    # The 88.9 mm of trip b are 3½ inches, and meet the rule.
    load(nets="trip_id,mesh_mm,pieces\na,76,10\na,3.5,10\nb,76,1\nb,88.9,3")
    Reservoir.objects.update(min_mesh_mm=89)
    run = assess_reservoir(Reservoir.objects.get(), MARCH)
    assert run.estimate["meshes"]["interviews"]["share_below_minimum"] == approx(0.25)
    assert run.result["advice"]["share_below_legal"] == approx(0.25)


@pytest.mark.parametrize(("months", "year_kg"), [(11, None), (12, 2100), (13, 2100), (24, 2100)])
def test_a_season_that_the_period_holds_twice_counts_once_in_a_year(months, year_kg):
    catches_kg = (([1000] + [100] * 11) * 2)[:months]
    estimate = {
        "months": [{"catch_kg": {"value": kg}} for kg in catches_kg],
        "total": {"catch_kg": {"value": sum(catches_kg)}},
    }
    assert annual_catch_kg(estimate) == year_kg
