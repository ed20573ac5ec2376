"""The bodies of the yearbook's routes, as the OpenAPI description gives them."""

from __future__ import annotations

from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from cedrs.yearbook.releases import ReportState
from cedrs.yearbook.summary import Figures

_Shape = serializers.Serializer[Any]

YEAR = OpenApiParameter("year", int, description="By default the latest that has such figures.")
SUMMARY_QUERY = [
    YEAR,
    OpenApiParameter("figures", str, enum=Figures.values, default=Figures.RELEASED.value),
    OpenApiParameter("district", int, description="By default the nation, or an officer's own."),
]


def _quantity() -> serializers.DictField:
    number = serializers.FloatField(allow_null=True)
    return serializers.DictField(child=number, help_text="value, se, lower and upper.")


def _objects(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=help_text)


def _names() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class YearTotalSerializer(_Shape):
    catch_kg, trips, yield_kg_per_ha = _quantity(), _quantity(), _quantity()
    reservoirs, reservoirs_covered = serializers.IntegerField(), serializers.IntegerField()
    area_ha, area_covered_ha = serializers.FloatField(), serializers.FloatField()
    without_total, without_limits, without_area = _names(), _names(), _names()


class YearSummarySerializer(_Shape):
    """The main keys. The manual lists them all."""

    year = serializers.IntegerField()
    figures = serializers.CharField()
    district = serializers.DictField(allow_null=True)
    simulated = serializers.BooleanField()
    updating = serializers.BooleanField(help_text="Records are newer than this. Ask again soon.")
    total = YearTotalSerializer()
    districts = _objects("id, name and total.")
    reservoirs = _objects("In order of their need of attention.")
    months = _objects("month and catch_kg.")
    species = _objects("code, scientific_name, share and catch_kg.")
    trend = serializers.DictField()
    warnings = _objects("code and message.")


class VisibleDistrictsSerializer(_Shape):
    count = serializers.IntegerField()
    results = _objects("id and name.")


class ReportsRequestSerializer(_Shape):
    year = serializers.IntegerField()
    reservoir = serializers.IntegerField(required=False, help_text="Only this one, in any case.")


class ReportsProgressSerializer(_Shape):
    year = serializers.IntegerField()
    update_state = serializers.CharField(
        allow_null=True, help_text="Of the last job that renews the district's stored figures."
    )
    results = _objects("reservoir, job, state, progress and message of each newest job.")


class ReportStandingSerializer(_Shape):
    job = serializers.UUIDField()
    state = serializers.CharField(help_text=", ".join(ReportState.values))
    changed = _names()
    released_by = serializers.CharField(allow_null=True)
    released_at = serializers.DateTimeField(allow_null=True)
    pdf_sha256 = serializers.CharField(allow_null=True)
    report_url = serializers.CharField()


class ReleasesSerializer(_Shape):
    count = serializers.IntegerField()
    results = ReportStandingSerializer(many=True)
