"""What a habitat analysis gives. Every ``Quantity`` has 95% limits where the rounds allow."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from assessment.habitat._shapes import (
    FishGroupJson,
    HabitatUseJson,
    NightShareJson,
    OverlapJson,
    ZoneUseJson,
)
from assessment.habitat._tables import night_share_frame, overlap_frame, zone_frame
from assessment.results import Notice, Quantity

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class ZoneUse:
    """How much one group of fish uses one zone.

    Attributes:
        fish: The number caught in the zone, before any correction.
        share: The zone's share of the corrected catch, from 0 to 1.
        electivity: Jacobs' index of that share against an equal share, from −1 to 1.
        rating: The ``electivity_rating``, or None unless the fish clearly seek or avoid the zone.
    """

    fish: int
    share: Quantity
    electivity: Quantity
    rating: str | None

    def to_json(self) -> ZoneUseJson:
        return {
            "fish": self.fish,
            "share": self.share.to_json(),
            "electivity": self.electivity.to_json(),
            "rating": self.rating,
        }


@dataclass(frozen=True, kw_only=True)
class FishGroup:
    """One size class of a species at one time of day.

    Attributes:
        species: The species, as the panels name it.
        size_cm: The class runs from the first length to just below the second, which is None for
            the largest class. None in place of the pair means all sizes.
        time_of_day: ``"day"`` or ``"night"``.
        fish: The number caught in all zones.
        corrected_for_selection: Whether the species had a selection curve.
        zones: The zones that could be compared. A missing zone is unknown, not empty.
        rounds: The number of rounds whose fish were compared.
        g: The G statistic for equal shares in those zones.
        p_value: The chance of so large a G if the fish had no preference.
        reason: Why there are no zones, or no ``p_value``.
    """

    species: str
    size_cm: tuple[float, float | None] | None
    time_of_day: str
    fish: int
    corrected_for_selection: bool
    zones: dict[str, ZoneUse]
    rounds: int = 0
    g: float | None = None
    p_value: float | None = None
    reason: Notice | None = None

    def to_json(self) -> FishGroupJson:
        return {
            "species": self.species,
            "size_cm": None if self.size_cm is None else list(self.size_cm),
            "time_of_day": self.time_of_day,
            "fish": self.fish,
            "corrected_for_selection": self.corrected_for_selection,
            "zones": {zone: use.to_json() for zone, use in self.zones.items()},
            "rounds": self.rounds,
            "g": self.g,
            "p_value": self.p_value,
            "reason": self.reason.to_json() if self.reason else None,
        }


@dataclass(frozen=True, kw_only=True)
class Overlap:
    """How alike two groups of fish are in their use of the zones.

    Attributes:
        first: The position of one group in ``HabitatUse.groups``.
        second: The position of the other.
        zones: The zones that are known for both, to which the comparison is limited.
        overlap: Schoener's index, from 0 to 1.
        rating: Its ``overlap_rating``.
        g: The G statistic for the two groups being spread alike.
        p_value: The chance of so large a G if they were. None if the rounds are too few.
    """

    first: int
    second: int
    zones: tuple[str, ...]
    overlap: Quantity
    rating: str
    g: float | None
    p_value: float | None

    def to_json(self) -> OverlapJson:
        return {
            "first": self.first,
            "second": self.second,
            "zones": list(self.zones),
            "overlap": self.overlap.to_json(),
            "rating": self.rating,
            "g": self.g,
            "p_value": self.p_value,
        }


@dataclass(frozen=True, kw_only=True)
class NightShare:
    """How much more one size class of a species is caught at night than by day.

    Attributes:
        species: The species, as the panels name it.
        size_cm: The size class, as in ``FishGroup``.
        share: The night's share of the corrected catch per hour. It is ½ if the fish are as
            active by day as at night.
        p_value: The chance of so uneven a share if they were. None if the rounds are too few.
    """

    species: str
    size_cm: tuple[float, float | None] | None
    share: Quantity
    p_value: float | None

    def to_json(self) -> NightShareJson:
        return {
            "species": self.species,
            "size_cm": None if self.size_cm is None else list(self.size_cm),
            "share": self.share.to_json(),
            "p_value": self.p_value,
        }


@dataclass(frozen=True, kw_only=True)
class HabitatUse:
    """The result of ``habitat_use``.

    Attributes:
        zones: Every zone that was fished.
        rounds: The number of rounds in the survey.
        groups: Each species by time of day, for all sizes together and for each size class.
        overlaps: Each pair of groups that could be compared at one time of day.
        night_shares: Each species and size class that could be compared by day and by night.
    """

    zones: tuple[str, ...]
    rounds: int
    groups: list[FishGroup]
    overlaps: list[Overlap]
    night_shares: list[NightShare]

    def to_json(self) -> HabitatUseJson:
        return {
            "zones": list(self.zones),
            "rounds": self.rounds,
            "groups": [group.to_json() for group in self.groups],
            "overlaps": [overlap.to_json() for overlap in self.overlaps],
            "night_shares": [share.to_json() for share in self.night_shares],
        }

    def to_frame(
        self, rows: Literal["zones", "overlaps", "night_shares"] = "zones"
    ) -> pd.DataFrame:
        """One of the result's tables, as a data frame.

        Args:
            rows: ``"zones"`` gives a row for each group in each zone, with the fields of
                ``ZoneUse`` and ``FishGroup``. Its ``group`` is the position in ``groups``, which
                ``first`` and ``second`` of the ``"overlaps"`` refer to, and its ``reason`` is a
                code. ``"night_shares"`` gives a row for each ``NightShare``.

        Returns:
            Each estimate has its standard error and 95% limits beside it, such as ``share_se``,
            ``share_lower`` and ``share_upper``. An unknown figure is NaN, as in a zone that could
            not be compared. ``from_cm`` and ``to_cm`` are both NaN for all sizes together, so
            leave those rows out before adding up the size classes.
        """
        tables = {"zones": zone_frame, "overlaps": overlap_frame, "night_shares": night_share_frame}
        if rows not in tables:
            raise ValueError(f"rows must be one of {', '.join(tables)}.")
        return tables[rows](self.to_json())
