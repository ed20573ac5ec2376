import uuid
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cedrs.field import sync
from cedrs.field.api.views import sync as sync_api
from cedrs.field.models import Submission
from cedrs.registry.models import WaterLevel
from cedrs.surveys.models import Catch, FrameNet, FrameSurvey, LandingDay, Length, Net, Trip
from tests.support.device import Device, tilapia
from tests.support.district import make_district
from tests.support.office_pages import correct
from tests.support.small_survey import march_kg, march_warnings

HALF_MISSING = "2 tablets shared the count, and 1 sent a part."
NETS = [{"mesh_mm": 76, "pieces": 10}, {"mesh_mm": 89, "pieces": 4}]
FISH = [
    {"species": "TLM", "length_cm": 18.5, "count": 3},
    {"species": "TLM", "length_cm": 21, "mesh_mm": 76, "sex": "F", "weight_g": 170},
]


def current(model, *fields):
    return sorted(model.objects.exclude(state="withdrawn").values_list(*fields))


def at_once(sendings):
    """The statuses of pairs of a device and its records, which start together."""
    start = Barrier(len(sendings))

    def send(sending):
        start.wait()
        try:
            return sending[0].send(*sending[1])
        finally:
            connection.close()

    with ThreadPoolExecutor(len(sendings)) as pool:
        return [status for reply in pool.map(send, sendings) for status in reply]


def test_a_morning_counts_at_once_and_a_resend_changes_nothing(tablet):
    morning = [
        tablet.trip(4, craft="A", nets=NETS, lengths=FISH),
        tablet.trip(craft="B", catches=[]),
        tablet.record("count", trips_landed=10),
    ]
    assert tablet.send(*morning) == ["stored"] * 3
    assert tablet.send(*morning) == ["unchanged"] * 3
    # By hand: 2 kg a trip, 10 trips a day, 20 days.
    assert march_kg() == 400
    assert current(Length, "length_cm", "count", "sex") == [(18.5, 3, ""), (21, 1, "F")]
    assert (Trip.objects.count(), Net.objects.count(), Submission.objects.count()) == (2, 2, 3)


def test_the_order_of_parts_and_the_spelling_of_species_make_no_difference(tablet, district):
    trip = tablet.trip(nets=NETS, lengths=FISH)
    tablet.send(trip)
    catches = [{"species": district.species["TLM"], "weight_kg": 6.0}]
    twin = trip | {"content": trip["content"] | {"nets": NETS[::-1], "catches": catches}}
    assert tablet.send(twin) == ["unchanged"]


@pytest.mark.django_db(transaction=True)
def test_resends_that_arrive_at_once_are_stored_once():
    district = make_district()
    tablet, other = (Device(u, district.site) for u in (district.enumerator, district.colleague))
    queues = {
        device: [
            *(device.trip(nets=NETS, lengths=FISH) for _ in range(5)),
            device.record("count", trips_landed=8, shared_by=2),
        ]
        for device in (tablet, other)
    }
    statuses = at_once([*queues.items()] * 3)
    assert (statuses.count("stored"), statuses.count("unchanged")) == (12, 24)
    assert [model.objects.count() for model in (Trip, Catch, Net, Length)] == [10, 10, 20, 20]
    assert march_kg() == 6 * 16 * 20


def test_an_edit_keeps_the_parts_that_it_does_not_touch(tablet):
    trip = tablet.trip(nets=NETS, lengths=FISH)
    tablet.send(trip)
    before = [current(model, "pk") for model in (Net, Catch, Length)]
    # No `base`: the tablet never saw the reply.
    assert tablet.send(tablet.edited(trip, crew=2)) == ["stored"]
    assert [current(model, "pk") for model in (Net, Catch, Length)] == before
    assert Trip.objects.get().crew == 2


