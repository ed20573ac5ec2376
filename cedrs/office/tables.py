"""The records behind a figure, as tables for one user."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict
from datetime import date
from typing import TypeVar

from django.http import HttpRequest
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR
from assessment.months import Month, Period
from cedrs.accounts.access import user_of
from cedrs.common.models import range_of
from cedrs.common.problems import InputError
from cedrs.estimates.columns import FigureTable, figure_table, number, words
from cedrs.estimates.reading import estimate_reservoir
from cedrs.estimates.records import TripRow, day_rows, frame_rows, trip_rows
from cedrs.estimates.tables import month_table
from cedrs.office.query_params import Selection
from cedrs.surveys.models import Length

_T = TypeVar("_T")


def _parsed(request: HttpRequest, key: str, parse: Callable[[str], _T], example: str) -> _T | None:
    if not (text := request.GET.get(key)):
        return None
    try:
        return parse(text)
    except (ValueError, OverflowError) as error:
        message = _('"%(text)s" will not do for %(key)s. Write it like %(example)s.')
        raise InputError(message % {"text": text, "key": key, "example": example}) from error


def month_from(request: HttpRequest, selection: Selection) -> Month | None:
    month = _parsed(request, "month", Month.parse, "2024-03")
    if month and month not in selection.period:
        message = _("%(month)s lies outside %(period)s. Choose a month of the period.")
        raise InputError(message % {"month": month, "period": selection.period})
    return month


def _months(request: HttpRequest, selection: Selection) -> Period:
    return Period(month, month) if (month := month_from(request, selection)) else selection.period


def _length_class(text: str) -> int | None:
    if text == "any":
        return None
    low, high = range_of(Length, "length_cm")
    if not low <= (length_cm := math.floor(float(text))) <= high:
        raise ValueError(text)
    return length_cm


def chosen_trips(request: HttpRequest, selection: Selection) -> list[TripRow]:
    day = _parsed(request, "date", date.fromisoformat, "2024-03-15")
    mesh_mm = _parsed(request, "mesh", float, "76")
    class_cm = _parsed(request, "length", _length_class, "20")
    months = _months(request, selection)
    return [
        trip
        for trip in trip_rows(selection.reservoir, months, selection.part, length_class_cm=class_cm)
        if day in (None, trip.date)
        and (mesh_mm is None or mesh_mm in dict(trip.nets))
        and (trip.fish or trip.fish_left_out or not request.GET.get("length"))
    ]


def _nets_text(nets: Iterable[tuple[float, int]]) -> str:
    return ", ".join(f"{pieces} × {mesh_mm:g}" for mesh_mm, pieces in nets)


def trip_table(request: HttpRequest, trips: list[TripRow]) -> FigureTable:
    # Any free text may name a fisher, so it is kept from those who may not see names.
    named = user_of(request).may_see_names
    rows = []
    for trip in trips:
        remarks = [f"{_('The catch is left out.')} {trip.left_out}" if trip.left_out else ""]
        remarks.append(_("The nets are left out.") * trip.nets_left_out)
        remarks += dict.fromkeys(trip.doubts) if named else []
        rows.append(
            asdict(trip)
            | {
                "gear": _("not recorded") if trip.gear == NO_GEAR else trip.gear,
                "name": trip.craft or trip.reference,
                "nets": _nets_text(trip.nets),
                "catches": ", ".join(f"{key} {kg:g}" for key, kg in trip.catches),
                "counted_kg": None if trip.left_out else trip.catch_kg,
                "remark": " ".join(filter(None, remarks)),
            }
        )
    optional = {
        "nets": words(_("Pieces × mesh, mm"), "nets"),
        "catches": words(_("Kg by species"), "catches"),
        "remark": words(_("Left out, and why"), "remark"),
    }
    columns = [
        words(_("Date"), "date"),
        words(_("Site"), "site"),
        *[words(_("Craft or trip"), "name")] * named,
        words(_("Gear"), "gear"),
        *(column for key, column in optional.items() if any(row[key] for row in rows)),
        number(_("Catch counted, kg"), "counted_kg", ",.2f"),
        number(_("Fish measured"), "fish"),
        *[number(_("Fish left out"), "fish_left_out")] * any(t.fish_left_out for t in trips),
    ]
    return figure_table(_("Interviewed trips"), columns, rows)


def day_table(request: HttpRequest, selection: Selection) -> FigureTable:
    days = day_rows(selection.reservoir, _months(request, selection), selection.part)
    rows = [
        asdict(day) | {"behind": {"month": Month.of(day.date), "date": day.date, "site": day.site}}
        for day in days
    ]
    columns = [
        words(_("Date"), "date"),
        words(_("Site"), "site"),
        *[words(_("Remark"), "remark")] * any(day.remark for day in days),
        number(_("Trips landed"), "trips_landed"),
        number(_("Interviews used"), "interviews"),
        *[number(_("Of them, with this gear"), "of_gear")] * bool(selection.part.gear),
        number(_("Interviews left out"), "left_out"),
        number(_("Weighed, kg"), "weighed_kg", ",.2f"),
        number(_("The day's catch, kg"), "raised_kg", ",.1f"),
    ]
    note = _("A day's catch is the trips landed × the kilograms weighed ÷ the interviews used.")
    return figure_table(_("Landing days"), columns, rows, note=note)


def frame_table(request: HttpRequest, selection: Selection) -> FigureTable:
    frames = frame_rows(selection.reservoir, _months(request, selection), selection.part)
    columns = [
        words(_("Date"), "date"),
        words(_("Site"), "site"),
        words(_("Pieces × mesh, mm"), "nets"),
        *[words(_("Left out, and why"), "left_out")] * any(one["left_out"] for one in frames),
        number(_("Registered craft"), "registered_craft"),
        number(_("Active craft"), "active_craft"),
        number(_("Active fishers"), "active_fishers"),
    ]
    rows = [one | {"nets": _nets_text(one["nets"])} for one in frames]
    return figure_table(_("Frame surveys"), columns, rows)


def _one_month(request: HttpRequest, selection: Selection) -> FigureTable:
    estimate = estimate_reservoir(selection.reservoir, selection.period, selection.part)
    return month_table(estimate, str(_months(request, selection).first))


RECORD_TABLES: dict[str, Callable[[HttpRequest, Selection], FigureTable]] = {
    "days": day_table,
    "frames": frame_table,
    "month": _one_month,
    "trips": lambda request, selection: trip_table(request, chosen_trips(request, selection)),
}
