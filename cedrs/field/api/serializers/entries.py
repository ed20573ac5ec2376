"""The fields of each kind of entry."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from assessment.messages import Message, phrase
from assessment.months import Month
from cedrs.field.api.serializers.fields import (
    Day,
    Known,
    Measure,
    MonthText,
    Strict,
    Text,
    Whole,
    refusal,
)
from cedrs.field.shapes import CatchJson, CountJson, FishingDaysJson, FrameNetJson, WaterLevelJson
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

_OPTIONAL: dict[str, Any] = {"allow_null": True, "default": None}
_MOST_PARTS, _MOST_LENGTH_ROWS = 300, 10_000
_MOST_TABLETS = 6


def _many(part: type[Strict], most: int = _MOST_PARTS, **options: Any) -> Any:
    return serializers.ListSerializer(child=part(), max_length=most, **options)


def _refuse_repeats(values: list[float], cause: Message) -> None:
    if len(set(values)) < len(values):
        raise refusal(cause.with_remedy(phrase("Add them up.")))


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

    def validate_catches(self, catches: list[CatchJson]) -> list[CatchJson]:
        cause = Message("repeated", "A species is listed twice.")
        _refuse_repeats([catch["species"] for catch in catches], cause)
        return catches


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

    def validate(self, count: CountJson) -> CountJson:
        if not count["no_fishing"]:
            return count
        if count["trips_landed"]:
            cause = Message("impossible", "Trips landed on a day with no fishing.")
            raise refusal(cause.with_remedy(phrase("Give the count or the reason.")), "no_fishing")
        return count | {"trips_landed": None, "shared_by": 1}


class FrameNetSerializer(Strict):
    mesh_mm = Measure(FrameNet, "mesh_mm")
    pieces = Whole(FrameNet, "pieces")


class FrameSerializer(_AtSite):
    active_craft = Whole(FrameSurvey, "active_craft", help_text="Craft that fished that day.")
    registered_craft = Whole(FrameSurvey, "registered_craft", **_OPTIONAL)
    active_fishers = Whole(FrameSurvey, "active_fishers", **_OPTIONAL)
    nets = _many(FrameNetSerializer, default=list)

    def validate_nets(self, nets: list[FrameNetJson]) -> list[FrameNetJson]:
        cause = Message("repeated", "A mesh is listed twice.")
        _refuse_repeats([net["mesh_mm"] for net in nets], cause)
        return nets


class FishingDaysSerializer(Strict):
    reservoir = Known(Reservoir)
    month = MonthText()
    fishing_days = Whole(FishingDays, "fishing_days", help_text="0 if closed or dry.")

    def validate(self, content: FishingDaysJson) -> FishingDaysJson:
        if content["fishing_days"] > (month := Month.parse(content["month"])).days:
            cause = Message(
                "impossible", "%(month)s has only %(days)s days.", month=month, days=month.days
            )
            raise refusal(cause.with_remedy(phrase("Correct the number.")), "fishing_days")
        return content


class WaterLevelSerializer(Strict):
    reservoir = Known(Reservoir)
    date = Day()
    level_m = Measure(WaterLevel, "level_m", **_OPTIONAL)
    area_ha = Measure(WaterLevel, "area_ha", **_OPTIONAL)

    def validate(self, content: WaterLevelJson) -> WaterLevelJson:
        if content["level_m"] is None and content["area_ha"] is None:
            raise refusal(Message("required", "Give the level or the area."), "level_m")
        return content
