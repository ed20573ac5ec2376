"""The one set of plausibility checks. Each yields a sentence for every doubt that it has.

A doubted record is stored and flagged. Impossible values never get this far: the ranges on the
model fields refuse them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    LengthSample,
    Net,
    Trip,
)

__all__ = [
    "catch_doubts",
    "frame_doubts",
    "landing_day_doubts",
    "lean_weight_g",
    "length_doubts",
    "likely_limits",
    "net_doubts",
    "sample_doubts",
    "trip_doubts",
]

_MOST_CRAFT = 2000
_MOST_TIMES_A_BUSY_DAY, _QUIET_DAY = 5, 4
_MOST_CREW = 100
_MOST_HOURS = 240
_MESH_RANGE_MM = (8, 400)
_MOST_KG_OF_UNKNOWN_GEAR = 10_000
_MOST_TIMES_A_GOOD_CATCH = 8
_LONGEST_UNKNOWN_SPECIES_CM = 200
# Fulton's 100·g/cm³, from below an eel's to above a crab's.
_CONDITION_RANGE = (0.04, 40)
_LIGHTEST_CHECKED_G = 5
_WEIGHING_MARGIN, _WEIGHING_MARGIN_KG = 1.25, 0.2
# Both are light on purpose: an unweighed sample should be doubted only for a slipped decimal mark.
_LEAN_CONDITION, _LEAN_SHARE_OF_CURVE = 0.6, 0.7


def likely_limits() -> dict[str, Any]:
    """The fixed limits of these checks, for a form that asks before it saves."""
    return {
        "most_craft": _MOST_CRAFT,
        "most_crew": _MOST_CREW,
        "most_hours": _MOST_HOURS,
        "mesh_range_mm": _MESH_RANGE_MM,
        "most_kg_of_unknown_gear": _MOST_KG_OF_UNKNOWN_GEAR,
        "longest_unknown_species_cm": _LONGEST_UNKNOWN_SPECIES_CM,
        "condition_range": _CONDITION_RANGE,
        "lightest_checked_g": _LIGHTEST_CHECKED_G,
        "weighing_margin": _WEIGHING_MARGIN,
        "weighing_margin_kg": _WEIGHING_MARGIN_KG,
        "lean_condition": _LEAN_CONDITION,
        "lean_share_of_curve": _LEAN_SHARE_OF_CURVE,
    }


def lean_weight_g(length_cm: float, curve: tuple[float, float] | None) -> float:
    """The least that an unweighed fish is taken to weigh, given a and b of a·cm^b or nothing."""
    if curve:
        return float(_LEAN_SHARE_OF_CURVE * curve[0] * length_cm ** curve[1])
    return _LEAN_CONDITION * length_cm**3 / 100


def frame_doubts(frame: FrameSurvey) -> Iterator[str]:
    yield from _date_doubts(frame.date)
    if frame.active_craft > _MOST_CRAFT:
        yield f"{frame.active_craft:,} active craft are too many for one site."


def net_doubts(net: Net | FrameNet | Length | LengthSample) -> Iterator[str]:
    if isinstance(net, FrameNet):
        yield from _date_doubts(net.date)
    if net.mesh_mm is not None and not _MESH_RANGE_MM[0] <= net.mesh_mm <= _MESH_RANGE_MM[1]:
        yield f"A mesh of {net.mesh_mm:g} mm is unlikely. Was it given in inches or centimetres?"


def landing_day_doubts(
    day: LandingDay, *, interviews: int, busy_day: float | None
) -> Iterator[str]:
    """``busy_day`` is the count that a quarter of the site's days exceed."""
    if day.dispute:
        yield day.dispute
    if day.no_fishing and interviews:
        yield f"No fishing was reported, but {interviews} trips were interviewed."
    if day.no_fishing or day.trips_landed is not None:
        yield from _date_doubts(day.date)
    if day.trips_landed is None:
        return
    if day.trips_landed < interviews and not day.no_fishing:
        yield f"{interviews} trips were interviewed, but only {day.trips_landed} were counted."
    if day.trips_landed > _MOST_CRAFT:
        yield f"{day.trips_landed:,} trips are too many for one site and day."
    elif busy_day and day.trips_landed > _MOST_TIMES_A_BUSY_DAY * max(busy_day, _QUIET_DAY):
        yield f"{day.trips_landed:,} trips are far above a busy day here ({busy_day:g})."


