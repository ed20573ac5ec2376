"""What an entry holds. Checked content is JSON, and equal records give equal content."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from cedrs.field.api.serializers import entries as entries_serializers
from cedrs.field.api.serializers.entries import Content
from cedrs.field.api.serializers.fields import Strict
from cedrs.field.models import Kind

__all__ = ["SERIALIZERS", "Content", "checked_content", "digest_of"]

SERIALIZERS: Mapping[str, type[Strict]] = {
    Kind.TRIP: entries_serializers.TripSerializer,
    Kind.COUNT: entries_serializers.CountSerializer,
    Kind.FRAME: entries_serializers.FrameSerializer,
    Kind.FISHING_DAYS: entries_serializers.FishingDaysSerializer,
    Kind.WATER_LEVEL: entries_serializers.WaterLevelSerializer,
}


def checked_content(kind: str, given: Any, context: Any = None) -> Content:
    """Raises DRF's ``ValidationError``. Calls that share a ``context`` share their look-ups."""
    serializer = SERIALIZERS[kind](data=given, context={} if context is None else context)
    serializer.is_valid(raise_exception=True)
    return {
        name: entries_serializers.in_order(value) if isinstance(value, list) else value
        for name, value in serializer.validated_data.items()
    }


def digest_of(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()
