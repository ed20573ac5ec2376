"""Stock assessment runs and their results."""
