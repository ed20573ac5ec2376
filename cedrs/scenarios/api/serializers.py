"""A scenario as the REST API takes it and lists it."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from assessment.scenario import Scenario
from cedrs.common.wording import in_words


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
            raise serializers.ValidationError(in_words(error)) from error


class NamedScenarioSerializer(ScenarioSerializer):
    name = serializers.CharField(max_length=100)


class SavedScenarioSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    scenario = serializers.DictField()
    assessment_url = serializers.CharField(
        required=False, help_text="On saving: the new report's job."
    )
