"""Released in 0.1.0. The code is in cedrs.reports.charts.scenarios."""

from cedrs.reports.charts.scenarios import course_charts, isopleth_charts

__all__ = ["course_charts", "isopleth_charts"]
