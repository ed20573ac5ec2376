"""Read the columns of a data frame, or say which cell is wrong and how to mend it.

pandas is slow to load, so no module of ``assessment`` imports it until a frame is in use.
"""

from __future__ import annotations

import math
import re
import sys
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, TypeGuard, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import Floats
from assessment.months import Month

if TYPE_CHECKING:
    import pandas as pd

_Value = TypeVar("_Value")

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_JOINERS = dict.fromkeys(map(ord, "\u200b\u200c\u200d\ufeff"))
QUANTITY_COLUMNS = {"value": float, "se": float, "lower": float, "upper": float}
"""For ``astype``, which turns the ``None`` of an unknown part into NaN."""
YES_OR_NO = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def is_frame(value: object) -> TypeGuard[pd.DataFrame]:
    """Whether ``value`` is a data frame. It cannot be one if pandas was never imported."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def is_series(value: object) -> TypeGuard[pd.Series[Any]]:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].Series)


def new_frame(data: Any, **options: Any) -> pd.DataFrame:
    """``pandas.DataFrame(data, **options)``."""
    import pandas as pd

    return pd.DataFrame(data, **options)


class Table:
    """A data frame whose columns are read by position, whatever its index.

    A named index counts as a column. Every fault is a ``ValueError`` that gives the table's
    ``name``, the column, the row's index label and the remedy. A column that is read with a
    ``default``, or as ``optional``, may be absent or have empty cells.
    """

    def __init__(self, frame: pd.DataFrame, name: str) -> None:
        if not is_frame(frame):
            raise ValueError(f"{name} must be a pandas DataFrame, not {type(frame).__name__}.")
        self.frame, self.name = frame, name

    def __len__(self) -> int:
        return len(self.frame)

    def __contains__(self, column: str) -> bool:
        return column in self.frame.columns or column in self.frame.index.names

    def select(self, rows: NDArray[np.bool_]) -> Table:
        """The rows where ``rows`` is true, with the index labels that they had."""
        return Table(self.frame.loc[np.asarray(rows, dtype=bool)], self.name)

    def fault(self, column: object, position: int, cause: str, remedy: str) -> ValueError:
        """The error for one cell, whose row is counted from 0."""
        index = self.frame.index
        row = f"row {index[position : position + 1].tolist()[0]!r}"
        if not index.is_unique:
            row += f" (position {position})"
        return ValueError(f"{self.name}, column {column}, {row}: {cause} {remedy}")

    def refuse(self, rows: NDArray[np.bool_], column: object, cause: str, remedy: str) -> None:
        """Raise the fault of the first of ``rows`` that is true, if any is."""
        if np.any(rows):
            raise self.fault(column, int(np.argmax(rows)), cause, remedy)

    def refuse_repeats(self, keys: Iterable[Hashable], column: str, what: str) -> None:
        """``keys`` has one for each row, and ``what`` names them, as in "site and date"."""
        seen = set()
        for position, key in enumerate(keys):
            if key in seen:
                cause = f"An earlier row has the same {what}."
                raise self.fault(column, position, cause, "Correct or remove one of the two.")
            seen.add(key)

    def numbers(
        self, column: str, *, default: float | None = None, positive: bool = False
    ) -> Floats:
        """Finite numbers, 0 or more, or above 0 if ``positive``. The ``default`` may be NaN."""
        if default is not None and column not in self:
            return np.full(len(self), float(default))
        cells = self._column(column)
        remedy = f"Give a number{' above 0' if positive else ', 0 or more'}, such as 12 or 12.5."
        if cells.dtype.kind in "iu" or (cells.dtype.kind == "f" and _bytes_each(cells) == 8):
            values = cells.to_numpy(dtype=float, na_value=np.nan, copy=True)
        else:
            values = np.array(self._read(column, _number, "a number", remedy), dtype=float)
        empty = np.isnan(values)
        if default is None:
            self._refuse_empty(empty, column)
        if (wrong := np.isinf(values) | (values <= 0 if positive else values < 0)).any():
            self.refuse(wrong, column, f"{values[wrong][0]:g} is not possible.", remedy)
        return values if default is None else np.where(empty, default, values)

    def numbers_or_none(self, column: str, *, positive: bool = False) -> list[float | None]:
        """As ``numbers``, with ``None`` for an empty cell. The column itself must be there."""
        self._column(column)
        values = self.numbers(column, default=math.nan, positive=positive).tolist()
        return [None if math.isnan(value) else value for value in values]

    def counts(self, column: str) -> list[int]:
        """Whole numbers, 0 or more."""
        return self._filled(column, self.counts_or_none(column))

    def counts_or_none(self, column: str) -> list[int | None]:
        """As ``counts``, with ``None`` for an empty cell. The column itself must be there."""
        values = self.numbers_or_none(column)
        broken = np.array([bool(value and value % 1) for value in values])
        self.refuse(broken, column, "This is not a whole number.", "Give the count itself.")
        return [None if value is None else int(value) for value in values]

    def months(self, column: str) -> list[Month]:
        """Months, text as YYYY-MM, or any date within the month."""
        return self._filled(column, self._read(column, as_month, "a month", "Write it as YYYY-MM."))

    def dates(self, column: str) -> list[date]:
        """Dates, or text as YYYY-MM-DD. A time gives the date in its own time zone."""
        self._column(column)
        return self._filled(column, self.optional_dates(column))

    def optional_dates(self, column: str) -> list[date | None]:
        """As ``dates``, with ``None`` for an empty cell."""
        if column not in self:
            return [None] * len(self)
        remedy = "Write it as YYYY-MM-DD, or convert the column with pandas.to_datetime."
        return self._read(column, as_date, "a date", remedy)

    def labels(self, column: str) -> list[str]:
        """Names or ids as text, so that 7, 7.0 and "7" in different tables are the same."""
        return self._filled(column, self._read(column, as_label, "a name", "Give text."))

    def optional_labels(self, column: str) -> list[str | None]:
        """As ``labels``, with ``None`` for an empty cell."""
        if column not in self:
            return [None] * len(self)
        return self._read(column, as_label, "a name", "Give text.")

    def optional_choices(self, column: str, meanings: Mapping[str, _Value]) -> list[_Value | None]:
        """What each cell means, by its text in lower case, with ``None`` for an empty cell."""
        if column not in self:
            return [None] * len(self)
        remedy = f"Use one of {', '.join(meanings)}, or leave the cell empty."
        return self._read(
            column, lambda cell: meanings.get(as_label(cell).lower()), "known", remedy
        )

    def _column(self, column: str) -> pd.Series[Any]:
        if column not in self:
            present = ", ".join(map(str, self.frame.columns)) or "none"
            raise ValueError(
                f"{self.name} has no column {column}. Add it, or rename one of those that it "
                f"has: {present}."
            )
        if column not in self.frame.columns:
            return self.frame.index.get_level_values(column).to_series()
        cells = self.frame[column]
        if cells.ndim > 1:
            raise ValueError(f"{self.name} has more than one column {column}. Keep one of them.")
        return cells

    def _read(
        self, column: str, read: Callable[[object], _Value | None], kind: str, remedy: str
    ) -> list[_Value | None]:
        """``read`` each cell that is not empty. It returns ``None`` for one that it refuses."""
        cells = self._column(column)
        # Widening float32 directly would turn 15.2 into 15.1999998, which is in the class below.
        narrow = cells.dtype.kind == "f" and _bytes_each(cells) < 8
        listed = cells.astype(str).tolist() if narrow else cells.tolist()
        values: list[_Value | None] = []
        for position, (cell, empty) in enumerate(zip(listed, cells.isna().tolist(), strict=True)):
            if empty or (isinstance(cell, str) and not cell.strip()):
                values.append(None)
            elif (value := read(cell)) is None:
                raise self.fault(column, position, f"{cell!r} is not {kind}.", remedy)
            else:
                values.append(value)
        return values

    def _filled(self, column: str, values: list[_Value | None]) -> list[_Value]:
        self._refuse_empty(np.array([value is None for value in values]), column)
        return [value for value in values if value is not None]

    def _refuse_empty(self, empty: NDArray[np.bool_], column: str) -> None:
        self.refuse(empty, column, "The cell is empty.", "Fill it in, or leave the row out.")


def as_date(cell: object) -> date | None:
    """The date in ``cell``, or ``None``. Text such as 03/04/2024 could be either of two days."""
    if isinstance(cell, np.datetime64):
        cell = str(cell)
    if isinstance(cell, str):
        with suppress(ValueError):
            return datetime.fromisoformat(cell.strip()).date()
    if isinstance(cell, datetime):
        # pandas' NaT is a datetime that does not equal itself.
        return cell.date() if cell == cell else None
    return cell if isinstance(cell, date) else None


def as_month(cell: object) -> Month | None:
    """The month that ``cell`` names or falls in, or ``None``."""
    with suppress(ValueError):
        return Month.parse(str(cell))
    return Month.of(day) if (day := as_date(cell)) else None


def by_month(values: Mapping[Month, float] | pd.Series[Any], name: str) -> Mapping[Month, float]:
    """A Series indexed by month as a mapping, without its empty cells. A mapping stays as it is."""
    return _by_index(values, name, "month", Table.months)


def by_date(values: Mapping[date, float] | pd.Series[Any], name: str) -> Mapping[date, float]:
    """A Series indexed by date as a mapping, without its empty cells. A mapping stays as it is."""
    return _by_index(values, name, "date", Table.dates)


def series_table(series: pd.Series[Any], name: str) -> Table:
    """A table of the columns ``index`` and ``value``."""
    return Table(series.to_frame("value").assign(index=series.index), name)


def _by_index(
    values: Mapping[_Value, float] | pd.Series[Any],
    name: str,
    what: str,
    read: Callable[[Table, str], list[_Value]],
) -> Mapping[_Value, float]:
    if is_frame(values):
        raise ValueError(f"{name} is a whole frame. Give one column of it, indexed by {what}.")
    if not is_series(values):
        return cast(Mapping[_Value, float], values)
    table = series_table(values, name)
    keys = read(table, "index")
    table.refuse_repeats(keys, "index", what)
    pairs = zip(keys, table.numbers_or_none("value"), strict=True)
    return {key: value for key, value in pairs if value is not None}


def require_date(value: object, name: str) -> date:
    """As ``as_date``, for the argument called ``name``."""
    if (day := as_date(value)) is None:
        raise ValueError(f"{name}: {value!r} is not a date. Give a date, or text as YYYY-MM-DD.")
    return day


def as_label(cell: object) -> str:
    """``cell`` as text. pandas reads whole numbers as floats once their column has a gap."""
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    return str(cell).strip()


def name_key(name: str) -> str:
    """The same for all spellings of ``name`` that an import takes as one."""
    return " ".join(unicodedata.normalize("NFC", name.translate(_JOINERS)).split()).casefold()


def _number(cell: object) -> float | None:
    if isinstance(cell, float) and math.isinf(cell):
        return cell
    return float(text) if _NUMBER.fullmatch(text := str(cell).strip()) else None


def _bytes_each(cells: pd.Series[Any]) -> int:
    return int(getattr(cells.dtype, "itemsize", 8))
