"""The water area that a yield refers to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from statistics import fmean

import numpy as np

from assessment.months import Month, Period


@dataclass(frozen=True, slots=True)
class WaterArea:
    """A period's measured mean area and the area at full supply, in hectares."""

    mean_ha: float | None = None
    full_supply_ha: float | None = None

    @property
    def for_yield_ha(self) -> float | None:
        return self.full_supply_ha if self.mean_ha is None else self.mean_ha


def mean_water_area(area_ha_by_date: Mapping[date, float], period: Period) -> float | None:
    """The mean of the period's monthly mean areas, in hectares.

    Months weigh alike however often they were read, and a month without a reading is interpolated.
    With readings in fewer than half of the months the mean is unknown.
    """
    readings: dict[int, list[float]] = defaultdict(list)
    for day, area_ha in area_ha_by_date.items():
        if (month := Month.of(day)) in period:
            readings[month - period.first].append(area_ha)
    if 2 * len(readings) < len(period):
        return None
    offsets = sorted(readings)
    means = [fmean(readings[offset]) for offset in offsets]
    return float(np.interp(range(len(period)), offsets, means).mean())
