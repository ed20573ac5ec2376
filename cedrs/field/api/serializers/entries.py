"""The fields of each kind of entry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from rest_framework import serializers

from assessment.months import Month
from cedrs.field.api.serializers.fields import Day, Known, Measure, MonthText, Strict, Text, Whole
from cedrs.registry.models import FishingDays, Gear, Reservoir, Site, Species, WaterLevel
from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    Net,
    NoFishing,
    Trip,
)

Content = dict[str, Any]
_OPTIONAL: dict[str, Any] = {"allow_null": True, "default": None}
_MOST_PARTS, _MOST_LENGTH_ROWS = 300, 10_000
_MOST_TABLETS = 6


def _many(part: type[Strict], most: int = _MOST_PARTS, **options: Any) -> Any:
    return serializers.ListSerializer(child=part(), max_length=most, **options)


def _once_each(rows: list[Content], field: str, what: str) -> list[Content]:
    if any(times > 1 for times in Counter(row[field] for row in rows).values()):
        raise serializers.ValidationError(f"A {what} is listed twice. Add them up.", "repeated")
    return rows


class NetSerializer(Strict):
    mesh_mm = Measure(Net, "mesh_mm", help_text="Stretched mesh.")
    pieces = Whole(Net, "pieces")
    length_m = Measure(Net, "length_m", **_OPTIONAL)


class CatchSerializer(Strict):
    species = Known(Species)
    weight_kg = Measure(Catch, "weight_kg")
    number = Whole(Catch, "number", **_OPTIONAL)


class LengthSerializer(Strict):
    species = Known(Species)
    length_cm = Measure(Length, "length_cm", help_text="Total length, to the unit below.")
    count = Whole(Length, "count", default=1)
    mesh_mm = Measure(Length, "mesh_mm", **_OPTIONAL)
    sex = serializers.ChoiceField(Length.Sex.choices, allow_blank=True, default="")
    weight_g = Measure(Length, "weight_g", help_text="Of one fish.", **_OPTIONAL)
    maturity_stage = Text(30)


class _AtSite(Strict):
    site = Known(Site)
    date = Day()


class TripSerializer(_AtSite):
    craft = Text()
    repeat_trip = serializers.BooleanField(
        default=False, allow_null=True, help_text="The craft had already landed that day."
    )
    gear = Known(Gear, **_OPTIONAL)
    method = Text()
    crew = Whole(Trip, "crew", **_OPTIONAL)
    hours = Measure(Trip, "hours", **_OPTIONAL)
    fishing_area = Text()
    nets = _many(NetSerializer, default=list)
    catches = _many(CatchSerializer, help_text="Empty if the trip caught nothing.")
    lengths = _many(LengthSerializer, _MOST_LENGTH_ROWS, default=list)

    def validate_catches(self, catches: list[Content]) -> list[Content]:
        return _once_each(catches, "species", "species")


class CountSerializer(_AtSite):
    trips_landed = Whole(
        LandingDay,
        "trips_landed",
        help_text="Interviewed or not; null if not counted.",
        **_OPTIONAL,
    )
    shared_by = serializers.IntegerField(
        default=1,
        min_value=1,
        max_value=_MOST_TABLETS,
        help_text="How many tablets each count a part of the landings, to be added up.",
    )
    no_fishing = serializers.ChoiceField(NoFishing.choices, allow_blank=True, default="")

    def validate(self, count: Content) -> Content:
        if not count["no_fishing"]:
            return count
        if count["trips_landed"]:
            message = "Trips landed on a day with no fishing. Give the count or the reason."
            raise serializers.ValidationError({"no_fishing": message}, "impossible")
        return count | {"trips_landed": None, "shared_by": 1}


class FrameNetSerializer(Strict):
    mesh_mm = Measure(FrameNet, "mesh_mm")
    pieces = Whole(FrameNet, "pieces")


class FrameSerializer(_AtSite):
    active_craft = Whole(FrameSurvey, "active_craft", help_text="Craft that fished that day.")
    registered_craft = Whole(FrameSurvey, "registered_craft", **_OPTIONAL)
    active_fishers = Whole(FrameSurvey, "active_fishers", **_OPTIONAL)
    nets = _many(FrameNetSerializer, default=list)

    def validate_nets(self, nets: list[Content]) -> list[Content]:
        return _once_each(nets, "mesh_mm", "mesh")


class FishingDaysSerializer(Strict):
    reservoir = Known(Reservoir)
    month = MonthText()
    fishing_days = Whole(FishingDays, "fishing_days", help_text="0 if closed or dry.")

    def validate(self, content: Content) -> Content:
        if content["fishing_days"] > (month := Month.parse(content["month"])).days:
            message = f"{month} has only {month.days} days. Correct the number."
            raise serializers.ValidationError({"fishing_days": message}, "impossible")
        return content


class WaterLevelSerializer(Strict):
    reservoir = Known(Reservoir)
    date = Day()
    level_m = Measure(WaterLevel, "level_m", **_OPTIONAL)
    area_ha = Measure(WaterLevel, "area_ha", **_OPTIONAL)

    def validate(self, content: Content) -> Content:
        if content["level_m"] is None and content["area_ha"] is None:
            raise serializers.ValidationError(
                {"level_m": "Give the level or the area."}, "required"
            )
        return content


def in_order(parts: Iterable[Content]) -> list[Content]:
    """The order of entry must not tell two records apart."""
    return sorted(parts, key=lambda part: [(value is None, value) for value in part.values()])
