"""What one landing site's own records say about each month."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from assessment._arrays import Floats
from assessment.catch import _two_stage
from assessment.catch._borrowed import DayVariation, interpolate
from assessment.catch._linear import Errors, Linear, Origin, month_number
from assessment.catch._records import FrameCount
from assessment.catch._survey import CatchSurvey
from assessment.catch._visits import Visit
from assessment.months import Month, Period

# Tissawewa's 13 active fishers made 9.2 trips a day (Pet 1995), a difference of about 30%.
_FRAME_CV = 0.3
_FEWEST_MONTHS_TO_CHECK_FRAME = 3


def assumed_error(estimate: Linear, source: int, cv: float) -> Errors:
    return Errors(np.atleast_2d(estimate.value * cv), np.array([[source, source, math.inf]]))


@dataclass(slots=True)
class SiteMonth:
    """A site's own records of a month. ``counted`` is trips per day.

    ``fishing_days`` are the reservoir's while the site was open, and at least the days sampled.
    ``frame`` is the latest frame survey by the month's end, or else the first within a year after.
    """

    month: Month
    visits: list[Visit]
    in_use: bool
    fishing_days: int
    frame: FrameCount | None
    counted: Linear | None = None
    observed_cpue: Linear | None = None
    single_day: bool = False

    @property
    def interviews_per_day(self) -> float:
        visits = self.visits
        return sum(visit.interviews for visit in visits) / len(visits) if visits else 0.0


class SiteRecords:
    def __init__(
        self, name: str, number: int, visits: Sequence[Visit], survey: CatchSurvey, period: Period
    ) -> None:
        self.name, self.number = name, number
        self._survey = survey
        self._frames = sorted((f for f in survey.frames if f.site == name), key=lambda f: f.date)
        self._period = month_number(period.first), month_number(period.last)
        by_month: dict[int, list[Visit]] = defaultdict(list)
        for visit in visits:
            by_month[month_number(visit.month)].append(visit)
        self._sampled = {n: self._month(of[0].month, of) for n, of in by_month.items()}
        self._counted = self._count_trips_per_day()
        self._observed_cpue = self._observe_catch_per_trip()

    def of(self, month: Month) -> SiteMonth:
        return self._sampled.get(month_number(month)) or self._month(month, [])

    def trips_per_day_from_frame(self, own: SiteMonth) -> Linear | None:
        if own.frame is None:
            return None
        active = Linear(np.array([max(own.frame.active_craft, own.interviews_per_day)], float))
        # Trips per active craft is a habit of the fishery, so more surveys do not average it out.
        return active.with_errors(assumed_error(active, Origin.FRAME.label(), self._frame_cv))

    def trips_per_day_from_neighbours(self, own: SiteMonth) -> Linear | None:
        """Other months' counts, unless a frame survey of this very month knows better."""
        if own.frame and Month.of(own.frame.date) == own.month:
            return None
        return interpolate(self._counted, month_number(own.month))

    def own_cpue(self, month: Month) -> Linear | None:
        number = month_number(month)
        return self._observed_cpue.get(number) or interpolate(self._observed_cpue, number)

    def _month(self, month: Month, visits: list[Visit]) -> SiteMonth:
        span = self._survey.sites.get(self.name)
        open_share = span.days_open(month) / month.days if span else 1.0
        days = math.ceil(self._survey.fishing_days_in(month) * (open_share or 1.0))
        in_use = bool(open_share or visits)
        return SiteMonth(month, visits, in_use, max(days, len(visits)), self._frame(month))

    def _frame(self, month: Month) -> FrameCount | None:
        when = month.year, month.number
        if earlier := [f for f in self._frames if (f.date.year, f.date.month) <= when]:
            return earlier[-1]
        return next((f for f in self._frames if Month.of(f.date) - month <= 12), None)

    @cached_property
    def _frame_cv(self) -> float:
        misses = [
            own.counted.value[0] / own.frame.active_craft - 1
            for own in self._sampled.values()
            if own.counted and own.frame and own.frame.active_craft
        ]
        enough = len(misses) >= _FEWEST_MONTHS_TO_CHECK_FRAME
        return math.sqrt(np.mean(np.square(misses))) if enough else _FRAME_CV

    def _in_figures(self, known: Sequence[int]) -> range:
        """The period, stretched to the known months that fill a gap at either end.

        Further months lend their values to size errors, but their own errors reach no figure.
        """
        first, last = self._period
        first = max((month for month in known if month <= first), default=first)
        last = min((month for month in known if month >= last), default=last)
        return range(first, last + 1)

    def _count_trips_per_day(self) -> dict[int, Linear]:
        series = {number: _counts(own.visits) for number, own in self._sampled.items()}
        in_figures = self._in_figures([number for number, counts in series.items() if counts])
        variation = None
        estimates = {}
        for number, own in self._sampled.items():
            if not (counts := series[number]):
                continue
            estimate = _two_stage.trips_per_day(counts, own.fishing_days)
            if number not in in_figures:
                estimate = estimate.with_errors(None)
            elif len(counts) == 1 < own.fishing_days:
                own.single_day = True
                variation = variation or DayVariation(series)
                errors = variation.of_single_day(next(iter(counts)), number)
                unsampled = math.sqrt(1 - 1 / own.fishing_days)
                estimate = estimate.with_errors(errors and errors.times(unsampled))
            estimates[number] = own.counted = estimate
        return estimates

    def _observe_catch_per_trip(self) -> dict[int, Linear]:
        series = {
            number: _two_stage.day_totals(own.visits, own.frame.active_craft if own.frame else None)
            for number, own in self._sampled.items()
        }
        interviewed_days = {
            number: days
            for number, own in self._sampled.items()
            if (days := [visit.date for visit in own.visits if visit.interviews])
        }
        in_figures = self._in_figures(list(interviewed_days))
        variation = None
        estimates = {}
        for number, interviewed in interviewed_days.items():
            own, totals = self._sampled[number], series[number]
            share = len(totals) / own.fishing_days
            estimate = _two_stage.ratio_of(totals, share)
            if number not in in_figures:
                estimates[number] = estimate.with_errors(None)
                continue
            estimate = estimate.with_errors(
                _two_stage.within_days(own.visits, totals, estimate.value, share, self.number)
            )
            if len(interviewed) == 1 and len(totals) < own.fishing_days:
                own.single_day = True
                variation = variation or DayVariation(series)
                errors = variation.of_single_day(interviewed[0], number)
                scale = math.sqrt(1 - share) / totals[interviewed[0]][0]
                estimate = estimate.with_errors(errors and _of_ratio(errors, estimate, scale))
            estimates[number] = own.observed_cpue = estimate
        return estimates


def _counts(visits: Sequence[Visit]) -> dict[date, Floats]:
    """An uncounted day with more interviews than the mean count shows that mean to be too low."""
    counts = {v.date: v.trips_landed for v in visits if v.trips_landed is not None}
    mean = sum(counts.values()) / len(counts) if counts else math.inf
    floors = {v.date: v.interviews for v in visits if v.interviews > mean}
    return {day: np.array([float(count)]) for day, count in (floors | counts).items()}


def _of_ratio(day_errors: Errors, ratio: Linear, scale: float) -> Errors:
    """Turn errors in a day's trips and catches into errors in catch per trip."""
    rows, labels = day_errors
    return Errors((rows[:, 1:] - ratio.value * rows[:, :1]) * scale, labels)
