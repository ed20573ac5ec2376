"""The links in every page's header, and which of them the page belongs to."""

from __future__ import annotations

from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from cedrs.accounts.models import User


class Link(NamedTuple):
    label: str
    url: str
    is_current: bool


def main_links(request: HttpRequest) -> list[Link]:
    if not isinstance(user := getattr(request, "user", None), User):
        return []
    district = [user.district_id] if user.may_manage and user.district_id else []
    # Each with its route, the route's arguments, who sees it, and the further folders it covers.
    places = [
        (_("District"), "district", district, bool(district), ()),
        (_("Nation"), "yearbook", [], user.may_see_nation, ("/districts/",)),
        (_("Reservoir list"), "reservoirs", [], True, ("/reservoirs/", "/species/")),
        (_("Review"), "review", [], user.may_inspect, ("/records/",)),
        (_("Enter records"), "sheets", [], user.may_manage, ()),
        (_("Upload"), "upload", [], user.may_import, ("/imports/",)),
        (_("Downloads"), "downloads", [], True, ()),
        (_("Manage"), "manage", [], user.may_manage, ()),
        (_("Field app"), "field", [], user.may_record, ()),
        (_("Administration"), "admin:index", [], user.is_staff, ()),
        (_("System"), "system", [], user.may_administer, ()),
    ]
    links: list[Link] = []
    for label, route, arguments, is_shown, folders in places:
        if is_shown:
            url = reverse(route, args=arguments)
            below = folders if url == "/" else (url, *folders)
            is_here = request.path == url or request.path.startswith(below)
            links.append(Link(label, url, is_here and not any(one.is_current for one in links)))
    return links
