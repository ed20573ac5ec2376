"""Which strata matter: the analysis of variance of ln catch per trip, with Tukey's test."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from string import ascii_letters
from typing import TYPE_CHECKING, Literal

import numpy as np
from scipy.special import fdtrc, stdtrit

from assessment._arrays import Floats
from assessment._frames import is_frame, new_frame
from assessment.messages import Message, phrase
from assessment.planning._design import FACTORS, Design, Interview
from assessment.planning._mixed import residual_squares, row_space
from assessment.planning._shapes import AnovaJson, FactorTestJson, LevelJson, PairJson
from assessment.results import InsufficientDataError, Quantity

if TYPE_CHECKING:
    import pandas as pd

MONSOONS: Mapping[int, str] = {
    **dict.fromkeys((12, 1, 2), phrase("North-east monsoon")),
    **dict.fromkeys((5, 6, 7, 8, 9), phrase("South-west monsoon")),
    **dict.fromkeys((3, 4, 10, 11), phrase("Between monsoons")),
}
"""The season of each month of the year, as de Croos groups them."""

_FEWEST_TRIPS, _FEWEST_DAYS, _FEWEST_ERROR_DF = 20, 4, 3
_ALPHA = 0.05
_TINY = 1e-6


@dataclass(frozen=True, slots=True)
class Level:
    """``mean_kg`` is the plain mean. Levels that share a letter of ``group`` do not differ."""

    name: str
    trips: int
    days: int
    empty_trips: int
    mean_kg: float
    group: str = ""

    def to_json(self) -> LevelJson:
        stored: LevelJson = {
            "name": self.name,
            "trips": self.trips,
            "days": self.days,
            "empty_trips": self.empty_trips,
            "mean_kg": self.mean_kg,
            "group": self.group,
        }
        if isinstance(self.name, Message):
            stored["name"], stored["name_wording"] = self.name.english, self.name.to_json()
        return stored


@dataclass(frozen=True, slots=True)
class Pair:
    """The typical catch of one level over another's, other things equal, with Tukey's limits."""

    higher: str
    lower: str
    ratio: Quantity

    @property
    def differs(self) -> bool:
        return (self.ratio.lower or 0) > 1

    def to_json(self) -> PairJson:
        return {
            "higher": self.higher,
            "lower": self.lower,
            "ratio": self.ratio.to_json(),
            "differs": self.differs,
        }


@dataclass(frozen=True, kw_only=True)
class FactorTest:
    """``verdict`` is differs, no_clear_difference, one_level or too_few_days.

    The test takes in the effect of the factors that it is ``confounded_with``. ``share`` is the
    part of the trips' sum of squares that the factor explains beyond the others.
    """

    factor: str
    verdict: str
    levels: Sequence[Level]
    confounded_with: Sequence[str] = ()
    df: int | None = None
    error_df: int | None = None
    f: float | None = None
    p: float | None = None
    share: float | None = None
    pairs: Sequence[Pair] = ()

    def to_json(self) -> FactorTestJson:
        return {
            "factor": self.factor,
            "verdict": self.verdict,
            "df": self.df,
            "error_df": self.error_df,
            "f": self.f,
            "p": self.p,
            "share": self.share,
            "confounded_with": list(self.confounded_with),
            "levels": [level.to_json() for level in self.levels],
            "pairs": [pair.to_json() for pair in self.pairs],
        }


@dataclass(frozen=True, kw_only=True)
class CpueAnova:
    """The test of each of the ``factors``, on so many ``trips``, ``days`` and ``empty_trips``.

    ``offset_kg`` was added to every catch before taking logarithms.
    """

    trips: int
    days: int
    empty_trips: int
    offset_kg: float
    factors: Mapping[str, FactorTest]

    def to_json(self) -> AnovaJson:
        return {
            "trips": self.trips,
            "days": self.days,
            "empty_trips": self.empty_trips,
            "offset_kg": self.offset_kg,
            "factors": [test.to_json() for test in self.factors.values()],
        }

    def to_frame(self, rows: Literal["factors", "levels", "pairs"] = "factors") -> pd.DataFrame:
        """One of the analysis's tables, as a data frame whose first column is the ``factor``.

        Args:
            rows: ``"factors"`` gives each factor's test, with NaN where it could not be made.
                ``"levels"`` gives the fields of each ``Level``. ``"pairs"`` gives the ``ratio`` of
                the ``higher`` level's catch to the ``lower`` one's, with Tukey's limits.
        """
        tests = self.factors.values()
        if rows == "factors":
            numbers = dict.fromkeys(("df", "error_df", "f", "p", "share"), float)
            listed = [
                {**t.to_json(), "confounded_with": ", ".join(t.confounded_with)} for t in tests
            ]
            return new_frame(
                listed, columns=["factor", "verdict", *numbers, "confounded_with"]
            ).astype(numbers)
        if rows == "levels":
            levels = [{"factor": t.factor, **one.to_json()} for t in tests for one in t.levels]
            columns = ["factor", "name", "trips", "days", "empty_trips", "mean_kg", "group"]
            return new_frame(levels, columns=columns)
        if rows == "pairs":
            pairs = [
                (
                    t.factor,
                    p.higher,
                    p.lower,
                    p.ratio.value,
                    p.ratio.lower,
                    p.ratio.upper,
                    p.differs,
                )
                for t in tests
                for p in t.pairs
            ]
            columns = [
                "factor",
                "higher",
                "lower",
                "ratio",
                "ratio_lower",
                "ratio_upper",
                "differs",
            ]
            return new_frame(pairs, columns=columns)
        raise ValueError(f"The analysis has no rows of {rows!r}. Use factors, levels or pairs.")


def analyse_cpue(trips: Sequence[Interview], seasons: Mapping[int, str] = MONSOONS) -> CpueAnova:
    """Test month, season, site, area, gear and method, each allowing for the others.

    Trips of one day are alike, so the date, the site's day, and the day's trips of one area, gear
    and method are random effects. Months are thus judged against days, and seasons against months.
    If any trip caught nothing, a tenth of the mean catch is added to all before taking logarithms.

    Checked against statsmodels, de Croos' monsoons, and the rate of false findings in simulations.

    Args:
        trips: One reservoir's interviews. ``Interview.from_frames`` reads them from data frames.
        seasons: The season's name for each month of the year, from 1 to 12.

    Returns:
        A test for each factor, with its levels and Tukey's comparison of each pair.

    Raises:
        InsufficientDataError: There are fewer than 20 trips or 4 days, or every catch is the same.
    """
    if is_frame(trips):
        raise ValueError("trips takes interviews. Read data frames with Interview.from_frames.")
    days, weights_kg = {trip.date for trip in trips}, {trip.catch_kg for trip in trips}
    if len(trips) < _FEWEST_TRIPS or len(days) < _FEWEST_DAYS or len(weights_kg) < 2:
        raise InsufficientDataError(
            "too_few_trips",
            phrase(
                "Comparing catches takes %(trips)s weighed trips on %(days)s days or more.",
                trips=_FEWEST_TRIPS,
                days=_FEWEST_DAYS,
            ),
            remedy=phrase("Keep sampling, or choose a longer period."),
        )
    design = Design(trips, dict(seasons))
    return CpueAnova(
        trips=len(trips),
        days=len(days),
        empty_trips=sum(not trip.catch_kg for trip in trips),
        offset_kg=design.offset_kg,
        factors={factor: _test(design, factor) for factor in FACTORS},
    )


def _test(design: Design, factor: str) -> FactorTest:
    levels = [_level(design, factor, name) for name in design.levels[factor]]
    if len(levels) < 2:
        return FactorTest(factor=factor, verdict="one_level", levels=levels)
    model, confounded = _model_for(design, factor)
    test = FactorTest(
        factor=factor, verdict="too_few_days", levels=levels, confounded_with=confounded
    )
    if (error_df := design.error_df(factor, model)) < _FEWEST_ERROR_DF:
        return test
    contrasts, fit = _contrasts(design, factor, model), design.fit(model)
    values = contrasts @ fit.effects
    f = float(values @ np.linalg.solve(contrasts @ fit.covariance @ contrasts.T, values))
    f /= len(values)
    p = float(fdtrc(len(values), error_df, f))
    whole, with_it, without = (
        residual_squares(design.cells, design.matrix(factors))
        for factors in ((), model, [other for other in model if other != factor])
    )
    pairs = _tukey(design, factor, model, error_df)
    return replace(
        test,
        verdict="differs" if p < _ALPHA else "no_clear_difference",
        levels=_lettered(levels, pairs),
        df=len(values),
        error_df=error_df,
        f=f,
        p=p,
        share=max(without - with_it, 0) / whole,
        pairs=pairs,
    )


def _model_for(design: Design, factor: str) -> tuple[tuple[str, ...], list[str]]:
    """As many other factors as leave this one something to explain, and those that do not."""
    kept, confounded = {factor}, []
    time = () if factor in ("month", "season") else ("month",)
    for other in (*time, *FACTORS[2:]):
        if other != factor and len(set(design.labels[other])) > 1:
            if len(_contrasts(design, factor, (*kept, other))):
                kept.add(other)
            else:
                confounded.append(other)
    return tuple(name for name in FACTORS if name in kept), confounded


def _contrasts(design: Design, factor: str, model: Sequence[str]) -> Floats:
    """Independent differences between the factor's levels that the model can estimate."""
    effects = design.effects_of(factor, model)
    differences = effects[1:] - effects[0]
    basis = row_space(design.matrix(model))
    unknown = differences - differences @ basis @ basis.T
    values, mixtures = np.linalg.eigh(unknown @ unknown.T)
    return mixtures[:, values < _TINY].T @ differences


