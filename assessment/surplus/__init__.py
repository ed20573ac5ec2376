"""Maximum sustainable yield from years of catch and effort (de Croos, section 2.2.6)."""

from assessment.surplus._fit import FEWEST_YEARS, SurplusFit, SurplusFitJson, fit_surplus
from assessment.surplus._years import MOST_MONTHS_FILLED, YearTotal, annual_totals, longest_run

__all__ = [
    "FEWEST_YEARS",
    "MOST_MONTHS_FILLED",
    "SurplusFit",
    "SurplusFitJson",
    "YearTotal",
    "annual_totals",
    "fit_surplus",
    "longest_run",
]
