"""The charts of pages and reports, in a file for each subject.

``catch.figure_charts`` lists those of an estimate, and ``stocks.diagnostic_charts`` those of an
assessment, which ``gear_aware`` and ``classic`` draw.
"""
