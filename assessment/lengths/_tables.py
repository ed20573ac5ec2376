"""Measured fish and length-frequency tables, read from data frames."""

from __future__ import annotations

import math
from datetime import date
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import Floats
from assessment._frames import Table, as_date, as_month
from assessment._trip_tables import Trips
from assessment.lengths._maturity import maturity_by_stage

if TYPE_CHECKING:
    import pandas as pd

_FEMALE = {"f": True, "m": False, "female": True, "male": False}
# How far each heading of a wide table's lengths lies below the midpoint, in class widths.
_CLASS_HEADINGS = {"mid_length": 0.0, "lower": 0.5}
_DECIMALS = 6
_MOST_CLASSES = 10_000


def is_wide(table: Table) -> bool:
    return "length_cm" not in table and any(heading in table for heading in _CLASS_HEADINGS)


def fish_rows(
    table: Table, trips: Trips | None, mature_from_stage: int
) -> tuple[list[tuple[Any, ...]], float | None]:
    """The rows and the class width, as ``LengthRecords.from_rows`` takes them."""
    lengths_cm, width_cm = table.numbers("length_cm"), _class_width_cm(table)
    if width_cm:
        _class_numbers(table, "length_cm", lengths_cm, width_cm)
        lengths_cm = np.round(lengths_cm + width_cm / 2, _DECIMALS)
    # An empty count could mean one fish or none, so only a missing column has a default.
    counts = table.numbers("count", default=None if "count" in table else 1)
    columns = (
        _dates(table, trips),
        lengths_cm,
        counts,
        table.optional_labels("trip_id"),
        table.numbers("mesh_mm", default=math.nan, positive=True),
        table.optional_choices("sex", _FEMALE),
        table.numbers("weight_g", default=math.nan),
        table.optional_choices("maturity_stage", maturity_by_stage(mature_from_stage)),
    )
    return list(zip(*columns, strict=True)), width_cm


def wide_table(
    frame: pd.DataFrame, class_width_cm: float | None
) -> tuple[float, float, tuple[date, ...], Floats]:
    """The fields of a ``LengthFrequency``, in their order."""
    table = Table(frame, "lengths")
    heading = next((name for name in _CLASS_HEADINGS if name in table), "mid_length")
    lengths_cm = table.numbers(heading)
    samples = [column for column in frame.columns if column != heading]
    dates = tuple(map(_sample_date, samples))
    if not (samples and len(table)):
        raise ValueError("lengths is empty. Give a row for each class and a column for each date.")
    table.refuse_repeats(np.round(lengths_cm, _DECIMALS).tolist(), heading, "length")
    if class_width_cm is None:
        if len(table) == 1:
            raise ValueError("lengths has one class, whose width is unknown. Give class_width_cm.")
        class_width_cm = round(float(np.diff(np.sort(lengths_cm)).min()), _DECIMALS)
    if not 0 < class_width_cm < math.inf:
        raise ValueError("class_width_cm must be above 0.")
    classes = _class_numbers(table, heading, lengths_cm, class_width_cm)
    counts = np.zeros((classes.max() + 1, len(samples)))
    counts[classes] = np.column_stack([table.numbers(column, default=0) for column in samples])
    first_mid_cm = float(lengths_cm.min()) + _CLASS_HEADINGS[heading] * class_width_cm
    return round(first_mid_cm, _DECIMALS), class_width_cm, dates, counts


def _dates(table: Table, trips: Trips | None) -> list[date]:
    if trips is None:
        if "date" not in table and "trip_id" in table:
            raise ValueError("lengths has no column date. Add it, or give the trips as trips=.")
        return table.dates("date")
    dates = [trips.dates[trip] for trip in table.labels("trip_id")]
    if "date" in table:
        differs = np.array(table.dates("date")) != np.array(dates)
        table.refuse(differs, "date", "Its trip has another date.", "Correct one of the two.")
    return dates


def _class_width_cm(table: Table) -> float | None:
    widths_cm = table.numbers("class_width_cm", default=0, positive=True)
    table.refuse(
        widths_cm != widths_cm[:1],
        "class_width_cm",
        "The first row has another class width.",
        "Regroup the fish into classes of one width.",
    )
    return float(widths_cm[0]) if widths_cm.any() else None


def _class_numbers(
    table: Table, column: str, lengths_cm: Floats, width_cm: float
) -> NDArray[np.intp]:
    steps = (lengths_cm - lengths_cm.min()) / width_cm
    table.refuse(
        (np.abs(steps - np.rint(steps)) > 0.01) | (steps > _MOST_CLASSES),
        column,
        f"This length does not fit classes of {width_cm:g} cm from {lengths_cm.min():g} cm.",
        "Correct it, or regroup the fish into classes of one width.",
    )
    return np.rint(steps).astype(np.intp)


def _sample_date(heading: object) -> date:
    """A month stands for its 15th, as it does in an import."""
    if day := as_date(heading) or as_date(str(heading)):
        return day
    if month := as_month(heading):
        return month.first_day.replace(day=15)
    raise ValueError(
        f"lengths, column {heading}: The heading is not a date. Write it as YYYY-MM-DD or YYYY-MM, "
        "or drop the column. A table with its dates in one column needs length_cm and date."
    )