def test_an_edit_can_empty_a_trip_or_move_it(tablet):
    trip = tablet.trip(nets=NETS, lengths=FISH)
    tablet.send(trip, tablet.edited(trip, date="2024-03-02", nets=[], catches=[], lengths=[]))
    assert [current(model, "pk") for model in (Net, Catch, Length)] == [[], [], []]
    assert str(Trip.objects.get().landing_day.date) == "2024-03-02"


def test_an_old_version_that_arrives_late_changes_nothing(tablet):
    first = tablet.trip(1)
    second, third = (tablet.edited(first, catches=tilapia(kg)) for kg in (2, 1))
    assert tablet.send(first, third, second, first) == [
        "stored",
        "unchanged",
        "outdated",
        "unchanged",
    ]
    assert current(Catch, "weight_kg") == [(1,)]


def test_a_withdrawn_trip_leaves_the_figures_and_an_old_copy_does_not_bring_it_back(tablet):
    kept, dropped, unsent = tablet.trip(2), tablet.trip(10, lengths=FISH), tablet.trip(50)
    tablet.send(kept, dropped, tablet.record("count", trips_landed=5))
    gone = [tablet.edited(trip) | {"withdrawn": True} for trip in (dropped, unsent)]
    assert tablet.send(*gone, dropped, unsent) == ["stored", "unchanged", "unchanged", "outdated"]
    assert (march_kg(), current(Length, "pk")) == (2 * 5 * 20, [])
    assert tablet.standing(dropped)["state"] == "withdrawn"
    assert tablet.send(tablet.edited(dropped)) == ["stored"]
    assert march_kg() == 6 * 5 * 20


def test_the_same_id_with_other_content_is_a_conflict_that_an_officer_settles(tablet, office):
    trip = tablet.trip(6)
    other = trip | {"content": trip["content"] | {"catches": tilapia(9)}}
    assert tablet.send(trip, other, other) == ["stored", "conflict", "conflict"]
    assert current(Catch, "weight_kg") == [(6,)]
    [entry] = office.get("/api/v1/entries/?conflict=true").json()["results"]
    [conflict] = entry["conflicts"]
    url = f"/review/conflicts/{conflict['id']}/"
    assert url in office.get("/review/").text
    assert all(f"Mozambique tilapia {kg} kg" in office.get(url).text for kg in (6, 9))

    assert office.post(url, {"keep": "sent", "version": "stale"}).status_code == 409
    assert office.post(url, {"keep": "sent", "version": entry["version"]}).status_code == 302
    assert current(Catch, "weight_kg") == [(9,)]
    assert (tablet.send(trip, other), tablet.standing(trip)["conflicts"]) == (["unchanged"] * 2, [])


def test_a_tablet_does_not_write_over_a_correction_that_it_has_not_seen(tablet, office):
    tablet.send(trip := tablet.trip(60))
    correct(office, "trip", Trip.objects.get(), rows__0__weight_kg="6")
    late = tablet.edited(trip, crew=2)
    assert tablet.send(trip, late) == ["unchanged", "conflict"]
    entry = tablet.standing(trip)
    assert entry["content"]["catches"][0]["weight_kg"] == 6

    settling = {"keep": "stored", "version": entry["version"]}
    url = f"/api/v1/conflicts/{entry['conflicts'][0]['id']}/"
    assert office.post(url, settling, "application/json").status_code == 204
    assert (tablet.send(late), current(Catch, "weight_kg")) == (["outdated"], [(6,)])

    # Having seen it, the tablet may insist, but then an officer looks again.
    assert tablet.send(tablet.edited(trip) | {"base": entry["version"]}) == ["stored"]
    assert Trip.objects.get().state == "flagged"


def test_a_script_changes_a_record_by_naming_the_version_that_it_read(tablet):
    tablet.name = ""
    trip = {name: value for name, value in tablet.trip(1).items() if name != "sequence"}
    tablet.send(trip)
    for kg in (2, 1, 2):
        change = trip | {"content": trip["content"] | {"catches": tilapia(kg)}}
        assert tablet.send(change | {"base": tablet.standing(trip)["version"]}) == ["stored"]
        assert current(Catch, "weight_kg") == [(kg,)]


