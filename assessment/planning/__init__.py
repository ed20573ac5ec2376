"""How many days to sample, on which dates, and which strata matter (Pet 1995, chapter 3)."""

from assessment.planning._anova import (
    MONSOONS,
    CpueAnova,
    FactorTest,
    Level,
    Pair,
    analyse_cpue,
)
from assessment.planning._calendar import poya_days, sampling_days
from assessment.planning._design import Interview
from assessment.planning._pet import PetErrors, Stratum, pet_errors, pet_trips_needed, strata_of
from assessment.planning._precision import (
    Precision,
    PrecisionJson,
    SurveyVariation,
    survey_variation,
)
from assessment.planning._shapes import AnovaJson, FactorTestJson, LevelJson, PairJson

__all__ = [
    "MONSOONS",
    "AnovaJson",
    "CpueAnova",
    "FactorTest",
    "FactorTestJson",
    "Interview",
    "Level",
    "LevelJson",
    "Pair",
    "PairJson",
    "PetErrors",
    "Precision",
    "PrecisionJson",
    "Stratum",
    "SurveyVariation",
    "analyse_cpue",
    "pet_errors",
    "pet_trips_needed",
    "poya_days",
    "sampling_days",
    "strata_of",
    "survey_variation",
]
