import signal
import sqlite3
from contextlib import closing

from tests.system.installation import kill_with_children, wait_until

TRIPS, FISH_A_TRIP = 2000, 30


def row_counts(database):
    with closing(sqlite3.connect(database)) as connection:
        tables = connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall()
        return {t: connection.execute(f'SELECT count(*) FROM "{t}"').fetchone() for (t,) in tables}


def test_an_import_killed_midway_leaves_nothing(migrated_laptop):
    laptop = migrated_laptop
    (folder := laptop.folder / "set").mkdir()
    trips = (f"\n{trip},Tank,Dam,2024-03-{trip % 28 + 1}" for trip in range(TRIPS))
    fish = (f"\n{n % TRIPS},TLM,{15 + n % 11}" for n in range(TRIPS * FISH_A_TRIP))
    (folder / "trips.csv").write_text("trip_id,reservoir,site,date" + "".join(trips))
    (folder / "lengths.csv").write_text("trip_id,species,length_cm" + "".join(fish))
    assert "Nothing has been imported" in laptop.run("imports").stdout
    database, log = (laptop.folder / "data" / f"cedrs.sqlite3{end}" for end in ("", "-wal"))
    before = row_counts(database)

    def log_bytes():
        try:
            return log.stat().st_size
        except FileNotFoundError:
            return 0

    assert log_bytes() == 0
    process = laptop.start("import_data", folder)
    wait_until(lambda: log_bytes() > 200_000, "rows to reach the disk")
    kill_with_children(process)
    assert process.returncode == -signal.SIGKILL
    assert row_counts(database) == before
