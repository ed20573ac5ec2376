"""What one cell says: a date, a number, a word or a header. Nothing here knows of rows."""
