"""Catch, effort and catch per trip from a landing-site survey (Pet 1995, chapter 3)."""

from assessment.catch._area import WaterArea, mean_water_area
from assessment.catch._estimate import CONTEXT_MONTHS, estimate_catch
from assessment.catch._records import FrameCount, SampleDay, SiteSpan
from assessment.catch._results import Basis, CatchEstimate, Figures, MonthEstimate, SiteEstimate
from assessment.catch._shapes import (
    ChangeJson,
    EstimateJson,
    FiguresJson,
    MonthEstimateJson,
    PartJson,
    SiteEstimateJson,
    YearChangeJson,
)
from assessment.catch._survey import CatchSurvey

__all__ = [
    "CONTEXT_MONTHS",
    "Basis",
    "CatchEstimate",
    "CatchSurvey",
    "ChangeJson",
    "EstimateJson",
    "Figures",
    "FiguresJson",
    "FrameCount",
    "MonthEstimate",
    "MonthEstimateJson",
    "PartJson",
    "SampleDay",
    "SiteEstimate",
    "SiteEstimateJson",
    "SiteSpan",
    "WaterArea",
    "YearChangeJson",
    "estimate_catch",
    "mean_water_area",
]
