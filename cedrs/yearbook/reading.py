"""Released in 0.1.0. The code is in cedrs.yearbook.releases."""

from cedrs.yearbook.releases import ReportState, Standing, released_run, releases_of, standing_of

__all__ = ["ReportState", "Standing", "released_run", "releases_of", "standing_of"]
