"""What the server sends and stores, and what each release stored, fits its declared type."""

import json

import pytest

from cedrs.field.entry_status import SyncReplyJson
from cedrs.field.models import Kind
from cedrs.field.queue_file import QueueJson
from cedrs.field.shapes import CountJson, FishingDaysJson, FrameJson, TripJson, WaterLevelJson
from cedrs.field.tablet_setup import SetupJson
from cedrs.registry.models import StockParameters
from tests.support import RELEASES
from tests.support.shapes import assert_shape
from tests.support.stored_releases import stored_database

SHAPES = {
    Kind.TRIP: TripJson,
    Kind.COUNT: CountJson,
    Kind.FRAME: FrameJson,
    Kind.FISHING_DAYS: FishingDaysJson,
    Kind.WATER_LEVEL: WaterLevelJson,
}
NETS = [{"mesh_mm": 76, "pieces": 4}]
of_each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def full_trip(tablet):
    fish = [{"species": "TLM", "length_cm": 20, "weight_g": 150}]
    return tablet.trip(craft="A", gear="gillnet", method="set", crew=2, nets=NETS, lengths=fish)


def test_the_reply_to_a_sync_with_every_kind_and_outcome(tablet, other_tablet):
    trip = full_trip(tablet)
    tablet.send(trip)
    reply = other_tablet.sync(
        other_tablet.edited(trip, crew=3),
        other_tablet.record("count", trips_landed=5),
        other_tablet.record("frame", active_craft=9, nets=NETS),
        other_tablet.record("fishing_days", fishing_days=20),
        other_tablet.record("water_level", level_m=3.5),
        other_tablet.trip(-1),
        None,
        known={trip["id"]: "", tablet.trip()["id"]: ""},
    )
    assert_shape(reply, SyncReplyJson)
    assert {result["status"] for result in reply["results"]} == {"conflict", "stored", "refused"}
    assert reply["missing"] and reply["last_sequences"]
    assert {entry["kind"] for entry in reply["entries"]} == set(SHAPES)
    for entry in reply["entries"]:
        assert_shape(entry["content"], SHAPES[entry["kind"]])


def test_the_setup_of_a_reservoir_with_records(tablet, district):
    tablet.send(full_trip(tablet))
    StockParameters.objects.create(reservoir=district.reservoir, species_id=district.species["TLM"])
    setup = tablet.client.get("/api/v1/field-setup/").json()
    assert_shape(setup, SetupJson)
    [reservoir] = setup["reservoirs"]
    assert reservoir["last_trips"][0]["nets"] and reservoir["lengths_cm"]


@of_each_release
def test_the_queue_file_and_the_setup_that_a_tablet_stored(release):
    assert_shape(json.loads((release / "queue.json").read_bytes()), QueueJson)
    assert_shape(json.loads((release / "tablet.json").read_bytes())["settings"]["setup"], SetupJson)


@of_each_release
def test_the_entries_that_a_database_stored(release, tmp_path):
    with stored_database(release, tmp_path) as database:
        rows = database.execute(
            "SELECT kind, entry.content, written, sent.content "
            "FROM field_entry entry JOIN field_submission sent ON sent.entry_id = entry.id"
        ).fetchall()
    assert rows
    for kind, *contents in rows:
        for content in filter(None, contents):
            assert_shape(json.loads(content), SHAPES[kind])
