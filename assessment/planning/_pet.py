"""Pet's planning rule. It treats trips as independent, so it gives no interval for a catch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import TYPE_CHECKING, cast

from assessment._frames import Table, is_frame
from assessment.catch import CatchSurvey
from assessment.messages import phrase
from assessment.months import Period
from assessment.planning._days import trip_weights_kg, whole_days
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd

_T = 1.96


@dataclass(frozen=True, slots=True, kw_only=True)
class Stratum:
    """A month at one site, as a row of Pet's Table 3.8.

    Attributes:
        fishing_days: The days fished in the month.
        trips_per_day: The mean number of trips landed on a day.
        trips_per_day_sd: Its standard deviation between days, or ``None`` if that is unknown.
        cpue_kg: The mean catch per trip (kg).
        cpue_sd: Its standard deviation between trips (kg), or ``None``.
    """

    fishing_days: int
    trips_per_day: float
    trips_per_day_sd: float | None
    cpue_kg: float
    cpue_sd: float | None

    @property
    def trips(self) -> float:
        return self.fishing_days * self.trips_per_day


@dataclass(frozen=True, slots=True)
class PetErrors:
    """Maximum relative errors at 95%, as shares. That of the catch is the sum of the others."""

    cpue: float
    effort: float | None
    catch: float | None


def strata_of(survey: CatchSurvey, period: Period) -> list[Stratum]:
    """A stratum for each site and month of ``period`` with counts and interviews in ``survey``."""
    strata = []
    for months in whole_days(survey, period).values():
        for month, days in months.items():
            counts = [day.trips_landed or 0 for day in days]
            weights_kg = [kg for day in days for kg in trip_weights_kg(day)]
            stratum = Stratum(
                fishing_days=max(survey.fishing_days_in(month), len(days)),
                trips_per_day=fmean(counts),
                trips_per_day_sd=stdev(counts) if len(counts) > 1 else None,
                cpue_kg=fmean(weights_kg or [0]),
                cpue_sd=stdev(weights_kg) if len(weights_kg) > 1 else None,
            )
            strata.append(stratum)
    return strata


def pet_trips_needed(
    strata: Sequence[Stratum] | pd.DataFrame, error: float = 0.2, years: float = 1
) -> int:
    """The interviews a year, to the nearest trip, for a relative error in mean catch per trip.

    Cochran's proportional allocation: n₀ = t²·ΣW·s²/(r·Ȳ)² and n = n₀/(1 + n₀/N). Checked against
    Pet's 69 trips for Tissawewa.

    Args:
        strata: The months at each site, or a data frame with a column for each field of
            ``Stratum``.
        error: The largest error wanted at 95%, as a share of the mean, such as 0.2.
        years: The length of time that the strata cover, in years.

    Raises:
        InsufficientDataError: No stratum shows both a catch and how much trips differ.
    """
    if not 0 < error < math.inf:
        raise ValueError("The error must be a share above 0, such as 0.2.")
    strata = _listed(strata)
    first = _T**2 * _relative_cpue_variance(strata) / error**2
    return round(first / (1 + first * years / sum(stratum.trips for stratum in strata)))


def pet_errors(
    strata: Sequence[Stratum] | pd.DataFrame, days_per_month: int, years: float = 1
) -> PetErrors:
    """The errors of a year's means when every trip of some days a month is interviewed.

    Each is t·√(ΣW·s²·(1 − n/N)/n)/Ȳ. Checked against Pet's 17, 11 and 28% for one day.

    Args:
        strata: The months at each site, or a data frame with a column for each field of
            ``Stratum``.
        days_per_month: The days to sample in each stratum.
        years: The length of time that the strata cover, in years.

    Returns:
        The errors of catch per trip, effort and catch, as shares.

    Raises:
        InsufficientDataError: No stratum shows both a catch and how much trips differ.
    """
    if days_per_month < 1:
        raise ValueError("Sample at least one day a month.")
    strata = _listed(strata)
    variance = _relative_cpue_variance(strata)
    days = sum(stratum.fishing_days for stratum in strata)
    trips_per_day = sum(stratum.trips for stratum in strata) / days
    sampled = min(days_per_month * len(strata), days)
    per_day_sampled = (1 - sampled / days) * years / sampled
    cpue = _T * math.sqrt(variance * per_day_sampled / trips_per_day)
    spreads = [(s.trips_per_day_sd, s.fishing_days) for s in strata]
    if (effort_variance := _mean_square(spreads)) is None:
        return PetErrors(cpue, None, None)
    effort = _T * math.sqrt(effort_variance * per_day_sampled) / trips_per_day
    return PetErrors(cpue, effort, cpue + effort)


def _listed(strata: Sequence[Stratum] | pd.DataFrame) -> Sequence[Stratum]:
    if not is_frame(strata):
        return cast(Sequence[Stratum], strata)
    table = Table(strata, "strata")
    rows = zip(
        table.counts("fishing_days"),
        table.numbers("trips_per_day").tolist(),
        table.numbers_or_none("trips_per_day_sd"),
        table.numbers("cpue_kg").tolist(),
        table.numbers_or_none("cpue_sd"),
        strict=True,
    )
    return [
        Stratum(
            fishing_days=days,
            trips_per_day=trips,
            trips_per_day_sd=trips_sd,
            cpue_kg=kg,
            cpue_sd=kg_sd,
        )
        for days, trips, trips_sd, kg, kg_sd in rows
    ]


def _relative_cpue_variance(strata: Sequence[Stratum]) -> float:
    catch_kg = sum(stratum.trips * stratum.cpue_kg for stratum in strata)
    variance = _mean_square([(stratum.cpue_sd, stratum.trips) for stratum in strata])
    if not (variance and catch_kg):
        raise InsufficientDataError(
            "too_few_interviews",
            phrase("Count the trips, and interview several of them each month."),
        )
    return variance / (catch_kg / sum(stratum.trips for stratum in strata)) ** 2


def _mean_square(spreads: Sequence[tuple[float | None, float]]) -> float | None:
    known = [(sd, weight) for sd, weight in spreads if sd is not None and weight]
    return fmean([sd**2 for sd, _ in known], [weight for _, weight in known]) if known else None