def _level(design: Design, factor: str, name: str) -> Level:
    cells = np.flatnonzero(design.labels[factor] == name)
    kg = np.concatenate([design.weights_kg[cell] for cell in cells])
    name = design.worded(factor, name)
    return Level(name, len(kg), len(set(design.dates[cells])), int(sum(kg == 0)), float(kg.mean()))


def _tukey(design: Design, factor: str, model: tuple[str, ...], error_df: int) -> list[Pair]:
    """Tukey–Kramer limits for every pair that the model can compare."""
    fit, basis = design.fit(model), row_space(design.matrix(model))
    effects = dict(zip(design.levels[factor], design.effects_of(factor, model), strict=True))
    critical = _critical_range(len(effects), error_df) / math.sqrt(2)
    ranked = sorted(effects, key=lambda name: -effects[name] @ fit.effects)
    pairs = []
    for higher, lower in combinations(ranked, 2):
        contrast = effects[higher] - effects[lower]
        if abs(contrast - basis @ (contrast @ basis)).max() < _TINY:
            half_width = critical * math.sqrt(contrast @ fit.covariance @ contrast)
            ratio, low, high = np.exp(contrast @ fit.effects + np.array([0, -1, 1]) * half_width)
            pairs.append(Pair(higher, lower, Quantity(ratio, None, low, high)))
    return pairs