@pytest.mark.parametrize(
    ("content", "field", "code"),
    [
        ({"catches": tilapia(-1)}, "catches.0.weight_kg", "impossible"),
        ({"catches": tilapia("NaN")}, "catches.0.weight_kg", "invalid"),
        ({"catches": tilapia(True)}, "catches.0.weight_kg", "invalid"),
        ({"catches": tilapia(1) * 2}, "catches", "repeated"),
        ({"catches": None}, "catches", "null"),
        ({"catches": [{"species": "XYZ", "weight_kg": 1}]}, "catches.0.species", "unknown"),
        ({"length": FISH}, "length", "unknown_field"),
        ({"site": 10**30}, "site", "unknown"),
        ({"crew": 10**400}, "crew", "invalid"),
        ({"date": "2024-02-30"}, "date", "invalid"),
        ({"gear": "x\ud83d"}, "gear", "unknown"),
        ({"craft": "a\0b"}, "craft", "null_characters_not_allowed"),
    ],
)
def test_a_bad_trip_is_named_and_does_not_hold_up_the_rest(tablet, content, field, code):
    bad = tablet.trip(**content)
    results = tablet.sync(tablet.trip(), bad, None, [], tablet.trip())["results"]
    assert [r["status"] for r in results] == ["stored", *["refused"] * 3, "stored"]
    [problem] = results[1]["error"]["problems"]
    assert (results[1]["id"], problem["field"], problem["code"]) == (
        bad["id"],
        f"content.{field}",
        code,
    )
    assert Trip.objects.count() == 2


def test_a_fault_in_the_server_stores_no_half_trip(tablet, monkeypatch):
    real = sync.follow_up

    def fail_on_one(entry, *arguments, **options):
        if entry.content["craft"] == "B":
            raise RuntimeError
        real(entry, *arguments, **options)

    trips = [tablet.trip(craft=craft) for craft in "ABC"]
    monkeypatch.setattr(sync, "follow_up", fail_on_one)
    assert tablet.send(*trips) == ["stored", "failed", "stored"]
    assert Catch.objects.count() == 2
    monkeypatch.undo()
    assert tablet.send(*trips) == ["unchanged", "stored", "unchanged"]


def test_records_stay_within_their_senders_reservoirs_and_installation(tablet, district):
    stranger = Device(district.stranger, district.far_site)
    stranger.send(theirs := stranger.trip(craft="Secret"))
    reply = tablet.sync(
        stranger.trip(),
        tablet.trip() | {"id": theirs["id"]},
        tablet.trip() | {"installation": str(uuid.uuid4())},
        known={theirs["id"]: ""},
    )
    errors = [result["error"] for result in reply["results"]]
    assert [error["code"] for error in errors] == ["not_your_reservoir"] * 2 + ["invalid"]
    assert errors[2]["problems"][0]["code"] == "other_installation"
    assert (reply["entries"], Trip.objects.count()) == ([], 1)


def test_a_trip_moves_only_between_reservoirs_that_are_both_its_senders(tablet, district):
    mine = district.enumerator.reservoirs
    mine.add(district.far_site.reservoir)
    tablet.send(trip := tablet.trip())
    assert tablet.send(tablet.edited(trip, site=district.far_site.pk)) == ["stored"]
    mine.remove(district.far_site.reservoir)
    assert tablet.send(tablet.edited(trip)) == ["refused"]
    assert Trip.objects.get().landing_day.site == district.far_site


def test_the_reply_holds_only_what_changed_and_names_what_the_server_lacks(tablet):
    [entry] = tablet.sync(tablet.trip())["entries"]
    reply = tablet.sync(known={entry["id"]: entry["etag"], (lost := str(uuid.uuid4())): "x"})
    assert (reply["entries"], reply["missing"]) == ([], [lost])


