"""What a stock yields under fishing."""

from assessment.yields._curves import (
    PerRecruitCurves,
    PerRecruitCurvesJson,
    knife_edge_curves,
    pauly_soriano,
)
from assessment.yields._first_capture import (
    Isopleths,
    IsoplethsJson,
    best_lc_over_linf,
    yield_isopleths,
)
from assessment.yields._per_recruit import (
    ReferencePoints,
    ReferencePointsJson,
    reference_points,
    relative_biomass_per_recruit,
    relative_yield_per_recruit,
)
from assessment.yields._size_shares import SizeShares, SizeSharesJson, size_shares

__all__ = [
    "Isopleths",
    "IsoplethsJson",
    "PerRecruitCurves",
    "PerRecruitCurvesJson",
    "ReferencePoints",
    "ReferencePointsJson",
    "SizeShares",
    "SizeSharesJson",
    "best_lc_over_linf",
    "knife_edge_curves",
    "pauly_soriano",
    "reference_points",
    "relative_biomass_per_recruit",
    "relative_yield_per_recruit",
    "size_shares",
    "yield_isopleths",
]
