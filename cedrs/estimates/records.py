"""The landing days and trips behind a figure, with those that were left out and why."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import TypedDict

from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR, Part
from assessment.months import Period
from cedrs.estimates.catch_surveys import DOUBTED
from cedrs.estimates.details import MEASURED_ON
from cedrs.estimates.filters import at_sites, species_filter, trips_of
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    Net,
    NoFishing,
    State,
    Trip,
)

__all__ = ["DayRow", "FrameRow", "TripRow", "day_rows", "frame_rows", "trip_rows"]


@dataclass(slots=True)
class TripRow:
    """``left_out`` says why the catch is not in the estimate, in words that name nobody.

    ``reference``, ``craft`` and ``doubts`` are free text, and may name a fisher.
    """

    pk: int
    date: date
    site: str
    gear: str
    reference: str
    craft: str
    doubts: list[str]
    left_out: str
    measured_in_figures: bool
    catch_kg: float = 0.0
    catches: list[tuple[str, float]] = field(default_factory=list)
    nets: list[tuple[float, int]] = field(default_factory=list)
    nets_left_out: bool = False
    fish: int = 0
    fish_left_out: int = 0


@dataclass(slots=True)
class DayRow:
    """``raised_kg`` is the count × ``weighed_kg`` / ``interviews``, which are of all gears."""

    pk: int
    date: date
    site: str
    trips_landed: int | None
    interviews: int
    of_gear: int
    left_out: int
    weighed_kg: float
    raised_kg: float | None
    remark: str


class FrameRow(TypedDict):
    """A site's frame survey and its mesh count, as pairs of mesh (mm) and pieces, on one date."""

    date: date
    site: str
    nets: list[tuple[float, int]]
    left_out: str
    registered_craft: int | None
    active_craft: int | None
    active_fishers: int | None


def trip_rows(
    reservoir: Reservoir, period: Period, part: Part, *, length_class_cm: int | None = None
) -> list[TripRow]:
    """The part's trips in any state. Weights and fish are of its species, and of the class."""
    trips = _trips_with_catches(reservoir, period, part)
    of_trips = trips_of(reservoir, period, part, "trip__") & ~Q(state=State.WITHDRAWN)
    nets = Net.objects.filter(of_trips).order_by("mesh_mm")
    for pk, mesh_mm, pieces, state in nets.values_list("trip", "mesh_mm", "pieces", "state"):
        if trip := trips.get(pk):
            trip.nets.append((mesh_mm, pieces))
            trip.nets_left_out |= state in DOUBTED or not trip.measured_in_figures
    lengths = Length.objects.filter(of_trips, species_filter(part))
    if length_class_cm is not None:
        lengths = lengths.filter(length_cm__gte=length_class_cm, length_cm__lt=length_class_cm + 1)
    for pk, state, doubts, fish in lengths.values_list("trip", "state", "doubts").annotate(
        Sum("count")
    ):
        if not (trip := trips.get(pk)):
            continue
        if state == State.ACCEPTED and trip.measured_in_figures:
            trip.fish += fish
        else:
            trip.fish_left_out += fish
            trip.doubts.append(doubts)
    return list(trips.values())


def day_rows(reservoir: Reservoir, period: Period, part: Part) -> list[DayRow]:
    """The part's landing days in any state."""
    by_day = defaultdict(list)
    for trip in _trips_with_catches(reservoir, period, part._replace(gear=None)).values():
        by_day[trip.site, trip.date].append(trip)
    days = LandingDay.objects.filter(date__range=period.dates, **at_sites(reservoir, part))
    closed = _closed_months(reservoir)
    rows = []
    for day in days.select_related("site").order_by("date", "site__name_key"):
        trips = by_day[day.site.name, day.date]
        used = [trip for trip in trips if not trip.left_out]
        ours = [trip for trip in used if part.gear in (None, trip.gear)]
        weighed_kg = sum(trip.catch_kg for trip in ours)
        count, remark = _count_used(day, len(used), day.date.replace(day=1) in closed)
        raised_kg = None if count is None or (count and not used) else 0.0
        rows.append(
            DayRow(
                pk=day.pk,
                date=day.date,
                site=day.site.name,
                trips_landed=day.trips_landed,
                interviews=len(used),
                of_gear=len(ours),
                left_out=len(trips) - len(used),
                weighed_kg=weighed_kg,
                raised_kg=count * weighed_kg / len(used) if count and used else raised_kg,
                remark=remark,
            )
        )
    return rows


