"""Turn each exchange table into the records that the catch estimator reads."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np

from assessment._frames import Table
from assessment._landing_tables import LandingTables, TripRecord, rulings
from assessment.catch._records import NO_GEAR, FrameCount, GearDay, SiteSpan
from assessment.months import Month

_SHORTEST_MONTH_DAYS = 28
# A month's fishing days already leave out its days off, so those must not count as zeros.
_IS_A_FISHING_DAY = {
    "rest_day": False,
    "closed": False,
    "dry": False,
    "weather": True,
    "other": True,
}

_SiteDay = tuple[str, date]


def sample_days(tables: LandingTables) -> list[GearDay]:
    interviews: dict[_SiteDay, list[TripRecord]] = defaultdict(list)
    for trip in tables.trips():
        interviews[trip.site, trip.date].append(trip)
    counts = dict(_counts(tables, {day: len(trips) for day, trips in interviews.items()}))
    return [
        GearDay(
            *day,
            counts.get(day),
            [trip.catch_kg for trip in interviews[day]],
            [trip.gear or NO_GEAR for trip in interviews[day]],
        )
        for day in sorted({*interviews, *counts})
    ]


def frame_counts(tables: LandingTables) -> list[FrameCount]:
    if not (table := tables.get("frame")):
        return []
    registered: list[int | None] = [None] * len(table)
    if "registered_craft" in table:
        registered = table.counts_or_none("registered_craft")
    rows = zip(
        tables.site_days(table),
        table.counts("active_craft"),
        registered,
        rulings(table),
        strict=True,
    )
    return [
        FrameCount(*day, active, listed)
        for day, active, listed, ruling in rows
        if ruling is not False
    ]


def days_fished(tables: LandingTables) -> dict[Month, int]:
    table = tables.get("fishing_days")
    return days_by_month(table, "month", "fishing_days") if table else {}


def days_by_month(table: Table, month_column: str, days_column: str) -> dict[Month, int]:
    months, counts = table.months(month_column), table.counts(days_column)
    table.refuse_repeats(months, month_column, "month")
    too_many = np.greater(counts, [month.days for month in months])
    table.refuse(too_many, days_column, "The month has fewer days.", "Correct the number.")
    return dict(zip(months, counts, strict=True))


def site_spans(tables: LandingTables) -> dict[str, SiteSpan]:
    if not (table := tables.get("sites")):
        return {}
    names = tables.sites(table)
    table.refuse_repeats(names, "site", "site")
    spans = list(
        map(SiteSpan, table.optional_dates("opened_on"), table.optional_dates("closed_on"))
    )
    backward = np.array([(s.closed_on or date.max) < (s.opened_on or date.min) for s in spans])
    table.refuse(backward, "closed_on", "The site closes before it opens.", "Correct the dates.")
    return dict(zip(names, spans, strict=True))


def water_areas_ha(tables: LandingTables) -> dict[date, float]:
    if not (table := tables.get("water_levels")):
        return {}
    days, areas_ha = table.dates("date"), table.numbers_or_none("area_ha")
    table.refuse_repeats(days, "date", "date")
    table.refuse(
        np.array([area_ha is None for area_ha in areas_ha]),
        "area_ha",
        "The cell is empty.",
        "Work the area out from the level with assessment.water, or leave the row out.",
    )
    return dict(zip(days, table.numbers("area_ha").tolist(), strict=True))


def area_and_rest_days(tables: LandingTables) -> tuple[float | None, int | None]:
    """The area at full supply (ha) and the rest days a month, where the tables give them."""
    if not (table := tables.get("reservoirs")):
        return None, None
    table.refuse_repeats([None] * len(table), "reservoir", "reservoir")
    [area_ha] = table.numbers("area_ha", default=math.nan, positive=True).tolist()
    return None if math.isnan(area_ha) else area_ha, _rest_days(table)


def _rest_days(reservoir: Table) -> int | None:
    column = "rest_days_per_month"
    [days] = reservoir.counts_or_none(column) if column in reservoir else [None]
    if days is not None and days > _SHORTEST_MONTH_DAYS:
        raise reservoir.fault(column, 0, "A month may have fewer days.", "Correct the number.")
    return days


def _counts(
    tables: LandingTables, interviews: dict[_SiteDay, int]
) -> Iterator[tuple[_SiteDay, int]]:
    """The trips landed on each day that has a count to use."""
    if not (table := tables.get("landing_days")):
        return
    rows = zip(
        tables.site_days(table),
        table.counts_or_none("trips_landed"),
        table.optional_choices("no_fishing", _IS_A_FISHING_DAY),
        rulings(table),
        strict=True,
    )
    for position, (day, landed, is_fishing_day, ruling) in enumerate(rows):
        interviewed = interviews.get(day, 0)
        if ruling is False:
            continue
        if is_fishing_day is not None:
            if landed or (interviewed and not ruling):
                cause = "Trips landed on a day of no fishing."
                raise table.fault("no_fishing", position, cause, "Correct one of the two.")
            landed = 0 if is_fishing_day else None
        if landed is None:
            continue
        if landed < interviewed and not ruling:
            cause = f"{interviewed} trips were interviewed, but only {landed} were counted."
            remedy = "Correct the count, or leave the cell empty."
            raise table.fault("trips_landed", position, cause, remedy)
        # An officer may accept a count below the interviews; no fewer than those can have landed.
        yield day, max(landed, interviewed)
