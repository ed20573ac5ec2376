"""The API for totals, a district's reports, and releases."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.exceptions import APIException, ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.access import user_who, visible_district, visible_reservoir
from cedrs.common.problems import InputError
from cedrs.reports.producing import latest_assessment_jobs
from cedrs.stocks.models import Run
from cedrs.yearbook import query_params
from cedrs.yearbook.access import visible_run, visible_summary
from cedrs.yearbook.api import serializers
from cedrs.yearbook.api.shapes import (
    DistrictsJson,
    ReleasesJson,
    ReportsProgressJson,
    report_job_json,
    standing_json,
)
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.refreshing import start_reports, update_jobs
from cedrs.yearbook.releases import release_run, releases_of
from cedrs.yearbook.summary import Figures


class _NotReleasable(APIException):
    status_code, default_code = 409, "not_releasable"


@contextmanager
def _refused_as(refusal: type[APIException]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # As plain text, since DRF would answer with a message's own code in place of the refusal's.
        raise refusal(error.message.english) from error


@extend_schema(
    summary="A year's totals for the nation or a district",
    parameters=serializers.SUMMARY_QUERY,
    responses=serializers.YearSummarySerializer,
)
@api_view(["GET"])
def summary(request: Request) -> Response:
    with _refused_as(ParseError):
        return Response(visible_summary(request))


@extend_schema(
    summary="The districts that you see", responses=serializers.VisibleDistrictsSerializer
)
@api_view(["GET"])
def districts(request: Request) -> Response:
    visible = list(user_who("may_see_totals", request).visible_districts())
    body: DistrictsJson = {
        "count": len(visible),
        "results": [{"id": district.pk, "name": district.name} for district in visible],
    }
    return Response(body)


@extend_schema(
    methods=["GET"],
    summary="Follow a district's reports for a year",
    parameters=[serializers.YEAR],
    responses=serializers.ReportsProgressSerializer,
)
@extend_schema(
    methods=["POST"],
    summary="Produce a district's reports for a year, except those that are up to date",
    request=serializers.ReportsRequestSerializer,
    responses={202: serializers.ReportsProgressSerializer},
)
@api_view(["GET", "POST"])
def district_reports(request: Request, district_id: int) -> Response:
    district, starting = visible_district(request, district_id), request.method == "POST"
    asked: Any = request.query_params
    with _refused_as(ParseError):
        if starting:
            asked = request.data if isinstance(request.data, dict) else {}
            user, year = user_who("may_assess", request), query_params.year_from(asked)
            start_reports(district, year, query_params.reservoir_from(asked, district), user)
        else:
            year = query_params.year_or_latest(asked, district, Figures.RECORDS)
    jobs = latest_assessment_jobs(district.reservoirs.all(), year_period(year))
    body: ReportsProgressJson = {
        "year": year,
        "update_state": update_jobs(district.pk).values_list("state", flat=True).first(),
        "results": [report_job_json(pk, job) for pk, job in sorted(jobs.items())],
    }
    return Response(body, status=202 if starting else 200)


@extend_schema(
    summary="A reservoir's releases, latest first", responses=serializers.ReleasesSerializer
)
@api_view(["GET"])
def releases(request: Request, reservoir_id: int) -> Response:
    reservoir = visible_reservoir(request, reservoir_id)
    order = list(releases_of(reservoir).values_list("draft__run", flat=True))
    runs = Run.objects.only("job", "reservoir", "first_month", "last_month").in_bulk(order)
    body: ReleasesJson = {"count": len(order), "results": [standing_json(runs[pk]) for pk in order]}
    return Response(body)


@extend_schema(
    methods=["GET"],
    summary="Whether a report is a draft, released or superseded",
    responses=serializers.ReportStandingSerializer,
)
@extend_schema(
    methods=["POST"],
    summary="Release a report",
    request=None,
    responses=serializers.ReportStandingSerializer,
)
@api_view(["GET", "POST"])
def release(request: Request, reservoir_id: int, job_id: UUID) -> Response:
    run = visible_run(request, reservoir_id, job_id)
    if request.method == "POST":
        with _refused_as(_NotReleasable):
            release_run(run=run, user=user_who("may_release", request))
    return Response(standing_json(run))
