"""Interviews as cells, factors and nested sampling units."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Self

import numpy as np

from assessment._arrays import Floats
from assessment._landing_tables import LandingTables
from assessment.months import Month
from assessment.planning._mixed import Cells, Codes, MixedFit, fit_mixed, row_space

if TYPE_CHECKING:
    import pandas as pd

FACTORS = ("month", "season", "site", "area", "gear", "method")
_FEWEST_TRIPS, _FEWEST_DAYS, _MOST_LEVELS = 5, 2, 30
_ZERO_OFFSET_SHARE = 0.1


@dataclass(frozen=True, slots=True)
class Interview:
    """One trip, also if it caught nothing. Empty text means that it was not recorded.

    Attributes:
        date: The day on which it landed.
        site: The landing site's name.
        catch_kg: Its catch of all species (kg).
        area: Where it fished.
        gear: The gear that it used.
        method: How that gear was used.
    """

    date: date
    site: str
    catch_kg: float
    area: str = ""
    gear: str = ""
    method: str = ""

    def __post_init__(self) -> None:
        if not 0 <= self.catch_kg < np.inf:
            raise ValueError(f"{self.site}, {self.date}: the catch must be a number, 0 or more.")

    @classmethod
    def from_frames(
        cls, trips: pd.DataFrame, catches: pd.DataFrame, *, reservoir: str | None = None
    ) -> list[Self]:
        """Read the interviews from data frames, by the rules of ``CatchSurvey.from_frames``.

        Args:
            trips: ``trip_id``, ``site``, ``date``, and optionally ``fishing_area``, ``gear`` and
                ``method``.
            catches: ``trip_id``, ``species`` and ``weight_kg``. A trip with no row caught nothing.
            reservoir: The name of the one to read, if ``trips`` holds several.

        Returns:
            An interview for each trip, as ``analyse_cpue`` takes them.
        """
        tables = LandingTables({"trips": trips, "catches": catches}, reservoir)
        return [
            cls(
                one.date,
                one.site,
                sum(one.catch_kg.values()),
                one.fishing_area,
                one.gear,
                one.method,
            )
            for one in tables.trips()
        ]


class Design:
    """``levels`` are those compared. Rare and unrecorded ones are allowed for, as one more."""

    def __init__(self, trips: Sequence[Interview], seasons: Mapping[int, str]) -> None:
        weights_kg = np.array([trip.catch_kg for trip in trips])
        self.offset_kg = 0.0 if weights_kg.all() else _ZERO_OFFSET_SHARE * float(weights_kg.mean())
        grouped: dict[tuple[date, str, str, str, str], list[float]] = defaultdict(list)
        for trip in trips:
            grouped[trip.date, trip.site, trip.area, trip.gear, trip.method].append(trip.catch_kg)
        keys = sorted(grouped)
        self.weights_kg = [np.array(grouped[key]) for key in keys]
        logs = [np.log(kg + self.offset_kg) for kg in self.weights_kg]
        self.cells = Cells(
            np.array([len(cell) for cell in logs], float),
            np.array([cell.mean() for cell in logs]),
            sum(float(cell.var()) * len(cell) for cell in logs),
        )
        dates = [key[0] for key in keys]
        columns = [
            [str(Month.of(day)) for day in dates],
            [seasons.get(day.month, "") for day in dates],
            *list(zip(*keys, strict=True))[1:],
        ]
        self.labels = {f: np.array(column) for f, column in zip(FACTORS, columns, strict=True)}
        self._seasons = {name: name for name in seasons.values()}
        self.dates = _codes(dates)
        self._nesting = [_codes(keys), _codes(key[:2] for key in keys), self.dates]
        self._months = _codes(self.labels["month"])
        self.levels = {factor: self._common_levels(factor) for factor in FACTORS}
        self._dummies = {factor: self._columns(factor) for factor in FACTORS}
        self._fits: dict[tuple[str, ...], MixedFit] = {}

    def worded(self, factor: str, level: str) -> str:
        """The level's name as it was given. NumPy drops the pattern of a season's name."""
        return self._seasons[level] if factor == "season" else level

    def matrix(self, factors: Iterable[str]) -> Floats:
        return np.column_stack([np.ones(len(self.dates)), *(self._dummies[f] for f in factors)])

    def effects_of(self, factor: str, model: Sequence[str]) -> Floats:
        """A row for each compared level, which picks its effect out of the model's."""
        before = self.matrix(model[: model.index(factor)]).shape[1]
        return np.eye(self.matrix(model).shape[1])[before : before + len(self.levels[factor])]

    def fit(self, model: tuple[str, ...]) -> MixedFit:
        if model not in self._fits:
            self._fits[model] = fit_mixed(self.cells, self.matrix(model), self._units(model))
        return self._fits[model]

    def error_df(self, factor: str, model: Sequence[str]) -> int:
        """The largest units within which the factor never changes, less the effects they bear."""
        design = self.matrix(model)
        for units in reversed(self._units(model)):
            first = np.flatnonzero(np.diff(units, prepend=-1))
            if (self._dummies[factor] == self._dummies[factor][first][units]).all():
                break
        within = row_space(design - design[first][units]).shape[1]
        return len(first) - (row_space(design).shape[1] - within)

    def _units(self, model: Sequence[str]) -> list[Codes]:
        return self._nesting if "month" in model else [*self._nesting, self._months]

    def _common_levels(self, factor: str) -> list[str]:
        labels = self.labels[factor]
        trips = {str(name): self.cells.trips[labels == name].sum() for name in set(labels) - {""}}
        if factor == "month":
            return sorted(trips)
        common = [
            name
            for name in sorted(trips, key=lambda name: (-trips[name], name))
            if trips[name] >= _FEWEST_TRIPS and len(set(self.dates[labels == name])) >= _FEWEST_DAYS
        ]
        return sorted(common[:_MOST_LEVELS])

    def _columns(self, factor: str) -> Floats:
        compared = self.labels[factor][:, None] == np.array(self.levels[factor], str)
        return np.column_stack([compared, ~compared.any(axis=1)]).astype(float)


def _codes(keys: Iterable[Hashable]) -> Codes:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)
