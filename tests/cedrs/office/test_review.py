import re

import pytest

from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    LengthSample,
    Trip,
)
from tests.support.commands import run_json
from tests.support.device import tilapia
from tests.support.office_pages import correct, rule
from tests.support.small_survey import SMALL, march_kg, march_warnings

GIANT = [{"species": "TLM", "length_cm": 95}, {"species": "TLM", "length_cm": 20}]


@pytest.fixture
def heavy(tablet):
    """Beside a trip of 4 kg, on a day of 10 trips: 800 kg in the month while this is left out."""
    trip = tablet.trip(12_000, craft="<b>Heavy</b>")
    tablet.send(tablet.trip(4), trip, tablet.record("count", trips_landed=10))
    assert march_kg() == 800
    return trip


def stored(trip):
    return Trip.objects.get(reference=trip["id"])


def test_the_queue_lists_flagged_records_first_and_accepting_counts_them(office, heavy):
    page = office.get("/review/").text
    assert page.index("12,000 kg is more") < page.index("Landing days")
    assert "Trip of &lt;b&gt;Heavy" in page
    rule(office, stored(heavy), "accept")
    assert march_kg() == 6002 * 10 * 20
    assert "Nothing is flagged" in office.get("/review/").text


def test_a_correction_counts_and_the_history_says_who_changed_what(office, heavy, tablet):
    correct(office, "trip", stored(heavy), rows__0__weight_kg="12", crew="2", reason="Grams")
    assert march_kg() == 8 * 10 * 20
    history = office.get(f"/records/trip/{stored(heavy).pk}/").context["history"]
    assert [(change.who, change.why, sorted(change.what)) for change in history] == [
        (
            "officer",
            "Grams",
            [
                "Added Mozambique tilapia 12 kg",
                "Crew: – → 2",
                "Withdrew Mozambique tilapia 12000 kg",
            ],
        ),
        ("–", "Flagged by the checks", [history[1].what[0]]),
        (
            "enumerator",
            "Field record by enumerator",
            ["Added Mozambique tilapia 12000 kg", "Recorded"],
        ),
    ]
    assert history[1].what[0].startswith("State: accepted → flagged")
    assert tablet.standing(heavy)["content"]["crew"] == 2


def test_a_note_reaches_the_tablet_and_the_answer_counts(office, heavy, tablet, other_tablet):
    assert rule(office, stored(heavy), "return").status_code == 400
    rule(office, stored(heavy), "return", "Is this in grams?")
    [entry] = tablet.sync()["entries"]
    assert (entry["note"], other_tablet.sync()["entries"]) == ("Is this in grams?", [])
    assert "records_returned" in march_warnings()

    tablet.send(tablet.edited(heavy, catches=tilapia(12)))
    assert (stored(heavy).state, march_kg()) == ("returned", 800), "sent before the note was seen"
    tablet.send(tablet.edited(heavy, catches=tilapia(14)) | {"answers": entry["note_number"]})
    assert (march_kg(), tablet.sync()["entries"]) == (9 * 10 * 20, [])


@pytest.mark.parametrize("kind", ["trip", "count", "frame"])
def test_a_record_sent_back_unchanged_returns_to_the_officer(office, tablet, kind):
    content = {"trip": {"catches": []}, "count": {"trips_landed": 3}, "frame": {"active_craft": 3}}
    model = {"trip": Trip, "count": LandingDay, "frame": FrameSurvey}[kind]
    tablet.send(record := tablet.record(kind, **content[kind]))
    rule(office, model.objects.get(), "return", "Sure?")
    tablet.send(tablet.edited(record) | {"answers": 1, "comment": "Yes, I checked."})
    assert "sent this back unchanged" in office.get("/review/").text
    assert "Yes, I checked." in office.get(f"/records/{kind}/{model.objects.get().pk}/").text
    rule(office, model.objects.get(), "accept")
    assert tablet.standing(record)["state"] == "accepted"


def test_an_edit_does_not_undo_a_rejection(office, heavy, tablet):
    assert rule(office, stored(heavy), "reject").status_code == 400
    rule(office, stored(heavy), "reject", "Invented")
    assert "Nothing is flagged" in office.get("/review/").text
    for kg in (12, 13):
        tablet.send(tablet.edited(heavy, catches=tilapia(kg)))
        assert (stored(heavy).state, march_kg()) == ("flagged", 800)


def test_one_fish_is_rejected_and_stays_so_through_an_edit(office, tablet):
    tablet.send(trip := tablet.trip(lengths=GIANT))
    rule(office, stored(trip), f"reject length:{Length.objects.get(length_cm=95).pk}")
    tablet.send(tablet.edited(trip, crew=2))
    assert dict(Length.objects.values_list("length_cm", "state")) == {
        95: "rejected",
        20: "accepted",
    }
    assert stored(trip).state == "accepted"


