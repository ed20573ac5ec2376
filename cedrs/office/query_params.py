"""Read what a request for a reservoir's figures asks for. A bad query raises ``InputError``."""

from __future__ import annotations

import math
from collections.abc import Callable
from datetime import date
from typing import TypeVar

from django.http import HttpRequest
from django.utils import timezone

from assessment.catch.parts import WHOLE
from assessment.messages import Message, phrase
from assessment.months import Month, Period
from cedrs.accounts.access import user_of
from cedrs.accounts.models import Role
from cedrs.common.models import range_of
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.estimates.filters import part_from
from cedrs.estimates.reading import recorded_period
from cedrs.office.runs import period_of
from cedrs.office.selection import Selection, TripFilter
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import Length
from cedrs.yearbook.releases import released_run

_T = TypeVar("_T")


def selection_from(request: HttpRequest, reservoir: Reservoir) -> Selection:
    """Without a period, that of the latest release, or else the last 12 months with records."""
    asked = period_from(request.GET) if "from" in request.GET or "to" in request.GET else None
    part, recorded = part_from(reservoir, request.GET), recorded_period(reservoir)
    wanted = request.GET.get("figures")
    if wanted not in ("released", "today"):
        wanted = "released" if user_of(request).role == Role.MINISTRY else None
    run = released_run(reservoir, asked) if wanted == "released" and part == WHOLE else None
    if run:
        asked = period_of(run)
    return Selection(reservoir, asked or _latest_year(recorded), part, recorded, wanted, run)


def month_from(request: HttpRequest, selection: Selection) -> Month | None:
    month = _parsed(request, "month", Month.parse, "2024-03")
    if month and month not in selection.period:
        cause = Message(
            "month_outside_period",
            "%(month)s lies outside %(period)s.",
            month=month,
            period=selection.period,
        )
        raise InputError(cause, remedy=phrase("Choose a month of the period."))
    return month


def months_from(request: HttpRequest, selection: Selection) -> Period:
    """The one month that the query names, or else the selection's whole period."""
    return Period(month, month) if (month := month_from(request, selection)) else selection.period


def trip_filter_from(request: HttpRequest, selection: Selection) -> TripFilter:
    return TripFilter(
        day=_parsed(request, "date", date.fromisoformat, "2024-03-15"),
        mesh_mm=_parsed(request, "mesh", float, "76"),
        length_class_cm=_parsed(request, "length", _length_class, "20"),
        only_measured=bool(request.GET.get("length")),
        months=months_from(request, selection),
    )


def _parsed(request: HttpRequest, key: str, parse: Callable[[str], _T], example: str) -> _T | None:
    if not (text := request.GET.get(key)):
        return None
    try:
        return parse(text)
    except (ValueError, OverflowError) as error:
        raise InputError(
            Message("bad_parameter", '"%(text)s" will not do for %(key)s.', text=text, key=key),
            remedy=phrase("Write it like %(example)s.", example=example),
        ) from error


def _length_class(text: str) -> int | None:
    if text == "any":
        return None
    low, high = range_of(Length, "length_cm")
    if not low <= (length_cm := math.floor(float(text))) <= high:
        raise ValueError(text)
    return length_cm


def _latest_year(recorded: Period | None) -> Period:
    if recorded:
        return Period(max(recorded.first, recorded.last - 11), recorded.last)
    this_month = Month.of(timezone.localdate())
    return Period(this_month - 11, this_month)
