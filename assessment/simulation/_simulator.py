"""A stock in length classes, followed day by day."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from assessment._arrays import Floats
from assessment.simulation._days import advance, settled
from assessment.simulation._parts import Fleet, Group, Habitat
from assessment.simulation._trajectory import Trajectory

_MONTH_OF_DAY = np.repeat(np.arange(12), [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_DAYS = len(_MONTH_OF_DAY)
# The seasons are run in for this many mean lifetimes, within these bounds.
_RUN_IN_LIFETIMES, _RUN_IN_YEARS = 5, (2, 10)
_MOST_CLASSES = 20_000


class Simulator:
    """Fish are born at length zero, grow by von Bertalanffy's curve, migrate and die.

    Each day a share of every length class moves up to the next. That share is the day's growth
    over the width of a class, so a cohort also spreads as it grows. Checked against Pet's Tables
    6.2 to 6.5 and Beverton and Holt's yield per recruit.

    Args:
        groups: The fish, in groups that grow alike.
        recruits_per_year: The fish that are born in a year, however many spawners there are.
        recruitment: Twelve weights for the births of each month, from January.
        habitat: The zones of the water. The default is a single zone.
        class_width_cm: The width of a length class, in cm. It must be at least a day's growth.
    """

    def __init__(
        self,
        groups: Sequence[Group],
        *,
        recruits_per_year: float = 1.0,
        recruitment: Sequence[float] = (1.0,) * 12,
        habitat: Habitat | None = None,
        class_width_cm: float = 0.25,
    ) -> None:
        season = np.array(recruitment, dtype=float)
        if not (season.shape == (12,) and season.min() >= 0 and 0 < season.sum() < math.inf):
            raise ValueError("recruitment needs twelve weights, none below 0 and one above.")
        if not (groups and 0 < recruits_per_year < math.inf):
            raise ValueError("Give one group or more, and recruits_per_year above 0.")
        linf_cm = np.array([[group.linf_cm] for group in groups])
        daily_k = np.array([[group.k] for group in groups]) / _DAYS
        narrowest_cm = max((daily_k * linf_cm).max(), linf_cm.max() / _MOST_CLASSES)
        if not narrowest_cm <= class_width_cm <= linf_cm.min():
            raise ValueError(
                f"class_width_cm must be from {narrowest_cm:.3g}, a day's growth, to L∞."
            )
        classes = math.ceil(linf_cm.max() / class_width_cm) + 1
        lengths_cm = self._lengths_cm = (np.arange(classes) + 0.5) * class_width_cm
        self._growth = np.maximum(daily_k * (linf_cm - lengths_cm) / class_width_cm, 0)
        self._m = np.array([group._deaths(lengths_cm) for group in groups])
        self._mature = np.array([group._spawners(lengths_cm) for group in groups])
        self._weights_kg = np.array([g.weight_a * lengths_cm**g.weight_b / 1000 for g in groups])
        self._catchability = np.array([[group.catchability] for group in groups])
        self._habitat = habitat or Habitat()
        self._moves = self._habitat._moves()
        shares, days = np.array([group.share for group in groups]), season[_MONTH_OF_DAY]
        self._born = recruits_per_year * np.outer(days / days.sum(), shares / shares.sum())
        self._mean_born = self._born.mean(axis=0)

    def steady(self, fleets: Sequence[Fleet] = ()) -> Trajectory:
        """One mean year, once the stock has settled under the ``fleets``.

        Without any fleet, this is the unfished stock.
        """
        day = _Day(self, fleets)
        numbers = settled(day.stay, day.grow, self._moves, self._mean_born)
        return self._trajectory(day, numbers, numbers, numbers[None] * _DAYS, np.array([_DAYS]))

    def new_year(self, fleets: Sequence[Fleet]) -> Floats:
        """The numbers on 1 January, once the stock has settled under the ``fleets``.

        They are by zone, group and length class, as ``run`` takes them for its start.
        """
        day = _Day(self, fleets)
        numbers = settled(day.stay, day.grow, self._moves, self._mean_born)
        if np.ptp(self._born[:, 0]) == 0:
            return numbers
        years = math.ceil(np.clip(_RUN_IN_LIFETIMES / np.median(self._m), *_RUN_IN_YEARS))
        one_period = np.zeros(years * _DAYS, dtype=np.intp)
        return advance(numbers, day.stay, day.grow, self._moves, self._born, one_period)[0]

    def run(
        self, start: Floats, fleets: Sequence[Fleet], years: int = 10, *, monthly: bool = False
    ) -> Trajectory:
        """Follow a stock day by day from 1 January.

        Args:
            start: The numbers at the start, from ``new_year`` or from a trajectory's ``last``.
            fleets: The fleets that fish from then on.
            years: How many years to follow it for.
            monthly: Whether the periods of the result are months, and not years.

        Returns:
            The mean numbers of each period, from which its catch and biomass follow.
        """
        day = _Day(self, fleets)
        if years < 1 or start.shape != day.stay.shape:
            raise ValueError("Give one year or more, and a start from this simulator.")
        periods = np.repeat(np.arange(years), _DAYS)
        if monthly:
            periods = 12 * periods + np.tile(_MONTH_OF_DAY, years)
        last, sums = advance(start, day.stay, day.grow, self._moves, self._born, periods)
        return self._trajectory(day, start, last, sums, np.bincount(periods))

    def _trajectory(
        self, day: _Day, first: Floats, last: Floats, sums: Floats, days: np.ndarray
    ) -> Trajectory:
        return Trajectory(
            lengths_cm=self._lengths_cm,
            period_years=days / _DAYS,
            numbers=sums * day.mean_alive / days[:, None, None, None],
            first=first,
            last=last,
            m=self._m,
            f=day.f,
            weights_kg=self._weights_kg,
            mature=self._mature,
        )


class _Day:
    """What becomes of the fish that start a day, by zone, group and length class."""

    def __init__(self, stock: Simulator, fleets: Sequence[Fleet]) -> None:
        self.f = np.zeros((len(fleets), len(stock._moves), *stock._m.shape))
        for rates, fleet in zip(self.f, fleets, strict=True):
            by_zone = fleet._by_zone(stock._lengths_cm, stock._habitat)
            rates += by_zone[:, None, :] * stock._catchability
        z = (stock._m + self.f.sum(axis=0)) / _DAYS
        dying = -np.expm1(-z)
        self.grow = (1 - dying) * stock._growth
        self.stay = 1 - dying - self.grow
        self.mean_alive = dying / z
