"""The months in which the sampled fish began life."""

from __future__ import annotations

import calendar
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray

from assessment._frames import new_frame
from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError

if TYPE_CHECKING:
    import pandas as pd

_MONTH_EDGES = np.cumsum([0, *(calendar.monthrange(2001, m)[1] for m in range(1, 13))]) / 365
_FEWEST_CLASSES = 3


class RecruitmentPatternJson(TypedDict):
    percent: list[float]
    peak_month: int
    share_used: float


@dataclass(frozen=True, slots=True)
class RecruitmentPattern:
    """Percent of recruits by month, January first, and the share of fish that could be dated."""

    percent: tuple[float, ...]
    share_used: float

    @property
    def peak_month(self) -> int:
        """From 1 for January."""
        return int(np.argmax(self.percent)) + 1

    def to_frame(self) -> pd.DataFrame:
        """A row for each month, from 1 for January."""
        return new_frame({"month": range(1, 13), "percent": self.percent})

    def to_json(self) -> RecruitmentPatternJson:
        return {
            "percent": list(self.percent),
            "peak_month": self.peak_month,
            "share_used": self.share_used,
        }


def recruitment_pattern(
    lengths: LengthFrequency, growth: GrowthCurve, *, t0_years: float = 0.0
) -> RecruitmentPattern:
    """Project every fish back along the growth curve to its birth: date − age(L) − t₀.

    A class is spread evenly over the births that its bounds allow, and each sample weighs the same.
    Classes that take over a year to grow through, L∞ and beyond included, say nothing of the month
    and are left out.

    Fish of one age differ in length, so the pattern is flatter than the truth, and an error in K
    shifts it. The idea is Pauly's, as in de Croos (2.2.5.4), but on counts that are not
    restructured. Checked against simulated fish with known birthdays.

    Args:
        lengths: The fish by length class and sample.
        growth: The stock's growth curve.
        t0_years: The age at length zero, in years. At 0, the months are those of length zero.

    Returns:
        The percentage of the recruits that was born in each calendar month.

    Raises:
        InsufficientDataError: If under 3 classes hold fish that can be dated.
    """
    ages = growth.age_years(lengths.edges_cm)
    spans = np.diff(ages)
    datable = (spans > 0) & (spans <= 1) & (lengths.fish_per_class > 0)
    if datable.sum() < _FEWEST_CLASSES:
        raise InsufficientDataError(
            "no_datable_fish",
            phrase(
                "Fewer than %(fewest)s length classes hold fish young enough to tell their month "
                "of birth.",
                fewest=_FEWEST_CLASSES,
            ),
            remedy=phrase("Measure more fish, small ones above all."),
        )
    counts = lengths.counts[datable]
    fish = counts.sum(axis=0)
    births = lengths.years - ages[:, None] - t0_years
    in_month = _time_in_months(births[:-1][datable]) - _time_in_months(births[1:][datable])
    per_year = counts / np.where(fish, fish, 1) / spans[datable, None]
    recruits = np.maximum(np.tensordot(per_year, in_month), 0)
    return RecruitmentPattern(
        percent=tuple((100 * recruits / recruits.sum()).tolist()),
        share_used=float(fish.sum() / lengths.counts.sum()),
    )


def _time_in_months(years: NDArray[np.float64]) -> NDArray[np.float64]:
    """Years spent in each calendar month (a new last axis) from year 0 up to each time."""
    whole, part = np.divmod(years[..., None], 1)
    widths = np.diff(_MONTH_EDGES)
    return whole * widths + np.clip(part - _MONTH_EDGES[:-1], 0, widths)
