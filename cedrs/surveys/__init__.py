"""Frame surveys, landing days, trips, catches and lengths, and the checks on them."""