def frame_rows(reservoir: Reservoir, period: Period, part: Part) -> list[FrameRow]:
    """The frame surveys and mesh counts that the period can draw on, the newest first."""
    place = at_sites(reservoir, part) | {"date__lte": (period.last + 12).last_day}
    reasons = _state_words()
    rows: dict[tuple[date, str], FrameRow] = {}

    def row(day: date, site: str) -> FrameRow:
        blank: FrameRow = {
            "date": day,
            "site": site,
            "nets": [],
            "left_out": "",
            "registered_craft": None,
            "active_craft": None,
            "active_fishers": None,
        }
        return rows.setdefault((day, site), blank)

    for frame in FrameSurvey.objects.filter(**place).select_related("site"):
        row(frame.date, frame.site.name).update(
            {
                "left_out": reasons.get(frame.state, ""),
                "registered_craft": frame.registered_craft,
                "active_craft": frame.active_craft,
                "active_fishers": frame.active_fishers,
            }
        )
    nets = FrameNet.objects.filter(state=State.ACCEPTED, **place).order_by("mesh_mm")
    for day, site, mesh_mm, pieces in nets.values_list("date", "site__name", "mesh_mm", "pieces"):
        row(day, site)["nets"].append((mesh_mm, pieces))
    return [rows[key] for key in sorted(rows, reverse=True)]


def _state_words() -> dict[str, str]:
    return {
        State.FLAGGED: _("It is implausible, and waits for an officer's ruling."),
        State.RETURNED: _("It was sent back to the enumerator for correction."),
        State.REJECTED: _("An officer rejected it."),
        State.WITHDRAWN: _("It was withdrawn."),
    }


def _closed_months(reservoir: Reservoir) -> set[date]:
    return set(reservoir.fishing_days.filter(fishing_days=0).values_list("month", flat=True))


def _count_used(day: LandingDay, interviews: int, closed: bool) -> tuple[int | None, str]:
    if closed:
        return None, _("The day is left out. Its month has 0 fishing days.")
    if day.trips_landed is None:
        if day.no_fishing in (NoFishing.REST_DAY, NoFishing.CLOSED, NoFishing.DRY):
            return None, _("Not a fishing day, so it is not part of the sample.")
        if interviews:
            return None, _("Nobody counted the trips, so the day informs only catch per trip.")
        return None, _("The day has no count and no usable interview, so it is left out.")
    if day.state != State.ACCEPTED:
        return None, f"{_('The count is left out.')} {_state_words()[day.state]}"
    if day.trips_landed < interviews:
        return interviews, _("More trips were interviewed than counted, so the interviews count.")
    if day.trips_landed and not interviews:
        return day.trips_landed, _("With no usable interview, the day informs only effort.")
    return day.trips_landed, "" if day.trips_landed else _("Nobody landed. It counts as a zero.")


def _trips_with_catches(reservoir: Reservoir, period: Period, part: Part) -> dict[int, TripRow]:
    reasons, closed = _state_words(), _closed_months(reservoir)
    found = Trip.objects.filter(trips_of(reservoir, period, part))
    place = ("landing_day__date", "landing_day__site__name")
    trips = {}
    for pk, day, site, gear, reference, craft, doubts, state in found.order_by(
        *place, "pk"
    ).values_list("pk", *place, "gear__name", "reference", "craft", "doubts", "state"):
        why = reasons.get(state, "")
        if not why and day.replace(day=1) in closed:
            why = _("Its month has 0 fishing days.")
        doubted = [doubts] if state != State.ACCEPTED else []
        trips[pk] = TripRow(
            pk, day, site, gear or NO_GEAR, reference, craft, doubted, why, state in MEASURED_ON
        )
    species = Species.objects.in_bulk()
    catch_reasons = {
        State.FLAGGED: _("One of its weights is implausible, and waits for an officer's ruling."),
        State.REJECTED: _("An officer rejected one of its weights."),
    }
    catches = Catch.objects.filter(trips_of(reservoir, period, part, "trip__"))
    for pk, kind, weight_kg, state, doubts in catches.order_by("-weight_kg", "pk").values_list(
        "trip", "species", "weight_kg", "state", "doubts"
    ):
        # A trip that arrived after the first query has no row.
        if not (trip := trips.get(pk)):
            continue
        if state in DOUBTED:
            trip.left_out = trip.left_out or catch_reasons[State(state)]
            trip.doubts.append(doubts)
        shown = state == State.ACCEPTED or (trip.left_out and state != State.WITHDRAWN)
        if shown and part.species in (None, species[kind].key):
            trip.catch_kg += weight_kg
            trip.catches.append((species[kind].key, weight_kg))
    return trips
