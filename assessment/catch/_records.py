"""The records that the catch estimator reads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from assessment.months import Month

NO_GEAR = "not recorded"
"""Interviews without a gear are a gear of their own, or the gears would not add up."""


@dataclass(frozen=True, slots=True)
class SampleDay:
    """One visit to one landing site.

    Attributes:
        site: The site's name.
        date: The day of the visit.
        trips_landed: All the trips that landed, interviewed or not, or ``None`` if nobody counted.
        trips: Each interview's kilograms by species. An empty mapping is a trip that caught
            nothing.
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
class GearDay(SampleDay):
    """A sample day whose ``gears`` name the gear of each interview, in the order of ``trips``."""

    gears: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class FrameCount:
    """A frame survey of one landing site.

    Attributes:
        site: The site's name.
        date: The day of the survey.
        active_craft: The craft that fished from the site that day.
        registered_craft: The craft on the register, if that is known.
    """

    site: str
    date: date
    active_craft: int
    registered_craft: int | None = None


@dataclass(frozen=True, slots=True)
class SiteSpan:
    """When a site was in use: from ``opened_on`` to ``closed_on``. An open end is ``None``."""

    opened_on: date | None = None
    closed_on: date | None = None

    def days_open(self, month: Month) -> int:
        """The number of calendar days of ``month`` on which the site was in use."""
        first = max(self.opened_on or date.min, month.first_day)
        last = min(self.closed_on or date.max, month.last_day)
        return max((last - first).days + 1, 0)

    def covers(self, month: Month) -> bool:
        """Whether the site was in use on any day of ``month``."""
        return self.days_open(month) > 0
