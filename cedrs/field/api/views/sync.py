"""The routes through which devices send entries and learn what became of them."""

from __future__ import annotations

from django.utils import timezone
from django.views.decorators.gzip import gzip_page
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, parser_classes
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response

from cedrs.accounts.access import user_who
from cedrs.common.api import JsonParser
from cedrs.common.outages import waiting_for_locks
from cedrs.common.problems import InputError
from cedrs.field.api.serializers.sync import SettlingSerializer, SyncReplySerializer, SyncSerializer
from cedrs.field.conflicts import settle_conflict, visible_conflict
from cedrs.field.entry_status import SyncReplyJson, news_for
from cedrs.field.sync import receive
from cedrs.field.tablet_setup import setup_for

_LOCK_WAIT_SECONDS = 10


class _Stale(APIException):
    status_code, default_code = 409, "stale"


@gzip_page
@extend_schema(summary="What a tablet needs offline", responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def setup(request: Request) -> Response:
    """The user's reservoirs with their sites and recent craft, species, gears and limits."""
    return Response(setup_for(user_who("may_record", request)))


@gzip_page
@extend_schema(summary="Send entries", request=SyncSerializer, responses=SyncReplySerializer)
@api_view(["POST"])
@parser_classes([JsonParser])
def sync(request: Request) -> Response:
    """Each record is stored whole, apart from the others. Sending it again is harmless."""
    user = user_who("may_record", request)
    (serializer := SyncSerializer(data=request.data)).is_valid(raise_exception=True)
    device, known = serializer.validated_data["device"], serializer.validated_data["known"]
    with waiting_for_locks(seconds=_LOCK_WAIT_SECONDS):
        receipts = receive(records=serializer.validated_data["records"], device=device, user=user)

    sent = {receipt.id for receipt in receipts if receipt.id and not receipt.error}
    reply: SyncReplyJson = {
        "results": [receipt.to_json() for receipt in receipts],
        **news_for(user=user, device=device, sent=sent, known=known),
        "server_time": timezone.now().isoformat().replace("+00:00", "Z"),
    }
    return Response(reply)


@extend_schema(summary="Settle a conflict", request=SettlingSerializer, responses={204: None})
@api_view(["POST"])
def settle(request: Request, conflict_id: int) -> Response:
    user = user_who("may_manage", request)
    conflict = visible_conflict(user, conflict_id)
    (serializer := SettlingSerializer(data=request.data)).is_valid(raise_exception=True)
    take, version = (
        serializer.validated_data["keep"] == "sent",
        serializer.validated_data["version"],
    )
    try:
        settle_conflict(submission=conflict, take=take, user=user, seen_version=version)
    except InputError as error:
        # As plain text, or DRF would answer with the message's code in place of "stale".
        raise _Stale(error.message.english) from error
    return Response(status=204)
