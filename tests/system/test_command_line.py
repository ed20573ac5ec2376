import json
import socket
import sys

import pytest

from tests.support import DATA, ROOT

YEAR = ("--from", "2024-01", "--to", "2024-12")


def test_first_use_makes_the_database_and_keeps_results_apart_from_warnings(laptop):
    laptop.run("import_data", DATA / "two-stage")
    done = laptop.run("estimate", "--all", *YEAR, "--format", "json")
    assert [one["reservoir"] for one in json.loads(done.stdout)] == ["Four Days", "One Day"]
    assert "Only one day was sampled" in done.stderr

    laptop.command = [sys.executable, ROOT / "manage.py"]
    assert laptop.run("estimate", "--all", *YEAR, "--format", "json").stdout == done.stdout


@pytest.mark.parametrize(
    ("arguments", "environment", "message"),
    [
        (("estimate", "--all", *YEAR), {}, "cedrs import_data"),
        (("assess_file", "nothing.csv"), {}, "cannot be read"),
        (("review",), {"DATABASE_URL": "nonsense"}, "postgres://USER"),
        (("review",), {"CEDRS_TIME_ZONE": "Colombo"}, "such as Asia/Colombo"),
        (("review",), {"CEDRS_JOB_STALE_SECONDS": "1m"}, "such as 60"),
        (("review",), {"CEDRS_JOB_STALE_SECONDS": "0"}, "2 or more"),
        (("review",), {"CEDRS_DATA_DIR": f"{__file__}/data"}, "CEDRS_DATA_DIR"),
    ],
)
def test_bad_input_ends_with_a_message_and_no_traceback(
    migrated_laptop, arguments, environment, message
):
    migrated_laptop.environment |= environment
    done = migrated_laptop.run(*arguments, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_a_port_in_use_is_explained(migrated_laptop):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = migrated_laptop.run("serve", "--port", taken.getsockname()[1], check=False)
    assert "Choose another --port" in done.stderr


def test_assess_file_leaves_no_data_folder(laptop):
    (laptop.folder / "fish.csv").write_text("date,length_cm\n2024-01-15,10")
    assert "insufficient data" in laptop.run("assess_file", "fish.csv").stdout
    assert not (laptop.folder / "data").exists()
