"""Read accepted records into the form that the catch estimator takes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessment.catch import CONTEXT_MONTHS, CatchSurvey, FrameCount, SiteSpan
from assessment.catch.parts import NO_GEAR, GearDay
from assessment.months import Month, Period
from cedrs.registry.models import FishingDays, Gear, Reservoir, Site, Species
from cedrs.registry.water import water_areas_ha
from cedrs.surveys.models import FrameSurvey, LandingDay, State, Trip

DOUBTED = (State.FLAGGED, State.REJECTED)
"""A catch or a net in one of these states takes all those of its trip out of the figures."""

_Interview = tuple[str, dict[str, float]]


def catch_surveys(reservoirs: Sequence[Reservoir], period: Period) -> dict[int, CatchSurvey]:
    """By reservoir id."""
    dates = Period(period.first - CONTEXT_MONTHS, period.last + CONTEXT_MONTHS).dates
    days = _sample_days(reservoirs, dates)
    frames = _by_reservoir(
        FrameSurvey.objects.filter(site__reservoir__in=reservoirs, state=State.ACCEPTED),
        *("site__reservoir", "site__name", "date", "active_craft", "registered_craft"),
    )
    fished = _by_reservoir(
        FishingDays.objects.filter(reservoir__in=reservoirs), "reservoir", "month", "fishing_days"
    )
    sites = _by_reservoir(
        Site.objects.filter(reservoir__in=reservoirs), "reservoir", "name", "opened_on", "closed_on"
    )
    return {
        one.pk: CatchSurvey(
            days=days[one.pk],
            frames=[FrameCount(*row) for row in frames[one.pk]],
            fishing_days={Month.of(month): count for month, count in fished[one.pk]},
            rest_days_per_month=one.rest_days_per_month,
            sites={name: SiteSpan(*span) for name, *span in sites[one.pk]},
            water_area_ha=water_areas_ha(one, dates),
            full_supply_area_ha=one.area_ha,
            latest_month=Month.of(timezone.localdate()),
        )
        for one in reservoirs
    }


def _by_reservoir(rows: QuerySet[Any], reservoir: str, *columns: str) -> dict[int, list[Any]]:
    grouped = defaultdict(list)
    for row in rows.values_list(reservoir, *columns):
        grouped[row[0]].append(row[1:])
    return grouped


def _sample_days(
    reservoirs: Sequence[Reservoir], dates: tuple[date, date]
) -> dict[int, list[GearDay]]:
    interviews = _interviews_by_day(reservoirs, dates)
    days = LandingDay.objects.filter(site__reservoir__in=reservoirs, date__range=dates)
    sample_days = defaultdict(list)
    for reservoir, pk, site, day, landed, state in days.values_list(
        "site__reservoir", "pk", "site__name", "date", "trips_landed", "state"
    ):
        trips = interviews.get(pk, [])
        # An officer may accept a count below the interviews; no fewer than those can have landed.
        count = max(landed, len(trips)) if landed is not None and state == State.ACCEPTED else None
        gears, catches = [gear for gear, _ in trips], [catch for _, catch in trips]
        sample_days[reservoir].append(GearDay(site, day, count, catches, gears))
    return sample_days


def _interviews_by_day(
    reservoirs: Sequence[Reservoir], dates: tuple[date, date]
) -> dict[int, list[_Interview]]:
    """Each usable interview's gear, and its kilograms by species."""
    # One query, so that an import which ends meanwhile cannot show a trip without its catch.
    rows = Trip.objects.filter(
        landing_day__site__reservoir__in=reservoirs,
        landing_day__date__range=dates,
        state=State.ACCEPTED,
    ).values_list(
        "landing_day", "pk", "gear", "catches__species", "catches__weight_kg", "catches__state"
    )
    listed = list(rows.order_by("reference", "catches__species"))
    keys = {species.pk: species.key for species in Species.objects.all()}
    gears = dict(Gear.objects.values_list("pk", "name"))
    accepted = State.ACCEPTED.value
    # Dropping only the doubted row would turn it into a zero, so the whole trip goes.
    doubted = {row[1] for row in listed if row[-1] in DOUBTED}
    by_day: dict[int, dict[int, _Interview]] = defaultdict(dict)
    for day, trip, gear, species, weight_kg, state in listed:
        if trip not in doubted:
            _, catch = by_day[day].setdefault(trip, (gears.get(gear, NO_GEAR), {}))
            if state == accepted:
                catch[keys[species]] = weight_kg
    return {day: list(trips.values()) for day, trips in by_day.items()}
