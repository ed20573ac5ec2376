from datetime import date

import pytest

from assessment.months import Period
from assessment.water import LevelRow
from cedrs.experiments.water import WaterJson
from cedrs.registry.water import water_areas_ha, water_notices
from tests.support import codes
from tests.support.shapes import assert_shape

SPRING = Period.parse("2024-03", "2024-05").dates


@pytest.fixture
def reservoir(district):
    """A wedge of 100 ha for each metre, read four times in spring and once before."""
    reservoir = district.reservoir
    for level_m in (0, 2, 4):
        reservoir.level_areas.create(level_m=level_m, area_ha=100 * level_m)
    for day, level_m, area_ha in [
        ("2024-02-29", 9, None),
        ("2024-03-01", 1, None),
        ("2024-03-20", 3, 280),
        ("2024-05-02", 2.5, None),
        ("2024-05-31", None, 0),
    ]:
        reservoir.water_levels.create(date=day, level_m=level_m, area_ha=area_ha)
    return reservoir


def test_a_recorded_area_wins_and_levels_go_through_the_table(reservoir):
    assert water_areas_ha(reservoir, SPRING) == {
        date(2024, 3, 1): 100,
        date(2024, 3, 20): 280,
        date(2024, 5, 2): 250,
        date(2024, 5, 31): 0,
    }
    assert water_notices(reservoir, SPRING) == []


def test_a_level_outside_the_table_is_left_out_and_named(reservoir):
    february = Period.parse("2024-02", "2024-02").dates
    assert water_areas_ha(reservoir, february) == {}
    (notice,) = water_notices(reservoir, february)
    assert notice.code == "level_outside_table"
    assert "2024-02" in notice.message and "0 to 4 m" in notice.message


def test_faults_of_the_table_are_named_only_where_levels_need_it(reservoir):
    reservoir.area_ha = 100
    assert codes(water_notices(reservoir, SPRING)) == {"area_above_full_supply"}
    reservoir.level_areas.create(level_m=3, area_ha=30)
    assert codes(water_notices(reservoir, SPRING)) == {"level_table_not_rising"}
    assert list(water_areas_ha(reservoir, SPRING).values()) == [280, 0]
    reservoir.level_areas.all().delete()
    assert codes(water_notices(reservoir, SPRING)) == {"no_level_table"}
    reservoir.water_levels.filter(area_ha=None).delete()
    assert water_notices(reservoir, SPRING) == []


def page_of(reservoir):
    return f"/reservoirs/{reservoir.pk}/water/"


def save(office, reservoir, rows, reason="Survey of 2020"):
    stamp = office.get(page_of(reservoir)).context["form"]["stamp"].value()
    return office.post(page_of(reservoir), {"rows": rows, "reason": reason, "stamp": stamp})


def stored(reservoir):
    return list(reservoir.level_areas.order_by("level_m").values_list(*LevelRow._fields))


def test_months_are_means_of_their_readings(reservoir, office):
    body = office.get(f"/api/v1{page_of(reservoir)}").json()
    assert [(m["month"], m["level_m"], m["area_ha"], m["volume_mcm"]) for m in body["months"]] == [
        ("2024-02", 9, None, None),
        ("2024-03", 2, 190, pytest.approx((0.5 + 4.5) / 2)),
        ("2024-05", 2.5, 125, pytest.approx(3.125)),
    ]
    assert codes(body["warnings"]) == {"level_outside_table"}
    assert_shape(body, WaterJson)
    page = office.get(page_of(reservoir))
    assert page.context["levels"].rows[1] == ["2", "200", "(2.00)"]
    assert page.text.count("data:image/svg+xml") == 3


def test_an_officer_edits_the_table_and_each_change_is_kept(reservoir, office):
    reservoir.water_levels.all().delete()
    assert save(office, reservoir, "0  0\r\n2\t210\t\r\n\r\n3, 300, 4.6").status_code == 302
    assert stored(reservoir) == [(0, 0, None), (2, 210, None), (3, 300, 4.6)]
    page = office.get(page_of(reservoir))
    assert save(office, reservoir, page.context["form"]["rows"].value(), "Same").status_code == 302
    latest = office.get(page_of(reservoir)).context["history"][0]
    assert (latest["who"], latest["why"]) == ("officer", "Survey of 2020")
    assert latest["what"] == [
        "2 m, 200 ha → 2 m, 210 ha",
        "Added 3 m, 300 ha, 4.6 million m³",
        "Removed 4 m, 400 ha",
    ]


def test_a_bad_table_is_refused_by_place_and_the_typing_is_kept(reservoir, office):
    reservoir.water_levels.all().delete()
    before = stored(reservoir)
    for rows, words in [
        ("0 0\n2 1,200", "Line 2"),
        ("level area\n0 0\n2 200", "Line 1"),
        ("0 0\n2\t\t3", "Line 2"),
        ("0 0\n2 -5", "-5 is impossible"),
        ("0 0\n2 200\n3 20", "200 ha at 2 m to 20 ha at 3 m"),
        ("0 0\n2 200\n2 210", "2 m has two rows"),
        ("0 0 0\n2 200 1621", "acre-feet"),
        ("2 200", "at least two rows"),
    ]:
        refused = save(office, reservoir, rows)
        assert refused.status_code == 400 and words in refused.text and rows in refused.text
    assert stored(reservoir) == before


def test_a_table_that_changed_meanwhile_is_not_overwritten_unseen(reservoir, office):
    reservoir.water_levels.all().delete()
    typed = {"rows": "0 0\n5 50", "reason": "New survey"}
    stamp = office.get(page_of(reservoir)).context["form"]["stamp"].value()
    reservoir.level_areas.create(level_m=5, area_ha=500)
    refused = office.post(page_of(reservoir), typed | {"stamp": stamp})
    assert "changed while you were typing" in refused.text and len(stored(reservoir)) == 4
    office.post(page_of(reservoir), typed | {"stamp": refused.context["form"]["stamp"].value()})
    assert stored(reservoir) == [(0, 0, None), (5, 50, None)]


def test_warnings_and_faults_are_translated_but_a_typed_reason_is_not(reservoir, office):
    # In release 0.1.0 this reason was taken for one of ours.
    assert save(office, reservoir, "0 0\n4 410", "Accepted in review").status_code == 302
    office.defaults["HTTP_ACCEPT_LANGUAGE"] = "si"
    page = office.get(page_of(reservoir))
    assert codes(page.context["result"]["warnings"]) == {"level_outside_table"}
    assert "lie outside" not in page.text and "Accepted in review" in page.text
    assert "2 m මට්ටමට පේළි දෙකක් ඇත." in save(office, reservoir, "2 200\n2 210").text
