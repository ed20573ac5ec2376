"""How the OpenAPI schema describes the answers, whose types are in ``cedrs.planning.shapes``."""

from __future__ import annotations

from rest_framework import serializers


def _objects(words: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=words)


class _ResultSerializer(serializers.Serializer):
    reservoir = serializers.CharField()
    simulated = serializers.BooleanField()
    warnings = _objects("Each has a `code` and a `message`.")


class SurplusProductionSerializer(_ResultSerializer):
    species = serializers.CharField(allow_null=True)
    series = _objects("`source`, `years`, `fits` and `warnings`, for old totals and the survey.")


class SurveyPlanSerializer(_ResultSerializer):
    target = serializers.FloatField(help_text="A share, as are all errors.")
    days_needed = serializers.IntegerField(allow_null=True)
    precision = _objects("The half-widths to expect, by `days_per_month`.")
    pet_rule = serializers.DictField(allow_null=True)
    anova = serializers.DictField(allow_null=True)
    calendar = serializers.DictField()
