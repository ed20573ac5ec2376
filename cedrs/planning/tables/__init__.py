"""Results laid out for reading, in a file for each subject."""
