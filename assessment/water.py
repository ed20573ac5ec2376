"""Water area and volume at any level within a reservoir's level–area table."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessment.messages import Message, phrase
from assessment.results import InsufficientDataError, Notice

__all__ = ["LevelRow", "LevelTable"]

_MCM_PER_HA_M = 0.01
# Printed tables are rounded, and their areas and volumes may come from different surveys.
_VOLUME_SLACK = 1.25
_CORRECT_A_ROW = phrase("Correct one of these rows.")


class LevelRow(NamedTuple):
    """One row of a level–area table.

    Attributes:
        level_m: The water level in m, on the gauge that the levels are read on.
        area_ha: The area of the water at that level, in ha.
        volume_mcm: Its volume in million m³, if that is known.
    """

    level_m: float
    area_ha: float
    volume_mcm: float | None = None


class LevelTable:
    """A reservoir's area and volume as functions of its level.

    Area is linear between the rows, and nothing is known outside them. Volume is the integral of
    that area, stretched to pass through the volumes that the table gives. If it gives none and its
    lowest row holds water, volumes count only the water above that row, whose level is
    ``volume_above_m``. ``notices`` says so, and names volumes that cannot be right.

    Checked against a cone, a wedge, and the curves of Pet (1995, ch. 3) for Tissawewa.

    Args:
        rows: Each is a ``LevelRow``, or a tuple of the level in m, the area in ha and the volume
            in million m³ or None. Their order does not matter.

    Raises:
        InsufficientDataError: If there are fewer than two rows, or the area falls as the level
            rises.
    """

    def __init__(self, rows: Iterable[tuple[float, float, float | None]]) -> None:
        self.rows = tuple(sorted((LevelRow(*row) for row in rows), key=lambda row: row.level_m))
        _check(self.rows)
        self._levels_m = np.array([row.level_m for row in self.rows], dtype=float)
        self._areas_ha = np.array([row.area_ha for row in self.rows], dtype=float)
        layers = np.diff(self._levels_m) * (self._areas_ha[1:] + self._areas_ha[:-1]) / 2
        self._stacked_mcm = np.append(0, layers.cumsum()) * _MCM_PER_HA_M

        self._given = [(r.level_m, r.volume_mcm) for r in self.rows if r.volume_mcm is not None]
        lowest = self.rows[0]
        self.volume_above_m = lowest.level_m if lowest.area_ha and not self._given else None
        if not lowest.area_ha and lowest.volume_mcm is None:
            self._given.insert(0, (lowest.level_m, 0.0))
        self._fault = self._volume_fault()

    @property
    def range_m(self) -> tuple[float, float]:
        """The lowest and the highest level in the table, in m."""
        return self.rows[0].level_m, self.rows[-1].level_m

    @property
    def notices(self) -> list[Notice]:
        """Why the table gives no volumes, or only those above its lowest row."""
        if self.volume_above_m is None:
            return [self._fault] if self._fault else []
        cause = phrase(
            "Volumes count only the water above %(level)s m.", level=f"{self.volume_above_m:g}"
        )
        remedy = phrase(
            "For the whole volume, give the volume in one row of the table, or add the level at "
            "which the area is 0."
        )
        return [Notice("volume_above_lowest_level", cause.with_remedy(remedy))]

    def area_ha(self, level_m: float) -> float | None:
        """The area in ha at ``level_m``, or None if the level lies outside the table.

        Below a lowest row whose area is 0 the reservoir is dry too, so the area there is 0.
        """
        if not self._covers(level_m):
            return None
        return float(np.interp(level_m, self._levels_m, self._areas_ha))

    def volume_mcm(self, level_m: float) -> float | None:
        """The volume in million m³ at ``level_m``.

        It is None where the area is unknown, and at every level if the table's volumes cannot be
        right.
        """
        if self._fault or not self._covers(level_m):
            return None
        stacked = float(self._integral_mcm(max(level_m, self.range_m[0])))
        if not self._given:
            return stacked
        levels_m, volumes = zip(*self._given, strict=True)
        anchors = self._integral_mcm(levels_m)
        if stacked >= anchors[-1]:
            return float(volumes[-1] + stacked - anchors[-1])
        if stacked < anchors[0]:
            at_lowest = max(volumes[0] - anchors[0], 0)
            return float(np.interp(stacked, [0, anchors[0]], [at_lowest, volumes[0]]))
        return float(np.interp(stacked, anchors, volumes))

    def _covers(self, level_m: float) -> bool:
        low_m, high_m = self.range_m
        return level_m <= high_m and (level_m >= low_m or not self.rows[0].area_ha)

    def _integral_mcm(self, level_m: ArrayLike) -> NDArray[np.float64]:
        """The water between the lowest row and a level."""
        levels = np.asarray(level_m, dtype=float)
        below = np.searchsorted(self._levels_m, levels, side="right") - 1
        mean_ha = (self._areas_ha[below] + np.interp(levels, self._levels_m, self._areas_ha)) / 2
        return self._stacked_mcm[below] + mean_ha * (levels - self._levels_m[below]) * _MCM_PER_HA_M

    def _volume_fault(self) -> Notice | None:
        for (low_m, low), (high_m, high) in pairwise(self._given):
            if high < low:
                cause = phrase(
                    "In the level–area table the volume falls from %(volume)s million m³ at "
                    "%(level)s m to %(next_volume)s at %(next_level)s m, so no volumes are given.",
                    volume=f"{low:,g}",
                    level=f"{low_m:g}",
                    next_volume=f"{high:,g}",
                    next_level=f"{high_m:g}",
                )
                return Notice("volume_not_rising", cause.with_remedy(_CORRECT_A_ROW))
        if not self._given:
            return None
        # Whatever the bed's shape, a layer holds between its floor's and its top's area × height.
        (first_m, first), (last_m, last) = self._given[0], self._given[-1]
        heights = np.diff(self._levels_m) * _MCM_PER_HA_M
        below = self._levels_m[1:] <= first_m
        within = ~below & (self._levels_m[1:] <= last_m)
        floors, tops = heights * self._areas_ha[:-1], heights * self._areas_ha[1:]
        if (
            floors[below].sum() <= first * _VOLUME_SLACK
            and floors[within].sum() <= (last - first) * _VOLUME_SLACK
            and last - first <= tops[within].sum() * _VOLUME_SLACK
        ):
            return None
        cause = phrase(
            "The volumes in the level–area table do not match its levels and areas, so no volumes "
            "are given and the areas may be wrong too."
        )
        remedy = phrase(
            "Check that it is in metres, hectares and million m³, not feet, acres or acre-feet."
        )
        return Notice("volume_disagrees", cause.with_remedy(remedy))


def _check(rows: tuple[LevelRow, ...]) -> None:
    for level_m, area_ha, volume_mcm in rows:
        amounts = (area_ha, volume_mcm or 0)
        if not (math.isfinite(level_m) and all(0 <= amount < math.inf for amount in amounts)):
            raise ValueError("Levels must be numbers, and areas and volumes numbers from 0 up.")
    if len(rows) < 2:
        raise InsufficientDataError(
            "level_table_too_short",
            phrase("A level–area table needs at least two rows."),
            remedy=phrase(
                "Enter the area at the lowest and highest levels, and at as many between them as "
                "are known."
            ),
        )
    for low, high in pairwise(rows):
        if low.level_m == high.level_m:
            cause = Message(
                "level_repeated", "The level %(level)s m has two rows.", level=f"{low.level_m:g}"
            )
            raise ValueError(cause.with_remedy(phrase("Keep one.")))
        if high.area_ha < low.area_ha:
            raise InsufficientDataError(
                "level_table_not_rising",
                phrase(
                    "In the level–area table the area falls from %(area)s ha at %(level)s m to "
                    "%(next_area)s ha at %(next_level)s m, so the table is not used.",
                    area=f"{low.area_ha:,g}",
                    level=f"{low.level_m:g}",
                    next_area=f"{high.area_ha:,g}",
                    next_level=f"{high.level_m:g}",
                ),
                remedy=_CORRECT_A_ROW,
            )
