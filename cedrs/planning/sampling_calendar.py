"""A reservoir's days off, and the sampling days that avoid them."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Q, QuerySet

from assessment.catch import SiteSpan
from assessment.messages import phrase
from assessment.months import Month, Period, describe_months
from assessment.planning import poya_days, sampling_days
from assessment.results import Notice
from cedrs.planning.models import CalendarRules, DayOff
from cedrs.planning.shapes import CalendarJson, CalendarMonthJson, VisitJson
from cedrs.registry.models import Reservoir

_AROUND_POYA = {0: (), 1: (0,), 2: (0, 1), 3: (-1, 0, 1)}
_SAME_MOON = timedelta(days=3)
_DAYS_AMISS = 2


def days_off_of(reservoir: Reservoir) -> QuerySet[DayOff]:
    return DayOff.objects.filter(Q(reservoir=reservoir) | Q(reservoir=None))


def sampling_calendar(
    reservoir: Reservoir, period: Period, days_per_month: int, *, same_days: bool
) -> CalendarJson:
    recorded = reservoir.fishing_days.values_list("month", "fishing_days")
    fishing_days = {Month.of(month): count for month, count in recorded}
    off = _days_off(reservoir, period)
    spans = {site.name: SiteSpan(site.opened_on, site.closed_on) for site in reservoir.sites.all()}
    months: list[CalendarMonthJson] = []
    amiss = []
    for month in period:
        closed = fishing_days.get(month) == 0
        fished = (
            [] if closed else [day for day in _days(*Period(month, month).dates) if day not in off]
        )
        in_use = {name: span for name, span in spans.items() if span.covers(month)}
        visits: list[VisitJson] = []
        for name, span in in_use.items():
            first, last = span.opened_on or date.min, span.closed_on or date.max
            drawn = sampling_days(
                (day for day in fished if first <= day <= last),
                days_per_month,
                list(in_use),
                seed=reservoir.name_key,
                same_days=same_days,
            )
            visits += [{"date": day.isoformat(), "site": name} for day in drawn[name]]
        assumed = fishing_days.get(month, month.days - reservoir.rest_days_per_month)
        if abs(assumed - len(fished)) > _DAYS_AMISS:
            amiss.append(month)
        months.append(
            {
                "month": str(month),
                "closed": not fished,
                "fishing_days": len(fished),
                "visits": sorted(visits, key=lambda visit: visit["date"]),
                "days_off": [
                    {"date": day.isoformat(), "reason": reason, "name": name}
                    for day, (reason, name) in sorted(off.items())
                    if Month.of(day) == month
                ],
            }
        )
    computed = any(day["reason"] == "computed_poya" for m in months for day in m["days_off"])
    return {
        **period.to_json(),
        "days_per_month": days_per_month,
        "same_days": same_days,
        "months": months,
        "warnings": [notice.to_json() for notice in _notices(bool(spans), computed, amiss)],
    }


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(days=step) for step in range((last - first).days + 1)]


def _days_off(reservoir: Reservoir, period: Period) -> dict[date, tuple[str, str]]:
    """A reason and a name for each. Dates just outside the period may be among them."""
    rules = CalendarRules.of(reservoir)
    first, last = period.dates[0] - 2 * _SAME_MOON, period.dates[1] + 2 * _SAME_MOON
    entered = list(days_off_of(reservoir).filter(first_day__lte=last))
    gazetted = [entry.first_day for entry in entered if entry.is_poya]
    poyas = dict.fromkeys(gazetted, "poya") | {
        day: "computed_poya"
        for day in poya_days(first, last)
        if all(abs(day - known) > _SAME_MOON for known in gazetted)
    }
    off = {d: ("weekday", "") for d in _days(first, last) if d.weekday() in rules.rest_weekdays}
    for poya, reason in poyas.items():
        for step in _AROUND_POYA[rules.poya_days_off]:
            off[poya + timedelta(days=step)] = ("beside_poya" if step else reason, "")
    for entry in entered:
        for day in _days(max(entry.first_day, first), min(entry.last_day or entry.first_day, last)):
            if not entry.is_poya:
                off[day] = ("entered", entry.name)
    return off


def _notices(has_sites: bool, computed: bool, amiss: list[Month]) -> Iterator[Notice]:
    if not has_sites:
        yield Notice("no_sites", phrase("The reservoir has no landing site. Add one under Manage."))
    if computed:
        yield Notice(
            "poya_computed",
            phrase(
                "Poya days marked * are computed from the moon, and may be wrong by a day. "
                "Check them against the gazette, and enter any that differ."
            ),
        )
    if amiss:
        words = phrase(
            "In %(months)s this calendar's fishing days differ from those that the catch estimates "
            "multiply by. Correct the days off, or record the months' fishing days.",
            months=describe_months(amiss),
        )
        yield Notice("fishing_days_differ", words)
