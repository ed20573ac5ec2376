from typing import Any

from drf_spectacular.openapi import AutoSchema

from cedrs.common.api import ErrorSerializer


class Schema(AutoSchema):
    """Describes the errors of every route."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            error = self.resolve_serializer(ErrorSerializer(), "response").ref
            content = {"application/json": {"schema": error}}
            operation["responses"]["4XX"] = {"description": "Refused", "content": content}
            operation["responses"]["503"] = {"description": "Try again later", "content": content}
        return operation


def content_by_kind(result: dict[str, Any], **unused: Any) -> dict[str, Any]:
    """An entry's `kind` tells its contents apart, so their shapes may overlap."""
    content = result["components"]["schemas"]["Content"]
    content["anyOf"] = content.pop("oneOf")
    return result
