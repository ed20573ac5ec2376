"""The records that the catch estimator reads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from assessment.months import Month


@dataclass(frozen=True, slots=True)
class SampleDay:
    """One visit to one landing site.

    ``trips_landed`` counts every trip, interviewed or not; ``None`` means nobody counted.
    ``trips`` holds kilograms by species for each interview; an empty mapping caught nothing.
    """

    site: str
    date: date
    trips_landed: int | None
    trips: Sequence[Mapping[str, float]] = ()

    def __post_init__(self) -> None:
        if self.trips_landed is not None and self.trips_landed < len(self.trips):
            raise ValueError(
                f"{self.site}, {self.date}: {len(self.trips)} trips were interviewed but "
                f"{self.trips_landed} landed. Correct the count, or give None."
            )


@dataclass(frozen=True, slots=True)
class FrameCount:
    """A frame survey: the craft that fished from a site that day, and those on the register."""

    site: str
    date: date
    active_craft: int
    registered_craft: int | None = None


@dataclass(frozen=True, slots=True)
class SiteSpan:
    """When a landing site was in use. An open end is ``None``."""

    opened_on: date | None = None
    closed_on: date | None = None

    def days_open(self, month: Month) -> int:
        first = max(self.opened_on or date.min, month.first_day)
        last = min(self.closed_on or date.max, month.last_day)
        return max((last - first).days + 1, 0)

    def covers(self, month: Month) -> bool:
        return self.days_open(month) > 0


@dataclass(frozen=True, kw_only=True)
class CatchSurvey:
    """Everything recorded for one reservoir.

    A month missing from ``fishing_days`` is taken to have its calendar days less
    ``rest_days_per_month`` (two around full moon in Pet's study). No month after
    ``latest_month`` is imputed, since it has not happened yet.
    """

    days: Sequence[SampleDay]
    frames: Sequence[FrameCount] = ()
    fishing_days: Mapping[Month, int] = field(default_factory=dict)
    rest_days_per_month: int = 2
    sites: Mapping[str, SiteSpan] = field(default_factory=dict)
    water_area_ha: Mapping[date, float] = field(default_factory=dict)
    full_supply_area_ha: float | None = None
    latest_month: Month | None = None

    def fishing_days_in(self, month: Month) -> int:
        return self.fishing_days.get(month, month.days - self.rest_days_per_month)
