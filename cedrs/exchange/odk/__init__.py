"""The form for ODK Central and Kobo, and the reading of what they export of it."""
