"""The REST API. It returns the shapes that the commands print."""

from __future__ import annotations

from typing import TYPE_CHECKING
from uuid import UUID

from django.http import QueryDict
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.catch.parts import Part
from assessment.months import Period
from cedrs.accounts.access import user_of, visible_reservoir
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.filters import part_from
from cedrs.estimates.reading import estimate_reservoir
from cedrs.jobs.models import Job
from cedrs.office.access import assessable_reservoir, visible_job
from cedrs.office.api import serializers
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import request_assessment

if TYPE_CHECKING:
    from cedrs.office.api.shapes import AssessmentJobJson, ReservoirJson


@extend_schema(
    summary="The reservoirs that you may see", responses=serializers.ReservoirsSerializer
)
@api_view(["GET"])
def reservoirs(request: Request) -> Response:
    visible = user_of(request).visible_reservoirs().select_related("district")
    results = [_reservoir_json(reservoir) for reservoir in visible]
    return Response({"count": len(results), "results": results})


@extend_schema(
    summary="Catch and effort with 95% limits",
    parameters=[serializers.PERIOD, serializers.FILTERS],
    responses=serializers.EstimateSerializer,
)
@api_view(["GET"])
def estimate(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    period, part = _period(request.query_params), _part(reservoir, request.query_params)
    return Response(estimate_reservoir(reservoir, period, part))


@extend_schema(
    summary="The estimate with change from last year, gears, fleet, meshes, lengths and water",
    parameters=[serializers.PERIOD, serializers.FILTERS],
    responses=serializers.ReservoirFiguresSerializer,
)
@api_view(["GET"])
def figures(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    period, part = _period(request.query_params), _part(reservoir, request.query_params)
    return Response(reservoir_figures(reservoir, period, part))


@extend_schema(
    summary="Start an assessment",
    request=serializers.PERIOD,
    responses={202: serializers.JobSerializer},
)
@api_view(["POST"])
def start_assessment(request: Request, reservoir_id: int) -> Response:
    reservoir = assessable_reservoir(request, reservoir_id)
    job = request_assessment(reservoir=reservoir, period=_period(request.data), user=request.user)
    body = _job_json(job, reservoir_id)
    return Response(body, status=202, headers={"Location": body["url"]})


@extend_schema(summary="Follow an assessment", responses=serializers.JobSerializer)
@api_view(["GET"])
def assessment(request: Request, reservoir_id: int, job_id: UUID) -> Response:
    return Response(_job_json(visible_job(request, reservoir_id, job_id), reservoir_id))


def _period(given: object) -> Period:
    try:
        return period_from(given if isinstance(given, dict) else {})
    except InputError as error:
        raise ParseError(f"from, to: {error}") from error


def _part(reservoir: Reservoir, given: QueryDict) -> Part:
    try:
        return part_from(reservoir, given)
    except InputError as error:
        raise ParseError(error.message.english) from error


def _reservoir_json(reservoir: Reservoir) -> ReservoirJson:
    return {
        "id": reservoir.pk,
        "name": reservoir.name,
        "area_ha": reservoir.area_ha,
        "temperature_c": reservoir.temperature_c,
        "min_mesh_mm": reservoir.min_mesh_mm,
        "simulated": reservoir.simulated,
        "district": reservoir.district.name if reservoir.district else None,
    }


def _job_json(job: Job, reservoir_id: int) -> AssessmentJobJson:
    done = job.state == Job.State.DONE
    return {
        "id": str(job.pk),
        "url": reverse("api-assessment", args=[reservoir_id, job.pk]),
        "state": job.state,
        "progress": job.progress,
        "message": job.message,
        "result": job.run.result if done else None,
        "report_url": reverse("report", args=[reservoir_id, job.pk]) if done else None,
    }
