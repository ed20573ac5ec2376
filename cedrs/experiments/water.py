"""A reservoir's level, area and volume by month."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from statistics import fmean
from typing import TypedDict

from django.db.models import Max, Min
from django.utils import timezone

from assessment.catch import mean_water_area
from assessment.messages import MessageJson
from assessment.months import Month, Period
from cedrs.registry.models import Reservoir
from cedrs.registry.water import WaterReading, level_table, water_notices, water_readings

__all__ = ["water_json"]

_USUAL_MONTHS = 24


class WaterMonthJson(TypedDict):
    """The means of one month's readings, and how many of them gave an area in which way."""

    month: str
    readings: int
    areas_recorded: int
    areas_unknown: int
    level_m: float | None
    area_ha: float | None
    volume_mcm: float | None


class LevelRowJson(TypedDict):
    level_m: float
    area_ha: float
    volume_mcm: float | None
    computed_volume_mcm: float | None


WaterJson = TypedDict(
    "WaterJson",
    {
        "reservoir": str,
        "simulated": bool,
        "from": str,
        "to": str,
        "mean_area_ha": float | None,
        "full_supply_area_ha": float | None,
        "volume_above_m": float | None,
        "months": list[WaterMonthJson],
        "table": list[LevelRowJson],
        "warnings": list[MessageJson],
    },
)


def water_json(reservoir: Reservoir, period: Period | None = None) -> WaterJson:
    """Means of each month's readings in a period, by default the last two years that have any."""
    period = period or _latest(reservoir)
    table, faults = level_table(reservoir)
    readings = water_readings(reservoir, period.dates)
    areas_ha = {one.day: one.area_ha for one in readings if one.area_ha is not None}
    notices = dict.fromkeys([*water_notices(reservoir, period.dates), *faults])
    return {
        "reservoir": reservoir.name,
        "simulated": reservoir.simulated,
        "from": str(period.first),
        "to": str(period.last),
        "mean_area_ha": mean_water_area(areas_ha, period),
        "full_supply_area_ha": reservoir.area_ha,
        "volume_above_m": table.volume_above_m if table else None,
        "months": [
            _month(month, list(of_month))
            for month, of_month in groupby(readings, lambda one: Month.of(one.day))
        ],
        "table": [
            {
                "level_m": row.level_m,
                "area_ha": row.area_ha,
                "volume_mcm": row.volume_mcm,
                "computed_volume_mcm": table.volume_mcm(row.level_m) if table else None,
            }
            for row in reservoir.level_areas.order_by("level_m")
        ],
        "warnings": [notice.to_json() for notice in notices],
    }


def _latest(reservoir: Reservoir) -> Period:
    ends = reservoir.water_levels.aggregate(first=Min("date"), last=Max("date"))
    first, last = (Month.of(ends[end] or timezone.localdate()) for end in ("first", "last"))
    return Period(max(first, last - (_USUAL_MONTHS - 1)), last)


def _month(month: Month, readings: list[WaterReading]) -> WaterMonthJson:
    return {
        "month": str(month),
        "readings": len(readings),
        "areas_recorded": sum(one.area_is_recorded for one in readings),
        "areas_unknown": sum(one.area_ha is None for one in readings),
        "level_m": _mean(one.level_m for one in readings),
        "area_ha": _mean(one.area_ha for one in readings),
        "volume_mcm": _mean(one.volume_mcm for one in readings),
    }


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
