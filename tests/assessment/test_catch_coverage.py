import pytest

from tests.census import Design, measure_coverage

DESIGNS = [
    Design(days, day_cv, sites)
    for days in (1, 2, 4)
    for day_cv, sites in ((0.0, 1), (0.35, 1), (0.35, 2))
]


@pytest.mark.parametrize("design", DESIGNS, ids=lambda d: f"{d.days}d-cv{d.day_cv}-{d.sites}s")
def test_annual_limits_hold_the_true_catch_about_95_times_in_100(design):
    coverage = measure_coverage(design, years=1000)
    assert coverage.with_total == 1
    assert 0.92 <= coverage.annual <= 0.98
    assert coverage.median_half_width < 0.45
