"""Growth in length."""

from assessment.growth._back_calculation import BackCalculation, BackCalculationJson, back_calculate
from assessment.growth._curve import GrowthCurve, GrowthCurveJson, pauly_t0_years, phi_prime
from assessment.growth._elefan import (
    ElefanFit,
    ElefanFitJson,
    ElefanScore,
    ElefanScoreJson,
    elefan,
    elefan_score,
)
from assessment.growth._gulland_holt import GullandHolt, GullandHoltJson, gulland_holt
from assessment.growth._powell_wetherall import (
    PowellWetherall,
    PowellWetherallJson,
    powell_wetherall,
)
from assessment.growth._restructure import restructure
from assessment.growth._search import elefan_search
from assessment.growth._surface import (
    KScan,
    KScanJson,
    ResponseSurface,
    ResponseSurfaceJson,
    k_scan,
    response_surface,
)

__all__ = [
    "BackCalculation",
    "BackCalculationJson",
    "ElefanFit",
    "ElefanFitJson",
    "ElefanScore",
    "ElefanScoreJson",
    "GrowthCurve",
    "GrowthCurveJson",
    "GullandHolt",
    "GullandHoltJson",
    "KScan",
    "KScanJson",
    "PowellWetherall",
    "PowellWetherallJson",
    "ResponseSurface",
    "ResponseSurfaceJson",
    "back_calculate",
    "elefan",
    "elefan_score",
    "elefan_search",
    "gulland_holt",
    "k_scan",
    "pauly_t0_years",
    "phi_prime",
    "powell_wetherall",
    "response_surface",
    "restructure",
]
