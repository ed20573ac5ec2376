"""Read and write the parameters of a request: a year, a kind of figures, and a place."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest
from django.utils import timezone

from assessment.messages import Message, phrase
from cedrs.accounts.access import user_who, visible_district
from cedrs.common.models import YEARS
from cedrs.common.problems import InputError
from cedrs.registry.models import District, Reservoir
from cedrs.yearbook.shapes import YearSummaryJson
from cedrs.yearbook.summary import Figures, latest_year


def district_from(request: HttpRequest) -> District | None:
    """``None`` is the nation. Those who may not see that get their own district by default."""
    user = user_who("may_see_totals", request)
    if typed := request.GET.get("district"):
        return visible_district(request, _id_from(typed))
    return None if user.may_see_nation else visible_district(request, user.district_id or 0)


def reservoir_from(asked: Mapping[str, Any], district: District) -> Reservoir | None:
    if not asked.get("reservoir"):
        return None
    if not (reservoir := district.reservoirs.filter(pk=_id_from(asked["reservoir"])).first()):
        raise Http404
    return reservoir


def figures_from(asked: Mapping[str, Any]) -> str:
    figures = asked.get("figures") or Figures.RELEASED
    if figures not in Figures.values:
        raise InputError(
            Message("unknown_figures", "There are no such figures."),
            remedy=phrase("Ask for one of: %(kinds)s.", kinds=", ".join(Figures.values)),
        )
    return figures


def year_or_latest(asked: Mapping[str, Any], district: District | None, figures: str) -> int:
    return year_from(asked) if asked.get("year") else latest_year(district, figures)


def year_from(asked: Mapping[str, Any]) -> int:
    typed, last = str(asked.get("year", "")).strip(), timezone.localdate().year
    if not re.fullmatch("[0-9]{4}", typed) or not YEARS[0] <= int(typed) <= last:
        raise InputError(
            Message(
                "bad_year", "Give a year from %(first)s to %(last)s.", first=YEARS[0], last=last
            )
        )
    return int(typed)


def _id_from(typed: Any) -> int:
    if not re.fullmatch("[0-9]{1,18}", str(typed)):
        raise Http404
    return int(typed)


def query_of(summary: YearSummaryJson, **changes: Any) -> str:
    """The query string that asks for the same summary."""
    district = summary["district"]
    asked = {
        "year": summary["year"],
        "figures": summary["figures"],
        "district": district and district["id"],
    }
    return urlencode({name: value for name, value in (asked | changes).items() if value})