@cache
def _critical_range(levels: int, error_df: int) -> float:
    """Tukey's q: the studentized range that chance exceeds in a share ``_ALPHA`` of samples."""
    one_pair, bonferroni = (
        math.sqrt(2) * float(stdtrit(error_df, 1 - _ALPHA / 2 / pairs))
        for pairs in (1, math.comb(levels, 2))
    )
    if levels == 2:
        return one_pair
    # Here, since scipy.stats is slow to import.
    from scipy.optimize import brentq
    from scipy.stats import studentized_range

    def excess(q: float) -> float:
        return math.log(studentized_range.sf(q, levels, error_df) / _ALPHA)

    # Each step is a double integral, and ppf takes twice as many for want of these bounds.
    return float(brentq(excess, one_pair, bonferroni, xtol=_TINY))


def _lettered(levels: list[Level], pairs: list[Pair]) -> list[Level]:
    """Split the levels until no group holds two that differ. Needs every pair, and few groups."""
    if len(pairs) < math.comb(len(levels), 2):
        return levels
    groups = {frozenset(level.name for level in levels)}
    for apart in ({pair.higher, pair.lower} for pair in pairs if pair.differs):
        split = {g - {name} if apart <= g else g for g in groups for name in apart}
        groups = {group for group in split if not any(group < other for other in split)}
        if len(groups) > len(ascii_letters):
            return levels
    below = {level.name: sum(pair.lower == level.name for pair in pairs) for level in levels}
    ordered = sorted(groups, key=lambda group: sorted(below[name] for name in group))
    letters = list(zip(ascii_letters, ordered, strict=False))
    return [
        replace(level, group="".join(letter for letter, names in letters if level.name in names))
        for level in levels
    ]
