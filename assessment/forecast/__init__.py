"""What a scenario would do to a reservoir's assessed stocks, and which one to advise."""

from assessment.forecast._advice import Setting, advise, default_isopleths, describe
from assessment.forecast._assessed_stock import AssessedStock
from assessment.forecast._fishery import Fishery
from assessment.forecast._shapes import (
    AdviceJson,
    BandaraMeshJson,
    CourseJson,
    DescribedOutcomeJson,
    IsoplethsJson,
    OptionJson,
    OutcomeJson,
    RatiosJson,
    SensitivityJson,
    StockOutcomeJson,
    WaitJson,
    YearRatiosJson,
)

__all__ = [
    "AdviceJson",
    "AssessedStock",
    "BandaraMeshJson",
    "CourseJson",
    "DescribedOutcomeJson",
    "Fishery",
    "IsoplethsJson",
    "OptionJson",
    "OutcomeJson",
    "RatiosJson",
    "SensitivityJson",
    "Setting",
    "StockOutcomeJson",
    "WaitJson",
    "YearRatiosJson",
    "advise",
    "default_isopleths",
    "describe",
]
