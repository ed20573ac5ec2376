"""Scenarios through the REST API."""

from __future__ import annotations

from typing import TYPE_CHECKING

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.results import InsufficientDataError
from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.api import ErrorSerializer
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.registry.models import Reservoir
from cedrs.scenarios.api.serializers import (
    NamedScenarioSerializer,
    SavedScenarioSerializer,
    ScenarioSerializer,
)
from cedrs.scenarios.runs import run_for
from cedrs.scenarios.saved_scenarios import remove_scenario, save_scenario
from cedrs.stocks.models import Run
from cedrs.stocks.simulating import simulate

if TYPE_CHECKING:
    from cedrs.stocks.shapes import SimulationJson


class _NotAssessed(exceptions.APIException):
    status_code, default_code = 409, "not_assessed"
    default_detail = "This reservoir has not been assessed. Start an assessment first."


@extend_schema(
    summary="What other meshes or effort would do",
    request=ScenarioSerializer,
    responses={200: OpenApiTypes.OBJECT, 409: ErrorSerializer},
)
@api_view(["POST"])
def simulation(request: Request, reservoir_id: int) -> Response:
    asked = ScenarioSerializer(data=request.data)
    return Response(_simulated(request, visible_reservoir(request, reservoir_id), asked)[1])


@extend_schema(
    methods=["GET"],
    summary="The scenarios that the reports hold",
    responses=SavedScenarioSerializer(many=True),
)
@extend_schema(
    methods=["POST"],
    summary="Save a scenario, and start a report that holds it",
    request=NamedScenarioSerializer,
    responses={201: SavedScenarioSerializer, 409: ErrorSerializer},
)
@api_view(["GET", "POST"])
def scenarios(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    if request.method != "POST":
        return Response(SavedScenarioSerializer(reservoir.scenarios.all(), many=True).data)
    user, asked = user_who("may_assess", request), NamedScenarioSerializer(data=request.data)
    run, _ = _simulated(request, reservoir, asked)
    values = asked.validated_data
    try:
        saved, job = save_scenario(
            run=run, name=values["name"], scenario=values["scenario"], user=user
        )
    except InputError as error:
        raise serializers.ValidationError({"name": error.message.english}) from error
    assessment = reverse("api-assessment", args=[reservoir_id, job.pk])
    return Response({**SavedScenarioSerializer(saved).data, "assessment_url": assessment}, 201)


@extend_schema(summary="Leave a scenario out of later reports", responses={204: None})
@api_view(["DELETE"])
def scenario(request: Request, reservoir_id: int, scenario_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    user = user_who("may_assess", request)
    remove_scenario(saved=get_object_or_404(reservoir.scenarios, pk=scenario_id), user=user)
    return Response(status=204)


def _simulated(
    request: Request, reservoir: Reservoir, asked: ScenarioSerializer
) -> tuple[Run, SimulationJson]:
    asked.is_valid(raise_exception=True)
    if not (run := run_for(user_of(request), reservoir, asked.validated_data["run"])):
        raise _NotAssessed
    try:
        return run, simulate(run, asked.validated_data["scenario"])
    except InsufficientDataError as error:
        # Plain text, because the REST framework would take a message's own code for the error's.
        raise _NotAssessed(in_words(error), error.notice.code) from error
