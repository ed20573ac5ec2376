"""An entry as it is sent."""

from __future__ import annotations

from typing import TypedDict
from uuid import UUID

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

from assessment.messages import Message, phrase
from cedrs.field.api.serializers.fields import Strict, Text, refusal
from cedrs.field.contents import SERIALIZERS, checked_content
from cedrs.field.models import Kind
from cedrs.field.shapes import ContentJson


class Envelope(TypedDict):
    """An ``EnvelopeJson`` that has been checked. Its digest tells a resend from a new version."""

    id: UUID
    kind: str
    content: ContentJson
    base: str
    withdrawn: bool
    sequence: int
    answers: int
    comment: str
    recorded_by: str
    installation: UUID | None


@extend_schema_field(PolymorphicProxySerializer("Content", list(SERIALIZERS.values()), None))
class ContentField(serializers.JSONField):
    pass


class EnvelopeSerializer(Strict):
    id = serializers.UUIDField(help_text="Made by the sender, and the same for every version.")
    kind = serializers.ChoiceField(Kind.choices)
    content = ContentField()
    base = Text(
        64, help_text="To change a stored entry: the `version` that the change starts from."
    )
    withdrawn = serializers.BooleanField(default=False, help_text="Takes the entry back.")
    sequence = serializers.IntegerField(
        default=0,
        min_value=0,
        max_value=2**53,
        help_text="Rises with every save, so that a device's versions may arrive in any order.",
    )
    answers = serializers.IntegerField(
        default=0, help_text="The `note_number` of the officer's note that this version answers."
    )
    comment = Text(1000, help_text="For the officer.")
    recorded_by = Text(150, help_text="Who recorded it, if not the sender.")
    installation = serializers.UUIDField(
        default=None, allow_null=True, help_text="Whose ids the content uses."
    )

    def validate(self, envelope: Envelope) -> Envelope:
        if envelope["installation"] not in (None, self.context["installation"]):
            cause = Message(
                "other_installation", "This was recorded for another CEDRS installation."
            )
            raise refusal(cause.with_remedy(phrase("Send it there.")), "installation")
        try:
            content = checked_content(envelope["kind"], envelope["content"], self.context)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"content": error.detail}) from error
        return envelope | {"content": content}
