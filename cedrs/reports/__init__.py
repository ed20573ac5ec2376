"""Charts and PDF reports."""
