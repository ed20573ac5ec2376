"""Catch, effort and catch per trip from a landing-site survey (Pet 1995, chapter 3)."""

from assessment.catch._area import WaterArea, mean_water_area
from assessment.catch._estimate import CONTEXT_MONTHS, estimate_catch
from assessment.catch._results import Basis, CatchEstimate, Figures, MonthEstimate, SiteEstimate
from assessment.catch._survey import CatchSurvey, FrameCount, SampleDay, SiteSpan

__all__ = [
    "CONTEXT_MONTHS",
    "Basis",
    "CatchEstimate",
    "CatchSurvey",
    "Figures",
    "FrameCount",
    "MonthEstimate",
    "SampleDay",
    "SiteEstimate",
    "SiteSpan",
    "WaterArea",
    "estimate_catch",
    "mean_water_area",
]
