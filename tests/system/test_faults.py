"""Real processes are killed, and lose their broker and database, in the middle of their work.

Starting a process is dear, so each installation goes through all its drills in turn.
"""

import os
import signal
import sqlite3
import time
from contextlib import closing, contextmanager

import psycopg
import pytest

from tests.support import THOROUGH
from tests.system.drills.fleet import Fleet
from tests.system.drills.services import Broker, DatabaseRelay
from tests.system.drills.site import Site, timed
from tests.system.installation import kill_with_children, wait_until

TRIPS_EACH = 10 if THOROUGH else 1
# A job reads the first while it assesses. It writes the second after its run, in one transaction.
ASSESSING, STORING_THE_PDF = "surveys_length IN ACCESS EXCLUSIVE", "reports_report IN SHARE"
# A trip's last write, so the rest of the trip is written by then.
STORING_A_TRIP = "surveys_length IN SHARE"


@pytest.fixture
def site(server):
    """On PostgreSQL through a relay, with a Redis of its own."""
    direct_url = server.environment["DATABASE_URL"]
    with closing(DatabaseRelay(direct_url)) as relay:
        broker = Broker(server.folder)
        try:
            server.environment |= {"DATABASE_URL": relay.url, "CELERY_BROKER_URL": broker.url}
            site = Site(server, lambda query: server.database.execute(query).fetchall())
            site.relay, site.broker, site.direct_url = relay, broker, direct_url
            yield site
        finally:
            server.stop_all()
            broker.kill()


