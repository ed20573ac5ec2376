"""Released in 0.1.0. The code is in cedrs.yearbook.releases."""

from cedrs.yearbook.releases import release_run

__all__ = ["release_run"]
