"""CI runs these on both databases. test_stored_releases.py crosses from each to the other."""

import json
import sqlite3
import threading
from contextlib import closing
from datetime import UTC, datetime
from hashlib import sha256
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.models.signals import post_migrate

from cedrs.common.problems import InputError
from cedrs.exchange.models import Upload
from cedrs.operations import restores, table_rows
from cedrs.operations.backup_file import Manifest, ManifestJson
from cedrs.operations.upgrades import create_or_upgrade
from cedrs.registry.models import District, Gear, Site
from cedrs.surveys.models import Catch, Trip
from cedrs.yearbook.models import Change
from cedrs.yearbook.triggers import install_triggers
from tests.support import RELEASES
from tests.support.commands import run
from tests.support.shapes import assert_shape
from tests.support.small_survey import march_kg

pytestmark = pytest.mark.django_db(transaction=True)

# Restoring counts as a write, and the others are left out of a backup.
PASSING = ("Change", "Pulse", "Session")


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if model.__name__ not in PASSING
    }


@pytest.fixture
def backup(load, district, tmp_path):
    load()
    run("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def rewritten(path, name, change):
    with ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, change(content) if member == name else content)


def with_manifest(path, change):
    rewritten(path, "manifest.json", lambda text: json.dumps(change(json.loads(text))))


def test_every_value_comes_back_and_no_id_is_used_twice(load, district, tablet, tmp_path):
    load()
    tablet.send(tablet.trip(kg=0.1 + 0.2, date="2024-04-02", craft="ඔරුව \\N \"1\" '%s' 🐟"))
    upload = Upload.objects.create(
        user=district.officer,
        name="two\r\nlines\tand\u2028more",
        is_large=False,
        choices={"null": None, "small": 1e-300, "large": 2**60, "text": "மீன்\n"},
        imported_at=datetime(2024, 3, 1, 18, 29, 59, 999_999, tzinfo=UTC),
    )
    upload.files.create(name="", content=bytes(range(256)) * 5000)
    upload.files.create(name="empty", content=b"")
    Gear.objects.get(name="trawl").delete()
    deleted_id = Site.objects.create(reservoir=district.reservoir, name="Gone").pk
    Site.objects.filter(pk=deleted_id).delete()
    before = everything()
    run("backup", tmp_path)

    run("flush", "--no-input")
    assert not Trip.objects.exists()
    run("restore", tmp_path)
    assert everything() == before
    assert march_kg() == pytest.approx(800)
    assert Site.objects.create(reservoir=district.reservoir, name="New").pk > deleted_id
    assert tablet.send(tablet.trip()) == ["stored"]
    Change.objects.all().delete()
    Catch.objects.update(weight_kg=1)
    assert Change.objects.exists()


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(load, tablet, tmp_path, monkeypatch):
    load()
    read_rows, replies = table_rows.read_rows, []

    def sync():
        replies.extend(tablet.send(tablet.trip()))
        connection.close()

    def with_a_sync_between_catches_and_trips(model):
        if model.__name__ == "Trip":
            (writer := threading.Thread(target=sync)).start()
            writer.join()
        return read_rows(model)

    monkeypatch.setattr(table_rows, "read_rows", with_a_sync_between_catches_and_trips)
    run("backup", tmp_path)
    assert (replies, Trip.objects.count()) == (["stored"], 5)
    run("restore", tmp_path, "--replace")
    assert (Trip.objects.count(), Catch.objects.count()) == (4, 4)


def test_a_failed_backup_leaves_the_earlier_one_and_nothing_else(backup, monkeypatch):
    def disk_full(model):
        raise OSError(28, "No space left on device")

    earlier, files = backup.read_bytes(), set(backup.parent.iterdir())
    with pytest.raises(CommandError, match="--overwrite"):
        run("backup", backup)
    monkeypatch.setattr(table_rows, "read_rows", disk_full)
    with pytest.raises(CommandError, match="No space left"):
        run("backup", backup, "--overwrite")
    assert (backup.read_bytes(), set(backup.parent.iterdir())) == (earlier, files)


@pytest.mark.parametrize("path", ["backups", "usb/backups", "usb/nightly.zip"])
def test_a_missing_folder_is_neither_made_nor_taken_for_a_file(tmp_path, path):
    before = set(tmp_path.iterdir())
    with pytest.raises(CommandError, match="plug in the disk"):
        run("backup", tmp_path / path)
    assert set(tmp_path.iterdir()) == before


def test_only_a_backup_is_overwritten(backup, tmp_path):
    run("export_form", "workbook", tmp_path / "records.xlsx")
    workbook = (tmp_path / "records.xlsx").rename(tmp_path / "records.zip")
    with pytest.raises(CommandError, match="Give another name"):
        run("backup", workbook, "--overwrite")
    assert "Backed up" in run("backup", backup, "--overwrite")


