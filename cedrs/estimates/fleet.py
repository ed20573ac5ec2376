"""The craft at each landing site, and the meshes that they set."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from assessment.catch.parts import Part
from assessment.months import Period
from assessment.scenario import is_finer
from cedrs.estimates.catch_surveys import DOUBTED
from cedrs.estimates.filters import at_sites, trips_of
from cedrs.estimates.mesh_counts import latest_mesh_counts
from cedrs.estimates.shapes import MeshesJson, MeshMixJson, SiteFleetJson
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import FrameSurvey, Net, State

_COUNTS = ("registered_craft", "active_craft", "active_fishers")


def fleet_json(reservoir: Reservoir, period: Period, part: Part) -> list[SiteFleetJson]:
    """Each open site's latest frame survey by the end of the period."""
    frames = FrameSurvey.objects.filter(
        state=State.ACCEPTED, date__lte=period.last.last_day, **at_sites(reservoir, part)
    ).exclude(site__closed_on__lt=period.first.first_day)
    rows = frames.order_by("site__name_key", "date").values_list("site__name", "date", *_COUNTS)
    latest: dict[str, SiteFleetJson] = {
        site: {
            "site": site,
            "date": day.isoformat(),
            "registered_craft": registered,
            "active_craft": active,
            "active_fishers": fishers,
        }
        for site, day, registered, active, fishers in rows
    }
    return list(latest.values())


def meshes_json(
    reservoir: Reservoir, period: Period, part: Part, trip_states: Sequence[State]
) -> MeshesJson:
    """Net pieces by mesh, on the interviewed trips and in the frame surveys' counts."""
    nets = Net.objects.filter(
        trips_of(reservoir, period, part, "trip__"), trip__state__in=trip_states
    )
    rows = list(nets.values_list("trip", "mesh_mm", "pieces", "state"))
    # A trip that lacks a doubted net would pass for one with fewer meshes.
    doubted = {trip for trip, *_, state in rows if state in DOUBTED}
    used = [row[:3] for row in rows if row[3] == State.ACCEPTED and row[0] not in doubted]
    # A frame survey does not say which gear its nets belong to.
    counted = [] if part.gear else latest_mesh_counts(reservoir, period, part)
    least_mm = reservoir.min_mesh_mm
    return {
        "min_mesh_mm": least_mm,
        "interviews": {
            "trips": len({trip for trip, _, pieces in used if pieces}),
            "trips_left_out": len(doubted),
            **_mix((net[1:] for net in used), least_mm),
        },
        "frame": {
            "dates": sorted({day.isoformat() for day, *_ in counted}),
            **_mix((net[1:] for net in counted), least_mm),
        },
    }


def _mix(nets: Iterable[tuple[float, int]], least_mm: float | None) -> MeshMixJson:
    by_mesh: Counter[float] = Counter()
    for mesh_mm, pieces in nets:
        by_mesh[mesh_mm] += pieces
    total = by_mesh.total()
    below = sum(pieces for mesh_mm, pieces in by_mesh.items() if is_finer(mesh_mm, least_mm))
    return {
        "pieces": total,
        "share_below_minimum": below / total if total and least_mm else None,
        "by_mesh": [
            {"mesh_mm": mesh_mm, "pieces": pieces, "share": pieces / total}
            for mesh_mm, pieces in sorted(by_mesh.items())
            if pieces
        ],
    }
