"""An entry as it is sent."""

from __future__ import annotations

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

from cedrs.field.api.serializers.fields import Strict, Text
from cedrs.field.contents import SERIALIZERS, Content, checked_content
from cedrs.field.models import Kind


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

    def validate(self, envelope: dict[str, Any]) -> dict[str, Any]:
        if envelope["installation"] not in (None, self.context["installation"]):
            message = "This was recorded for another CEDRS installation. Send it there."
            raise serializers.ValidationError({"installation": message}, "other_installation")
        try:
            content: Content = checked_content(envelope["kind"], envelope["content"], self.context)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"content": error.detail}) from error
        return envelope | {"content": content}
