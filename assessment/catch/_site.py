"""What one landing site's own records say about each month."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import date

import numpy as np

from assessment.catch import _two_stage
from assessment.catch._borrowed import DayVariation, interpolate
from assessment.catch._linear import Error, Errors, Linear, Vector, scale_errors
from assessment.catch._survey import CatchSurvey, FrameCount, SiteSpan
from assessment.catch._two_stage import Visit
from assessment.months import Month

# Tissawewa's 13 active fishers made 9.2 trips a day (Pet 1995), a difference of about 30%.
_FRAME_CV = 0.3
_FEWEST_MONTHS_TO_CHECK_FRAME = 3


def assumed_error(estimate: Linear, source: Hashable, cv: float) -> Errors:
    return {source: Error(np.atleast_2d(estimate.value * cv), source, math.inf)}


class SiteRecords:
    def __init__(self, name: str, visits: Sequence[Visit], survey: CatchSurvey) -> None:
        self.name = name
        self._survey = survey
        self._span = survey.sites.get(name, SiteSpan())
        self._frames = sorted((f for f in survey.frames if f.site == name), key=lambda f: f.date)
        self._visits: dict[Month, list[Visit]] = defaultdict(list)
        for visit in visits:
            self._visits[Month.of(visit.date)].append(visit)
        self.single_day_months: set[Month] = set()
        self.counted = self._counted_trips_per_day()
        self.observed_cpue = self._observed_catch_per_trip()

    def visits(self, month: Month) -> list[Visit]:
        return self._visits.get(month, [])

    def in_use(self, month: Month) -> bool:
        return self._span.covers(month) or bool(self.visits(month))

    def fishing_days(self, month: Month) -> int:
        """The reservoir's fishing days while the site was open, and at least the days sampled."""
        open_share = self._span.days_open(month) / month.days or 1.0
        days = math.ceil(self._survey.fishing_days_in(month) * open_share)
        return max(days, len(self.visits(month)))

    def interviews_per_day(self, month: Month) -> float:
        visits = self.visits(month)
        return sum(visit.interviews for visit in visits) / len(visits) if visits else 0.0

    def frame(self, month: Month) -> FrameCount | None:
        """The latest frame survey by the month's end, or else the first within a year after."""
        earlier = [frame for frame in self._frames if frame.date <= month.last_day]
        if earlier:
            return earlier[-1]
        return next((f for f in self._frames if Month.of(f.date) - month <= 12), None)

    def trips_per_day_from_frame(self, month: Month) -> Linear | None:
        if (frame := self.frame(month)) is None:
            return None
        misses = [
            counted.value[0] / other.active_craft - 1
            for other_month, counted in self.counted.items()
            if (other := self.frame(other_month)) and other.active_craft
        ]
        enough = len(misses) >= _FEWEST_MONTHS_TO_CHECK_FRAME
        cv = math.sqrt(np.mean(np.square(misses))) if enough else _FRAME_CV
        active = Linear(np.array([max(frame.active_craft, self.interviews_per_day(month))], float))
        # Trips per active craft is a habit of the fishery, so more surveys do not average it out.
        return active.with_errors(assumed_error(active, "frame", cv))

    def trips_per_day_from_neighbours(self, month: Month) -> Linear | None:
        """Other months' counts, unless a frame survey of this very month knows better."""
        frame = self.frame(month)
        return None if frame and Month.of(frame.date) == month else interpolate(self.counted, month)

    def own_cpue(self, month: Month) -> Linear | None:
        return self.observed_cpue.get(month) or interpolate(self.observed_cpue, month)

    def _counted_trips_per_day(self) -> dict[Month, Linear]:
        series = {month: _counts(visits) for month, visits in self._visits.items()}
        variation = DayVariation(series)
        estimates = {}
        for month, counts in series.items():
            if not counts:
                continue
            fishing_days = self.fishing_days(month)
            estimate = _two_stage.trips_per_day(counts, fishing_days)
            if len(counts) == 1 < fishing_days:
                self.single_day_months.add(month)
                errors = variation.of_single_day(next(iter(counts)))
                unsampled = math.sqrt(1 - 1 / fishing_days)
                estimate = estimate.with_errors(errors and scale_errors(errors, unsampled))
            estimates[month] = estimate
        return estimates

    def _observed_catch_per_trip(self) -> dict[Month, Linear]:
        series = {}
        for month, visits in self._visits.items():
            frame = self.frame(month)
            series[month] = _two_stage.day_totals(visits, frame.active_craft if frame else None)
        variation = DayVariation(series)
        estimates = {}
        for month, totals in series.items():
            interviewed = [visit.date for visit in self.visits(month) if visit.interviews]
            if not interviewed:
                continue
            fishing_days = self.fishing_days(month)
            estimate = _two_stage.catch_per_trip(self.visits(month), totals, fishing_days)
            if len(interviewed) == 1 and len(totals) < fishing_days:
                self.single_day_months.add(month)
                scale = math.sqrt(1 - len(totals) / fishing_days) / totals[interviewed[0]][0]
                errors = variation.of_single_day(interviewed[0])
                estimate = estimate.with_errors(errors and _of_ratio(errors, estimate, scale))
            estimates[month] = estimate
        return estimates


def _counts(visits: Sequence[Visit]) -> dict[date, Vector]:
    """An uncounted day with more interviews than the mean count shows that mean to be too low."""
    counts = {v.date: v.trips_landed for v in visits if v.trips_landed is not None}
    mean = sum(counts.values()) / len(counts) if counts else math.inf
    floors = {v.date: v.interviews for v in visits if v.interviews > mean}
    return {day: np.array([float(count)]) for day, count in (floors | counts).items()}


def _of_ratio(day_errors: Errors, ratio: Linear, scale: float) -> Errors:
    """Turn errors in a day's trips and catches into errors in catch per trip."""
    return {
        source: Error((rows[:, 1:] - ratio.value * rows[:, :1]) * scale, pool, df)
        for source, (rows, pool, df) in day_errors.items()
    }
