"""Total and natural mortality."""

from assessment.mortality._catch_curve import CatchCurve, catch_curve
from assessment.mortality._natural import natural_mortality_pauly, natural_mortality_then

__all__ = ["CatchCurve", "catch_curve", "natural_mortality_pauly", "natural_mortality_then"]
