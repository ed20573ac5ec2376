"""Released in 0.1.0. The code is in cedrs.reports.charts.catch."""

from cedrs.reports.charts.catch import HALF_WIDTH, DescribedChart, figure_charts

__all__ = ["HALF_WIDTH", "DescribedChart", "figure_charts"]
