"""The bodies of the sync routes."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cedrs.common.api import ErrorSerializer
from cedrs.field.api.serializers.envelope import ContentField, EnvelopeSerializer
from cedrs.field.api.serializers.fields import Strict, Text
from cedrs.field.models import Kind
from cedrs.field.sync import Status
from cedrs.surveys.models import State

_MOST_RECORDS, _MOST_KNOWN = 200, 2000


@extend_schema_field(EnvelopeSerializer)
class _Unchecked(serializers.Field[Any, Any, Any, Any]):
    """Checked later and alone, so that a bad record does not refuse the request."""

    def run_validation(self, data: Any = None) -> Any:
        return data


class SyncSerializer(Strict):
    device = Text(100, help_text="A lasting random name of the sender, if it uses `sequence`.")
    records = serializers.ListField(child=_Unchecked(), max_length=_MOST_RECORDS, default=list)
    known = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        default=dict,
        help_text="The `etag` of entries by id. Those that have changed come back.",
    )

    def validate_known(self, known: dict[str, str]) -> dict[UUID, str]:
        if len(known) > _MOST_KNOWN:
            raise serializers.ValidationError(
                f"Ask about {_MOST_KNOWN} entries at most.", "max_length"
            )
        return {serializers.UUIDField().to_internal_value(key): tag for key, tag in known.items()}


class ConflictSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    device = serializers.CharField()
    recorded_by = serializers.CharField()
    withdrawn = serializers.BooleanField()
    content = ContentField()


class EntrySerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    kind = serializers.ChoiceField(Kind.choices)
    recorded_by = serializers.CharField()
    version = serializers.CharField(help_text="Send it as `base` to change the content.")
    etag = serializers.CharField(help_text="Changes when anything here does.")
    content = ContentField(allow_null=True, help_text="As stored, with the office's corrections.")
    state = serializers.ChoiceField(State.choices)
    day_trips_landed = serializers.IntegerField(
        allow_null=True, help_text="For a count: the whole day's, from all tablets or the office."
    )
    note = serializers.CharField(help_text="Why an officer returned it.")
    note_number = serializers.IntegerField()
    conflicts = ConflictSerializer(many=True, help_text="Versions that wait to be settled.")


class ReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(allow_null=True)
    status = serializers.ChoiceField([status.value for status in Status])
    error = ErrorSerializer(allow_null=True)


class SyncReplySerializer(serializers.Serializer[Any]):
    results = ReceiptSerializer(many=True, help_text="In the order of `records`.")
    entries = EntrySerializer(many=True, help_text="Those sent, changed or returned.")
    missing = serializers.ListField(
        child=serializers.UUIDField(), help_text="Ids in `known` that the server does not hold."
    )
    last_sequences = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="For the `known` entries that changed: the highest `sequence` that the server "
        "holds from this device. If it had confirmed a higher one, send that again.",
    )
    server_time = serializers.DateTimeField()


class SettlingSerializer(Strict):
    keep = serializers.ChoiceField(["sent", "stored"])
    version = serializers.CharField(help_text="Of the entry, as you compared it.")
