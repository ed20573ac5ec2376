"""The API routes. They return what the commands print for one reservoir."""

from __future__ import annotations

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.access import visible_reservoir
from cedrs.common.wording import in_words
from cedrs.planning.api.serializers import SurplusProductionSerializer, SurveyPlanSerializer
from cedrs.planning.forms import PLAN_HELP, SURPLUS_HELP, PlanQuery, SurplusQuery
from cedrs.planning.plans import survey_plan
from cedrs.planning.yields import surplus_production


def _parameters(described: dict[str, tuple[type, str]]) -> list[OpenApiParameter]:
    return [
        OpenApiParameter(name, kind, description=words) for name, (kind, words) in described.items()
    ]


@extend_schema(
    summary="Maximum sustainable yield from annual catch and effort",
    parameters=_parameters(SURPLUS_HELP),
    responses=SurplusProductionSerializer,
)
@api_view(["GET"])
def surplus(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    return Response(surplus_production(reservoir, **_asked(SurplusQuery(request.query_params))))


@extend_schema(
    summary="Precision by sampling days, analysis of variance and the sampling calendar",
    parameters=_parameters(PLAN_HELP),
    responses=SurveyPlanSerializer,
)
@api_view(["GET"])
def plan(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    return Response(survey_plan(reservoir, **_asked(PlanQuery(request.query_params))))


def _asked(query: SurplusQuery | PlanQuery) -> dict[str, Any]:
    if not query.is_valid():
        errors = query.errors.items()
        raise ValidationError({name: list(map(in_words, words)) for name, words in errors})
    return query.arguments()
