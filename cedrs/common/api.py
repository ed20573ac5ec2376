"""What every API route shares: the shape of errors, and pages."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypedDict

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import JSONParser
from rest_framework.response import Response

__all__ = ["ErrorSerializer", "JsonParser", "Pages", "error_json", "error_response", "problems_in"]


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500


class JsonParser(JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().parse(*args, **kwargs)
        except RecursionError as error:
            raise exceptions.ParseError("The JSON is nested too deeply.") from error


class FieldProblemJson(TypedDict):
    field: str
    code: str
    message: str


class ErrorJson(TypedDict):
    code: str
    detail: str
    problems: list[FieldProblemJson]


class _ProblemSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_blank=True, help_text="Such as `content.nets.0.mesh_mm`.")
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Stable, unlike the words in `detail`.")
    detail = serializers.CharField()
    problems = _ProblemSerializer(many=True)


class _TooLarge(exceptions.APIException):
    status_code, default_code = 413, "too_large"
    default_detail = "The request is too large. Send fewer records at a time."


def _sendable(text: str) -> str:
    """An error may quote half of a surrogate pair, which cannot be sent back."""
    return text.encode(errors="replace").decode()


def problems_in(detail: Any, path: tuple[str, ...] = ()) -> Iterator[FieldProblemJson]:
    """Flatten a serializer's nested errors."""
    if isinstance(detail, str):
        yield {
            "field": _sendable(".".join(path)),
            "code": getattr(detail, "code", "invalid"),
            "message": _sendable(detail),
        }
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        unnamed = key == "non_field_errors" or (isinstance(detail, list) and isinstance(inner, str))
        yield from problems_in(inner, path if unnamed else (*path, str(key)))


def error_json(error: exceptions.APIException) -> ErrorJson:
    if not isinstance(error, exceptions.ValidationError):
        code = getattr(error.detail, "code", error.default_code)
        return {"code": code, "detail": _sendable(str(error.detail)), "problems": []}
    problems = list(problems_in(error.detail))
    lines = (": ".join(filter(None, (p["field"], p["message"]))) for p in problems)
    return {"code": "invalid", "detail": " ".join(lines), "problems": problems}


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    # The views module reads the settings that name this one.
    from rest_framework.views import exception_handler

    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(*error.args)
    elif isinstance(error, RequestDataTooBig):
        error = _TooLarge()
    response = exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.APIException):
        response.data = error_json(error)
    return response
