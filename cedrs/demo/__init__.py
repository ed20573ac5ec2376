"""A simulated country, for the demo and the benchmarks."""
