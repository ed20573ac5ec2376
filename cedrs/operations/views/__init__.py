"""Health for monitors, the system page, and the documentation of the API."""
