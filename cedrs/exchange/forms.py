"""What a form must offer and say, so that its records can be read back."""

from cedrs.exchange._odk.choices import open_sites, species_names
from cedrs.exchange._odk.form import xlsform
from cedrs.exchange._odk.words import said

__all__ = ["open_sites", "said", "species_names", "xlsform"]
