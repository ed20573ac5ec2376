"""What a request's user may do. Records outside their reservoirs are "not found"."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from assessment.messages import Message, joined, phrase
from cedrs.accounts.models import User
from cedrs.registry.models import District, Reservoir

__all__ = ["user_of", "user_who", "visible_district", "visible_reservoir"]


class _Right(NamedTuple):
    is_held_by: Callable[[User], bool]
    refusal: Message


_RIGHTS = {
    "may_administer": _Right(
        lambda user: user.may_administer, phrase("Only administrators do this.")
    ),
    "may_assess": _Right(
        lambda user: user.may_assess,
        phrase("Only district officers and scientists start assessments."),
    ),
    "may_record": _Right(
        lambda user: user.may_record,
        phrase("Only enumerators and district officers record landings."),
    ),
    "may_manage": _Right(
        lambda user: user.may_manage, phrase("Only district officers and administrators do this.")
    ),
    "may_import": _Right(
        lambda user: user.may_import,
        phrase("Only district officers, scientists and administrators import files."),
    ),
    "may_release": _Right(
        lambda user: user.may_release, phrase("Only district officers release reports.")
    ),
    "may_see_totals": _Right(
        lambda user: user.may_see_totals,
        phrase("Only district officers, scientists and the ministry see totals."),
    ),
    "may_see_nation": _Right(
        lambda user: user.may_see_nation,
        phrase("Only the ministry and scientists see the national figures."),
    ),
    "may_inspect": _Right(
        lambda user: user.may_inspect,
        phrase("Only district officers and scientists open single records."),
    ),
    "may_set_parameters": _Right(
        lambda user: user.may_set_parameters,
        phrase("Only scientists set the parameters of a stock."),
    ),
    "may_see_names": _Right(
        lambda user: user.may_see_names,
        phrase("These records name craft and fishers, so the ministry does not see them."),
    ),
}


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def user_who(right: str, request: HttpRequest) -> User:
    """The user, if they have ``right``, which names one of the ``may_`` properties of ``User``."""
    is_held_by, refusal = _RIGHTS[right]
    if not is_held_by(user := user_of(request)):
        # The REST API gives the code of a message as the code of its error.
        raise PermissionDenied(joined([refusal], code="permission_denied"))
    return user


def visible_district(request: HttpRequest, district_id: int) -> District:
    return get_object_or_404(user_of(request).visible_districts(), pk=district_id)


def visible_reservoir(request: HttpRequest, reservoir_id: int) -> Reservoir:
    return get_object_or_404(user_of(request).visible_reservoirs(), pk=reservoir_id)
