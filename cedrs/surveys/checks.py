"""The one set of plausibility checks. Each yields a message for every doubt that it has.

A doubted record is stored and flagged. Impossible values never get this far: the ranges on the
model fields refuse them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import TypedDict

from django.utils import timezone

from assessment.messages import Message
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
    "LikelyLimitsJson",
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


class LikelyLimitsJson(TypedDict):
    most_craft: int
    most_crew: int
    most_hours: float
    mesh_range_mm: Sequence[float]
    most_kg_of_unknown_gear: float
    longest_unknown_species_cm: float
    condition_range: Sequence[float]
    lightest_checked_g: float
    weighing_margin: float
    weighing_margin_kg: float
    lean_condition: float
    lean_share_of_curve: float


def likely_limits() -> LikelyLimitsJson:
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


def frame_doubts(frame: FrameSurvey) -> Iterator[Message]:
    yield from _date_doubts(frame.date)
    if frame.active_craft > _MOST_CRAFT:
        yield Message(
            "too_many_craft",
            "%(craft)s active craft are too many for one site.",
            craft=f"{frame.active_craft:,}",
        )


def net_doubts(net: Net | FrameNet | Length | LengthSample) -> Iterator[Message]:
    if isinstance(net, FrameNet):
        yield from _date_doubts(net.date)
    if net.mesh_mm is not None and not _MESH_RANGE_MM[0] <= net.mesh_mm <= _MESH_RANGE_MM[1]:
        yield Message(
            "unlikely_mesh",
            "A mesh of %(mesh_mm)s mm is unlikely. Was it given in inches or centimetres?",
            mesh_mm=f"{net.mesh_mm:g}",
        )


def landing_day_doubts(
    day: LandingDay, *, interviews: int, busy_day: float | None
) -> Iterator[Message]:
    """``busy_day`` is the count that a quarter of the site's days exceed."""
    if day.dispute:
        yield day.dispute_message
    if day.no_fishing and interviews:
        yield Message(
            "interviews_without_fishing",
            "No fishing was reported, but %(interviews)s trips were interviewed.",
            interviews=interviews,
        )
    if day.no_fishing or day.trips_landed is not None:
        yield from _date_doubts(day.date)
    if day.trips_landed is None:
        return
    if day.trips_landed < interviews and not day.no_fishing:
        yield Message(
            "more_interviews_than_trips",
            "%(interviews)s trips were interviewed, but only %(counted)s were counted.",
            interviews=interviews,
            counted=day.trips_landed,
        )
    if day.trips_landed > _MOST_CRAFT:
        yield Message(
            "too_many_trips",
            "%(trips)s trips are too many for one site and day.",
            trips=f"{day.trips_landed:,}",
        )
    elif busy_day and day.trips_landed > _MOST_TIMES_A_BUSY_DAY * max(busy_day, _QUIET_DAY):
        yield Message(
            "unusual_count",
            "%(trips)s trips are far above a busy day here (%(busy_day)s).",
            trips=f"{day.trips_landed:,}",
            busy_day=f"{busy_day:g}",
        )


def trip_doubts(
    trip: Trip, *, measured_but_not_caught: Sequence[str], craft_seen: bool = False
) -> Iterator[Message]:
    yield from _date_doubts(trip.landing_day.date)
    if craft_seen:
        yield Message(
            "craft_interviewed_twice",
            "This craft has another interview that day. Was one landing recorded twice?",
        )
    if (trip.crew or 0) > _MOST_CREW:
        yield Message("unlikely_crew", "A crew of %(crew)s is unlikely.", crew=f"{trip.crew:,}")
    if (trip.hours or 0) > _MOST_HOURS:
        yield Message(
            "unlikely_hours", "A trip of %(hours)s hours is unlikely.", hours=f"{trip.hours:g}"
        )
    if measured_but_not_caught:
        yield Message(
            "measured_but_not_caught",
            "%(species)s was measured, but has no catch weight.",
            species=", ".join(measured_but_not_caught),
        )


def catch_doubts(
    catch: Catch, *, measured_kg: float, good_catch_kg: float | None
) -> Iterator[Message]:
    """``good_catch_kg`` is what only one in twenty trips with this gear and reservoir exceeds."""
    gear = catch.trip.gear
    if catch.weight_kg > (gear.max_catch_kg if gear else _MOST_KG_OF_UNKNOWN_GEAR):
        yield Message(
            "catch_beyond_gear",
            "%(catch_kg)s kg is more than this gear takes on one trip.",
            catch_kg=f"{catch.weight_kg:,g}",
        )
    elif good_catch_kg and catch.weight_kg > _MOST_TIMES_A_GOOD_CATCH * good_catch_kg:
        yield Message(
            "unusual_catch",
            "%(catch_kg)s kg is far above a good catch here (%(good_catch_kg)s kg).",
            catch_kg=f"{catch.weight_kg:,g}",
            good_catch_kg=f"{good_catch_kg:.3g}",
        )
    if measured_kg > _WEIGHING_MARGIN * catch.weight_kg + _WEIGHING_MARGIN_KG:
        yield Message(
            "sample_outweighs_catch",
            "The measured fish weigh %(measured_kg)s kg, but the catch %(catch_kg)s.",
            measured_kg=f"{measured_kg:,.1f}",
            catch_kg=f"{catch.weight_kg:,g}",
        )


def length_doubts(fish: Length, *, usual_range_cm: tuple[float, float]) -> Iterator[Message]:
    """``usual_range_cm`` comes from the other fish of the species; its own maximum overrules."""
    yield from _date_doubts(fish.trip.landing_day.date)
    yield from _fish_doubts(fish, fish.length_cm, usual_range_cm)


def sample_doubts(fish: LengthSample, *, usual_range_cm: tuple[float, float]) -> Iterator[Message]:
    """As ``length_doubts``. A class is judged by its midpoint."""
    yield from _date_doubts(fish.date)
    yield from _fish_doubts(fish, fish.length_cm + (fish.class_width_cm or 0) / 2, usual_range_cm)


def _fish_doubts(
    fish: Length | LengthSample, length_cm: float, usual_range_cm: tuple[float, float]
) -> Iterator[Message]:
    yield from net_doubts(fish)
    longest_cm = fish.species.max_length_cm or min(usual_range_cm[1], _LONGEST_UNKNOWN_SPECIES_CM)
    if length_cm > longest_cm:
        yield Message(
            "fish_too_long",
            "%(length_cm)s cm is too long for this species (over %(longest_cm)s cm).",
            length_cm=f"{length_cm:g}",
            longest_cm=f"{longest_cm:.0f}",
        )
    elif length_cm == 0 or length_cm < usual_range_cm[0]:
        yield Message(
            "fish_too_short",
            "%(length_cm)s cm is too short beside the other fish of this species.",
            length_cm=f"{length_cm:g}",
        )
    elif fish.weight_g and fish.weight_g >= _LIGHTEST_CHECKED_G:
        condition = 100 * fish.weight_g / length_cm**3
        if not _CONDITION_RANGE[0] <= condition <= _CONDITION_RANGE[1]:
            yield Message(
                "unlikely_weight",
                "A fish of %(length_cm)s cm cannot weigh %(weight_g)s g.",
                length_cm=f"{length_cm:g}",
                weight_g=f"{fish.weight_g:,g}",
            )


def _date_doubts(day: date) -> Iterator[Message]:
    # The first test is only a quick way out: this runs for every fish of an import.
    if day >= date.today() and day > timezone.localdate() + timedelta(days=1):
        yield Message("future_date", "%(date)s is in the future.", date=day)
