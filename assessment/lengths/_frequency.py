"""The length-frequency table that every length-based method reads."""

from __future__ import annotations

import calendar
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray

from assessment._frames import new_frame, require_date
from assessment.lengths._tables import wide_table

if TYPE_CHECKING:
    import pandas as pd


def decimal_year(day: date) -> float:
    """The year of ``day``, plus the share of it that has elapsed when the day begins."""
    return day.year + (day.timetuple().tm_yday - 1) / (365 + calendar.isleap(day.year))


class LengthFrequencyJson(TypedDict):
    first_mid_length_cm: float
    class_width_cm: float
    dates: list[str]
    counts: list[list[float]]


@dataclass(frozen=True, eq=False)
class LengthFrequency:
    """Fish counted by length class (rows of ``counts``) and sample (columns).

    Classes are equally wide and follow each other without gaps.

    Attributes:
        first_mid_length_cm: The midpoint of the shortest class.
        class_width_cm: The width of every class.
        dates: The date of each sample.
        counts: The numbers of fish, which need not be whole.
    """

    first_mid_length_cm: float
    class_width_cm: float
    dates: tuple[date, ...]
    counts: NDArray[np.float64]

    def __post_init__(self) -> None:
        counts = np.asarray(self.counts, dtype=float)
        object.__setattr__(self, "counts", counts)
        object.__setattr__(self, "dates", tuple(require_date(day, "dates") for day in self.dates))
        if counts.ndim != 2 or counts.shape[1] != len(self.dates):
            raise ValueError("counts needs a row per length class and a column per date.")
        if not (np.isfinite(counts).all() and (counts >= 0).all()):
            raise ValueError("Every count must be a number, 0 or more.")
        if not self.class_width_cm > 0:
            raise ValueError("class_width_cm must be above 0.")

    @classmethod
    def from_frame(
        cls, frame: pd.DataFrame, *, class_width_cm: float | None = None
    ) -> LengthFrequency:
        """Read a wide table, which has a row for each class and a column for each sample.

        An empty cell holds no fish, and neither does a class that has no row.

        Args:
            frame: Has the classes' midpoints in cm as the column or index ``mid_length``, or their
                lower limits as ``lower``. Every other column is headed by a date, or by a month,
                which stands for its 15th.
            class_width_cm: The width of the classes. Without it, the smallest step between two
                rows is taken.

        Raises:
            ValueError: For a heading or a cell that cannot be read. It names the place.
        """
        return cls(*wide_table(frame, class_width_cm))

    @property
    def mid_lengths_cm(self) -> NDArray[np.float64]:
        return self.first_mid_length_cm + self.class_width_cm * np.arange(len(self.counts))

    @property
    def edges_cm(self) -> NDArray[np.float64]:
        """The bounds of the classes, one more than there are classes, and none below zero."""
        steps = np.arange(len(self.counts) + 1) - 0.5
        return np.maximum(self.first_mid_length_cm + self.class_width_cm * steps, 0.0)

    @property
    def years(self) -> NDArray[np.float64]:
        return np.array([decimal_year(day) for day in self.dates])

    @property
    def fish_per_sample(self) -> NDArray[np.float64]:
        return self.counts.sum(axis=0)

    @property
    def fish_per_class(self) -> NDArray[np.float64]:
        return self.counts.sum(axis=1)

    def to_frame(self) -> pd.DataFrame:
        """The wide table that ``from_frame`` reads: ``mid_length`` down, and ``date`` across."""
        dates = np.array(self.dates, dtype="datetime64[s]")
        frame = new_frame(self.counts.copy(), index=self.mid_lengths_cm.round(6), columns=dates)
        return frame.rename_axis(index="mid_length", columns="date")

    def to_json(self) -> LengthFrequencyJson:
        return {
            "first_mid_length_cm": self.first_mid_length_cm,
            "class_width_cm": self.class_width_cm,
            "dates": [day.isoformat() for day in self.dates],
            "counts": self.counts.tolist(),
        }

    @classmethod
    def from_json(cls, stored: LengthFrequencyJson) -> LengthFrequency:
        """Read back what ``to_json`` gave, as ``stored`` by this release or an earlier one."""
        dates = tuple(map(date.fromisoformat, stored["dates"]))
        counts = np.asarray(stored["counts"], dtype=float)
        return cls(stored["first_mid_length_cm"], stored["class_width_cm"], dates, counts)
