"""From monthly totals to the unbroken run of years that a production model needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from assessment._frames import Table, as_month, by_month, is_frame
from assessment.months import Month

if TYPE_CHECKING:
    import pandas as pd

MOST_MONTHS_FILLED = 3
_MOST_SHARE_FILLED = 0.3


@dataclass(frozen=True, slots=True)
class YearTotal:
    """A calendar year's catch and effort.

    Attributes:
        year: The year.
        catch_kg: Its catch (kg), or ``None`` if that is unknown.
        effort: Its effort, in a unit that all the years share, or ``None``.
        months_missing: The months without a record of their own. If the year has a catch all the
            same, it was raised to cover them.
    """

    year: int
    catch_kg: float | None
    effort: float | None
    months_missing: int = 0

    def __post_init__(self) -> None:
        if any(x is not None and not 0 <= x < math.inf for x in (self.catch_kg, self.effort)):
            raise ValueError(f"{self.year}: catch and effort must be numbers, 0 or more, or None.")

    @property
    def cpue_kg(self) -> float | None:
        return self.catch_kg / self.effort if self.catch_kg and self.effort else None


def annual_totals(
    catch_kg: Mapping[Month, float] | pd.Series[Any],
    effort: Mapping[Month, float] | pd.Series[Any],
    closed: Iterable[Month] = (),
) -> list[YearTotal]:
    """Add months up into every calendar year from the first to the last.

    An absent month is zero only if it is ``closed``. Up to three others are covered by raising the
    year by their share in the complete years, provided that this share is at most 30%. A year with
    more missing has no total. Effort of 0 beside a catch counts as not recorded.

    Args:
        catch_kg: The catch (kg) by month, or a Series of it indexed by month, in which NaN is an
            absent month.
        effort: The effort by month, in any one unit, or a Series of it.
        closed: The months in which nobody fished.

    Returns:
        A total for each year, in order.
    """
    catch_kg, effort = by_month(catch_kg, "catch_kg"), by_month(effort, "effort")
    if not catch_kg:
        return []
    zeros = dict.fromkeys(map(_closed_month, closed), 0.0)
    catches = zeros | dict(catch_kg)
    efforts = zeros | {m: x for m, x in effort.items() if x or not catches.get(m)}
    efforts = {m: x for m, x in efforts.items() if m in catches and (x or not catches[m])}
    years = range(min(catch_kg).year, max(catch_kg).year + 1)
    return [
        YearTotal(year, kg, units, sum(Month(year, n) not in catches for n in range(1, 13)))
        for year, kg, units in zip(
            years, _raised(catches, years), _raised(efforts, years), strict=True
        )
    ]


def longest_run(years: Iterable[YearTotal] | pd.DataFrame) -> list[YearTotal]:
    """Choose the unbroken run of years that a production model can best use.

    Args:
        years: Totals in any order, or a data frame as ``fit_surplus`` takes it.

    Returns:
        Of the runs of consecutive years with a known catch, the one in which most years also have
        an effort. If several are equal, it is the latest.
    """
    known = sorted((y for y in listed_years(years) if y.catch_kg is not None), key=lambda y: y.year)
    runs = [
        [year for _, year in run]
        for _, run in groupby(enumerate(known), key=lambda pair: pair[1].year - pair[0])
    ]
    return max(reversed(runs), key=lambda run: sum(bool(y.cpue_kg) for y in run), default=[])


def listed_years(years: Iterable[YearTotal] | pd.DataFrame) -> list[YearTotal]:
    """A data frame's rows are put in the order of their years."""
    if not is_frame(years):
        return list(cast(Iterable[YearTotal], years))
    table = Table(years, "years")
    numbers = table.counts("year")
    table.refuse_repeats(numbers, "year", "year")
    missing = table.counts("months_missing") if "months_missing" in table else [0] * len(table)
    totals = map(
        YearTotal,
        numbers,
        table.numbers_or_none("catch_kg"),
        table.numbers_or_none("effort"),
        missing,
    )
    return sorted(totals, key=lambda total: total.year)


def _closed_month(given: object) -> Month:
    """A Series or an index holds text, Periods or Timestamps, which would match no month."""
    if month := given if isinstance(given, Month) else as_month(given):
        return month
    raise ValueError(f"closed holds {given!r}, which is not a month. Write it as YYYY-MM.")


def _raised(monthly: Mapping[Month, float], years: range) -> list[float | None]:
    table = np.array([[monthly.get(Month(y, n), np.nan) for n in range(1, 13)] for y in years])
    usual = table[~np.isnan(table).any(axis=1)].sum(axis=0)
    shares = usual / usual.sum() if usual.any() else np.full(12, 1 / 12)
    totals: list[float | None] = []
    for row in table:
        missing = np.isnan(row)
        share = shares[missing].sum()
        enough = missing.sum() <= MOST_MONTHS_FILLED and share <= _MOST_SHARE_FILLED
        totals.append(float(np.nansum(row) / (1 - share)) if enough else None)
    return totals
