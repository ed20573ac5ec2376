import pytest

from cedrs.surveys.models import Catch, FrameNet, LandingDay, Length, Net, Trip
from tests.support.office_pages import as_shown, correct
from tests.support.small_survey import march_kg


@pytest.fixture
def trip_form(office, district):
    """The trip form of a day on which 10 trips landed."""
    day = {"site": district.site.pk, "date": "2024-03-01", "trips_landed": "10"}
    return office.post("/sheets/", day, follow=True)


def enter(office, trip_form, **typed):
    return office.post("/sheets/trip/", as_shown(trip_form, **typed), follow=True)


def test_a_trip_from_paper_is_typed_in_shorthand(office, trip_form):
    typed = {
        "nets": "76x10 88,9 × 5x50",
        "rows__0__species": "tlm",
        "rows__0__weight_kg": "2,5",
        "rows__0__lengths": "18, 18,5x3 21",
        "rows__1__species": "ලූලා",
        "rows__1__weight_kg": "3.5",
    }
    following = enter(office, trip_form, **typed)
    enter(office, trip_form, **typed)  # Enter was pressed twice.
    enter(office, following, caught_nothing="on")
    assert march_kg() == 3 * 10 * 20
    assert sorted(Net.objects.values_list("mesh_mm", "pieces", "length_m")) == [
        (76, 10, None),
        (88.9, 5, 50),
    ]
    assert sorted(Length.objects.values_list("length_cm", "count")) == [(18, 1), (18.5, 3), (21, 1)]
    assert Catch.objects.get(weight_kg=3.5).species.code == "FSS"


def test_a_form_used_again_for_another_trip_does_not_replace_the_first(office, trip_form):
    enter(office, trip_form, craft="A", caught_nothing="on")
    warned = enter(office, trip_form, craft="B", caught_nothing="on")
    assert "already saved a trip" in warned.text
    enter(office, warned)
    assert sorted(Trip.objects.values_list("craft", flat=True)) == ["A", "B"]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"rows__0__species": "", "rows__0__weight_kg": ""}, "or tick this"),
        ({"caught_nothing": "on"}, "or tick this"),
        ({"rows__0__weight_kg": "1,250"}, "Write 1.250 or 1250"),
        ({"rows__0__weight_kg": "-2"}, "impossible"),
        ({"rows__0__species": "TLX"}, "not known"),
        ({"rows__0__lengths": "18,19"}, "is not clear"),
        ({"rows__0__lengths": "18x2.5"}, "integer"),
        ({"rows__1__weight_kg": "4"}, "Name the species"),
        ({"rows__1__species": "TLM", "rows__1__weight_kg": "4"}, "listed twice"),
        ({"nets": "76"}, "is not clear"),
        ({"nets": "0x3"}, "impossible"),
        ({"crew": "1.5"}, "whole number"),
        ({"rows__TOTAL_FORMS": "x"}, "ManagementForm"),
    ],
)
def test_a_slip_is_named_and_nothing_typed_is_lost(office, trip_form, typed, words):
    good = {"craft": "Sea Queen", "rows__0__species": "TLM", "rows__0__weight_kg": "2"}
    page = enter(office, trip_form, **good | typed)
    assert (page.status_code, words in page.text, "Sea Queen" in page.text) == (400, True, True)
    assert not Trip.objects.exists()


def test_paper_entry_does_not_replace_a_stored_count_or_survey(office, trip_form, district):
    place = {"site": district.site.pk, "date": "2024-03-01"}
    assert "another count" in office.post("/sheets/", place | {"trips_landed": "11"}).text
    office.post("/sheets/frame/", place | {"active_craft": "9", "nets": "76x40"})
    assert "another survey" in office.post("/sheets/frame/", place | {"active_craft": "8"}).text
    assert (LandingDay.objects.get().trips_landed, FrameNet.objects.get().pieces) == (10, 40)
    assert office.post("/sheets/", place | {"site": district.far_site.pk}).status_code == 400


def test_correcting_an_imported_trip_keeps_every_detail(office, load):
    load(
        nets="trip_id,mesh_mm,pieces,length_m\na,76.2,10,45.5",
        lengths="""trip_id,species,length_cm,count,mesh_mm,sex,weight_g,maturity_stage
            a,TLM,15.25,2,76.2,F,61.125,IV
            a,TLM,17,1,,,,
            a,TLM,17,1,,,,
            a,FSS,40,1,,M,,""",
    )
    trip = Trip.objects.get(reference="a")
    assert "Nothing was changed" in correct(office, "trip", trip).text
    assert correct(office, "trip", trip, hours="11,5").status_code == 302
    assert Trip.objects.get(reference="a").hours == 11.5
    assert [m.objects.exclude(state="accepted").count() for m in (Net, Catch, Length)] == [0, 0, 0]
    assert Length.objects.count() == 4
