from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from assessment.simulation import Fleet, Group, Habitat, Simulator
from tests.support import DATA, csv_rows
from tests.support.tissawewa import SEXES, TODAY, ZONES, gillnets, tissawewa

STOCK = tissawewa()
NOW = STOCK.steady(TODAY)


def test_the_stock_of_table_6_2():
    caught = NOW.caught_by_length()[0]
    assert NOW.fish(10) == approx(430_000, rel=0.06)
    assert NOW.biomass_kg(10) == approx(19_100, rel=0.06)
    assert NOW.catch_kg() == approx(29_700, rel=0.06)
    assert caught @ NOW.lengths_cm / caught.sum() == approx(15.5, rel=0.06)
    assert NOW.spawning_biomass_kg() == approx(4_700, rel=0.13)


def test_the_catch_peaks_in_june_and_december_as_in_table_6_2():
    year = STOCK.run(STOCK.new_year(TODAY), TODAY, 1, monthly=True)
    rates = year.catch_kg() / year.period_years
    assert (rates[:9].argmax(), rates[6:].argmax() + 6) == (5, 11)
    assert year.catch_kg().sum() == approx(NOW.catch_kg()[0], rel=1e-4)


def test_the_mesh_and_effort_scenarios_of_table_6_4():
    rows, start = (
        csv_rows(DATA / "published/pet1995_t6.4_mesh_scenarios.csv"),
        STOCK.new_year(TODAY),
    )
    assert len(rows) == 18
    for row in rows:
        values = list(map(float, row.values()))
        fleets = [gillnets(values[:3], values[3:6], values[6] / 100)]
        later = STOCK.steady(fleets)
        catches = STOCK.run(start, fleets, 3).catch_kg() / NOW.catch_kg()
        assert 100 * catches == approx(values[7:10], abs=4), row
        assert 100 * later.biomass_kg(10) / NOW.biomass_kg(10) == approx(values[10], rel=0.05), row
        spawners = later.spawning_biomass_kg() / NOW.spawning_biomass_kg()
        assert 100 * spawners == approx(values[11], rel=0.13), row


def test_the_losses_to_a_small_mesh_fishery_of_table_6_5():
    alone = STOCK.steady([gillnets([76])]).catch_kg(from_cm=13)
    rows = csv_rows(DATA / "published/pet1995_t6.5_small_mesh_losses.csv")
    # The same table's female spawning biomass, in tonnes.
    for row, spawners_t in zip(rows, (6.8, 5.1, 4.1, 7.6, 6.8, 4.8), strict=True):
        second = gillnets([float(row["mesh_mm"])], zone=list(ZONES).index(row["area"]))
        both = STOCK.steady([gillnets([76]), second])
        assert 100 * (1 - both.catch_kg(from_cm=13) / alone) == approx(
            float(row["loss_pct"]), abs=5
        )
        assert both.spawning_biomass_kg() == approx(1000 * spawners_t, rel=0.13)


@pytest.mark.parametrize(
    ("name", "changes"), [("k", (-12, 14)), ("linf_cm", (-25, 26)), ("m", (5, -5))]
)
def test_the_sensitivity_of_the_catch_in_table_6_3(name, changes):
    for factor, change in zip((0.9, 1.1), changes, strict=True):
        groups = [replace(sex, **{name: factor * getattr(sex, name)}) for sex in SEXES]
        catch = tissawewa(groups).steady(TODAY).catch_kg() / NOW.catch_kg()
        assert 100 * (catch - 1) == approx(change, abs=4)


@pytest.mark.parametrize("areas_ha", [(1,), (46, 73, 59), (1, 5000)])
def test_every_fish_that_is_born_dies_is_caught_or_is_still_there(areas_ha):
    stock = Simulator(
        SEXES, recruits_per_year=1e6, recruitment=range(12), habitat=Habitat(areas_ha, 0.02)
    )
    fleets = [gillnets([82], effort=2), gillnets([30], effort=0.1, zone=0)]
    course = stock.run(stock.new_year(TODAY), fleets, 4, monthly=True)
    gone = course.caught_by_length().sum() + course.natural_deaths().sum()
    assert course.first.sum() + 4e6 == approx(gone + course.last.sum(), rel=1e-10)
    assert course.numbers.min() >= 0
    assert course.catch_kg(0) + course.catch_kg(1) == approx(course.catch_kg())
    settled = stock.run(course.last, fleets, 8).catch_kg()[-1]
    assert settled == approx(stock.steady(fleets).catch_kg()[0], rel=1e-5)


@pytest.mark.parametrize(("f", "lc_cm"), [(0.3, 12), (1.0, 20), (3.0, 16), (2.0, 26)])
def test_a_knife_edge_gives_beverton_and_holts_yield_per_recruit(f, lc_cm):
    linf_cm, k, m = 40, 0.5, 0.9
    first_age = -np.log(1 - lc_cm / linf_cm) / k

    def landed_kg(age):
        alive = np.exp(-m * age - f * (age - first_age))
        return f * alive * 0.02 * (linf_cm * -np.expm1(-k * age)) ** 3 / 1000

    exact = quad(landed_kg, first_age, np.inf)[0]
    errors = []
    for width_cm in (0.25, 0.0625):
        stock = Simulator([Group(linf_cm=linf_cm, k=k, m=m)], class_width_cm=width_cm)
        catch_kg = stock.steady([Fleet(lambda cm: f * (cm > lc_cm))]).catch_kg()[0]
        errors.append(abs(catch_kg / exact - 1))
    assert errors[0] < 0.03
    assert errors[1] < 0.005


def test_old_fish_spread_over_the_zones_by_area_and_young_ones_keep_to_the_shore():
    by_zone = STOCK.steady().numbers[0, :, 1]
    shares = by_zone / np.maximum(by_zone.sum(axis=0), 1e-300)
    assert shares[:, NOW.lengths_cm.searchsorted(28)] == approx(
        np.array([46, 73, 59]) / 178, abs=0.01
    )
    assert shares[0, NOW.lengths_cm.searchsorted(1)] > 0.85


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Group(linf_cm=30, k=float("nan"), m=1), "k must be"),
        (lambda: Simulator(SEXES, class_width_cm=0.01), "a day's growth"),
        (lambda: Simulator(SEXES, recruitment=[0] * 12), "twelve weights"),
        (lambda: Habitat((5, 0)), "area above 0"),
        (lambda: STOCK.steady([gillnets([30], zone=3)]), "from 0 to 2"),
        (lambda: STOCK.steady([Fleet(lambda cm: -cm)]), "0 or more"),
        (lambda: STOCK.run(Simulator(SEXES).new_year([]), TODAY), "from this simulator"),
    ],
)
def test_impossible_input_is_named(build, words):
    with pytest.raises(ValueError, match=words):
        build()
