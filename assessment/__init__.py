"""Fisheries statistics and stock assessment, free of Django, databases and drawing."""
