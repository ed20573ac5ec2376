"""The limits that ``assessment.catch`` would give a year, for each number of days a month."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from scipy.special import chdtri, stdtrit

from assessment._arrays import Floats
from assessment._frames import new_frame
from assessment.catch import CatchSurvey, SiteSpan
from assessment.messages import phrase
from assessment.months import Month, Period
from assessment.planning._days import SiteDays, whole_days
from assessment.planning._site import FEWEST_DF, SiteVariation, site_variation
from assessment.results import InsufficientDataError, Notice, Quantity, QuantityJson

if TYPE_CHECKING:
    import pandas as pd

_Z = 1.96
_MOST_DAYS = 31
_LEAST_SHARE_KNOWN = 0.75
_STEPS_DF = 7.6  # Of the eleven successive differences in a year.
_CATCH, _TRIPS, _CPUE = np.array([[1.0, 0], [0, 1], [1, -1]])


class PrecisionJson(TypedDict):
    days_per_month: int
    catch: QuantityJson
    catch_error: float
    trips: float
    cpue: float


@dataclass(frozen=True, slots=True)
class Precision:
    """Half-widths of a year's 95% limits, as shares of the estimate.

    ``catch`` has limits of its own, since the variances behind it come from a sample.
    ``catch_error`` is the error that 19 years in 20 stay within. The limits are wider than that,
    because each year must also estimate its variance.
    """

    days_per_month: int
    catch: Quantity
    catch_error: float
    trips: float
    cpue: float

    def to_json(self) -> PrecisionJson:
        return {
            "days_per_month": self.days_per_month,
            "catch": self.catch.to_json(),
            "catch_error": self.catch_error,
            "trips": self.trips,
            "cpue": self.cpue,
        }


@dataclass(frozen=True, kw_only=True)
class SurveyVariation:
    """A reservoir's variances, from ``survey_variation``.

    ``same_days`` says whether its sites were mostly visited together. ``from_replicates`` is false
    if some variances come from differences between months.
    """

    same_days: bool
    from_replicates: bool
    warnings: Sequence[Notice]
    _sites: Sequence[SiteVariation]
    _fishing_days: Floats
    _shares: Floats  # Each site's and month's share of a year's catch and trips.
    _correlation: float
    _years: float

    def precision(self, days_per_month: int, *, same_days: bool | None = None) -> Precision:
        """Forecast the limits of a year's estimate, with interviews as in the records.

        A month's variance is N²(1/n − 1/N)·s²_D + N·W. Here s²_D is the variance between estimated
        day totals, and W its part from trips not interviewed. Checked against the estimator on
        simulated censuses.

        Args:
            days_per_month: The days on which each site is sampled in a month.
            same_days: Whether the sites are visited on the same days. By default, it is as in the
                records.

        Returns:
            The half-widths of the 95% limits, as shares of the estimate.
        """
        if days_per_month < 1:
            raise ValueError("Sample at least one day a month.")
        together = self.same_days if same_days is None else same_days
        (catch, error), (trips, _), (cpue, _) = (
            self._half_width(contrast, days_per_month, together)
            for contrast in (_CATCH, _TRIPS, _CPUE)
        )
        sizes = (self._shares[..., 0] ** 2).sum(axis=1) * [s.between[0, 0] for s in self._sites]
        dfs = np.array([site.df for site in self._sites])
        df = sizes.sum() ** 2 / (sizes**2 / dfs).sum()
        # Sites that share their days share their luck, and skewed catches halve the information.
        df = (min(df, dfs.max()) if self.same_days else df) / 2
        lower, upper = catch * np.sqrt(df / chdtri(df, [0.025, 0.975]))
        return Precision(days_per_month, Quantity(catch, None, lower, upper), error, trips, cpue)

    def days_needed(self, target: float, *, same_days: bool | None = None) -> int | None:
        """The fewest sampling days a month that bring the limits of a year's catch to a target.

        Args:
            target: The half-width wanted for the 95% limits, as a share of the catch, such as 0.3.
            same_days: Whether the sites are visited on the same days. By default, it is as in the
                records.

        Returns:
            The days, or ``None`` if even every day would not do. More trips must then be
            interviewed.
        """
        together = self.same_days if same_days is None else same_days
        days = range(1, _MOST_DAYS + 1)
        return next((n for n in days if self._half_width(_CATCH, n, together)[0] <= target), None)

    def to_frame(
        self, days_per_month: Iterable[int] = (1, 2, 3, 4), *, same_days: bool | None = None
    ) -> pd.DataFrame:
        """The ``precision`` for each of several designs, as a data frame.

        Args:
            days_per_month: The numbers of sampling days a month to compare. Each has a row.
            same_days: Whether the sites are visited on the same days. By default, it is as in the
                records.

        Returns:
            The fields of ``Precision`` as columns. ``catch_lower`` and ``catch_upper`` show how far
            the forecast for ``catch`` may be off.
        """
        forecasts = [self.precision(days, same_days=same_days) for days in days_per_month]
        rows = [
            (
                one.days_per_month,
                one.catch.value,
                one.catch.lower,
                one.catch.upper,
                one.catch_error,
                one.trips,
                one.cpue,
            )
            for one in forecasts
        ]
        shares = ["catch", "catch_lower", "catch_upper", "catch_error", "trips", "cpue"]
        return new_frame(rows, columns=["days_per_month", *shares]).astype(
            dict.fromkeys(shares, float)
        )

    def _half_width(self, contrast: Floats, days: int, together: bool) -> tuple[float, float]:
        weights = self._shares * contrast

        def variances(spreads: list[Floats]) -> Floats:
            return np.einsum("smi,sij,smj->sm", weights, np.array(spreads), weights).clip(0)

        def by_month(of_sites: Floats, correlation: float) -> Floats:
            shared = np.sqrt(of_sites).sum(axis=0) ** 2
            return correlation * shared + (1 - correlation) * of_sites.sum(axis=0)

        correlation = self._correlation if together else 0.0
        unsampled = (1 / days - 1 / self._fishing_days).clip(0)
        between = variances([site.between for site in self._sites]) * unsampled
        within = variances([site.within for site in self._sites]).sum(axis=0) / self._fishing_days
        months = by_month(between, correlation) + within
        variance = months.sum() * self._years
        if not variance:
            return 0.0, 0.0
        if days == 1:
            season = by_month(variances([site.season for site in self._sites]), float(together))
            estimated, df = variance + season.sum() * self._years, _STEPS_DF
        else:
            pools = months if together else between + within / len(between)
            estimated = variance
            df = (days - 1) * pools.sum() ** 2 / (pools**2).sum() / self._years
        return float(stdtrit(df, 0.975)) * math.sqrt(estimated), _Z * math.sqrt(variance)


def survey_variation(survey: CatchSurvey, period: Period) -> SurveyVariation:
    """Measure the variation between a month's days, for the catch of all species.

    A site's spread is pooled over its months, in proportion to their level. It comes from months
    with several days if those give 6 degrees of freedom, and otherwise from 6 or more differences
    between months, which also hold the change of season.

    Args:
        survey: The reservoir's records. Only days with both a count and interviews, or with a count
            of none, are used.
        period: The months to measure, ideally a whole year.

    Returns:
        The variances, from which ``precision`` and ``days_needed`` forecast other designs.

    Raises:
        InsufficientDataError: The sites with enough days land less than three quarters of the
            trips, or the days show no variation.
    """
    days = whole_days(survey, period)
    spans = {name: survey.sites.get(name, SiteSpan()) for name in days}
    days = {n: days[n] for n in days if (spans[n].closed_on or date.max) >= period.last.last_day}
    months = sorted({month for sampled in days.values() for month in sampled})
    fishing_days = {month: survey.fishing_days_in(month) for month in months}
    found = {name: site_variation(sampled, fishing_days) for name, sampled in days.items()}
    sites = {name: site for name, site in found.items() if site}
    _require_enough(days, sites)
    counts = np.array(list(fishing_days.values()), float)
    totals = np.array([_levels(site, months) for site in sites.values()]) * counts[:, None]
    open_share = np.mean([survey.fishing_days_in(month) > 0 for month in period])
    years = len(months) / (12 * open_share if len(period) >= 12 else 12)
    visits = [day.date for name in sites for sampled in days[name].values() for day in sampled]
    visited = {day.site for day in survey.days if Month.of(day.date) in period}
    left_out = sorted((visited - set(spans)) | (set(days) - set(sites)))
    return SurveyVariation(
        same_days=len(sites) > 1 and len(visits) >= 1.5 * len(set(visits)),
        from_replicates=all(site.from_replicates for site in sites.values()),
        warnings=list(_warnings(sites, left_out, years)),
        _sites=list(sites.values()),
        _fishing_days=counts,
        _shares=totals / totals.sum(axis=(0, 1)),
        _correlation=_correlation(list(sites.values())),
        _years=float(years),
    )


def _require_enough(days: SiteDays, sites: dict[str, SiteVariation]) -> None:
    trips_per_day = {
        name: np.mean([day.trips_landed or 0 for sampled in months.values() for day in sampled])
        for name, months in days.items()
    }
    known = sum(trips_per_day[name] for name in sites)
    varies = any(site.between[0, 0] > 1e-12 for site in sites.values())
    if not varies or known < _LEAST_SHARE_KNOWN * sum(trips_per_day.values()):
        raise InsufficientDataError(
            "too_few_days",
            phrase(
                "Too few days have both a count of trips and interviews to show how much days "
                "differ."
            ),
            remedy=phrase(
                "Record both on two days a month at each site for %(months)s months.",
                months=FEWEST_DF,
            ),
        )


def _levels(site: SiteVariation, months: list[Month]) -> Floats:
    """A month that the site missed lies between its neighbours."""
    known = [month - months[0] for month in site.levels]
    wanted = [month - months[0] for month in months]
    columns = np.array(list(site.levels.values())).T
    return np.column_stack([np.interp(wanted, known, column) for column in columns])


def _correlation(sites: Sequence[SiteVariation]) -> float:
    """Of two sites' catches on one day. Where nothing shows it, assume the worst."""
    pairs = [
        (one.deviations[day][0], other.deviations[day][0])
        for one, other in combinations(sites, 2)
        for day in sorted(one.deviations.keys() & other.deviations.keys())
    ]
    if len(pairs) < 2 * FEWEST_DF:
        return 1.0
    first, second = np.array(pairs).T
    scale = math.sqrt((first @ first) * (second @ second))
    return max(float(first @ second) / scale, 0.0) if scale else 1.0


def _warnings(
    sites: dict[str, SiteVariation], left_out: list[str], years: float
) -> Iterator[Notice]:
    if not all(site.from_replicates for site in sites.values()):
        yield Notice(
            "variance_from_months",
            phrase(
                "Too few months have a second sampling day, so differences between months stand in "
                "for those between days. More days may buy more than is shown. Sample two days a "
                "month for %(months)s months to find out.",
                months=FEWEST_DF,
            ),
        )
    if left_out:
        yield Notice(
            "sites_not_planned",
            phrase(
                "The forecast leaves out sites with too few counted days: %(sites)s.",
                sites=", ".join(left_out),
            ),
        )
    if years < 0.75:
        yield Notice(
            "part_of_a_year",
            phrase("The records cover only part of a year. Other seasons may differ."),
        )
