"""Measured fish, before they are grouped into classes and monthly samples."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from assessment._frames import Table, as_date, is_frame, new_frame
from assessment._trip_tables import Trips, chosen_fish, in_order
from assessment.lengths._frequency import LengthFrequency
from assessment.lengths._tables import fish_rows, is_wide

if TYPE_CHECKING:
    import pandas as pd

_WIDTHS_CM = (0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0)
_MOST_CLASSES = 36
_BULK = (0.001, 0.999)
_SHARE_ON_GRID = 0.6
_ROUNDING = 1e-6
_DETAILS = ("meshes_mm", "female", "weights_g", "mature")


class LengthRecordsJson(TypedDict):
    """A detail that no fish has is left out."""

    dates: list[str]
    lengths_cm: list[float]
    counts: list[float]
    trips: list[int] | None
    class_width_cm: float | None
    meshes_mm: NotRequired[list[float | None]]
    female: NotRequired[list[float | None]]
    weights_g: NotRequired[list[float | None]]
    mature: NotRequired[list[float | None]]


@dataclass(frozen=True, eq=False)
class LengthRecords:
    """Rows of date, length and number of fish. Build them with ``from_frame`` or ``from_rows``.

    Each of the last four columns is NaN for a row that lacks it, and ``None`` if every row does.

    Attributes:
        dates: The day on which the fish of each row were caught.
        lengths_cm: With ``class_width_cm``, class midpoints. Without it, lengths measured to the
            unit below, so that 15.0 lies in the class that starts at 15.
        counts: The number of fish in each row.
        trips: The number of the trip that each row came from, from 0, or ``None`` if not known.
        class_width_cm: The width of the classes, if the fish were recorded in classes.
        meshes_mm: The stretched mesh that caught the fish.
        female: 1 for a female and 0 for a male.
        weights_g: The weight of one fish.
        mature: 1 for a mature fish and 0 for an immature one.
    """

    dates: NDArray[np.datetime64]
    lengths_cm: NDArray[np.float64]
    counts: NDArray[np.float64]
    trips: NDArray[np.intp] | None = None
    class_width_cm: float | None = None
    meshes_mm: NDArray[np.float64] | None = None
    female: NDArray[np.float64] | None = None
    weights_g: NDArray[np.float64] | None = None
    mature: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        # A Series would be looked up by its index, where every method here counts positions.
        if not isinstance(self.dates, np.ndarray):
            object.__setattr__(self, "dates", _days(self.dates))
        for name in ("lengths_cm", "counts", "trips", *_DETAILS):
            column = getattr(self, name)
            if column is not None and not isinstance(column, np.ndarray):
                kind = np.intp if name == "trips" else float
                object.__setattr__(self, name, np.array(column, dtype=kind))
                if name not in _DETAILS:
                    _require_numbers(getattr(self, name))

    @classmethod
    def from_rows(
        cls,
        rows: Iterable[Sequence[Any]],
        *,
        class_width_cm: float | None = None,
        trip_order: Iterable[Hashable] = (),
    ) -> LengthRecords:
        """Build the records from plain rows.

        Args:
            rows: Each is ``(date, length_cm, count, trip)``, where the trip is any label or
                ``None``. A row may go on with ``mesh_mm``, ``female``, ``weight_g`` and ``mature``,
                any of them ``None``.
            class_width_cm: The width of the classes in cm, if the lengths are class midpoints.
            trip_order: The labels of the trips to number first, in this order.
        """
        if is_frame(rows):
            raise ValueError("rows is a data frame. Read it with LengthRecords.from_frame.")
        listed = [(*row, *[None] * (4 + len(_DETAILS) - len(row))) for row in rows]
        columns = zip(*listed, strict=True) if listed else ((),) * (4 + len(_DETAILS))
        dates, lengths, counts, trips, *details = columns
        values = np.array([lengths, counts], dtype=float)
        _require_numbers(values)
        numbers = {trip: number for number, trip in enumerate(dict.fromkeys((*trip_order, *trips)))}
        return cls(
            _days(dates),
            values[0],
            values[1],
            None if None in numbers else np.array([numbers[t] for t in trips], dtype=np.intp),
            class_width_cm,
            *map(_optional_column, details),
        )

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        *,
        trips: pd.DataFrame | None = None,
        species: str | None = None,
        reservoir: str | None = None,
        mature_from_stage: int = 4,
    ) -> LengthRecords:
        """Read the exchange table ``lengths`` or ``length_samples``, or a wide table.

        Rows that are flagged, rejected or returned under ``review`` are left out, but nothing is
        checked for being plausible. Trips are numbered in the order of their ids, which is also
        the order that ``TripEffort.from_frame`` gives.

        Args:
            frame: Has ``length_cm``, and ``date`` unless ``trips`` is given. It may have
                ``count``, ``trip_id``, ``species``, ``mesh_mm``, ``sex``, ``weight_g``,
                ``maturity_stage`` and ``class_width_cm``, with which ``length_cm`` is the lower
                limit of a class. A wide table is read as ``LengthFrequency.from_frame`` reads it.
            trips: The exchange table ``trips``, which dates each fish by its ``trip_id``.
            species: The species to keep, as the table names it. It is needed if there are several.
            reservoir: The reservoir to keep. It is needed if there are several.
            mature_from_stage: The first ``maturity_stage`` that counts as mature.

        Raises:
            ValueError: For a missing column or a cell that cannot be read. It names the column,
                the row and the remedy.
        """
        if trips is None and is_wide(Table(frame, "lengths")):
            table = LengthFrequency.from_frame(frame)
            mids_cm = table.mid_lengths_cm.round(6)
            cells = (
                (table.dates[sample], mids_cm[row], table.counts[row, sample], None)
                for sample, row in np.argwhere(table.counts.T)
            )
            return cls.from_rows(cells, class_width_cm=table.class_width_cm)
        listed = None if trips is None else Trips(trips, reservoir)
        fish = chosen_fish(frame, listed, species, reservoir)
        rows, width_cm = fish_rows(fish, listed, mature_from_stage)
        order = (
            listed.ids if listed else in_order(set(filter(None, fish.optional_labels("trip_id"))))
        )
        return cls.from_rows(rows, class_width_cm=width_cm, trip_order=order)

    @property
    def fish(self) -> float:
        return float(self.counts.sum())

    @property
    def sample_numbers(self) -> NDArray[np.intp]:
        """For each row, the position of its month among the months present."""
        return np.unique(self.dates.astype("datetime64[M]"), return_inverse=True)[1]

    def select(self, rows: NDArray[np.bool_]) -> LengthRecords:
        """The records for which ``rows``, which has a value for each, is true."""
        columns = {name: value for name, value in vars(self).items() if np.ndim(value)}
        return replace(self, **{name: column[np.asarray(rows)] for name, column in columns.items()})

    def of_sex(self, *, female: bool) -> LengthRecords:
        """The females if ``female``, or else the males. Fish that were not sexed are in neither."""
        sexes = np.full(len(self.counts), np.nan) if self.female is None else self.female
        return self.select(sexes == female)

    @property
    def central_lengths_cm(self) -> NDArray[np.float64]:
        """Lengths at the middle of the unit that they were measured to."""
        if self.class_width_cm or not self.fish:
            return self.lengths_cm
        return self.lengths_cm + self._unit_cm() / 2

    def class_numbers(self, class_width_cm: float) -> tuple[NDArray[np.intp], float]:
        """Sort the rows into classes that are ``class_width_cm`` wide.

        Returns:
            Each row's class, counted from 0 for the shortest, and the midpoint of that first class
            in cm.
        """
        origin_cm = self.lengths_cm.min() - self.class_width_cm / 2 if self.class_width_cm else 0.0
        classes = np.floor((self.lengths_cm - origin_cm) / class_width_cm + _ROUNDING).astype(int)
        return classes - classes.min(), float(origin_cm + (classes.min() + 0.5) * class_width_cm)

    def suitable_class_width_cm(self) -> float:
        """The finest width that gives about 36 classes at most, and no finer than was measured."""
        ends = np.quantile(self.lengths_cm, _BULK, weights=self.counts, method="inverted_cdf")
        span_cm = float(np.ptp(ends))
        if self.class_width_cm:
            classes = round(span_cm / self.class_width_cm) + 1
            return self.class_width_cm * math.ceil(classes / _MOST_CLASSES)
        # Measurers favour round numbers, and finer classes would show that habit as cohorts.
        unit_cm = self._unit_cm()
        hundredths = np.rint(100 * (self.lengths_cm - self.lengths_cm.min())).astype(int)
        # Lengths such as 5, 7, 9 were grouped before they were written down.
        if (step_cm := int(np.gcd.reduce(hundredths)) / 100) > max(unit_cm, _WIDTHS_CM[0]):
            return step_cm * math.ceil((span_cm / step_cm + 1) / _MOST_CLASSES)
        fitting = (w for w in _WIDTHS_CM if w >= unit_cm and span_cm / w < _MOST_CLASSES)
        return next(fitting, _WIDTHS_CM[-1])

    def by_month(self, class_width_cm: float) -> LengthFrequency:
        """Pool each month into one sample, dated at the mean date of its fish.

        Args:
            class_width_cm: The width of the classes, in cm.
        """
        if not self.fish:
            raise ValueError("There are no fish to group.")
        classes, first_mid_cm = self.class_numbers(class_width_cm)
        samples = self.sample_numbers
        counts = np.zeros((classes.max() + 1, samples.max() + 1))
        np.add.at(counts, (classes, samples), self.counts)
        # The small weight gives a date even to a month whose rows all count zero.
        weights = self.counts + 1e-9
        days = np.bincount(samples, weights * self.dates.astype(int)) / np.bincount(
            samples, weights
        )
        dates = tuple(np.rint(days).astype(int).astype("datetime64[D]").tolist())
        return LengthFrequency(first_mid_cm, class_width_cm, dates, counts)

    def to_frame(self) -> pd.DataFrame:
        """A row for each record, in the columns that ``from_frame`` reads.

        ``trip_id`` is the trip's number here, and not the id that it was read with. If the fish
        are in classes, ``length_cm`` is the lower limit. A detail that no fish has gets no column.
        """
        width_cm = self.class_width_cm
        columns = {
            "date": self.dates.astype("datetime64[s]"),
            "trip_id": self.trips,
            "length_cm": np.round(self.lengths_cm - width_cm / 2, 6)
            if width_cm
            else self.lengths_cm,
            "count": self.counts,
            "class_width_cm": width_cm,
            "mesh_mm": self.meshes_mm,
            "sex": _in_words(self.female, "F", "M"),
            "weight_g": self.weights_g,
            "maturity_stage": _in_words(self.mature, "mature", "immature"),
        }
        return new_frame({name: column for name, column in columns.items() if column is not None})

    def to_json(self) -> LengthRecordsJson:
        stored: LengthRecordsJson = {
            "dates": self.dates.astype(str).tolist(),
            "lengths_cm": self.lengths_cm.tolist(),
            "counts": self.counts.tolist(),
            "trips": None if self.trips is None else self.trips.tolist(),
            "class_width_cm": self.class_width_cm,
        }
        if self.meshes_mm is not None:
            stored["meshes_mm"] = _with_gaps(self.meshes_mm)
        if self.female is not None:
            stored["female"] = _with_gaps(self.female)
        if self.weights_g is not None:
            stored["weights_g"] = _with_gaps(self.weights_g)
        if self.mature is not None:
            stored["mature"] = _with_gaps(self.mature)
        return stored

    @classmethod
    def from_json(cls, stored: LengthRecordsJson) -> LengthRecords:
        """Read back what ``to_json`` gave, as ``stored`` by this release or an earlier one."""
        return cls(
            np.array(stored["dates"], dtype="datetime64[D]"),
            np.array(stored["lengths_cm"], dtype=float),
            np.array(stored["counts"], dtype=float),
            None if stored["trips"] is None else np.array(stored["trips"], dtype=np.intp),
            stored["class_width_cm"],
            _optional_column(stored.get("meshes_mm", ())),
            _optional_column(stored.get("female", ())),
            _optional_column(stored.get("weights_g", ())),
            _optional_column(stored.get("mature", ())),
        )

    def _unit_cm(self) -> float:
        return max((w for w in _WIDTHS_CM if self._share_on(w) > _SHARE_ON_GRID), default=0.0)

    def _share_on(self, width_cm: float) -> float:
        steps = self.lengths_cm / width_cm
        return float(self.counts[np.abs(steps - np.rint(steps)) < _ROUNDING].sum() / self.fish)


def _days(dates: Iterable[Any]) -> NDArray[np.datetime64]:
    # NumPy would move a time with a zone to UTC, which can be another day.
    # It also cannot read pandas' NaT, the one date that does not equal itself.
    listed = [as_date(day) or (day if day == day else None) for day in dates]
    days = np.array(listed, dtype="datetime64[D]")
    if np.isnat(days).any():
        raise ValueError(f"The date at position {np.isnat(days).argmax()} is missing. Fill it in.")
    return days


def _require_numbers(values: NDArray[np.float64]) -> None:
    if not (np.isfinite(values).all() and (values >= 0).all()):
        raise ValueError("Every length and count must be a number, 0 or more.")


def _optional_column(values: Sequence[Any]) -> NDArray[np.float64] | None:
    column = np.array(values, dtype=float)
    return None if np.isnan(column).all() else column


def _with_gaps(column: NDArray[np.float64]) -> list[float | None]:
    return [None if math.isnan(value) else value for value in column.tolist()]


def _in_words(column: NDArray[np.float64] | None, yes: str, no: str) -> list[str | None] | None:
    return None if column is None else [{1: yes, 0: no}.get(value) for value in column.tolist()]
