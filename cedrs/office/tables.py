"""The tables of a reservoir's page, and those of the records behind its figures."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR
from assessment.months import Month, Period
from cedrs.estimates.columns import FigureTable, figure_table, number, words
from cedrs.estimates.detail_tables import detail_tables
from cedrs.estimates.reading import DOUBTED
from cedrs.estimates.records import TripRow, day_rows, frame_rows
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.estimates.tables import catch_tables
from cedrs.office.selection import Selection
from cedrs.surveys.models import LandingDay, State, Trip


def page_tables(figures: ReservoirFiguresJson) -> dict[str, FigureTable]:
    return catch_tables(figures, most_species=None) | detail_tables(figures)


def _nets_text(nets: Iterable[tuple[float, int]]) -> str:
    return ", ".join(f"{pieces} × {mesh_mm:g}" for mesh_mm, pieces in nets)


def trip_table(trips: list[TripRow], *, with_names: bool) -> FigureTable:
    """Any free text may name a fisher, so without ``with_names`` all of it is left out."""
    rows = []
    for trip in trips:
        remarks = [f"{_('The catch is left out.')} {trip.left_out}" if trip.left_out else ""]
        remarks.append(_("The nets are left out.") * trip.nets_left_out)
        remarks += dict.fromkeys(trip.doubts) if with_names else []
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
        *[words(_("Craft or trip"), "name")] * with_names,
        words(_("Gear"), "gear"),
        *(column for key, column in optional.items() if any(row[key] for row in rows)),
        number(_("Catch counted, kg"), "counted_kg", ",.2f"),
        number(_("Fish measured"), "fish"),
        *[number(_("Fish left out"), "fish_left_out")] * any(t.fish_left_out for t in trips),
    ]
    return figure_table(_("Interviewed trips"), columns, rows)


def day_table(selection: Selection, months: Period) -> FigureTable:
    days = day_rows(selection.reservoir, months, selection.part)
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


def frame_table(selection: Selection, months: Period) -> FigureTable:
    frames = frame_rows(selection.reservoir, months, selection.part)
    columns = [
        words(_("Date"), "date"),
        words(_("Site"), "site"),
        words(_("Pieces × mesh, mm"), "nets"),
        *[words(_("Left out, and why"), "left_out")] * any(one["left_out"] for one in frames),
        number(_("Registered craft"), "registered_craft"),
        number(_("Active craft"), "active_craft"),
        number(_("Active fishers"), "active_fishers"),
    ]
    rows = [{**one, "nets": _nets_text(one["nets"])} for one in frames]
    return figure_table(_("Frame surveys"), columns, rows)


def interviews_of(day: LandingDay) -> list[tuple[Trip, bool]]:
    """The rows of ``office/_trips.html``: each trip, and whether one of its weights is doubted."""
    current = ~Q(catches__state=State.WITHDRAWN)
    trips = day.trips.annotate(catch_kg=Sum("catches__weight_kg", filter=current))
    doubted = set(day.trips.filter(catches__state__in=DOUBTED).values_list("pk", flat=True))
    return [(trip, trip.pk in doubted) for trip in trips.select_related("gear").order_by("pk")]
