"""What an entry holds. Checked content is JSON, and equal records give equal content."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from assessment.json_types import JsonObject
from cedrs.field.api.serializers import entries as entries_serializers
from cedrs.field.api.serializers.fields import Strict
from cedrs.field.models import Kind
from cedrs.field.shapes import ContentJson

__all__ = ["SERIALIZERS", "Content", "checked_content", "digest_of", "in_order"]

Content = JsonObject
"""Released in 0.1.0. Checked content has the type ``ContentJson``."""

_Part = TypeVar("_Part", bound=Mapping[str, Any])
SERIALIZERS: Mapping[str, type[Strict]] = {
    Kind.TRIP: entries_serializers.TripSerializer,
    Kind.COUNT: entries_serializers.CountSerializer,
    Kind.FRAME: entries_serializers.FrameSerializer,
    Kind.FISHING_DAYS: entries_serializers.FishingDaysSerializer,
    Kind.WATER_LEVEL: entries_serializers.WaterLevelSerializer,
}


def checked_content(kind: str, given: Any, context: Any = None) -> ContentJson:
    """Raises DRF's ``ValidationError``, whose texts are in the active language.

    Calls that share a ``context`` share their look-ups.
    """
    serializer = SERIALIZERS[kind](data=given, context={} if context is None else context)
    serializer.is_valid(raise_exception=True)
    content = serializer.validated_data
    content.update({name: in_order(v) for name, v in content.items() if isinstance(v, list)})
    return content


def in_order(parts: Iterable[_Part]) -> list[_Part]:
    """Sorted by their values, key after key. The order of entry must not tell two records apart."""
    return sorted(parts, key=lambda part: [(value is None, value) for value in part.values()])


def digest_of(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()
