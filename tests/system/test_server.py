"""Import → task → PDF on PostgreSQL and Redis, with workers in processes of their own."""

import json
import os
import sqlite3

import redis

from tests.settings import REDIS_URL
from tests.support import DATA, pdf_pages
from tests.support.small_survey import SMALL
from tests.system.installation import wait_until

SCOPE = ("--reservoir", "B", "--from", "2023-01", "--to", "2024-12")


def started_worker(server):
    worker = server.start("worker", "--concurrency", "1")
    queue = f"_kombu.binding.{server.environment['CEDRS_QUEUE']}"
    wait_until(lambda: redis.Redis.from_url(REDIS_URL).exists(queue), "the worker")
    return worker


def job_is(server, state):
    query = "SELECT attempts, worker FROM jobs_job WHERE state = %s"
    return server.database.execute(query, [state]).fetchone()


def test_a_separate_worker_turns_imported_records_into_a_report(server):
    server.run("import_data", DATA / "known-stocks")
    worker = started_worker(server)
    done = server.run("assess", *SCOPE, "--format", "json", "--pdf", "report.pdf")

    attempts, name = job_is(server, "done")
    assert (attempts, os.getpgid(int(name.split(":")[-1]))) == (1, worker.pid)
    [stock] = json.loads(done.stdout)[0]["stocks"]
    assert stock["classic"]["z"]["value"] > 0
    assert stock["spr"]["lower"] < 0.332 < stock["spr"]["upper"]
    text = " ".join(pdf_pages((server.folder / "report.pdf").read_bytes()))
    assert f"Oreochromis niloticus: {stock['status'].replace('_', ' ')}" in text
    assert "By month, with 95% limits" in text


def test_without_any_worker_the_command_does_the_job_itself(server):
    server.run("import_data", DATA / "two-stage")
    done = server.run("assess", "--reservoir", "One Day", "--from", "2024-01", "--to", "2024-12")
    assert "No worker answers" in done.stderr
    assert "insufficient data" in done.stdout


def import_long_ago(installation, execute):
    for name in ("reservoirs", "landing_days"):
        (installation.folder / f"{name}.csv").write_text(SMALL[name])
    installation.run("import_data", installation.folder)
    execute("UPDATE surveys_source SET created_at = '2024-03-20 12:00:00'")


def check_one_refresh_made_one_draft(execute):
    drafts = "SELECT year FROM yearbook_draft"
    assert wait_until(lambda: execute(drafts).fetchall(), "the draft") == [(2024,)]
    assert execute("SELECT year FROM yearbook_yearfigures").fetchall() == [(2024,)]
    jobs = execute("SELECT kind, state FROM jobs_job ORDER BY kind").fetchall()
    assert jobs == [("assessment", "done"), ("refresh", "done")]


def test_two_beats_start_one_monthly_refresh(server):
    import_long_ago(server, server.database.execute)
    for _ in range(2):
        server.start("beat")
    broker, queue = redis.Redis.from_url(REDIS_URL), server.environment["CEDRS_QUEUE"]
    wait_until(lambda: broker.llen(queue) == 2, "both beats")
    started_worker(server)
    check_one_refresh_made_one_draft(server.database.execute)
    assert broker.llen(queue) == 0


def test_a_laptop_that_was_off_on_the_first_refreshes_when_it_starts(migrated_laptop):
    laptop = migrated_laptop

    def execute(query):
        path = laptop.folder / "data" / "cedrs.sqlite3"
        return sqlite3.connect(path, isolation_level=None, timeout=60).execute(query)

    import_long_ago(laptop, execute)
    laptop.start("serve", "--port", "0")
    check_one_refresh_made_one_draft(execute)
