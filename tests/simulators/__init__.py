"""Simulated fisheries and surveys whose truth is known, for the tests and the benchmarks."""
