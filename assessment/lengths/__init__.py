"""Fish lengths, as measured and as frequencies."""

from assessment.lengths._frequency import LengthFrequency, LengthFrequencyJson, decimal_year
from assessment.lengths._maturity import (
    Maturity,
    MaturityJson,
    length_at_maturity,
    maturity_by_stage,
)
from assessment.lengths._raising import raise_to_catch
from assessment.lengths._records import LengthRecords, LengthRecordsJson
from assessment.lengths._samples import artificial_year, drop_small_samples, regroup
from assessment.lengths._screening import plausible_length_range
from assessment.lengths._weight import (
    LengthWeight,
    LengthWeightFit,
    LengthWeightFitJson,
    LengthWeightJson,
    fit_length_weight,
)

__all__ = [
    "LengthFrequency",
    "LengthFrequencyJson",
    "LengthRecords",
    "LengthRecordsJson",
    "LengthWeight",
    "LengthWeightFit",
    "LengthWeightFitJson",
    "LengthWeightJson",
    "Maturity",
    "MaturityJson",
    "artificial_year",
    "decimal_year",
    "drop_small_samples",
    "fit_length_weight",
    "length_at_maturity",
    "maturity_by_stage",
    "plausible_length_range",
    "raise_to_catch",
    "regroup",
]
