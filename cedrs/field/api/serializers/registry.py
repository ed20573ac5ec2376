"""The sites, species and gears that records refer to."""

from __future__ import annotations

from rest_framework import serializers

from cedrs.registry.models import Gear, Site, Species


class SiteSerializer(serializers.ModelSerializer[Site]):
    class Meta:
        model = Site
        fields = ["id", "reservoir", "name", "opened_on", "closed_on"]


class SpeciesSerializer(serializers.ModelSerializer[Species]):
    class Meta:
        model = Species
        fields = ["id", "code", "scientific_name", "common_name", "max_length_cm"]


class GearSerializer(serializers.ModelSerializer[Gear]):
    class Meta:
        model = Gear
        fields = ["id", "name", "lets_large_fish_through", "max_catch_kg"]
