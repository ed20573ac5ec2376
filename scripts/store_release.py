"""Store what this release writes, in tests/data/releases/VERSION, for every later one to open.

Run `python -m scripts.store_release` once for a release. It needs what the system tests need:
Chromium and PostgreSQL. All records are simulated.
"""

from __future__ import annotations

import hashlib
import json
import lzma
import os
import shutil
import sqlite3
import uuid
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django
import psycopg
from django.conf import settings
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from cedrs import __version__
from tests.settings import POSTGRES_URL
from tests.support import DATA, pdf_pages
from tests.support.database_templates import postgres_url

_SCOPE = ("--reservoir", "B", "--from", "2023-01", "--to", "2024-12")
_READ_DEVICE = """async () => {
    const { openDB } = await import("/static/field/vendor/idb.js");
    const database = await openDB("cedrs-field");
    const [settings, records] = [database.get("settings", "all"), database.getAll("records")];
    return { version: database.version, settings: await settings, records: await records };
}"""


def main() -> None:
    if (target := DATA / "releases" / __version__).exists():
        raise SystemExit(f"{target} exists. A stored release is never made again.")
    with TemporaryDirectory() as scratch:
        # Importing the tests' settings has given this process a data folder of its own.
        os.environ["DJANGO_SETTINGS_MODULE"] = "cedrs.config.settings"
        django.setup()
        settings.ALLOWED_HOSTS.append("testserver")
        (stored := Path(scratch) / "stored").mkdir()
        _store(Path(scratch), stored)
        shutil.copytree(stored, target)


def _store(scratch: Path, stored: Path) -> None:
    from cedrs.config.data_folder import prepare_database
    from tests.system.installation import Installation

    prepare_database()
    expected = _fill_office(scratch)
    laptop = Installation(scratch)
    laptop.environment["CEDRS_DATA_DIR"] = str(settings.CEDRS_DATA_DIR)
    try:
        _fill_tablet(laptop.start("serve", "--port", "0").stdout.readline().split()[-1], stored)
    finally:
        laptop.stop_all()
    connection.cursor().execute("VACUUM INTO %s", [str(copy := scratch / "copy.sqlite3")])
    (stored / "cedrs.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))
    (stored / "expected.json").write_text(json.dumps(expected | {"rows": _rows(copy)}, indent=1))

    # The backup is PostgreSQL's, so that the tests cross between the databases both ways.
    laptop.run("backup", "from-sqlite.zip")
    name = f"cedrs_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES_URL, autocommit=True) as postgres:
        postgres.execute(f"CREATE DATABASE {name}")
        try:
            laptop.environment["DATABASE_URL"] = postgres_url(name)
            laptop.run("restore", "from-sqlite.zip")
            laptop.run("backup", stored / "backup.zip")
        finally:
            postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")


def _fill_office(scratch: Path) -> dict[str, Any]:
    """An import and its released report at B; a flag, a correction and a conflict at Tissawewa."""
    from cedrs.registry.models import Reservoir
    from cedrs.stocks.models import Run
    from cedrs.yearbook.releases import release_run
    from tests.support.commands import run, run_json
    from tests.support.device import Device, tilapia
    from tests.support.district import make_district

    (tables := scratch / "simulated").mkdir()
    for path in (DATA / "known-stocks").glob("*.csv"):
        header, *rows = path.read_text().splitlines()
        (tables / path.name).write_text("\n".join([header, *(r for r in rows if r[0] == "B")]))
    run("import_data", tables)
    district = make_district()
    Reservoir.objects.update(simulated=True)
    device = Device(district.colleague, district.site)
    trip = device.trip(kg=4, date="2024-02-10", craft="ඔරුව")
    device.send(trip, device.record("count", date="2024-02-10", trips_landed=3))
    device.send(device.trip(date="2024-02-11", craft="Crowded", crew=300))
    corrected = device.edited(trip, catches=tilapia(5))
    device.send(corrected)
    Device(district.enumerator, district.site).send(device.edited(trip, catches=tilapia(9)))
    run("assess", *_SCOPE)
    release = release_run(run=Run.objects.get(), user=district.administrator)
    return {
        "scope": _SCOPE,
        "catch_kg": run_json("estimate", *_SCOPE)[0]["total"]["catch_kg"],
        "spr": release.report.run.result["stocks"][0]["spr"],
        "pdf_sha256": hashlib.sha256(release.report.pdf).hexdigest(),
        "pdf_pages": len(pdf_pages(release.report.pdf)),
        "sent_record": corrected,
        "sent_by": device.name,
    }


def _fill_tablet(url: str, stored: Path) -> None:
    """A trip of 6 kg that waits to be sent, and a second that is half typed."""
    from tests.system.network import Network
    from tests.system.tablet import Tablet

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright, TemporaryDirectory() as profile:
        browser = shutil.which(os.environ.get("CEDRS_TEST_BROWSER", "chromium"))
        app = Tablet(playwright.chromium, browser, profile, Network(url)).log_in()
        app.network.connected = False
        app.start_day()
        app.first_trip("A", "6")
        app.tap("One more canoe")
        app.new_craft("Unfinished canoe")
        app.page.locator(".queue").tap()
        with app.page.expect_download() as download:
            app.tap("Save to a file")
        download.value.save_as(stored / "queue.json")
        (stored / "tablet.json").write_text(json.dumps(app.page.evaluate(_READ_DEVICE)))
        app.browser.close()


def _rows(path: Path) -> dict[str, int]:
    """Counted in the file itself, for the tables that hold people's work."""
    passing = ("sqlite_", "django_", "auth_", "axes_", "operations_", "yearbook_change")
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY 1")
        counts = {
            name: database.execute(f"SELECT count(*) FROM {name}").fetchone()[0]
            for (name,) in tables.fetchall()
            if not name.startswith(passing)
        }
    return {name: count for name, count in counts.items() if count}


if __name__ == "__main__":
    main()
