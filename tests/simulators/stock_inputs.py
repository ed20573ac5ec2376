"""The independent simulator's fisheries, as an office would hand them to the assessment."""

from collections import defaultdict

from assessment.effort import TripEffort
from assessment.lengths import LengthRecords
from assessment.priors import published_priors
from assessment.stock import StockInput
from tests.simulators.fishery import simulate

DESIGNS = {
    "mesh of each fish": {},
    "mixed nets, no mesh on the fish": {"mixed_nets": True},
    "frame mesh counts only": {"mixed_nets": True},
    "no mesh at all": {"mixed_nets": True},
    "seines": {"gear": "seine"},
}


def simulated_stock(seed, design="mesh of each fish", **options):
    """Return the truth and the input."""
    fishery = simulate(seed, **DESIGNS[design] | options)
    return fishery, as_input(fishery, design)


def as_input(fishery, design):
    gillnet = design != "seines"
    dates, nets = {}, defaultdict(list)
    for trip, day, mesh_mm, pieces in fishery.nets:
        dates[trip] = day
        nets[trip] += [(mesh_mm, pieces)] * gillnet
    with_nets = design not in ("frame mesh counts only", "no mesh at all")
    every_net = [net for listed in nets.values() for net in listed]
    return StockInput(
        species="TLN",
        lengths=LengthRecords.from_rows(fishery.rows, trip_order=dates),
        trips=[
            TripEffort(day, nets[trip] * with_nets, fishery.catch_kg[trip], gillnet)
            for trip, day in dates.items()
        ],
        mesh_counts=every_net if design == "frame mesh counts only" else (),
        gillnet_share=float(gillnet),
        priors=published_priors("TLN"),
        **{
            n: getattr(fishery, n) for n in ("temperature_c", "maturity_cm", "weight_a", "weight_b")
        },
    )
