"""What the assessment and the advice take from a reservoir's catch estimate."""

from __future__ import annotations

from statistics import fmean
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from assessment.catch import EstimateJson

_MONTHS_A_YEAR = 12


def catch_shares(estimate: EstimateJson) -> dict[str | None, float]:
    """Each species' share of the catch by weight.

    The shares come from the catch per trip, which is known even where the total catch is not.
    """
    rates = {key: one["value"] or 0 for key, one in estimate["total"]["species_cpue_kg"].items()}
    whole_kg = sum(rates.values())
    return {key: kg / whole_kg for key, kg in rates.items()} if whole_kg else {}


def annual_catch_kg(estimate: EstimateJson) -> float | None:
    """The catch of a mean year, in which each calendar month counts once, at its mean.

    A period of less than a year gives ``None``, since it says too little of the seasons.
    """
    months = estimate["months"]
    if not estimate["total"]["catch_kg"]["value"] or len(months) < _MONTHS_A_YEAR:
        return None
    catches_kg = [month["catch_kg"]["value"] or 0 for month in months]
    return sum(fmean(catches_kg[first::_MONTHS_A_YEAR]) for first in range(_MONTHS_A_YEAR))
