"""Stored records as the API lists them: their content, with their id, state and doubts."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from cedrs.accounts.access import user_of
from cedrs.field.api.serializers.entries import CountSerializer, FrameSerializer, TripSerializer
from cedrs.field.storing import TRIP_PARTS, content_of
from cedrs.surveys.groups import Head
from cedrs.surveys.models import State, Trip


class _Stored(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(State.choices, help_text="Only `accepted` is in the figures.")
    doubts = serializers.CharField()

    def to_representation(self, head: Head) -> dict[str, object]:
        return {"id": head.pk, "state": head.state, "doubts": head.doubts, **content_of(head)}


class StoredCountSerializer(_Stored, CountSerializer):
    pass


class StoredFrameSerializer(_Stored, FrameSerializer):
    pass


class StoredTripSerializer(_Stored, TripSerializer):
    reference = serializers.CharField(help_text="The id from a device, or the trip_id of a file.")
    doubted_parts = serializers.ListField(
        child=serializers.CharField(),
        help_text="Which of nets, catches and lengths hold a flagged or rejected row.",
    )

    def to_representation(self, head: Head) -> dict[str, object]:
        assert isinstance(head, Trip)
        doubted = [
            name
            for name in TRIP_PARTS
            if {part.state for part in getattr(head, name).all()} & {State.FLAGGED, State.REJECTED}
        ]
        trip = super().to_representation(head) | {
            "reference": head.reference,
            "doubted_parts": doubted,
        }
        # Offices make trip ids from names too.
        unnamed = trip | {"craft": "", "reference": ""}
        return trip if user_of(self.context["request"]).may_see_names else unnamed
