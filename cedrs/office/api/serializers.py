"""The estimate and assessment routes' bodies, as the OpenAPI description gives them."""

from __future__ import annotations

from typing import Any

from drf_spectacular.utils import inline_serializer
from rest_framework import serializers

from cedrs.jobs.models import Job

_Shape = serializers.Serializer[Any]

PERIOD = inline_serializer(
    "Period", {name: serializers.CharField(help_text="YYYY-MM") for name in ("from", "to")}
)
FILTERS = inline_serializer(
    "Filters",
    {
        name: serializers.CharField(required=False, allow_blank=True, help_text=words)
        for name, words in {
            "site": "A landing site's name.",
            "gear": "A gear's name, or `not recorded`.",
            "species": "A species' code or name.",
        }.items()
    },
)


def _number() -> serializers.FloatField:
    return serializers.FloatField(allow_null=True)


class ReservoirSerializer(_Shape):
    id = serializers.IntegerField()
    name = serializers.CharField()
    district = serializers.CharField(allow_null=True)
    area_ha, temperature_c, min_mesh_mm = _number(), _number(), _number()
    simulated = serializers.BooleanField()


class ReservoirsSerializer(_Shape):
    count = serializers.IntegerField()
    results = ReservoirSerializer(many=True)


class QuantitySerializer(_Shape):
    """An estimate with its standard error and 95% limits."""

    value, se, lower, upper = _number(), _number(), _number(), _number()


class WarningSerializer(_Shape):
    code, message = serializers.CharField(), serializers.CharField()


class FiguresSerializer(_Shape):
    catch_kg, trips = QuantitySerializer(), QuantitySerializer()
    cpue_kg, yield_kg_per_ha = QuantitySerializer(), QuantitySerializer()
    species = serializers.DictField(child=QuantitySerializer(), help_text="Catch, kg.")


class MonthFiguresSerializer(FiguresSerializer):
    month, basis = serializers.CharField(), serializers.CharField()


class EstimateSerializer(_Shape):
    """The main keys. The manual lists them all."""

    reservoir = serializers.CharField()
    total = FiguresSerializer()
    months = MonthFiguresSerializer(many=True)
    warnings = WarningSerializer(many=True)


class FigureChangeSerializer(_Shape):
    before, now, percent = QuantitySerializer(), QuantitySerializer(), QuantitySerializer()
    verdict = serializers.CharField(help_text="`higher`, `lower`, `within_error` or `unknown`.")


class YearChangeSerializer(_Shape):
    months = serializers.ListField(child=serializers.CharField())
    sites = serializers.ListField(child=serializers.CharField())
    warnings = WarningSerializer(many=True)
    figures = serializers.DictField(child=FigureChangeSerializer())


class GearFiguresSerializer(_Shape):
    gear = serializers.CharField()
    catch_kg, trips, cpue_kg = QuantitySerializer(), QuantitySerializer(), QuantitySerializer()


class ReservoirFiguresSerializer(EstimateSerializer):
    """The main keys. The manual lists them all."""

    change = YearChangeSerializer()
    gears = GearFiguresSerializer(many=True)
    fleet = serializers.ListField(child=serializers.DictField())
    meshes = serializers.DictField()
    lengths = serializers.ListField(child=serializers.DictField())
    water = serializers.ListField(child=serializers.DictField())


class JobSerializer(_Shape):
    id = serializers.UUIDField()
    url = serializers.CharField()
    state = serializers.ChoiceField(Job.State.choices)
    progress = serializers.FloatField()
    message = serializers.CharField()
    result = serializers.DictField(allow_null=True, help_text="As `cedrs assess` prints it.")
    report_url = serializers.CharField(allow_null=True)