def trip_doubts(
    trip: Trip, *, measured_but_not_caught: Sequence[str], craft_seen: bool = False
) -> Iterator[str]:
    yield from _date_doubts(trip.landing_day.date)
    if craft_seen:
        yield "This craft has another interview that day. Was one landing recorded twice?"
    if (trip.crew or 0) > _MOST_CREW:
        yield f"A crew of {trip.crew:,} is unlikely."
    if (trip.hours or 0) > _MOST_HOURS:
        yield f"A trip of {trip.hours:g} hours is unlikely."
    if measured_but_not_caught:
        yield f"{', '.join(measured_but_not_caught)} was measured, but has no catch weight."


def catch_doubts(catch: Catch, *, measured_kg: float, good_catch_kg: float | None) -> Iterator[str]:
    """``good_catch_kg`` is what only one in twenty trips with this gear and reservoir exceeds."""
    gear = catch.trip.gear
    if catch.weight_kg > (gear.max_catch_kg if gear else _MOST_KG_OF_UNKNOWN_GEAR):
        yield f"{catch.weight_kg:,g} kg is more than this gear takes on one trip."
    elif good_catch_kg and catch.weight_kg > _MOST_TIMES_A_GOOD_CATCH * good_catch_kg:
        yield f"{catch.weight_kg:,g} kg is far above a good catch here ({good_catch_kg:.3g} kg)."
    if measured_kg > _WEIGHING_MARGIN * catch.weight_kg + _WEIGHING_MARGIN_KG:
        yield f"The measured fish weigh {measured_kg:,.1f} kg, but the catch {catch.weight_kg:,g}."


def length_doubts(fish: Length, *, usual_range_cm: tuple[float, float]) -> Iterator[str]:
    """``usual_range_cm`` comes from the other fish of the species; its own maximum overrules."""
    yield from _date_doubts(fish.trip.landing_day.date)
    yield from _fish_doubts(fish, fish.length_cm, usual_range_cm)


def sample_doubts(fish: LengthSample, *, usual_range_cm: tuple[float, float]) -> Iterator[str]:
    """As ``length_doubts``. A class is judged by its midpoint."""
    yield from _date_doubts(fish.date)
    yield from _fish_doubts(fish, fish.length_cm + (fish.class_width_cm or 0) / 2, usual_range_cm)


def _fish_doubts(
    fish: Length | LengthSample, length_cm: float, usual_range_cm: tuple[float, float]
) -> Iterator[str]:
    yield from net_doubts(fish)
    longest_cm = fish.species.max_length_cm or min(usual_range_cm[1], _LONGEST_UNKNOWN_SPECIES_CM)
    if length_cm > longest_cm:
        yield f"{length_cm:g} cm is too long for this species (over {longest_cm:.0f} cm)."
    elif length_cm == 0 or length_cm < usual_range_cm[0]:
        yield f"{length_cm:g} cm is too short beside the other fish of this species."
    elif fish.weight_g and fish.weight_g >= _LIGHTEST_CHECKED_G:
        condition = 100 * fish.weight_g / length_cm**3
        if not _CONDITION_RANGE[0] <= condition <= _CONDITION_RANGE[1]:
            yield f"A fish of {length_cm:g} cm cannot weigh {fish.weight_g:,g} g."


def _date_doubts(day: date) -> Iterator[str]:
    # The first test is only a quick way out: this runs for every fish of an import.
    if day >= date.today() and day > timezone.localdate() + timedelta(days=1):
        yield f"{day} is in the future."
