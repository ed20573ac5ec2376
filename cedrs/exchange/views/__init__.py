"""The pages, in a file for each subject."""
