"""All that a tablet needs to work without the server."""

from __future__ import annotations

from collections import Counter
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db.models import Count, Max, Min, Q
from django.utils import timezone

from cedrs.accounts.models import User
from cedrs.common.models import range_of
from cedrs.common.names import name_key
from cedrs.field.models import Installation
from cedrs.registry.models import Gear, Reservoir, Species, WaterLevel
from cedrs.surveys.checks import likely_limits
from cedrs.surveys.models import Catch, FrameSurvey, LandingDay, Length, Net, State, Trip

_RECENT_TRIPS = 300
_MOST_SUGGESTIONS = 8
_CLOSED_SITES_STAY = timedelta(days=60)
# A tablet asks about more crew or hours than these, unless the reservoir's craft have near as many.
_PROMPTS = {"fish_wanted": 40, "usual_crew": 10, "usual_hours": 24}
_RANGES = {
    LandingDay: ["trips_landed"],
    Trip: ["crew", "hours"],
    Net: ["mesh_mm", "pieces"],
    Catch: ["weight_kg"],
    Length: ["weight_g"],
    FrameSurvey: ["active_craft", "registered_craft", "active_fishers"],
    WaterLevel: ["level_m", "area_ha"],
}


def setup_for(user: User) -> dict[str, Any]:
    possible = {name: range_of(model, name) for model, names in _RANGES.items() for name in names}
    return {
        "installation": Installation.own_key(),
        "username": user.username,
        "time_zone": settings.TIME_ZONE,
        "limits": {"possible": possible, **_PROMPTS, **likely_limits()},
        "species": [_species(one) for one in Species.objects.prefetch_related("other_names")],
        "gears": list(Gear.objects.order_by("pk").values("id", "name", "max_catch_kg")),
        "reservoirs": [_reservoir(one) for one in user.visible_reservoirs()],
    }


def _species(species: Species) -> dict[str, Any]:
    names = {"en": species.common_name or species.scientific_name}
    for other in sorted(species.other_names.all(), key=lambda other: other.pk):
        if other.language:
            names[other.language] = other.name
    fields = ("id", "code", "scientific_name", "max_length_cm")
    return {field: getattr(species, field) for field in fields} | {"names": names}


def _reservoir(reservoir: Reservoir) -> dict[str, Any]:
    still_used = Q(closed_on=None) | Q(closed_on__gt=timezone.localdate() - _CLOSED_SITES_STAY)
    accepted = Trip.objects.filter(landing_day__site__reservoir=reservoir, state=State.ACCEPTED)
    trips = list(
        accepted.order_by("-landing_day__date", "-pk")
        .select_related("landing_day")
        .prefetch_related("nets")[:_RECENT_TRIPS]
    )
    recent = {"trip__in": trips, "state": State.ACCEPTED}
    caught = Catch.objects.filter(**recent).values_list("species").annotate(Count("pk"))
    spans = Length.objects.filter(**recent).values_list("species")
    last_trips: dict[str, Trip] = {}
    for trip in trips:
        if trip.craft:
            last_trips.setdefault(name_key(trip.craft), trip)
    return {
        **{name: getattr(reservoir, name) for name in ("id", "name", "area_ha", "simulated")},
        "sites": list(reservoir.sites.filter(still_used).values("id", "name")),
        "usual_species": _commonest(Counter(dict(caught))),
        "usual_gears": _commonest(Counter(trip.gear_id for trip in trips)),
        "usual_methods": _commonest(Counter(trip.method for trip in trips)),
        "usual_areas": _commonest(Counter(trip.fishing_area for trip in trips)),
        "usual_meshes_mm": _commonest(Counter(n["mesh_mm"] for t in trips for n in _nets(t))),
        "lengths_cm": {
            species: (low, high)
            for species, low, high in spans.annotate(Min("length_cm"), Max("length_cm"))
        },
        "length_weight": {
            one.species_id: one.length_weight for one in reservoir.stock_parameters.all()
        },
        "last_trips": [_habits(trip) for trip in last_trips.values()],
    }


def _habits(trip: Trip) -> dict[str, Any]:
    fields = ("craft", "gear", "method", "crew", "hours", "fishing_area")
    place = {"site": trip.landing_day.site_id, "date": trip.landing_day.date}
    return {name: trip.serializable_value(name) for name in fields} | place | {"nets": _nets(trip)}


def _nets(trip: Trip) -> list[dict[str, Any]]:
    return [
        {name: getattr(net, name) for name in ("mesh_mm", "pieces", "length_m")}
        for net in trip.nets.all()
        if net.state == State.ACCEPTED
    ]


def _commonest(times: Counter[Any]) -> list[Any]:
    return [value for value, _ in times.most_common() if value][:_MOST_SUGGESTIONS]
