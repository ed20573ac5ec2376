"""Getting and giving up a token."""

from __future__ import annotations

from typing import Any

from django.contrib.auth import authenticate
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, authentication_classes, permission_classes
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.models import Token, User
from cedrs.accounts.tokens import issue_token


class LoginSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=1000, trim_whitespace=False)
    name = serializers.CharField(max_length=100, default="Script", help_text="What will use it.")


class TokenSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(help_text="Send it as `Authorization: Bearer TOKEN`.")


@extend_schema(summary="Log in", request=LoginSerializer, responses={201: TokenSerializer})
@api_view(["POST"])
@authentication_classes([])
@permission_classes([])
def create_token(request: Request) -> Response:
    """A token lasts until it is revoked, the password changes, or it lies unused for 90 days."""
    (login := LoginSerializer(data=request.data)).is_valid(raise_exception=True)
    given = login.validated_data
    username = User.normalize_username(given["username"])
    user = authenticate(request._request, username=username, password=given["password"])
    if not isinstance(user, User):
        raise AuthenticationFailed("The username or password is wrong.", "wrong_password")
    return Response({"token": issue_token(user=user, name=given["name"])}, status=201)


@extend_schema(summary="Revoke the token of this request", responses={204: None})
@api_view(["DELETE"])
def revoke_token(request: Request) -> Response:
    if isinstance(request.auth, Token):
        request.auth.delete()
    return Response(status=204)
