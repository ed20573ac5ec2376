"""Released in 0.1.0. The code is in cedrs.reports.charts.stocks."""

from cedrs.reports.charts.stocks import GEAR_CHARTS, diagnostic_charts

__all__ = ["GEAR_CHARTS", "diagnostic_charts"]
