"""The simulator judges the assessment, so it is itself held to closed forms."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests.simulators.fishery import Stock, draw_stock, sample, simulate

# Beverton and Holt's case: one growth curve, steady recruitment, knife edges.
TEXTBOOK = Stock(
    linf_cm=40.0,
    k=0.4,
    m=0.8,
    l50_cm=22.0,
    l95_over_l50=1.001,
    target_spr=0.3,
    seine_l50_cm=16.0,
    seine_l95_over_l50=1.001,
)


def share_at_least(rows, edges_cm):
    lengths_cm, counts = np.array([row[1:3] for row in rows]).T
    return np.array([counts[lengths_cm >= edge].sum() for edge in edges_cm]) / counts.sum()


@pytest.mark.parametrize("target_spr", [0.1, 0.3, 0.7])
def test_spr_is_beverton_and_holts(target_spr):
    # A slight growth spread keeps the knife edges from falling inside one step for every fish.
    stock = replace(TEXTBOOK, target_spr=target_spr, linf_cv=0.015)
    fishery = sample(stock, 0, gear="seine", months=1, fish=0)
    to_grow_mature, to_grow_caught = 1 - 22 / 40, 1 - 16 / 40

    def spawners(f):
        cubic = sum(
            c * to_grow_mature**n / (0.8 + f + n * 0.4) for n, c in enumerate([1, -3, 3, -1])
        )
        return (to_grow_mature / to_grow_caught) ** (f / 0.4) * cubic

    assert fishery.spr == pytest.approx(spawners(fishery.f_peak) / spawners(0), rel=0.01)
    assert fishery.spr == pytest.approx(target_spr, rel=0.002)


def test_seine_lengths_follow_the_survival_curve():
    fishery = sample(replace(TEXTBOOK, linf_cv=0.015), 0, gear="seine", months=2, fish=60_000)
    edges_cm = np.arange(16, 38)
    expected = ((40 - edges_cm) / (40 - 16)) ** ((0.8 + fishery.f_peak) / 0.4)
    assert share_at_least(fishery.rows, edges_cm) == pytest.approx(expected, abs=0.01)


def test_gillnet_lengths_are_abundance_times_selection_times_pieces():
    stock = replace(TEXTBOOK, target_spr=1.0, linf_cv=0.015)
    fishery = sample(stock, 0, months=2, fish=60_000)
    lengths_cm = np.arange(0.005, 40, 0.01)
    effort = sum(
        pieces * np.exp(-0.5 * ((lengths_cm / (0.25 * mesh_mm) - 1) / 0.1) ** 2)
        for _, _, mesh_mm, pieces in fishery.nets
    )
    caught = (40 - lengths_cm) ** (0.8 / 0.4 - 1) * effort
    edges_cm = np.arange(12, 36)
    expected = [caught[lengths_cm >= edge].sum() / caught.sum() for edge in edges_cm]
    assert fishery.f_peak == 0
    assert share_at_least(fishery.rows, edges_cm) == pytest.approx(expected, abs=0.01)


def test_the_arguments_decide_everything():
    assert simulate(3) == simulate(3)
    assert simulate(3).rows != simulate(4).rows
    assert simulate(3, gear="seine", months=2).k == draw_stock(3).k


@pytest.mark.parametrize(
    ("options", "meshes_a_trip", "mesh_known"),
    [({}, {1}, True), ({"mixed_nets": True}, {2, 3}, False), ({"gear": "seine"}, {1}, False)],
)
def test_records_agree_with_each_other(options, meshes_a_trip, mesh_known):
    fishery = simulate(1, months=6, fish=200, **options)
    assert sum(row[2] for row in fishery.rows) == 200
    assert {row[4] is not None for row in fishery.rows} == {mesh_known}
    nets_by_trip = Counter(net[0] for net in fishery.nets)
    assert set(nets_by_trip.values()) == meshes_a_trip
    assert set(nets_by_trip) == set(fishery.catch_kg)
    lucky = {trip for trip, kg in fishery.catch_kg.items() if kg}
    assert {row[3] for row in fishery.rows} == lucky < set(nets_by_trip)


def test_an_unknown_gear_is_refused():
    with pytest.raises(ValueError, match="gillnet"):
        simulate(0, gear="trawl")
