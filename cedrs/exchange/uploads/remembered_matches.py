"""Matches that outlast an upload."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from cedrs.accounts.models import User
from cedrs.common.names import name_key
from cedrs.exchange.findings import Match
from cedrs.exchange.models import RememberedMatch
from cedrs.exchange.name_matches import FIELD_OF_KIND
from cedrs.exchange.options import Matches

Key = tuple[str, str, str]


def key_of(match: Any) -> Key:
    return match.kind, name_key(match.reservoir), name_key(match.written)


def district_of(user: User) -> int | None:
    """Scientists and administrators work across districts, so their matches are their own."""
    return None if user.may_set_parameters else user.district_id


def remembered_for(user: User) -> QuerySet[RememberedMatch]:
    found = RememberedMatch.objects.filter(district=district_of(user)).order_by("pk")
    return found if district_of(user) else found.filter(user=user)


def remember(user: User, matches: Iterable[Match]) -> None:
    """A sheet's name, such as Sheet1, says nothing of the next file."""
    new = {key_of(one): one for one in matches if one.meant and one.kind != "sheet"}
    known = remembered_for(user)
    known.filter(pk__in=[old.pk for old in known if key_of(old) in new]).delete()
    RememberedMatch.objects.bulk_create(
        RememberedMatch(district_id=district_of(user), user=user, **vars(one))
        for one in new.values()
    )


def in_force(user: User, own: Iterable[Match]) -> Matches:
    """An upload's own match overrules a remembered one. One that means nothing sets it aside."""
    every: list[Any] = [*remembered_for(user), *own]
    by_field: dict[str, Any] = {field: {} for field in FIELD_OF_KIND.values()}
    for one in {key_of(one): one for one in every}.values():
        if one.meant and one.kind == "site":
            by_field["sites"].setdefault(name_key(one.reservoir), {})[one.written] = one.meant
        elif one.meant:
            by_field[FIELD_OF_KIND[one.kind]][one.written] = one.meant
    return Matches(**by_field)
