import errno
import json
import threading
from datetime import UTC, datetime
from zipfile import ZipFile

import openpyxl
import pytest
from django.core.management import CommandError
from django.db import connection

from cedrs.exchange.schema import TABLES
from cedrs.exports import formats, record_rows
from cedrs.exports.record_export import ExportSummaryJson
from cedrs.surveys.models import Catch, Trip
from tests.support import codes
from tests.support.commands import run, run_json
from tests.support.device import Device
from tests.support.district import logged_in
from tests.support.export_reading import column, tables_in
from tests.support.shapes import assert_shape

KINDS = ["out", "out.zip", "out.xlsx"]
FORMULAS = ["=1+1", "+1", "-1", "@A1", "{=1+1}", "<r></r></is><f>1+1</f><is><r></r>"]


def contents(path):
    return {p: p.read_bytes() for p in [path, *path.rglob("*")] if p.is_file()}


def test_every_table_is_written_with_its_columns(load, tmp_path):
    load()
    summary = run_json("export_data", tmp_path / "out")
    tables = tables_in(tmp_path / "out")
    assert {name: rows[0] for name, rows in tables.items()} == {
        name: [c.name for c in table.columns] for name, table in TABLES.items()
    }
    assert tables["catches"][1:3] == [["a", "TLM", "2.5", "", ""], ["a", "FSS", "3.5", "", ""]]
    assert tables["fishing_days"][1] == ["Tissawewa", "2024-03", "20"]
    assert summary["tables"] == {name: len(rows) - 1 for name, rows in tables.items()}
    names = (tmp_path / "out" / "species_names.csv").read_bytes()
    assert names.startswith(b"\xef\xbb\xbf")
    assert "ලූලා".encode() in names


def test_text_never_becomes_a_formula(tablet, tmp_path):
    tablet.send(*(tablet.trip(craft=text) for text in FORMULAS))
    run("export_data", tmp_path / "out")
    run("export_data", tmp_path / "out.xlsx")
    assert not any(
        craft[0] in "=+-@" for craft in column(tables_in(tmp_path / "out")["trips"], "craft")
    )
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx")["trips"]["G"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS]


def test_one_reservoir_brings_none_of_another(district, tablet, tmp_path):
    far = Device(district.stranger, district.far_site)
    tablet.send(tablet.trip(kg=6))
    far.send(
        far.trip(kg=7), far.record("count", trips_landed=3), far.record("water_level", level_m=2)
    )
    run("export_data", tmp_path / "out", "--reservoir", "tissawewa")
    tables = tables_in(tmp_path / "out")
    assert column(tables["catches"], "weight_kg") == ["6"]
    assert "Kalawewa" not in json.dumps(tables)
    with pytest.raises(CommandError, match='Did you mean "Tissawewa"'):
        run("export_data", tmp_path / "other", "--reservoir", "Tisawewa")


@pytest.mark.parametrize("name", KINDS)
def test_an_unchanged_export_is_replaced(load, tmp_path, name):
    load()
    run("export_data", path := tmp_path / "new" / name)
    load(catches="trip_id,species,weight_kg\nb,TLN,1")
    run("export_data", path)
    assert "TLN" in column(tables_in(path)["catches"], "species")
    assert list(path.parent.iterdir()) == [path]


def add_note(path):
    (path / "notes.txt").write_text("mine")


def edit_table(path):
    (path / "trips.csv").write_text("trip_id\nmine")


def add_to_zip(path):
    with ZipFile(path, "a") as archive:
        archive.writestr("notes.txt", "mine")


def save_again(path):
    openpyxl.load_workbook(path).save(path)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("out", add_note),
        ("out", edit_table),
        ("out", lambda path: (path / "about.txt").unlink()),
        ("out.zip", add_to_zip),
        ("out.xlsx", save_again),
        ("out.xlsx", lambda path: path.write_text("not a workbook")),
    ],
)
def test_what_a_person_has_touched_is_left_alone(db, tmp_path, monkeypatch, name, change):
    monkeypatch.setattr(formats.timezone, "now", lambda: datetime(2024, 3, 1, tzinfo=UTC))
    run("export_data", path := tmp_path / name)
    change(path)
    before = contents(tmp_path)
    with pytest.raises(CommandError, match="left alone"):
        run("export_data", path)
    assert contents(tmp_path) == before