def test_a_device_learns_the_last_of_its_own_versions_that_the_server_holds(tablet, other_tablet):
    trip = tablet.trip()
    tablet.send(trip | {"sequence": 7}, trip | {"sequence": 3})
    replies = [device.sync(known={trip["id"]: "stale"}) for device in (tablet, other_tablet)]
    assert [reply["last_sequences"] for reply in replies] == [{trip["id"]: 7}, {trip["id"]: 0}]


@pytest.mark.parametrize(
    ("tallies", "landed", "doubt"),
    [
        ([(7, 2), (5, 2)], 12, ""),
        ([(12, 1), (12, 1)], 12, ""),
        ([(12, 1), (None, 1)], 12, ""),
        ([(8, 1), (7, 2)], 7, f"{HALF_MISSING} Another counted all, and has 8 trips."),
        ([(12, 1), (15, 1)], 15, "The tablets disagree: 12 trips and 15 trips."),
        ([(7, 3), (5, 3)], 12, "3 tablets shared the count, and 2 sent a part."),
        ([(7, 2), (None, 1)], 7, HALF_MISSING),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_two_tablets_work_one_site_and_day(tablet, other_tablet, tallies, landed, doubt, order):
    for device, (number, sharing) in zip((tablet, other_tablet), tallies[::order], strict=True):
        count = device.record("count", trips_landed=number, shared_by=sharing)
        assert device.send(device.trip(), count) == ["stored", "stored"]
    day = LandingDay.objects.get()
    assert (day.trips_landed, day.doubts, day.trips.count()) == (landed, doubt, 2)
    assert march_kg() == (None if doubt else 6 * landed * 20)


def test_the_offices_count_stands_but_a_tablet_that_contradicts_it_flags_it(tablet, load):
    load({"landing_days": "reservoir,site,date,trips_landed\nTissawewa,Dam,2024-03-01,12"})
    tablet.send(count := tablet.record("count", trips_landed=14))
    assert current(LandingDay, "trips_landed", "state") == [(12, "flagged")]
    tablet.send(tablet.edited(count) | {"withdrawn": True})
    assert current(LandingDay, "trips_landed", "state") == [(12, "accepted")]


def test_one_canoe_on_two_tablets_is_flagged_unless_it_landed_twice(tablet, other_tablet):
    tablet.send(first := tablet.trip(craft="Sea Queen"))
    other_tablet.send(
        other_tablet.trip(craft="sea  queen"),
        other_tablet.trip(craft="Sea Queen", repeat_trip=True),
    )
    states = Trip.objects.order_by("pk").values_list("state", flat=True)
    assert list(states.all()) == ["accepted", "flagged", "accepted"]
    tablet.send(tablet.edited(first, craft="Sea King"))
    assert list(states.all()) == ["accepted"] * 3


def test_imported_trips_may_share_a_craft(load):
    rows = [f"{n},Tissawewa,Dam,2024-03-01,canoe" for n in range(2)]
    assert load({"trips": "\n".join(["trip_id,reservoir,site,date,craft", *rows])}).flagged == 0


@pytest.mark.parametrize(("reason", "kg"), [("weather", 600), ("rest_day", 1200), ("dry", 1200)])
def test_bad_weather_is_a_zero_but_a_day_off_is_no_fishing_day(tablet, reason, kg):
    idle = tablet.record("count", date="2024-03-02", no_fishing=reason)
    tablet.send(tablet.trip(6), tablet.record("count", trips_landed=10), idle)
    assert march_kg() == kg


def test_a_dry_site_warns_until_the_months_fishing_days_are_recorded(tablet, district):
    district.reservoir.fishing_days.all().delete()
    tablet.send(tablet.record("count", no_fishing="dry"))
    assert "closure_not_recorded" in march_warnings()
    tablet.send(tablet.record("fishing_days", month="2024-03", fishing_days=0))
    assert "closure_not_recorded" not in march_warnings()


def test_a_frame_survey_is_edited_and_withdrawn_with_its_meshes(tablet):
    tablet.send(frame := tablet.record("frame", active_craft=13, nets=NETS))
    tablet.send(tablet.edited(frame, nets=NETS[1:]))
    assert current(FrameNet, "mesh_mm") == [(89,)]
    tablet.send(tablet.edited(frame) | {"withdrawn": True})
    assert current(FrameSurvey, "pk") == current(FrameNet, "pk") == []
    assert tablet.send(tablet.record("frame", active_craft=13, nets=NETS)) == ["stored"]
    assert current(FrameNet, "mesh_mm", "pieces") == [(76, 10), (89, 4)]
    assert tablet.standing(frame)["content"] is None


@pytest.mark.parametrize("order", [1, -1])
def test_a_second_reading_of_one_day_agrees_or_is_a_conflict(tablet, other_tablet, order):
    mine = tablet.record("water_level", level_m=3.5)
    same, other = (other_tablet.record("water_level", level_m=m) for m in (3.5, 4))
    assert tablet.send(mine) + other_tablet.send(same, other) == ["stored", "unchanged", "conflict"]
    for device, record in ((other_tablet, other), (other_tablet, same), (tablet, mine))[::order]:
        if record is not other:
            assert WaterLevel.objects.get().level_m == 3.5
        device.send(device.edited(record) | {"withdrawn": True})
    assert not WaterLevel.objects.exists()
    assert not Submission.objects.filter(fate="conflict").exists()


def test_a_slip_among_the_first_fish_is_caught_once_there_is_a_norm(tablet):
    slip = tablet.trip(lengths=[{"species": "TLM", "length_cm": 2}])
    tablet.send(slip, tablet.trip(lengths=[{"species": "TLM", "length_cm": 20, "count": 30}]))
    assert current(Length, "length_cm", "state") == [(2, "flagged"), (20, "accepted")]


def test_trips_that_await_review_add_no_queries_to_a_sync(tablet):
    def queries_with(more_flagged):
        giant = [{"species": "TLM", "length_cm": 95}]
        tablet.send(*(tablet.trip(lengths=giant) for _ in range(more_flagged)))
        with CaptureQueriesContext(connection) as queries:
            tablet.send(tablet.trip(lengths=[{"species": "TLM", "length_cm": 20}]))
        return len(queries)

    assert queries_with(1) == queries_with(4)


def test_a_resend_costs_one_query_a_record_and_asking_about_counts_none(tablet):
    def queries_of(*records, known=()):
        with CaptureQueriesContext(connection) as queries:
            tablet.sync(*records, known={record["id"]: "" for record in known})
        return len(queries)

    counts = [tablet.record("count", date=f"2024-03-0{day}", trips_landed=9) for day in range(1, 6)]
    tablet.send(*counts)
    assert queries_of(known=counts) == queries_of(known=counts[:1])
    assert queries_of(*counts) == queries_of(counts[0]) + 4


@pytest.mark.django_db(transaction=True)
def test_syncs_on_sqlite_queue_up_and_do_not_fight_for_the_database(monkeypatch):
    """Eight that kept grabbing at its one lock shut out a job's heartbeat for a minute."""
    if connection.vendor == "sqlite":
        # Whoever finds the database locked now gets a 503 at once.
        monkeypatch.setattr(sync_api, "_LOCK_WAIT_SECONDS", 0)
    district = make_district()
    tablets = [Device(district.enumerator, district.site) for _ in range(3)]
    tablets[0].sync()
    statuses = at_once([(tablet, [tablet.trip(), tablet.trip()]) for tablet in tablets])
    assert (statuses, Trip.objects.count()) == (["stored"] * 6, 6)
