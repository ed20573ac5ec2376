"""The water area that a yield refers to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np

from assessment._frames import by_date
from assessment.months import Month, Period

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class WaterArea:
    """A period's measured mean area and the area at full supply, in hectares."""

    mean_ha: float | None = None
    full_supply_ha: float | None = None

    @property
    def for_yield_ha(self) -> float | None:
        """The area that a yield refers to: the measured mean, or else that at full supply."""
        return self.full_supply_ha if self.mean_ha is None else self.mean_ha


def mean_water_area(
    area_ha_by_date: Mapping[date, float] | pd.Series[float], period: Period
) -> float | None:
    """The mean of the period's monthly mean areas, in hectares.

    Months weigh alike however often they were read, and a month without a reading is interpolated.

    Args:
        area_ha_by_date: The water area (ha) by date, or a Series of it indexed by date.
        period: The months to average.

    Returns:
        The mean area, or ``None`` if fewer than half of the months have a reading.
    """
    areas_ha = by_date(area_ha_by_date, "area_ha_by_date")
    return _mean_of_months(_monthly_means(areas_ha, period), period)


def water_areas(
    area_ha_by_date: Mapping[date, float], full_supply_ha: float | None, period: Period
) -> list[WaterArea]:
    """The area of the whole period, and then of each of its months."""
    monthly = _monthly_means(area_ha_by_date, period)
    means = [_mean_of_months(monthly, period), *map(monthly.get, range(len(period)))]
    return [WaterArea(mean_ha, full_supply_ha) for mean_ha in means]


def _monthly_means(area_ha_by_date: Mapping[date, float], period: Period) -> dict[int, float]:
    """By months since the period's first."""
    readings: dict[int, list[float]] = defaultdict(list)
    for day, area_ha in area_ha_by_date.items():
        if (month := Month.of(day)) in period:
            readings[month - period.first].append(area_ha)
    return {offset: fmean(readings[offset]) for offset in sorted(readings)}


def _mean_of_months(means: dict[int, float], period: Period) -> float | None:
    if 2 * len(means) < len(period):
        return None
    return float(np.interp(range(len(period)), list(means), list(means.values())).mean())
