"""Whether catch, effort and catch per trip have changed from the year before."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import stdtrit

from assessment._frames import QUANTITY_COLUMNS, new_frame
from assessment.catch._cells import Cell
from assessment.catch._domain import WHOLE, Domain, Part, quantities
from assessment.catch._figures import as_total, basis_of
from assessment.catch._linear import Errors, Linear, Origin
from assessment.catch._results import Basis
from assessment.catch._shapes import ChangeJson, YearChangeJson
from assessment.catch._survey import CatchSurvey
from assessment.catch._warnings import listed_sites
from assessment.messages import phrase
from assessment.months import Month, Period, describe_months
from assessment.results import Notice, Quantity

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Change", "Verdict", "YearChange", "change_from_last_year"]

_OBSERVED = (Basis.CLOSED, Basis.SAMPLED, Basis.FRAME)
_FEWEST_TRIPS = 10
_NOTABLE_SHARE_OF_DAYS = 0.1
_WIDEST_LOG_LIMIT = 20.0


class Verdict(StrEnum):
    HIGHER = "higher"
    LOWER = "lower"
    WITHIN_ERROR = "within_error"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Change:
    """One figure ``before`` and ``now``, and the ``percent`` by which it rose from ``before``.

    The ``verdict`` is higher or lower only if the 95% limits of the change exclude zero.
    """

    before: Quantity
    now: Quantity
    percent: Quantity
    verdict: Verdict

    def to_json(self) -> ChangeJson:
        return {
            "before": self.before.to_json(),
            "now": self.now.to_json(),
            "percent": self.percent.to_json(),
            "verdict": self.verdict.value,
        }


@dataclass(frozen=True)
class YearChange:
    """A comparison of some months with the same months a year earlier.

    Attributes:
        months: The later months that were compared. It is empty if none could be.
        sites: The landing sites that were compared.
        warnings: What was left out, and what else could explain a change.
        figures: The change in ``catch_kg``, ``trips`` and ``cpue_kg``.
    """

    months: list[Month]
    sites: list[str]
    warnings: list[Notice]
    figures: dict[str, Change] = field(default_factory=dict)

    def to_json(self) -> YearChangeJson:
        return {
            "months": [str(month) for month in self.months],
            "sites": self.sites,
            "warnings": [warning.to_json() for warning in self.warnings],
            "figures": {name: change.to_json() for name, change in self.figures.items()},
        }

    def to_frame(self) -> pd.DataFrame:
        """Three rows for each ``quantity``, whose ``figure`` is before, now or percent.

        The other columns are ``value``, ``se``, ``lower``, ``upper`` and the quantity's
        ``verdict``. An unknown number is NaN.
        """
        rows = [
            {"quantity": name, "figure": figure, **amount.to_json(), "verdict": one.verdict.value}
            for name, one in self.figures.items()
            for figure, amount in (
                ("before", one.before),
                ("now", one.now),
                ("percent", one.percent),
            )
        ]
        columns = ["quantity", "figure", *QUANTITY_COLUMNS, "verdict"]
        return new_frame(rows, columns=columns).astype(QUANTITY_COLUMNS)


def change_from_last_year(survey: CatchSurvey, period: Period, part: Part = WHOLE) -> YearChange:
    """Compare a period, or its last 12 months, with the same months a year earlier.

    The limits are those of ln(now / before), by the delta method and Student's t. Errors that the
    years share, as when January is imputed from December, keep their covariance. Like is compared
    with like: a site that one year does not cover is left out of both, and if either year has no
    total, only months that were observed in both are used.

    Checked against the formula worked by hand and, for false alarms, simulated censuses.

    Args:
        survey: The reservoir's records of both years.
        period: The later months. Of more than twelve, the last twelve are used.
        part: The site, gear and species to compare.

    Returns:
        The change in ``catch_kg``, ``trips`` and ``cpue_kg``. If no month can be compared, it has
        no figures and a warning says so.
    """
    recent = Period(max(period.first, period.last - 11), period.last)
    earlier = Period(recent.first - 12, recent.last - 12)
    domains = [Domain(survey, year, part, by=None) for year in (earlier, recent)]
    uncovered = {*domains[0].left_out, *domains[1].left_out}
    sites = sorted({*domains[0].sites, *domains[1].sites} - uncovered)
    before, now = ([c for c in one.cells if c.site.name in sites] for one in domains)

    months = list(recent)
    if not (_has_total(before) and _has_total(now)):
        months = [m for m in recent if _observed(before, m - 12) and _observed(now, m)]
        before = [cell for cell in before if cell.month + 12 in months]
        now = [cell for cell in now if cell.month in months]
    if not any(cell.visits for cell in before + now):
        message = phrase(
            "No month of %(period)s has a catch estimate both then and a year earlier. Count and "
            "interview trips at every landing site each month, and the change will show.",
            period=recent,
        )
        return YearChange([], [], [Notice("nothing_to_compare", message)])

    years = list(zip(domains, (before, now), strict=True))
    totals = [domain.by_gear(as_total(cells))[0] for domain, cells in years]
    linear = [_linear_figures(domain, cells, year) for year, (domain, cells) in enumerate(years)]
    # A gear or species that few interviews show is too skewed for a t test.
    sparse = bool(part.gear or part.species) and any(
        domain.trips_with_catch(cells) < _FEWEST_TRIPS and basis_of(cells) is not Basis.CLOSED
        for domain, cells in years
    )
    old, new = totals
    pairs = {
        "catch_kg": (old.catch_kg, new.catch_kg),
        "trips": (old.trips, new.trips),
        "cpue_kg": (old.cpue_kg, new.cpue_kg),
    }
    figures = {
        name: _change(pair, (linear[0].get(name), linear[1].get(name)), judge=not sparse)
        for name, pair in pairs.items()
    }
    left_out = sorted(uncovered & {*domains[0].sites, *domains[1].sites})
    skipped = [month for month in recent if month not in months]
    warnings = list(_cautions(survey, before + now, months, skipped, left_out, sparse))
    return YearChange(months, sites, warnings, figures)


def _has_total(cells: Sequence[Cell]) -> bool:
    known = bool(cells) and all(cell.catch_kg for cell in cells)
    return known and not as_total(cells).withhold


def _observed(cells: Sequence[Cell], month: Month) -> bool:
    return basis_of([cell for cell in cells if cell.month == month]) in _OBSERVED


def _linear_figures(domain: Domain, cells: Sequence[Cell], year: int) -> dict[str, Linear]:
    if not (sums := domain.catch_and_trips(as_total(cells))):
        return {}
    catch, trips = (_with_own_assumptions(one, year) for one in sums)
    per_trip = {"cpue_kg": catch / trips} if trips.value.any() else {}
    return {"catch_kg": catch, "trips": trips, **per_trip}


def _with_own_assumptions(estimate: Linear, year: int) -> Linear:
    """Give the year's assumed errors sources of their own.

    Shared between years they would cancel, and one old frame survey would prove that effort had
    not changed.
    """
    rows, labels = estimate.errors.rows, estimate.errors.labels.copy()
    labels[np.isinf(labels[:, 2]), :2] += Origin.DAY.label(0, year)
    return Linear(estimate.value, Errors(rows, labels), estimate.complete)


def _change(
    shown: tuple[Quantity, Quantity], linear: tuple[Linear | None, Linear | None], *, judge: bool
) -> Change:
    (before, now), (old, new) = shown, linear
    if before.value is None or now.value is None or old is None or new is None:
        return Change(before, now, Quantity(), Verdict.UNKNOWN)
    percent = Quantity(100 * (now.value / before.value - 1) if before.value else None)
    if not judge or before.upper is None or now.upper is None:
        return Change(before, now, percent, Verdict.UNKNOWN)
    if before.value and now.value:
        [ratio] = quantities(new / old, exact=True)
        percent = _percent(ratio)
        if percent.lower is None or percent.upper is None:
            return Change(before, now, percent, Verdict.UNKNOWN)
        rose, fell = percent.lower > 0, percent.upper < 0
    else:
        rose, fell = (now.lower or 0) > before.upper, (before.lower or 0) > now.upper
    verdict = Verdict.HIGHER if rose else Verdict.LOWER if fell else Verdict.WITHIN_ERROR
    return Change(before, now, percent, verdict)


def _percent(ratio: Quantity) -> Quantity:
    if not ratio.value or ratio.se is None:
        return Quantity()
    reach = min(stdtrit(ratio.df or math.inf, 0.975) * ratio.se / ratio.value, _WIDEST_LOG_LIMIT)
    value, lower, upper = (100 * (ratio.value * math.exp(k * reach) - 1) for k in (0, -1, 1))
    return Quantity(value, 100 * ratio.se, lower, upper, ratio.df)


def _cautions(
    survey: CatchSurvey,
    cells: Sequence[Cell],
    months: Sequence[Month],
    skipped: Sequence[Month],
    left_out: Sequence[str],
    sparse: bool,
) -> Iterator[Notice]:
    if skipped:
        yield Notice(
            "months_not_compared",
            phrase(
                "Left out of both years, because one year lacks them: %(months)s.",
                months=describe_months(skipped),
            ),
        )
    if left_out:
        yield Notice(
            "sites_not_compared",
            phrase(
                "Left out of both years, because only one has their records: %(sites)s.",
                sites=listed_sites(left_out),
            ),
        )
    if sparse:
        yield Notice(
            "few_trips",
            phrase(
                "In one year fewer than %(fewest)s interviewed trips had a catch of this gear or "
                "species, which is too few to judge a change.",
                fewest=_FEWEST_TRIPS,
            ),
        )
    if filled := {cell.month for cell in cells if cell.basis in (Basis.IMPUTED, Basis.FRAME)}:
        yield Notice(
            "imputed",
            phrase(
                "Figures for %(months)s are imputed or rest on a frame survey, so a change is "
                "harder to show.",
                months=describe_months(filled),
            ),
        )
    then, now = (sum(survey.fishing_days_in(month - back) for month in months) for back in (12, 0))
    if abs(now - then) > _NOTABLE_SHARE_OF_DAYS * then:
        yield Notice(
            "fishing_days_differ",
            phrase(
                "These months had %(now)s fishing days, against %(before)s a year earlier. Catch "
                "per trip is the better guide to the fish.",
                now=now,
                before=then,
            ),
        )
    recorded = survey.fishing_days
    if unlike := [month for month in months if (month in recorded) != (month - 12 in recorded)]:
        yield Notice(
            "fishing_days_unlike",
            phrase(
                "Fishing days are recorded in one year and assumed in the other for %(months)s. "
                "That alone can change catch and trips. Record both.",
                months=describe_months(unlike),
            ),
        )
