"""The sections of the PDF reports."""
