"""The forms of the pages, in a file for each subject.

The four names here were released in 0.1.0. Their code is in ``cedrs.exchange.odk``.
"""

from cedrs.exchange.odk.choices import open_sites, species_names
from cedrs.exchange.odk.words import said
from cedrs.exchange.odk.xlsform import xlsform

__all__ = ["open_sites", "said", "species_names", "xlsform"]
