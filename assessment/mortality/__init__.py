"""Total and natural mortality."""

from assessment.mortality._catch_curve import CatchCurve, CatchCurveJson, catch_curve
from assessment.mortality._mean_length import (
    MeanLengthZ,
    MeanLengthZJson,
    beverton_holt_z,
    ssentongo_larkin_z,
)
from assessment.mortality._natural import (
    natural_mortality_at_length,
    natural_mortality_pauly,
    natural_mortality_then,
    natural_mortality_ursin,
)
from assessment.mortality._ogive import CaptureOgive, CaptureOgiveJson

__all__ = [
    "CaptureOgive",
    "CaptureOgiveJson",
    "CatchCurve",
    "CatchCurveJson",
    "MeanLengthZ",
    "MeanLengthZJson",
    "beverton_holt_z",
    "catch_curve",
    "natural_mortality_at_length",
    "natural_mortality_pauly",
    "natural_mortality_then",
    "natural_mortality_ursin",
    "ssentongo_larkin_z",
]
