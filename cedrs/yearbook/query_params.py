"""What a request asks for: a year, a kind of figures, and a district or the nation."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.db.models import Max
from django.http import Http404, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from cedrs.accounts.access import user_who, visible_district
from cedrs.common.models import YEARS
from cedrs.common.names import name_key
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.registry.models import District
from cedrs.reports.producing import request_assessment
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.models import Draft
from cedrs.yearbook.refreshing import produce_reports, request_update
from cedrs.yearbook.summary import Figures, year_summary

_Json = dict[str, Any]


def asked_summary(request: HttpRequest) -> _Json:
    """From ``year``, ``figures`` and ``district``. Officers get their own district by default."""
    user = user_who("may_see_totals", request)
    district = None
    if typed := request.GET.get("district"):
        district = visible_district(request, id_from(typed))
    elif not user.may_see_nation:
        district = visible_district(request, user.district_id or 0)
    figures = request.GET.get("figures") or Figures.RELEASED
    if figures not in Figures.values:
        message = _("There are no such figures. Ask for one of: %(kinds)s.")
        raise InputError(message % {"kinds": ", ".join(Figures.values)})
    return summary_for(request.GET, district, figures)


def summary_for(asked: Mapping[str, Any], district: District | None, figures: str) -> _Json:
    """If the figures are stale, this also sets a worker to renew them."""
    year = year_from(asked) if asked.get("year") else latest_year(district, figures)
    summary = year_summary(year, district=district, figures=figures)
    request_update(summary)
    return summary


def start_reports(request: HttpRequest, district: District, asked: Mapping[str, Any]) -> list[Job]:
    """Those of the whole district that are due, or that of one ``reservoir`` in any case."""
    user, year = user_who("may_assess", request), year_from(asked)
    if not asked.get("reservoir"):
        return produce_reports(list(district.reservoirs.all()), year, user=user)
    if not (reservoir := district.reservoirs.filter(pk=id_from(asked["reservoir"])).first()):
        raise Http404
    return [request_assessment(reservoir=reservoir, period=year_period(year), user=user)]


def year_from(asked: Mapping[str, Any]) -> int:
    typed, last = str(asked.get("year", "")).strip(), timezone.localdate().year
    if not re.fullmatch("[0-9]{4}", typed) or not YEARS[0] <= int(typed) <= last:
        message = _("Give a year from %(first)s to %(last)s.")
        raise InputError(message % {"first": YEARS[0], "last": last})
    return int(typed)


def id_from(typed: Any) -> int:
    if not re.fullmatch("[0-9]{1,18}", str(typed)):
        raise Http404
    return int(typed)


def latest_year(district: District | None, figures: str) -> int:
    """The last one with reports of this kind, or else with records."""
    today = timezone.localdate()
    drafts, days = Draft.objects.filter(year__lte=today.year), sampled_days()
    if district:
        drafts = drafts.filter(reservoir__district=district)
        days = days.filter(site__reservoir__district=district)
    if figures == Figures.RELEASED:
        drafts = drafts.filter(release__isnull=False)
    if figures != Figures.RECORDS and (year := drafts.aggregate(last=Max("year"))["last"]):
        return year
    return (days.values_list("date", flat=True).first() or today).year


def query_of(summary: _Json, **changes: Any) -> str:
    """The query string that asks for the same summary."""
    district = summary["district"]
    asked = {
        "year": summary["year"],
        "figures": summary["figures"],
        "district": district and district["id"],
    }
    return urlencode({name: value for name, value in (asked | changes).items() if value})


def found(summary: _Json, words: str) -> list[_Json]:
    """The reservoirs whose name and district hold every word."""
    wanted = name_key(words).split()
    return [
        entry
        for entry in summary["reservoirs"]
        if all(word in name_key(f"{entry['name']} {entry['district'] or ''}") for word in wanted)
    ]
