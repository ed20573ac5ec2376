"""Getting and giving up a token."""

from __future__ import annotations

from django.contrib.auth import authenticate
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, authentication_classes, permission_classes
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.api.serializers import LoginSerializer, TokenSerializer
from cedrs.accounts.models import Token, User
from cedrs.accounts.tokens import issue_token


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
