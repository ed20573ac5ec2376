"""The JSON of a survey plan and of the long-term yield, as commands and the API give it."""

from __future__ import annotations

from typing import TypedDict

from assessment.messages import MessageJson
from assessment.months import PeriodJson
from assessment.planning import AnovaJson, PrecisionJson
from assessment.surplus import SurplusFitJson


class VisitJson(TypedDict):
    date: str
    site: str


class DayOffJson(TypedDict):
    """``reason`` is weekday, poya, computed_poya, beside_poya or entered."""

    date: str
    reason: str
    name: str


class CalendarMonthJson(TypedDict):
    month: str
    closed: bool
    fishing_days: int
    visits: list[VisitJson]
    days_off: list[DayOffJson]


class CalendarJson(PeriodJson):
    days_per_month: int
    same_days: bool
    months: list[CalendarMonthJson]
    warnings: list[MessageJson]


class PetErrorsJson(TypedDict):
    days_per_month: int
    cpue: float
    effort: float | None
    catch: float | None


class PetRuleJson(TypedDict):
    cpue_target: float
    trips_needed: int
    errors: list[PetErrorsJson]


class PlanJson(PeriodJson):
    """What ``survey_plan`` returns. ``from`` and ``to`` are the months of the records."""

    reservoir: str
    simulated: bool
    warnings: list[MessageJson]
    target: float
    days_needed: int | None
    precision: list[PrecisionJson]
    pet_rule: PetRuleJson | None
    anova: AnovaJson | None
    calendar: CalendarJson


class SeriesYearJson(TypedDict):
    """``used`` says whether the year is among those that the models were fitted to."""

    year: int
    catch_kg: float | None
    effort: float | None
    months_missing: int
    cpue_kg: float | None
    used: bool


class SeriesJson(TypedDict):
    """``source`` is past_totals or survey. ``fits`` has Schaefer's and then Fox's, or neither."""

    source: str
    years: list[SeriesYearJson]
    fits: list[SurplusFitJson]
    warnings: list[MessageJson]


class SurplusProductionJson(TypedDict):
    """What ``surplus_production`` returns."""

    reservoir: str
    simulated: bool
    species: str | None
    warnings: list[MessageJson]
    series: list[SeriesJson]
