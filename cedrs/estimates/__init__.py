"""Catch and effort estimates from the stored records."""
