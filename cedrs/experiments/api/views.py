"""Habitat use and water through the REST API."""

from __future__ import annotations

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.months import Period
from cedrs.accounts.access import visible_reservoir
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.experiments.water import water_json

_PERIOD = [
    OpenApiParameter(end, str, description="YYYY-MM. Give both ends or neither.")
    for end in ("from", "to")
]


def _objects(keys: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=f"Each has {keys}.")


class HabitatSerializer(serializers.Serializer[Any]):
    """The main keys. The manual lists them all."""

    reservoir = serializers.CharField()
    panels, rounds = serializers.IntegerField(), serializers.IntegerField()
    zones = serializers.ListField(child=serializers.CharField())
    groups = _objects("`species`, `size_cm`, `time_of_day`, `zones`, `p_value` and `reason`")
    overlaps = _objects("`first` and `second` (positions in `groups`), `overlap` and `p_value`")
    night_shares = _objects("`species`, `size_cm`, `share` and `p_value`")
    selection = _objects("`species`, `fit`, `prior`, `reason` and `meshes`")
    warnings = _objects("`code` and `message`")


class WaterSerializer(serializers.Serializer[Any]):
    """The main keys. The manual lists them all."""

    reservoir = serializers.CharField()
    mean_area_ha = serializers.FloatField(allow_null=True)
    volume_above_m = serializers.FloatField(
        allow_null=True, help_text="If given, volumes count only the water above this level."
    )
    months = _objects("`month`, `readings`, `level_m`, `area_ha` and `volume_mcm`")
    table = _objects("`level_m`, `area_ha`, `volume_mcm` and `computed_volume_mcm`")
    warnings = _objects("`code` and `message`")


@extend_schema(
    summary="Habitat use and mesh selection from experimental nets",
    parameters=_PERIOD,
    responses=HabitatSerializer,
)
@api_view(["GET"])
def habitat(request: Request, reservoir_id: int) -> Response:
    from cedrs.experiments.reading import habitat_json  # SciPy's statistics are slow to load.

    return Response(habitat_json(visible_reservoir(request, reservoir_id), _period(request)))


@extend_schema(
    summary="Water level, area and volume by month", parameters=_PERIOD, responses=WaterSerializer
)
@api_view(["GET"])
def water(request: Request, reservoir_id: int) -> Response:
    return Response(water_json(visible_reservoir(request, reservoir_id), _period(request)))


def _period(request: Request) -> Period | None:
    try:
        return optional_period_from(request.query_params)
    except InputError as error:
        raise ParseError(f"from, to: {error}") from error
