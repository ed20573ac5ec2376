"""The office's web pages and the REST API."""
