"""How much one upload may hold, which the web server must also allow."""

__all__ = ["MOST_UPLOAD_BYTES", "MOST_UPLOAD_FILES"]

# An upload waits in the database. Zipped, a national data set takes about a tenth of its size.
MOST_UPLOAD_BYTES = 250_000_000
MOST_UPLOAD_FILES = 200
