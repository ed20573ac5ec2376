"""The stock behind the catch: its numbers, biomass and production, and when it is renewed."""

from assessment.population._cohorts import cohort_analysis, length_vpa
from assessment.population._recruitment import (
    RecruitmentPattern,
    RecruitmentPatternJson,
    recruitment_pattern,
)
from assessment.population._stock import Population, PopulationJson

__all__ = [
    "Population",
    "PopulationJson",
    "RecruitmentPattern",
    "RecruitmentPatternJson",
    "cohort_analysis",
    "length_vpa",
    "recruitment_pattern",
]