def test_what_is_refused_changes_nothing(backup):
    def without_trips(manifest):
        # Its checksums are right, so only the database notices, once all is loaded.
        for table in manifest["tables"]:
            if table["name"] == "surveys_trip":
                table["sha256"] = sha256().hexdigest()
        return manifest

    def orphan_the_catches():
        rewritten(backup, "tables/surveys_trip.jsonl", lambda rows: b"")
        with_manifest(backup, without_trips)

    def from_the_future(manifest):
        return manifest | {"migrations": [*manifest["migrations"], ["surveys", "9999_future"]]}

    District.objects.create(name="Added since")
    whole, before = backup.read_bytes(), everything()
    with pytest.raises(CommandError, match="--replace"):
        run("restore", backup)
    assert "is whole" in run("restore", backup, "--dry-run", "--replace")
    catches = "tables/surveys_catch.jsonl"
    for spoil, message in [
        (backup.unlink, "cannot be read"),
        (lambda: backup.write_bytes(whole[:-100]), "cut short"),
        (lambda: backup.write_bytes(whole[:2000] + whole[2100:]), "damaged"),
        (lambda: ZipFile(backup, "w").close(), "import_data"),
        (lambda: rewritten(backup, catches, lambda t: t.replace(b"2.5", b"9.5")), "checksum"),
        (lambda: with_manifest(backup, lambda m: m | {"version": 2}), "newer CEDRS"),
        (lambda: with_manifest(backup, lambda m: m | {"release": "99.0"}), "newer CEDRS"),
        (lambda: with_manifest(backup, from_the_future), "newer CEDRS.*9999_future"),
        (lambda: with_manifest(backup, lambda m: m | {"tables": m["tables"][1:]}), "edited"),
        (orphan_the_catches, "refuses a row"),
    ]:
        backup.write_bytes(whole)
        spoil()
        with pytest.raises(CommandError, match=message):
            run("restore", backup, "--replace")
    assert everything() == before


@pytest.mark.one_database
def test_a_newer_database_is_refused_and_an_older_backup_is_the_way_back(backup):
    def before_pulses(manifest):
        return manifest | {
            "migrations": [one for one in manifest["migrations"] if one[0] != "operations"],
            "tables": [t for t in manifest["tables"] if not t["name"].startswith("operations_")],
        }

    with_manifest(backup, before_pulses)
    before = everything()
    MigrationRecorder(connection).record_applied("surveys", "9999_future")
    connection.cursor().execute("CREATE TABLE surveys_future (id integer)")
    try:
        with pytest.raises(InputError, match=r"newer CEDRS.*9999_future"):
            create_or_upgrade()
    finally:
        run("restore", backup, "--replace")
    tables = connection.introspection.table_names()
    assert "operations_pulse" in tables and "surveys_future" not in tables
    assert everything() == before


@pytest.mark.one_database
def test_an_upgrade_that_fails_changes_nothing_and_leaves_a_copy(load, settings, tmp_path):
    def fail(**signal):
        raise RuntimeError("The power failed")

    load()
    settings.CEDRS_DATA_DIR = tmp_path
    run("migrate", "operations", "zero")
    post_migrate.connect(fail)
    try:
        with pytest.raises(RuntimeError):
            create_or_upgrade()
        assert "operations_pulse" not in connection.introspection.table_names()
    finally:
        post_migrate.disconnect(fail)
        create_or_upgrade()
    assert "operations_pulse" in connection.introspection.table_names()
    with closing(sqlite3.connect(max(tmp_path.glob("copies/before-upgrade-*")))) as copy:
        assert copy.execute("SELECT count(*) FROM surveys_trip").fetchone() == (4,)
        assert not copy.execute("SELECT * FROM sqlite_master WHERE name GLOB 'oper*'").fetchall()


def test_a_backup_that_begins_during_a_restore_is_whole(backup, tmp_path, monkeypatch):
    def back_up():
        run("backup", tmp_path / "nightly.zip")
        connection.close()

    def after_the_nightly_backup_has_begun():
        nightly.start()
        nightly.join(timeout=3)
        install_triggers()

    nightly = threading.Thread(target=back_up)
    monkeypatch.setattr(restores, "install_triggers", after_the_nightly_backup_has_begun)
    run("restore", backup, "--replace")
    nightly.join()
    with ZipFile(tmp_path / "nightly.zip") as archive:
        assert len(archive.read("tables/surveys_trip.jsonl").splitlines()) == 4


def test_the_manifest_has_one_shape_now_and_in_every_release(backup):
    for path in (backup, *(release / "backup.zip" for release in RELEASES)):
        with ZipFile(path) as archive:
            stored = json.loads(archive.read("manifest.json"))
        assert_shape(stored, ManifestJson)
        assert Manifest.from_json(stored).to_json() == stored
