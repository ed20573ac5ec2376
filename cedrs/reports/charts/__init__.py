"""The drawings behind the charts of pages and reports."""
