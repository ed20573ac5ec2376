"""Growth in length."""

from assessment.growth._curve import GrowthCurve
from assessment.growth._elefan import ElefanFit, ElefanScore, elefan, elefan_score
from assessment.growth._restructure import restructure

__all__ = ["ElefanFit", "ElefanScore", "GrowthCurve", "elefan", "elefan_score", "restructure"]
