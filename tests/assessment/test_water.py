import math

import numpy as np
import pandas as pd
import pytest

from assessment.results import InsufficientDataError
from assessment.water import LevelTable
from tests.support import codes


def table(*rows):
    return LevelTable((*row, None)[:3] for row in rows)


def test_a_wedge_is_exact_in_any_order_of_rows():
    wedge = table((14, 400), (10, 0), (11, 100))
    for depth_m in (0, 0.3, 1, 2.5, 4):
        assert wedge.area_ha(10 + depth_m) == pytest.approx(100 * depth_m)
        assert wedge.volume_mcm(10 + depth_m) == pytest.approx(depth_m**2 / 2)
    assert wedge.notices == []


def test_a_cone_with_ten_contours_is_within_one_percent():
    cone = table(*((h, math.pi * (200 * h) ** 2 / 1e4) for h in range(11)))
    assert cone.volume_mcm(9.5) == pytest.approx(math.pi * 1900**2 * 9.5 / 3e6, rel=0.01)


def test_pets_areas_integrate_to_his_volumes():
    # Pet (1995, ch. 3) fitted the two curves apart. His area is in m², though he prints ha.
    depths_m = [106 / 808, *np.arange(0.5, 4.1, 0.5)]
    tissawewa = table(*((d, max(808 * d - 106, 0) / 10) for d in depths_m))
    assert tissawewa.area_ha(2.30) == pytest.approx(175, abs=0.5)
    assert tissawewa.area_ha(2.55) == pytest.approx(195, abs=0.5)
    for depth_m in (2.3, 3.3, 3.95):
        assert tissawewa.volume_mcm(depth_m) == pytest.approx(0.29 * depth_m**2.2, rel=0.05)


def test_nothing_is_extrapolated_but_below_a_dry_bed_is_dry():
    wet, dry = table((1, 50, 0.2), (2, 100)), table((1, 0), (2, 100))
    for level_m in (0.99, 2.01, math.nan):
        assert (wet.area_ha(level_m), wet.volume_mcm(level_m)) == (None, None)
    assert (dry.area_ha(0.5), dry.volume_mcm(0.5), dry.area_ha(2.01)) == (0, 0, None)


def test_given_volumes_are_kept_and_the_rest_is_built_on_them():
    mixed = table((0, 100), (1, 100, 5), (2, 100), (3, 100, 7.2), (4, 300))
    volumes = [mixed.volume_mcm(level_m) for level_m in range(5)]
    assert volumes == pytest.approx([4, 5, 6.1, 7.2, 9.2])
    assert mixed.volume_above_m is None


def test_water_below_the_lowest_row_is_not_guessed():
    partial = table((2, 100), (3, 200))
    assert (partial.volume_mcm(3), partial.volume_above_m) == (1.5, 2)
    assert codes(partial.notices) == {"volume_above_lowest_level"}


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([(1, 100, 2), (2, 200, 1.5)], "volume_not_rising"),
        ([(1, 100, 405), (2, 200, 1621)], "volume_disagrees"),  # acre-feet
        ([(1, 247, 0.5), (2, 494, 2)], "volume_disagrees"),  # acres
        ([(0, 0), (2, 200, 1621)], "volume_disagrees"),
        ([(1, 100), (2, 200, 0.1)], "volume_disagrees"),
    ],
)
def test_impossible_volumes_are_withheld(rows, code):
    faulty = table(*rows)
    assert codes(faulty.notices) == {code}
    assert (faulty.volume_mcm(2), faulty.area_ha(2)) == (None, rows[1][1])


def test_a_table_that_cannot_be_used_says_why():
    with pytest.raises(InsufficientDataError, match="from 120 ha at 2 m to 12 ha at 3 m"):
        table((1, 50), (2, 120), (3, 12))
    with pytest.raises(InsufficientDataError, match="two rows"):
        table((1, 50))
    with pytest.raises(ValueError, match="1 m has two rows"):
        table((1, 50), (1, 60))
    with pytest.raises(ValueError, match="from 0 up"):
        table((1, 50), (2, math.nan))


def test_rows_may_come_from_a_frame_with_any_index():
    rows = [(0.0, 0.0, 0.0), (2.0, 200.0, 2.0), (4.0, 400.0, 8.0)]
    frame = pd.DataFrame(rows, index=[2, 0, 1])
    for given in (frame.itertuples(index=False), zip(frame[0], frame[1], frame[2], strict=True)):
        table = LevelTable(given)
        assert table.rows == LevelTable(rows).rows
        assert (table.area_ha(3), table.volume_mcm(3)) == pytest.approx((300, 4.5))
