"""The forms, in a file for each subject."""