@contextmanager
def stopping_at(site, lock):
    """Holds up whoever comes to a table. It gives a function that waits until somebody has."""
    waiting = f"""pg_locks WHERE NOT granted AND relation = '{lock.split()[0]}'::regclass
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""
    with psycopg.connect(site.direct_url) as holder:
        holder.execute(f"LOCK TABLE {lock} MODE")
        yield lambda: wait_until(lambda: site.count(waiting), f"somebody to reach {lock}")


def start_worker(site):
    site.worker = site.installation.start("worker", "--concurrency", "1")


def pid_running(site, job):
    assert site.job(job, "state") == "running"
    return int(site.job(job, "worker").rpartition(":")[2])


def test_a_server_loses_and_doubles_nothing_whatever_fails(site):
    start_worker(site)
    site.serve()
    fifty_tablets_sync_during(site, site.assess(real_stock=THOROUGH), attempt=1)
    the_worker_dies_and_then_its_child(site)
    the_broker_hangs_and_comes_back_empty(site)
    the_database_goes_away(site)
    the_web_process_dies(site)
    assert site.worker.poll() is None
    assert site.count("jobs_job WHERE state <> 'done'") == 0


def fifty_tablets_sync_during(site, job, *, attempt):
    wait_until(lambda: site.job(job, "attempts") == attempt, "the job to start")
    before = site.count("field_submission")
    with timed("50 tablets"), Fleet(site, tablets=50, trips_each=TRIPS_EACH) as fleet:
        pass
    assert "no_contact" not in fleet.answers
    site.check_ends_once(job, attempts=attempt)
    meanwhile = "field_submission WHERE received_at < (SELECT finished_at FROM jobs_job)"
    assert site.count(meanwhile) > before


def the_worker_dies_and_then_its_child(site):
    with stopping_at(site, ASSESSING) as reached:
        job = site.assess()
        reached()
        assert os.getpgid(pid_running(site, job)) == site.worker.pid
        kill_with_children(site.worker)
    with stopping_at(site, STORING_THE_PDF) as reached:
        with timed("From killing the worker until another has the PDF"):
            start_worker(site)
            site.skip_the_silence()
            reached()
        assert site.job(job, "attempts") == 2
        child = pid_running(site, job)
        assert child != site.worker.pid
        assert site.report(job).status_code == 404
        os.kill(child, signal.SIGKILL)
    site.check_one_report_for_each_finished_job()
    with timed("From killing the child until the report"):
        site.skip_the_silence()
        site.check_ends_once(job, attempts=3)


def the_broker_hangs_and_comes_back_empty(site):
    queue = site.installation.environment["CEDRS_QUEUE"]
    with stopping_at(site, STORING_THE_PDF) as reached:
        jobs = [site.assess()]
        reached()
        jobs += [site.assess(first) for first in ("2023-02", "2023-03")]
        # A busy worker leaves both to any idle one, so they are in Redis alone.
        assert site.broker.client.llen(queue) >= 2
        site.broker.process.send_signal(signal.SIGSTOP)
        with timed("Broker hangs: asking for an assessment"):
            jobs.append(site.assess("2023-04"))
        assert site.job(jobs[-1], "published_at") is None
        site.broker.kill()
        with timed("Broker down: a sync"), Fleet(site, tablets=1, trips_each=1) as fleet:
            pass
        assert sorted(fleet.answers) == ["stored", "unchanged"]
        with timed("Broker down: an estimate"):
            assert site.estimate().json()["total"]["catch_kg"]["value"] > 0
    with timed("From restarting Redis until four reports"):
        site.broker.start()
        wait_until(lambda: not site.count("jobs_job WHERE finished_at IS NULL"), "the jobs")
    for job in jobs:
        site.check_ends_once(job, attempts=1)


def the_database_goes_away(site):
    # An idle worker keeps the connection of its sweep. Only its pulse opens one now and then.
    connections = site.relay.connections
    time.sleep(3)
    assert site.relay.connections - connections <= 1

    with stopping_at(site, STORING_THE_PDF) as reached:
        job = site.assess()
        reached()
        child = pid_running(site, job)
        with interrupted_sync(site, site.relay.cut) as fleet:
            wait_until(lambda: "unavailable" in fleet.answers, "a tablet to be told")
            page, estimate = site.page(), site.estimate()
            assert (page.status_code, estimate.status_code) == (503, 503)
            assert "The database is not answering" in page.text
            assert estimate.json()["code"] == "unavailable"
            time.sleep(10 if THOROUGH else 1)
            site.relay.mend()
    site.check_ends_once(job, attempts=2)

    with stopping_at(site, ASSESSING) as reached:
        job = site.assess()
        reached()
        # Now the heartbeat alone loses its connection.
        beats = 'datname = current_database() AND query LIKE \'UPDATE "jobs_job" SET "heartb%\''
        ending = f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {beats}"
        wait_until(lambda: site.rows(ending), "a heartbeat")
        last_beat = site.job(job, "heartbeat_at")
        wait_until(lambda: site.job(job, "heartbeat_at") > last_beat, "the next heartbeat")
        assert pid_running(site, job) == child
    site.check_ends_once(job, attempts=1)
    assert site.page().status_code == 200


@contextmanager
def interrupted_sync(site, fault):
    """The fault comes while a trip is half written."""
    fleet = Fleet(site, tablets=2, trips_each=2)
    with stopping_at(site, STORING_A_TRIP) as reached:
        fleet.start()
        reached()
        fault()
    with fleet:
        assert not fleet.confirmed and not fleet.stored()
        yield fleet


def the_web_process_dies(site):
    with interrupted_sync(site, lambda: kill_with_children(site.web)) as fleet:
        site.serve()
    assert "no_contact" in fleet.answers


def test_a_laptop_loses_and_doubles_nothing_when_it_is_killed(migrated_laptop):
    path = migrated_laptop.folder / "data/cedrs.sqlite3"

    def rows(query):
        # No connection stays open, so that the restart must recover the database by itself.
        with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as database:
            # They call functions that only Django's connections have.
            database.execute("PRAGMA ignore_check_constraints = ON")
            return database.execute(query).fetchall()

    site = Site(migrated_laptop, rows)
    site.serve()
    job = site.assess(real_stock=THOROUGH)
    wait_until(lambda: site.job(job, "state") == "running", "the job to start")
    with Fleet(site, tablets=15, trips_each=1) as fleet:
        wait_until(lambda: fleet.confirmed, "the first confirmation")
        kill_with_children(site.web)
        assert site.job(job, "state") == "running"
        assert fleet.confirmed <= fleet.stored()
        assert len(fleet.confirmed) < 15
        site.serve()
    site.skip_the_silence()
    fifty_tablets_sync_during(site, job, attempt=2)
    assert site.rows("PRAGMA integrity_check") == [("ok",)]
