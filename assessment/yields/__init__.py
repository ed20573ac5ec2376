"""What a stock yields under fishing."""

from assessment.yields._per_recruit import (
    ReferencePoints,
    reference_points,
    relative_biomass_per_recruit,
    relative_yield_per_recruit,
)

__all__ = [
    "ReferencePoints",
    "reference_points",
    "relative_biomass_per_recruit",
    "relative_yield_per_recruit",
]
