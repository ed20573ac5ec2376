"""How the API's documentation describes ``HabitatJson`` and ``WaterJson``."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers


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
