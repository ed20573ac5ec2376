"""The file in which a tablet without a connection hands over its records."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from cedrs.common.problems import InputError
from cedrs.field.queue_file import import_queue
from cedrs.surveys.models import Trip
from tests.support.commands import run, run_json
from tests.support.device import Device
from tests.support.small_survey import march_kg


def queue_of(tablet, *records, **more):
    queue = {"format": "cedrs-field-queue", "version": 1, "device": tablet.name, "unfinished": []}
    return json.dumps(queue | {"records": records} | more).encode()


def test_a_tablets_file_and_its_later_sync_store_each_record_once(tablet, tmp_path):
    records = [tablet.trip(6), tablet.record("count", trips_landed=10)]
    (path := tmp_path / "queue.json").write_bytes(queue_of(tablet, *records, unfinished=[{}]))
    summary = run_json("import_queue", path)
    assert (summary["counts"]["stored"], summary["unfinished"], march_kg()) == (2, 1, 1200)
    assert tablet.send(*records, tablet.edited(records[0], crew=2)) == ["unchanged"] * 2 + [
        "stored"
    ]
    assert run_json("import_queue", path)["counts"]["unchanged"] == 2
    assert Trip.objects.get().crew == 2

    path.write_bytes(queue_of(tablet, tablet.trip(-1, craft="B"), tablet.trip()))
    with pytest.raises(
        CommandError, match=r"queue.json, record 1 \(trip, B, 2024-03-01\): .*weight_kg"
    ):
        run("import_queue", path)
    assert Trip.objects.count() == 2


def test_a_file_with_an_unknown_species_sends_its_reader_to_the_administrator(tablet):
    queue = queue_of(tablet, tablet.trip(catches=[{"species": "Qqq", "weight_kg": 1}]))
    [fault] = import_queue(file=io.BytesIO(queue), name="queue.json").faults
    assert fault.endswith("is not known. Correct it, or ask the administrator to add it.")


def test_an_officer_uploads_a_file_for_the_own_district_only(office, tablet, district):
    foreign = Device(district.stranger, district.far_site).trip()
    file = SimpleUploadedFile("queue.json", queue_of(tablet, tablet.trip(), foreign))
    page = office.post("/sheets/tablet-file/", {"file": file}).text
    assert "Records stored: 1." in page and "not one of your reservoirs" in page


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[:-20], "cut short"),
        (lambda data: b"\xff\xd8\xff\xe0 a photograph", "cannot be read"),
        (lambda data: b"[" * 100_000, "cannot be read"),
        (lambda data: b"[]", "no tablet's queue"),
        (lambda data: data.replace(b'"version": 1', b'"version": 2'), "newer CEDRS"),
        (lambda data: data.replace(b'"records"', b'"rows"'), '"records" is missing'),
    ],
)
def test_a_damaged_file_is_refused(tablet, spoil, words):
    with pytest.raises(InputError, match=words):
        import_queue(file=io.BytesIO(spoil(queue_of(tablet, tablet.trip()))), name="queue.json")
    assert not Trip.objects.exists()
