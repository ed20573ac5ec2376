"""What one person has decided is not undone by another door without someone seeing it."""

import pytest

from cedrs.field.models import Submission
from cedrs.registry.models import Site, StockParameters
from cedrs.surveys.models import Catch, FrameNet, FrameSurvey, LandingDay, Length, Trip
from tests.support import codes
from tests.support.device import tilapia
from tests.support.office_pages import correct, rule
from tests.support.small_survey import march_kg


def take_sent_version(office, tablet, record):
    entry = tablet.standing(record)
    url = f"/review/conflicts/{entry['conflicts'][0]['id']}/"
    assert office.post(url, {"keep": "sent", "version": entry["version"]}).status_code == 302


def test_only_an_officer_replaces_the_offices_fishing_days(tablet, office):
    tablet.send(tablet.trip(1), tablet.record("count", trips_landed=1))
    tablet.send(agreed := tablet.record("fishing_days", month="2024-03", fishing_days=20))
    insisting = tablet.edited(agreed, fishing_days=2) | {"base": tablet.standing(agreed)["version"]}
    assert (tablet.send(insisting), march_kg()) == (["conflict"], 20)
    take_sent_version(office, tablet, agreed)
    assert march_kg() == 2
    assert (tablet.send(tablet.edited(agreed, fishing_days=3)), march_kg()) == (["stored"], 3)


def test_a_returned_count_waits_for_the_tablet_that_was_asked(tablet, other_tablet, office):
    tablet.send(tablet.trip(1), part := tablet.record("count", trips_landed=90, shared_by=2))
    rule(office, LandingDay.objects.get(), "return", "Do you mean 9?")
    other_tablet.send(other_tablet.record("count", trips_landed=7, shared_by=2))
    assert (march_kg(), tablet.standing(part)["note"]) == (None, "Do you mean 9?")
    tablet.send(tablet.edited(part, trips_landed=9) | {"answers": 1})
    assert march_kg() == 16 * 20


def test_a_count_that_an_officer_emptied_stays_empty(tablet, other_tablet, office):
    tablet.send(count := tablet.record("count", trips_landed=50))
    correct(office, "count", LandingDay.objects.get(), trips_landed="")
    other_tablet.send(other_tablet.record("count", trips_landed=None))
    assert LandingDay.objects.values_list("trips_landed", "state").get() == (None, "accepted")
    tablet.send(tablet.edited(count, trips_landed=51))
    assert LandingDay.objects.values_list("trips_landed", "state").get() == (None, "flagged")


def test_settling_a_conflict_does_not_lift_a_rejection(tablet, office):
    tablet.send(trip := tablet.trip())
    correct(office, "trip", Trip.objects.get(), crew="2")
    rule(office, Trip.objects.get(), "reject", "Invented")
    tablet.send(tablet.edited(trip, crew=3))
    take_sent_version(office, tablet, trip)
    assert Trip.objects.values_list("crew", "state").get() == (3, "rejected")


@pytest.mark.parametrize("withdrawn", [False, True])
def test_a_correction_is_not_undone_in_two_steps(tablet, office, withdrawn):
    tablet.send(trip := tablet.trip(60))
    correct(office, "trip", Trip.objects.get(), rows__0__weight_kg="6")
    seen = {"base": tablet.standing(trip)["version"], "withdrawn": withdrawn}
    tablet.send(tablet.edited(trip, catches=tilapia(6)) | seen, tablet.edited(trip))
    assert (Trip.objects.get().state, Submission.objects.filter(fate="taken").count()) == (
        "flagged",
        3,
    )


def test_accepting_a_trip_that_was_rejected_counts_its_catch(tablet, office):
    fish = [{"species": "TLM", "length_cm": 25, "count": 400}]
    tablet.send(trip := tablet.trip(6, lengths=fish), tablet.record("count", trips_landed=1))
    rule(office, Trip.objects.get(), "reject", "Impossible")
    tablet.send(tablet.edited(trip, lengths=[]))
    rule(office, Trip.objects.get(), "accept")
    assert march_kg() == 6 * 20


