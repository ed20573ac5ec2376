"""Totals over reservoirs, whose surveys are independent of each other.

Parts are given by a key, such as a reservoir's name, so that a result can say what it leaves out.
A pandas Series that is indexed by those keys may stand in for any mapping.
Checked against Welch's test in SciPy and, for coverage, against simulated surveys.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from scipy.special import stdtridf, stdtrit

from assessment._frames import is_series, series_table
from assessment.results import Quantity

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Change",
    "Total",
    "add_independent",
    "combine",
    "combined_yield",
    "like_for_like",
    "steady_series",
    "with_implied_df",
]

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")
_UPPER_TAIL = 0.975
# Student's t at about 70,000 degrees of freedom. Below it they count as infinite.
_NEARLY_NORMAL = 1.96


@dataclass(frozen=True)
class Total(Generic[_Key]):
    """The sum of the ``counted`` parts. It has no limits if any part is ``without_limits``."""

    quantity: Quantity
    counted: list[_Key]
    missing: list[_Key]
    without_limits: list[_Key]


@dataclass(frozen=True)
class Change(Generic[_Key]):
    """Later less earlier, over the ``compared`` parts, which are known at both times."""

    compared: list[_Key]
    earlier: Quantity
    later: Quantity
    difference: Quantity

    @property
    def share(self) -> float | None:
        """The difference over the earlier total."""
        if self.difference.value is None or not self.earlier.value:
            return None
        return self.difference.value / self.earlier.value

    @property
    def exceeds_error(self) -> bool | None:
        """Whether the 95% limits leave out zero; ``None`` if there are none."""
        lower, upper = self.difference.lower, self.difference.upper
        return None if lower is None or upper is None else lower > 0 or upper < 0


def with_implied_df(quantity: Quantity) -> Quantity:
    """Give ``quantity`` back the degrees of freedom that its JSON omits.

    They follow from upper = value + t(df)·SE. The upper limit is used because catch estimates have
    a floor under the lower one. A quantity that has them already, or has no limits, is returned as
    it is.
    """
    value, se, upper = quantity.value, quantity.se, quantity.upper
    if quantity.df is not None or value is None or upper is None or not se:
        return quantity
    t = (upper - value) / se
    return replace(quantity, df=stdtridf(_UPPER_TAIL, t)) if t > _NEARLY_NORMAL else quantity


def add_independent(parts: Iterable[Quantity]) -> Quantity:
    """The sum of independent amounts that cannot be negative, in their own unit.

    Variances add, and the limits use Student's t with Satterthwaite's degrees of freedom,
    (Σ SE²)² / Σ (SE⁴/df). The lower limit is never below the sum of the parts' own.
    One unknown part makes the sum unknown, and one without limits leaves it without.

    Args:
        parts: The amounts, all in one unit.

    Returns:
        Their sum, which is unknown if there are none.
    """
    listed = list(parts)
    if not listed or any(part.value is None for part in listed):
        return Quantity()
    if len(listed) == 1:
        return listed[0]
    total = _with_limits(math.fsum(part.value or 0 for part in listed), listed)
    if total.lower is None:
        return total
    return replace(total, lower=max(total.lower, math.fsum(part.lower or 0 for part in listed)))


def combine(parts: Mapping[_Key, Quantity]) -> Total[_Key]:
    """Add those of ``parts`` that are known, and name the others by their keys.

    An unknown part is never taken for a zero. The sum is that of ``add_independent``.
    """
    parts = _by_key(parts, "parts")
    known = {key: part for key, part in parts.items() if part.value is not None}
    return Total(
        add_independent(known.values()),
        counted=list(known),
        missing=[key for key in parts if key not in known],
        without_limits=[key for key, part in known.items() if not _has_limits(part)],
    )


def combined_yield(
    catch_kg: Mapping[_Key, Quantity], area_ha: Mapping[_Key, float | None]
) -> tuple[Quantity, float]:
    """The yield of the parts whose catch and area are both known.

    Args:
        catch_kg: Each part's catch (kg), by its key.
        area_ha: Each part's water area (ha), by the same key.

    Returns:
        The yield (kg per ha), and the hectares that it refers to.
    """
    catch_kg = _by_key(catch_kg, "catch_kg")
    if is_series(area_ha):
        area_ha = _areas_by_key(area_ha)
    total = combine({key: part for key, part in catch_kg.items() if area_ha.get(key)})
    hectares = math.fsum(area_ha[key] or 0 for key in total.counted)
    return total.quantity.scaled(1 / hectares) if hectares else Quantity(), hectares


def like_for_like(earlier: Mapping[_Key, Quantity], later: Mapping[_Key, Quantity]) -> Change[_Key]:
    """Compare two years on the same parts, so that a change of coverage is no change of catch.

    The two years' surveys are taken as independent, which makes this Welch's comparison.

    Args:
        earlier: Each part's amount in the earlier year, by its key.
        later: The same for the later year, in the same unit.

    Returns:
        The two totals and their difference, over the parts that are known in both years.
    """
    earlier, later = _by_key(earlier, "earlier"), _by_key(later, "later")
    both = [key for key in _known(later) if key in earlier and earlier[key].value is not None]
    before, after = ([year[key] for key in both] for year in (earlier, later))
    first, second = add_independent(before), add_independent(after)
    if first.value is None or second.value is None:
        return Change(both, first, second, Quantity())
    return Change(both, first, second, _with_limits(second.value - first.value, before + after))


def steady_series(
    years: Sequence[Mapping[_Key, Quantity]], *, least_share: float = 0.5
) -> tuple[list[_Key], list[Quantity]]:
    """Total the same parts in each of the last few years, so that the years can be compared.

    Each year that the series reaches back may lose some parts, since a part must be known in all.

    Args:
        years: Each year's amounts by the part's key, the earliest year first.
        least_share: The series stops before it would keep less than this share, from 0 to 1, of the
            parts that are known in the last year.

    Returns:
        The keys of the parts that were kept, and their total in each year that was reached.
    """
    years = [_by_key(year, "years") for year in years]
    kept = _known(years[-1]) if years else []
    fewest, length = max(least_share * len(kept), 1), 0
    for year in reversed(years):
        known = set(_known(year))
        if len(staying := [key for key in kept if key in known]) < fewest:
            break
        kept, length = staying, length + 1
    recent = years[len(years) - length :]
    return kept, [add_independent(year[key] for key in kept) for year in recent]


def _by_key(parts: Mapping[_Key, _Value], name: str) -> Mapping[_Key, _Value]:
    """A Series is read by its index. Looping over it would give its values, and not its keys."""
    if not is_series(parts):
        return parts
    keys = parts.index.tolist()
    series_table(parts, name).refuse_repeats(keys, "index", "key")
    return dict(zip(keys, parts.tolist(), strict=True))


def _areas_by_key(area_ha: pd.Series[Any]) -> dict[Any, float | None]:
    table, keys = series_table(area_ha, "area_ha"), area_ha.index.tolist()
    table.refuse_repeats(keys, "index", "key")
    return dict(zip(keys, table.numbers_or_none("value"), strict=True))


def _known(parts: Mapping[_Key, Quantity]) -> list[_Key]:
    return [key for key, part in parts.items() if part.value is not None]


def _has_limits(part: Quantity) -> bool:
    return part.se is not None and part.lower is not None and part.upper is not None


def _with_limits(value: float, parts: Sequence[Quantity]) -> Quantity:
    if not all(map(_has_limits, parts)):
        return Quantity(value)
    spreads = [((part.se or 0) ** 2, with_implied_df(part).df or math.inf) for part in parts]
    variance = math.fsum(own for own, _ in spreads)
    unsteadiness = math.fsum(own**2 / df for own, df in spreads)
    df = variance**2 / unsteadiness if unsteadiness else math.inf
    half_width = float(stdtrit(df, _UPPER_TAIL)) * math.sqrt(variance)
    return Quantity(value, math.sqrt(variance), value - half_width, value + half_width, df)
