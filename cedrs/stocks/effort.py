"""The nets that a reservoir's fleet set, and what they caught of one species."""

from __future__ import annotations

from collections import defaultdict

from assessment.effort import Nets, TripEffort, pooled_nets
from assessment.months import Period
from cedrs.estimates.details import MEASURED_ON
from cedrs.estimates.mesh_counts import latest_mesh_counts
from cedrs.estimates.reading import DOUBTED
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import Catch, Length, Net, State, Trip


def trip_efforts(reservoir: Reservoir, period: Period, species: Species) -> dict[str, TripEffort]:
    """By the trips' references, in their order."""
    trips = Trip.objects.filter(
        landing_day__site__reservoir=reservoir,
        landing_day__date__range=period.dates,
        state__in=MEASURED_ON,
    )
    nets = defaultdict(list)
    for trip, mesh_mm, pieces in Net.objects.filter(
        trip__in=trips, state=State.ACCEPTED
    ).values_list("trip", "mesh_mm", "pieces"):
        nets[trip].append((mesh_mm, pieces))
    # A trip that lacks a doubted net would pass for one with fewer meshes.
    for trip in Net.objects.filter(trip__in=trips, state__in=DOUBTED).values_list(
        "trip", flat=True
    ):
        nets.pop(trip, None)
    catches = Catch.objects.filter(trip__in=trips)
    catch_kg = dict(
        catches.filter(species=species, state=State.ACCEPTED).values_list("trip", "weight_kg")
    )
    doubted = set(catches.filter(state__in=DOUBTED).values_list("trip", flat=True))
    # A species that was measured was caught, so a missing weight is unknown and not nothing.
    measured = Length.objects.filter(trip__in=trips, species=species, state=State.ACCEPTED)
    doubted |= set(measured.values_list("trip", flat=True).distinct()) - set(catch_kg)
    columns = ("reference", "pk", "landing_day__date", "state", "gear__lets_large_fish_through")
    return {
        reference: TripEffort(
            day,
            tuple(nets[pk]),
            catch_kg.get(pk, 0.0) if state == State.ACCEPTED and pk not in doubted else None,
            gillnet,
        )
        for reference, pk, day, state, gillnet in sorted(trips.values_list(*columns))
    }


def nets_counted(reservoir: Reservoir, period: Period) -> Nets:
    """The pieces that the frame surveys counted, by mesh."""
    return pooled_nets(net[1:] for net in latest_mesh_counts(reservoir, period))
