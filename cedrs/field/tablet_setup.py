"""All that a tablet needs to work without the server."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from typing import TypedDict, TypeVar

from django.conf import settings
from django.db.models import Count, Max, Min, Q
from django.utils import timezone

from cedrs.accounts.models import User
from cedrs.common.models import range_of
from cedrs.common.names import name_key
from cedrs.field.models import Installation
from cedrs.field.shapes import NetJson
from cedrs.field.storing import net_json
from cedrs.registry.models import Gear, Reservoir, Species, WaterLevel
from cedrs.surveys.checks import LikelyLimitsJson, likely_limits
from cedrs.surveys.models import Catch, FrameSurvey, LandingDay, Length, Net, State, Trip

_Value = TypeVar("_Value")
_RECENT_TRIPS = 300
_MOST_SUGGESTIONS = 8
_CLOSED_SITES_STAY = timedelta(days=60)
_FISH_WANTED = 40
# A tablet asks about more crew or hours than these, unless the reservoir's craft have near as many.
_USUAL_CREW, _USUAL_HOURS = 10, 24
_RANGES = {
    LandingDay: ["trips_landed"],
    Trip: ["crew", "hours"],
    Net: ["mesh_mm", "pieces"],
    Catch: ["weight_kg"],
    Length: ["weight_g"],
    FrameSurvey: ["active_craft", "registered_craft", "active_fishers"],
    WaterLevel: ["level_m", "area_ha"],
}


class LimitsJson(LikelyLimitsJson):
    """``possible`` holds the lowest and highest value that each field can take."""

    possible: dict[str, Sequence[float]]
    fish_wanted: int
    usual_crew: int
    usual_hours: int


class SpeciesJson(TypedDict):
    """``names`` is by language."""

    id: int
    code: str | None
    scientific_name: str
    max_length_cm: float | None
    names: dict[str, str]


class GearJson(TypedDict):
    id: int
    name: str
    max_catch_kg: float


class SiteJson(TypedDict):
    id: int
    name: str


class LastTripJson(TypedDict):
    """A craft's latest trip, from which a tablet fills in its next."""

    craft: str
    gear: int | None
    method: str
    crew: int | None
    hours: float | None
    fishing_area: str
    site: int
    date: str
    nets: list[NetJson]


class ReservoirJson(TypedDict):
    """By species id, ``lengths_cm`` holds the recent range, and ``length_weight`` a and b."""

    id: int
    name: str
    area_ha: float | None
    simulated: bool
    sites: list[SiteJson]
    usual_species: list[int]
    usual_gears: list[int]
    usual_methods: list[str]
    usual_areas: list[str]
    usual_meshes_mm: list[float]
    lengths_cm: dict[str, Sequence[float]]
    length_weight: dict[str, Sequence[float] | None]
    last_trips: list[LastTripJson]


class SetupJson(TypedDict):
    installation: str
    username: str
    time_zone: str
    limits: LimitsJson
    species: list[SpeciesJson]
    gears: list[GearJson]
    reservoirs: list[ReservoirJson]


def setup_for(user: User) -> SetupJson:
    return {
        "installation": str(Installation.own_key()),
        "username": user.username,
        "time_zone": settings.TIME_ZONE,
        "limits": _limits(),
        "species": [_species(one) for one in Species.objects.prefetch_related("other_names")],
        "gears": [
            {"id": gear.pk, "name": gear.name, "max_catch_kg": gear.max_catch_kg}
            for gear in Gear.objects.order_by("pk")
        ],
        "reservoirs": [_reservoir(one) for one in user.visible_reservoirs()],
    }


def _limits() -> LimitsJson:
    return {
        "possible": {
            name: range_of(model, name) for model, names in _RANGES.items() for name in names
        },
        "fish_wanted": _FISH_WANTED,
        "usual_crew": _USUAL_CREW,
        "usual_hours": _USUAL_HOURS,
        **likely_limits(),
    }


def _species(species: Species) -> SpeciesJson:
    names = {"en": species.common_name or species.scientific_name}
    for other in sorted(species.other_names.all(), key=lambda other: other.pk):
        if other.language:
            names[other.language] = other.name
    return {
        "id": species.pk,
        "code": species.code,
        "scientific_name": species.scientific_name,
        "max_length_cm": species.max_length_cm,
        "names": names,
    }


def _reservoir(reservoir: Reservoir) -> ReservoirJson:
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
        "id": reservoir.pk,
        "name": reservoir.name,
        "area_ha": reservoir.area_ha,
        "simulated": reservoir.simulated,
        "sites": [
            {"id": site.pk, "name": site.name} for site in reservoir.sites.filter(still_used)
        ],
        "usual_species": _commonest(Counter(dict(caught))),
        "usual_gears": _commonest(Counter(trip.gear_id for trip in trips if trip.gear_id)),
        "usual_methods": _commonest(Counter(trip.method for trip in trips)),
        "usual_areas": _commonest(Counter(trip.fishing_area for trip in trips)),
        "usual_meshes_mm": _commonest(Counter(n["mesh_mm"] for t in trips for n in _nets(t))),
        "lengths_cm": {
            str(species): (low, high)
            for species, low, high in spans.annotate(Min("length_cm"), Max("length_cm"))
        },
        "length_weight": {
            str(one.species_id): one.length_weight for one in reservoir.stock_parameters.all()
        },
        "last_trips": [_last_trip(trip) for trip in last_trips.values()],
    }


def _last_trip(trip: Trip) -> LastTripJson:
    return {
        "craft": trip.craft,
        "gear": trip.gear_id,
        "method": trip.method,
        "crew": trip.crew,
        "hours": trip.hours,
        "fishing_area": trip.fishing_area,
        "site": trip.landing_day.site_id,
        "date": trip.landing_day.date.isoformat(),
        "nets": _nets(trip),
    }


def _nets(trip: Trip) -> list[NetJson]:
    return [net_json(net) for net in trip.nets.all() if net.state == State.ACCEPTED]


def _commonest(times: Counter[_Value]) -> list[_Value]:
    return [value for value, _ in times.most_common() if value][:_MOST_SUGGESTIONS]
