"""A reservoir's water readings, completed from its level–area table."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from assessment.messages import phrase
from assessment.months import Month, describe_months
from assessment.results import InsufficientDataError, Notice
from assessment.water import LevelTable
from cedrs.registry.models import Reservoir

__all__ = ["WaterReading", "level_table", "water_areas_ha", "water_notices", "water_readings"]

# A flood rises above full supply, but acres read as hectares make it 2.5 times as large.
_MOST_OVER_FULL_SUPPLY = 1.5


class WaterReading(NamedTuple):
    day: date
    level_m: float | None
    area_ha: float | None
    volume_mcm: float | None
    area_is_recorded: bool


def level_table(reservoir: Reservoir) -> tuple[LevelTable | None, list[Notice]]:
    """The table if it has rows and can be used, and what is wrong with it."""
    if not (rows := list(reservoir.level_areas.values_list("level_m", "area_ha", "volume_mcm"))):
        return None, []
    try:
        table = LevelTable(rows)
    except InsufficientDataError as refusal:
        return None, [refusal.notice]
    return table, table.notices


def water_readings(reservoir: Reservoir, dates: tuple[date, date]) -> list[WaterReading]:
    """The readings from the first date to the last. A recorded area wins over the table's."""
    return _readings(reservoir, dates, level_table(reservoir)[0])


def water_areas_ha(reservoir: Reservoir, dates: tuple[date, date]) -> dict[date, float]:
    """The area on each day that has one recorded, or a level that the table covers."""
    readings = water_readings(reservoir, dates)
    return {one.day: one.area_ha for one in readings if one.area_ha is not None}


def water_notices(reservoir: Reservoir, dates: tuple[date, date]) -> list[Notice]:
    """Why levels between these dates give no area, or a doubtful one."""
    table, faults = level_table(reservoir)
    readings = _readings(reservoir, dates, table)
    levels = [one for one in readings if one.level_m is not None and not one.area_is_recorded]
    if not levels:
        return []
    if table is None:
        message = phrase(
            "Water levels are recorded, but there is no level–area table to turn them into areas."
        ).with_remedy(phrase("Enter it on the reservoir's Water page."))
        return faults or [Notice("no_level_table", message)]
    notices = [fault for fault in faults if fault.code == "volume_disagrees"]
    if outside := [one.day for one in levels if one.area_ha is None]:
        low_m, high_m = table.range_m
        message = phrase(
            "Water levels in %(months)s lie outside the level–area table (%(low)s to %(high)s m). "
            "They are left out, so the mean area may be wrong.",
            months=describe_months(map(Month.of, outside)),
            low=f"{low_m:g}",
            high=f"{high_m:g}",
        ).with_remedy(phrase("Extend the table or correct them."))
        notices.append(Notice("level_outside_table", message))
    largest_ha = max(one.area_ha or 0 for one in levels)
    if reservoir.area_ha and largest_ha > _MOST_OVER_FULL_SUPPLY * reservoir.area_ha:
        message = phrase(
            "The level–area table gives up to %(largest)s ha, but the area at full supply is "
            "%(full)s ha.",
            largest=f"{largest_ha:,.0f}",
            full=f"{reservoir.area_ha:,g}",
        ).with_remedy(phrase("Check that both are in hectares."))
        notices.append(Notice("area_above_full_supply", message))
    return notices


def _readings(
    reservoir: Reservoir, dates: tuple[date, date], table: LevelTable | None
) -> list[WaterReading]:
    rows = reservoir.water_levels.filter(date__range=dates).order_by("date")
    readings = []
    for day, level_m, recorded_ha in rows.values_list("date", "level_m", "area_ha"):
        area_ha, volume_mcm = recorded_ha, None
        if table and level_m is not None:
            area_ha = table.area_ha(level_m) if recorded_ha is None else recorded_ha
            volume_mcm = table.volume_mcm(level_m)
        readings.append(WaterReading(day, level_m, area_ha, volume_mcm, recorded_ha is not None))
    return readings
