"""What a form must offer and say, so that its records can be read back."""

from cedrs.exchange.odk.choices import open_sites, species_names
from cedrs.exchange.odk.form import xlsform
from cedrs.exchange.odk.words import said

__all__ = ["open_sites", "said", "species_names", "xlsform"]