def test_a_single_csv_is_refused(db, tmp_path):
    with pytest.raises(CommandError, match="Give a folder"):
        run("export_data", tmp_path / "all.csv")


@pytest.mark.parametrize("name", KINDS)
def test_a_full_disk_leaves_the_earlier_export(load, tmp_path, monkeypatch, name):
    run("export_data", path := tmp_path / "new" / name)
    before, chunks = contents(path.parent), record_rows.Records.chunks
    load()

    def failing(self, table):
        if table.name == "catches":
            raise OSError(errno.ENOSPC, "No space left on device")
        return chunks(self, table)

    monkeypatch.setattr(record_rows.Records, "chunks", failing)
    with pytest.raises(CommandError, match="No space left"):
        run("export_data", path)
    assert contents(path.parent) == before


def test_what_a_killed_export_left_is_cleared(db, tmp_path):
    (left := tmp_path / ".out.cedrs-unfinished-abc").mkdir()
    (left / "lock").touch()
    run("export_data", tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


@pytest.mark.django_db(transaction=True)
def test_an_export_is_one_moment_and_keeps_no_writer_waiting(tablet, tmp_path, monkeypatch):
    tablet.send(tablet.trip())
    chunks = record_rows.Records.chunks

    def send():
        tablet.send(tablet.trip())
        connection.close()

    def interrupted(self, table):
        if table.name == "catches":
            (writer := threading.Thread(target=send)).start()
            writer.join(30)
            assert not writer.is_alive()
        return chunks(self, table)

    monkeypatch.setattr(record_rows.Records, "chunks", interrupted)
    counts = run_json("export_data", tmp_path / "out")["tables"]
    assert (counts["trips"], counts["catches"]) == (1, 1)
    assert (Trip.objects.count(), Catch.objects.count()) == (2, 2)


def test_a_long_table_goes_on_in_further_sheets(load, office, tmp_path, monkeypatch):
    load()
    monkeypatch.setattr(formats, "SHEET_ROWS", 3)
    summary = run_json("export_data", tmp_path / "out.xlsx")
    assert_shape(summary, ExportSummaryJson)
    tables = tables_in(tmp_path / "out.xlsx")
    assert [column(tables[n], "trip_id") for n in ("trips", "trips_2")] == [["a", "b"], ["c", "d"]]
    assert "trips_3" not in tables
    assert any("goes on in trips_2. " in warning["message"] for warning in summary["warnings"])
    assert "too_long_for_excel" in codes(run_json("export_data", tmp_path / "out")["warnings"])
    refused = office.get("/downloads/records/", {"file_type": "xlsx"})
    assert refused.status_code == 400
    assert "Choose one reservoir, or CSV files" in refused.text


@pytest.mark.parametrize("file_type", ["zip", "xlsx"])
def test_downloads_keep_to_the_role(district, load, file_type):
    load(
        trips="trip_id,reservoir,site,date,craft\nNimal-1,Tissawewa,Dam,2024-03-01,Nimal",
        catches="trip_id,species,weight_kg\nNimal-1,TLM,2",
        lengths="trip_id,species,length_cm\nNimal-1,TLM,20",
        nets="trip_id,mesh_mm,pieces\nNimal-1,89,5",
    )

    def get(name, **query):
        client = logged_in(getattr(district, name))
        return client.get("/downloads/records/", {"file_type": file_type} | query)

    seen = {n: tables_in(get(n).getvalue()) for n in ("officer", "outsider", "ministry")}
    assert column(seen["officer"]["trips"], "craft") == ["Nimal"]
    assert "Kalawewa" not in str(seen["officer"])
    assert column(seen["outsider"]["reservoirs"], "reservoir") == ["Kalawewa"]
    assert not any(word in str(seen["outsider"]) for word in ("'Tissawewa'", "Nimal", "'Dam'"))
    assert "Nimal" not in str(seen["ministry"])
    ids = [column(seen["ministry"][n], "trip_id") for n in ("trips", "nets", "catches", "lengths")]
    assert ids == [ids[0]] * 4 != [[]] * 4
    assert get("outsider", reservoir=district.reservoir.pk).status_code == 404
