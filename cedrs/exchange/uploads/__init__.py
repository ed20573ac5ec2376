"""The web upload: check files, show what they mean, and import them."""
