"""Scenarios through the REST API."""

from __future__ import annotations

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from cedrs.accounts.access import user_of, user_who, visible_reservoir
from cedrs.common.api import ErrorSerializer
from cedrs.common.problems import InputError
from cedrs.registry.models import Reservoir
from cedrs.scenarios.runs import run_for
from cedrs.scenarios.saved_scenarios import remove_scenario, save_scenario
from cedrs.stocks.models import Run
from cedrs.stocks.simulating import simulate


class _NotAssessed(exceptions.APIException):
    status_code, default_code = 409, "not_assessed"
    default_detail = "This reservoir has not been assessed. Start an assessment first."


class ScenarioSerializer(serializers.Serializer[Any]):
    run = serializers.UUIDField(
        required=False, help_text="An assessment's id; by default the latest."
    )
    min_mesh_mm = serializers.FloatField(required=False, allow_null=True)
    nets = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField(), min_length=2, max_length=2),
        required=False,
        help_text="Pairs of mesh (mm) and share, in place of today's mix.",
    )
    effort = serializers.FloatField(required=False, help_text="A multiple of today's.")
    small_mesh_mm = serializers.FloatField(required=False, allow_null=True)
    small_mesh_effort = serializers.FloatField(required=False)
    small_mesh_zone = serializers.IntegerField(required=False, allow_null=True)
    zones_ha = serializers.ListField(child=serializers.FloatField(), required=False)
    migration_per_day = serializers.FloatField(required=False)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        # A misspelt name would give the figures of no change, as if they answered the question.
        if unknown := sorted(set(self.initial_data) - set(self.fields)):
            known = ", ".join(self.fields)
            raise serializers.ValidationError(f'"{unknown[0]}" is not known. Use {known}.')
        head = {name: values.pop(name, None) for name in ("run", "name")}
        try:
            return head | {"scenario": Scenario(**values)}
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from error


class NamedScenarioSerializer(ScenarioSerializer):
    name = serializers.CharField(max_length=100)


class SavedScenarioSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    scenario = serializers.DictField()
    assessment_url = serializers.CharField(
        required=False, help_text="On saving: the new report's job."
    )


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
        raise serializers.ValidationError({"name": str(error)}) from error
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
) -> tuple[Run, dict[str, Any]]:
    asked.is_valid(raise_exception=True)
    if not (run := run_for(user_of(request), reservoir, asked.validated_data["run"])):
        raise _NotAssessed
    try:
        return run, simulate(run, asked.validated_data["scenario"])
    except InsufficientDataError as error:
        raise _NotAssessed(error.notice.message, error.notice.code) from error
