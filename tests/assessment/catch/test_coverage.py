import pytest

from tests.simulators.landings import Design, measure_coverage

# Each level of each factor. benchmarks/catch_coverage.py crosses them all.
DESIGNS = [Design(1, 0.35), Design(2, 0.0), Design(4, 0.35), Design(1, 0.35, sites=2)]


@pytest.mark.parametrize("design", DESIGNS, ids=lambda d: f"{d.days}d-cv{d.day_cv}-{d.sites}s")
def test_annual_limits_hold_the_true_catch_about_95_times_in_100(design):
    coverage = measure_coverage(design, years=1000)
    assert coverage.with_total == 1
    assert 0.92 <= coverage.annual <= 0.98
    assert coverage.median_half_width < 0.45
