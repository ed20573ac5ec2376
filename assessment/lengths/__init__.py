"""Fish lengths, as measured and as frequencies."""

from assessment.lengths._frequency import LengthFrequency, decimal_year
from assessment.lengths._records import LengthRecords
from assessment.lengths._screening import plausible_length_range

__all__ = ["LengthFrequency", "LengthRecords", "decimal_year", "plausible_length_range"]