def test_a_ruling_on_a_page_that_is_out_of_date_is_refused(office, heavy, tablet):
    url = f"/records/trip/{stored(heavy).pk}/"
    seen = office.get(url).context["stamp"]
    tablet.send(tablet.edited(heavy, catches=tilapia(99_000)))
    ruling = office.post(url, {"stamp": seen, "action": "accept"})
    correction = correct(office, "trip", stored(heavy), stamp=seen, crew="2")
    assert all("changed meanwhile" in page.text for page in (ruling, correction))
    assert (march_kg(), Catch.objects.get(weight_kg=99_000).state) == (800, "flagged")


def test_an_officer_settles_two_counts_that_disagree(office, tablet, other_tablet):
    tablet.send(tablet.trip(1), tablet.record("count", trips_landed=12))
    other_tablet.send(other_tablet.record("count", trips_landed=15))
    day = LandingDay.objects.get()
    page = office.get(f"/records/count/{day.pk}/").text
    assert "Counted 12" in page and "Counted 15" in page
    correct(office, "count", day, trips_landed="14")
    assert march_kg() == 14 * 20


def test_imported_records_are_ruled_on_but_not_returned(office, load):
    load(frame_nets="reservoir,site,date,mesh_mm,pieces\nTissawewa,Dam,2024-03-01,3,10")
    assert "No tablet sent this" in rule(office, Trip.objects.first(), "return", "Why?").text
    url = f"/review/mesh-counts/{FrameNet.objects.get().pk}/"
    assert url in office.get("/review/").text
    office.post(url, {"action": "reject"})
    assert FrameNet.objects.get().state == "rejected"


def test_flagged_lengths_without_a_trip_are_listed_and_ruled_on(office, load):
    load(
        length_samples="""reservoir,date,species,length_cm,count
            Tissawewa,2024-03-02,TLM,95,2
            Tissawewa,2024-03-02,TLM,96,1
            Kalawewa,2024-03-02,TLM,97,1"""
    )
    page = office.get("/review/").text
    assert "Flagged (2)" in page and "95 cm × 2" in page and "97 cm" not in page
    for length_cm, action in [(95, "accept"), (96, "neither"), (96, "reject"), (97, "accept")]:
        sample = LengthSample.objects.get(length_cm=length_cm)
        assert sample.state == "flagged"
        office.post(f"/review/length-samples/{sample.pk}/", {"action": action})
    states = LengthSample.objects.order_by("length_cm").values_list("state", flat=True)
    assert list(states) == ["accepted", "rejected", "flagged"]
    assert "Nothing is flagged" in office.get("/review/").text


def test_the_header_marks_where_a_page_belongs(district, office, heavy):
    for url, place in {
        "/": "Reservoir list",
        f"/records/trip/{stored(heavy).pk}/": "Review",
        f"/manage/reservoirs/{district.reservoir.pk}/": "Manage",
        "/downloads/": "Downloads",
    }.items():
        assert re.findall(r'<a [^>]*aria-current="true">([^<]*)', office.get(url).text) == [place]


@pytest.mark.parametrize("action", ["reject", "return"])
def test_the_parts_of_what_is_set_aside_wait_nowhere(office, heavy, tablet, action):
    tablet.send(tablet.record("frame", active_craft=5, nets=[{"mesh_mm": 3, "pieces": 10}]))
    assert len(run_json("review")) == 2
    for head in (stored(heavy), FrameSurvey.objects.get()):
        rule(office, head, action, "Invented")
    assert "Nothing is flagged" in office.get("/review/").text
    assert run_json("review") == []
    assert "records_flagged" not in march_warnings()
    assert office.get("/start/").context["done"]["review"]


def test_a_ruling_on_a_mesh_count_that_has_changed_since_the_list_was_made_is_refused(office, load):
    nets = "reservoir,site,date,mesh_mm,pieces\nTissawewa,Dam,2024-03-01,3,{}".format
    load(frame_nets=nets(10))

    def accept(page):
        [row] = page.context["loose_rows"]
        hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))
        return office.post(row["url"], hidden | {"action": "accept"}, follow=True)

    seen = office.get("/review/")
    load(frame_nets=nets(9000))
    refusal = accept(seen)
    assert ("changed meanwhile" in refusal.text, FrameNet.objects.get().state) == (True, "flagged")
    accept(refusal)
    assert FrameNet.objects.get().state == "accepted"


def test_typing_the_same_count_from_paper_keeps_the_ruling_on_it(district, office, load):
    load(landing_days=SMALL["landing_days"].replace(",10", ",2500"))
    rule(office, LandingDay.objects.get(trips_landed=2500), "accept")
    count = {"site": district.site.pk, "date": "1/3/2024", "trips_landed": "2500"}
    assert office.post("/sheets/", count).status_code == 302
    assert march_kg() == 20 * (2500 * 3 + 50) / 2
