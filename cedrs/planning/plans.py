"""A reservoir's survey plan, from its own accepted records."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from django.utils import timezone

from assessment.catch import CatchSurvey
from assessment.months import Month, Period
from assessment.planning import (
    Interview,
    Stratum,
    analyse_cpue,
    pet_errors,
    pet_trips_needed,
    strata_of,
    survey_variation,
)
from assessment.results import InsufficientDataError, Notice
from cedrs.common.names import name_key, tidy
from cedrs.estimates.reading import DOUBTED, SIMULATED, catch_survey, recorded_period
from cedrs.planning.models import CalendarRules
from cedrs.planning.sampling_calendar import sampling_calendar
from cedrs.planning.shapes import PetErrorsJson, PetRuleJson, PlanJson
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import State, Trip

__all__ = ["survey_plan"]

_DAYS_COMPARED = (1, 2, 3, 4)
_PILOT_DAYS = 2
_PET_CPUE_ERROR = 0.2


def survey_plan(
    reservoir: Reservoir,
    period: Period | None = None,
    *,
    target: float = 0.3,
    days_per_month: int | None = None,
    same_days: bool | None = None,
    start: Month | None = None,
    months: int = 12,
    with_anova: bool = True,
) -> PlanJson:
    """The plan as JSON, from the records of ``period``: by default the latest twelve months.

    ``target`` is the half-width wanted for a year's catch. Pet holds that ±30% shows a halving in
    time. The calendar starts this month, with the agreed days a month or else those needed.
    """
    this_month = Month.of(timezone.localdate())
    if period is None:
        recorded = recorded_period(reservoir) or Period(this_month - 11, this_month)
        period = Period(max(recorded.first, recorded.last - 11), recorded.last)
    rules, survey = CalendarRules.of(reservoir), catch_survey(reservoir, period)
    same_days = rules.same_days if same_days is None else same_days
    notices: list[Notice] = [SIMULATED] * reservoir.simulated
    needed, anova, variation = None, None, None
    try:
        variation = survey_variation(survey, period)
    except InsufficientDataError as error:
        notices.append(error.notice)
    else:
        notices += variation.warnings
        same_days = variation.same_days if same_days is None else same_days
        needed = variation.days_needed(target, same_days=same_days)
    try:
        if with_anova:
            anova = analyse_cpue(_interviews(reservoir, period), rules.season_of_month()).to_json()
    except InsufficientDataError as error:
        notices.append(error.notice)
    days = days_per_month or rules.days_per_month or needed or _PILOT_DAYS
    compared = sorted({*_DAYS_COMPARED, days, needed or days})
    forecasts = [variation.precision(n, same_days=same_days) for n in compared] if variation else []
    start = start or this_month
    return {
        "reservoir": reservoir.name,
        "simulated": reservoir.simulated,
        **period.to_json(),
        "warnings": [notice.to_json() for notice in notices],
        "target": target,
        "days_needed": needed,
        "precision": [one.to_json() for one in forecasts],
        "pet_rule": _pet_rule(survey, period),
        "anova": anova,
        "calendar": sampling_calendar(
            reservoir, Period(start, start + (months - 1)), days, same_days=bool(same_days)
        ),
    }


def _pet_rule(survey: CatchSurvey, period: Period) -> PetRuleJson | None:
    strata = strata_of(survey, period)
    sampled = {Month.of(day.date) for day in survey.days if day.trips and day.trips_landed}
    closed = {month for month in period if not survey.fishing_days_in(month)}
    years = sum(month in period for month in sampled | closed) / 12
    try:
        return {
            "cpue_target": _PET_CPUE_ERROR,
            "trips_needed": pet_trips_needed(strata, _PET_CPUE_ERROR, years),
            "errors": [_pet_errors(strata, days, years) for days in _DAYS_COMPARED],
        }
    except InsufficientDataError:
        return None


def _pet_errors(strata: list[Stratum], days: int, years: float) -> PetErrorsJson:
    errors = pet_errors(strata, days, years)
    return {
        "days_per_month": days,
        "cpue": errors.cpue,
        "effort": errors.effort,
        "catch": errors.catch,
    }


def _interviews(reservoir: Reservoir, period: Period) -> list[Interview]:
    """As in the estimates, a trip with a doubted catch is left out whole."""
    rows = Trip.objects.filter(
        landing_day__site__reservoir=reservoir,
        landing_day__date__range=period.dates,
        state=State.ACCEPTED,
    ).values_list(
        *("pk", "landing_day__date", "landing_day__site__name", "fishing_area", "gear__name"),
        *("method", "catches__state", "catches__weight_kg"),
    )
    trips: dict[tuple[Any, ...], list[tuple[str, float]]] = defaultdict(list)
    for *trip, state, weight_kg in rows.order_by("pk"):
        trips[tuple(trip)].append((state, weight_kg))
    spellings: dict[str, str] = {}
    return [
        Interview(
            day,
            site,
            sum(kg for state, kg in catches if state == State.ACCEPTED),
            *(spellings.setdefault(name_key(text or ""), tidy(text or "")) for text in typed),
        )
        for (_pk, day, site, *typed), catches in trips.items()
        if not any(state in DOUBTED for state, _kg in catches)
    ]
