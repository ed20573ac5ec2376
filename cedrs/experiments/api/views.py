"""Habitat use and water through the REST API."""

from __future__ import annotations

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.months import Period
from cedrs.accounts.access import visible_reservoir
from cedrs.common.periods import optional_period_from
from cedrs.common.problems import InputError
from cedrs.experiments.api.serializers import HabitatSerializer, WaterSerializer
from cedrs.experiments.water import water_json

_PERIOD = [
    OpenApiParameter(end, str, description="YYYY-MM. Give both ends or neither.")
    for end in ("from", "to")
]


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
