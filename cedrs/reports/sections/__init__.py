"""The sections of the PDF reports, in a file for each. ``cedrs.reports.pdf`` gives their order."""