@pytest.mark.parametrize(
    ("curve", "kg", "state"), [(None, 4, "accepted"), (None, 0.4, "flagged"), (0.02, 4, "flagged")]
)
def test_unweighed_fish_that_outweigh_the_catch_are_flagged(tablet, district, curve, kg, state):
    # By hand: 40 fish of 25 cm weigh 3.75 kg at a condition of 0.6, and 8.75 kg at 0.7 × 2.
    stock = {"reservoir": district.reservoir, "species_id": district.species["TLM"]}
    StockParameters.objects.create(weight_a=curve, weight_b=3, **stock)
    tablet.send(tablet.trip(kg, lengths=[{"species": "TLM", "length_cm": 25, "count": 40}]))
    assert Catch.objects.get().state == state


def test_a_file_imported_again_flags_the_corrections_that_it_replaces(office, load):
    load()
    correct(office, "trip", Trip.objects.get(reference="c"), rows__0__weight_kg="9")
    correct(office, "count", LandingDay.objects.get(trips_landed=10), trips_landed="11")
    summary = load()
    assert ("entries_replaced" in codes(summary.warnings), summary.flagged) == (True, 2)
    assert "entries_replaced" not in codes(load().warnings)


def test_a_file_may_add_the_count_that_a_tablet_lacks_but_not_replace_one(tablet, load):
    tablet.send(tablet.trip(), tablet.record("count", date="2024-03-15", trips_landed=40))
    load()
    assert list(LandingDay.objects.order_by("date").values_list("state", flat=True)) == [
        "accepted",
        "flagged",
    ]


def test_a_paper_count_outlives_the_tablets_but_does_not_lift_a_rejection(tablet, office, district):
    sheet = {"site": district.site.pk, "date": "2024-03-01", "trips_landed": "10"}
    tablet.send(count := tablet.record("count", trips_landed=10))
    office.post("/sheets/", sheet)
    tablet.send(tablet.edited(count) | {"withdrawn": True})
    assert LandingDay.objects.get().trips_landed == 10
    rule(office, LandingDay.objects.get(), "reject", "Guessed")
    assert "under review" in office.post("/sheets/", sheet).text


def test_a_new_survey_keeps_mesh_counts_that_were_imported_before_it(tablet, load):
    load({"frame_nets": "reservoir,site,date,mesh_mm,pieces\nTissawewa,Dam,2024-03-01,76,10"})
    tablet.send(tablet.record("frame", active_craft=5))
    assert FrameNet.objects.get().state == "accepted"


def test_a_trip_moved_out_of_its_tablets_sight_is_not_returned(tablet, office, district):
    tablet.send(tablet.trip())
    other = district.reservoir.district.reservoirs.create(name="Yodawewa")
    correct(
        office, "trip", Trip.objects.get(), site=Site.objects.create(reservoir=other, name="A").pk
    )
    assert rule(office, Trip.objects.get(), "return", "Why?").status_code == 400


def test_a_trip_with_many_weighed_fish_can_be_corrected(tablet, office):
    fish = [{"species": "TLM", "length_cm": 20, "weight_g": 100 + g} for g in range(130)]
    tablet.send(tablet.trip(30, lengths=fish))
    assert correct(office, "trip", Trip.objects.get(), crew="2").status_code == 302
    assert Length.objects.filter(state="accepted").count() == Length.objects.count() == 130


@pytest.mark.parametrize(("mesh_mm", "state"), [(76, "flagged"), (89, "accepted")])
def test_a_file_may_add_a_mesh_count_to_a_tablets_survey_but_not_replace_one(
    tablet, load, mesh_mm, state
):
    tablet.send(tablet.record("frame", active_craft=5, nets=[{"mesh_mm": 76, "pieces": 10}]))
    row = f"Tissawewa,Dam,2024-03-01,{mesh_mm},40"
    summary = load({"frame_nets": f"reservoir,site,date,mesh_mm,pieces\n{row}"})
    assert FrameSurvey.objects.get().state == state
    assert ("entries_replaced" in codes(summary.warnings)) == (state == "flagged")
