"""Everything that is recorded for one reservoir."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Self

from assessment._frames import by_date, is_frame, is_series, series_table
from assessment._landing_tables import LandingTables
from assessment.catch import _from_frames
from assessment.catch._records import FrameCount, SampleDay, SiteSpan
from assessment.months import Month

if TYPE_CHECKING:
    import pandas as pd

_USUAL_REST_DAYS = 2


@dataclass(frozen=True, kw_only=True)
class CatchSurvey:
    """Everything recorded for one reservoir. ``from_frames`` makes one from data frames.

    Attributes:
        days: The visits to its landing sites, one for each site and date.
        frames: Its frame surveys, which stand in for effort where trips were not counted.
        fishing_days: The days fished in each month, or a Series of them indexed by month. It is 0
            for a month when the reservoir was closed or dry.
        rest_days_per_month: A month that is missing from ``fishing_days`` is taken to have its
            calendar days less these. Pet (1995) found two, around the full moon.
        sites: When each landing site was in use, by its name. One that is not listed always was.
        water_area_ha: The water area (ha) by date, or a Series of it indexed by date.
        full_supply_area_ha: The area at full supply (ha).
        latest_month: The month under way. No later one is imputed, since it has not happened yet.
    """

    days: Sequence[SampleDay]
    frames: Sequence[FrameCount] = ()
    fishing_days: Mapping[Month, int] = field(default_factory=dict)
    rest_days_per_month: int = _USUAL_REST_DAYS
    sites: Mapping[str, SiteSpan] = field(default_factory=dict)
    water_area_ha: Mapping[date, float] = field(default_factory=dict)
    full_supply_area_ha: float | None = None
    latest_month: Month | None = None

    def __post_init__(self) -> None:
        if is_frame(self.days) or is_frame(self.frames):
            raise ValueError("days and frames take records. For data frames, use from_frames.")
        if is_series(self.fishing_days):
            fished = series_table(self.fishing_days.dropna(), "fishing_days")
            days = _from_frames.days_by_month(fished, "index", "value")
            object.__setattr__(self, "fishing_days", days)
        object.__setattr__(self, "water_area_ha", by_date(self.water_area_ha, "water_area_ha"))

    @classmethod
    def from_frames(
        cls,
        trips: pd.DataFrame,
        catches: pd.DataFrame,
        landing_days: pd.DataFrame | None = None,
        frame: pd.DataFrame | None = None,
        fishing_days: pd.DataFrame | None = None,
        *,
        reservoirs: pd.DataFrame | None = None,
        sites: pd.DataFrame | None = None,
        water_levels: pd.DataFrame | None = None,
        reservoir: str | None = None,
        latest_month: Month | None = None,
    ) -> Self:
        """Read a survey from data frames that have the columns of the exchange tables.

        Dates may be text as YYYY-MM-DD, dates or Timestamps. A named index counts as a column, and
        columns that are not needed are ignored. As in an import, case and spacing do not count in a
        name, and a row whose ``review`` is rejected, flagged or returned is left out. A catch that
        is left out takes its whole trip with it.

        Unlike an import, this flags no implausible value and knows no other names for a species or
        gear. Call each by one name throughout.

        Args:
            trips: The interviews, with ``trip_id``, ``site``, ``date`` and optionally ``gear``.
            catches: ``trip_id``, ``species`` and ``weight_kg``. A trip with no row caught nothing.
            landing_days: ``site``, ``date``, ``trips_landed`` and optionally ``no_fishing``. An
                empty count means that nobody counted.
            frame: Frame surveys, with ``site``, ``date``, ``active_craft`` and optionally
                ``registered_craft``.
            fishing_days: ``month`` and ``fishing_days``.
            reservoirs: Optionally ``area_ha`` at full supply and ``rest_days_per_month``.
            sites: ``site``, and optionally ``opened_on`` and ``closed_on``.
            water_levels: ``date`` and ``area_ha``.
            reservoir: The name of the one to read, if the frames hold several. Every frame but
                ``catches`` then needs the column ``reservoir``.
            latest_month: The month under way, after which nothing is imputed.

        Raises:
            ValueError: A column is missing, a cell cannot be read, a row repeats or contradicts
                another, or a catch has no trip. The message names the table, column and row.
        """
        frames = {
            "trips": trips,
            "catches": catches,
            "landing_days": landing_days,
            "frame": frame,
            "fishing_days": fishing_days,
            "reservoirs": reservoirs,
            "sites": sites,
            "water_levels": water_levels,
        }
        tables = LandingTables(frames, reservoir)
        area_ha, rest_days = _from_frames.area_and_rest_days(tables)
        return cls(
            # First, so that a site is spelt as the table of sites has it.
            sites=_from_frames.site_spans(tables),
            days=_from_frames.sample_days(tables),
            frames=_from_frames.frame_counts(tables),
            fishing_days=_from_frames.days_fished(tables),
            rest_days_per_month=_USUAL_REST_DAYS if rest_days is None else rest_days,
            water_area_ha=_from_frames.water_areas_ha(tables),
            full_supply_area_ha=area_ha,
            latest_month=latest_month,
        )

    def fishing_days_in(self, month: Month) -> int:
        """The days fished in ``month``: those recorded, or else all but the rest days."""
        return self.fishing_days.get(month, month.days - self.rest_days_per_month)
