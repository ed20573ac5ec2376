import time
from datetime import timedelta

import pytest
from django.utils import timezone

from assessment.messages import Message, phrase
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.jobs.recovery import take_back_stale_jobs
from cedrs.jobs.running import execute_job, register_handler
from cedrs.registry.models import District

pytestmark = pytest.mark.django_db(transaction=True)
NO_FISH = Message("no_fish", "%(site)s has no fish.", site="St. Anne")


def add_district(job, progress):
    """A handler whose result is one row, after whatever mishap the test asks for."""
    mishap = job.arguments["mishap"]
    if mishap == "overtaken" and job.attempts == 0:
        silence(job)
        take_back_stale_jobs()
        execute_job(job.pk)
    if mishap == "slow":
        progress(0.5, Message("halfway", "Halfway"))
        deadline = time.monotonic() + 60
        while Job.objects.get().message != "Halfway":
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert Job.objects.get().shown_message.code == "halfway"
    if mishap == "refusal":
        raise InputError(NO_FISH, remedy=phrase("Measure some."))

    def store():
        District.objects.create(name=f"Attempt {job.attempts + 1}")
        if mishap == "fault":
            raise RuntimeError("secret detail")

    return store


def silence(job):
    Job.objects.filter(pk=job.pk).update(heartbeat_at=timezone.now() - timedelta(hours=1))


def submit(mishap=None):
    register_handler("test", add_district)
    return submit_job(kind="test", arguments={"mishap": mishap}, subject="test")


def results():
    return list(District.objects.values_list("name", flat=True))


def test_asking_twice_queues_once_and_delivering_twice_runs_once():
    job = submit()
    assert submit() == job
    execute_job(job.pk)
    execute_job(job.pk)
    assert results() == ["Attempt 1"]
    assert submit() != job


def test_a_worker_given_up_for_dead_stores_nothing_when_it_wakes():
    execute_job(submit("overtaken").pk)
    assert results() == ["Attempt 2"]
    assert Job.objects.get().state == "done"


def test_progress_reaches_the_row_while_the_job_runs():
    execute_job(submit("slow").pk)
    assert Job.objects.values_list("state", "message", "message_wording").get() == (
        "done",
        "",
        None,
    )


def test_a_handler_may_still_be_given_by_its_dotted_path():
    job = submit()
    register_handler("test", dotted_path=f"{__name__}.add_district")
    execute_job(job.pk)
    assert results() == ["Attempt 1"]


def test_a_refusal_is_stored_with_its_code_and_its_remedy_apart():
    execute_job(submit("refusal").pk)
    job = Job.objects.get()
    assert (job.state, job.message) == ("failed", "St. Anne has no fish. Measure some.")
    shown = job.shown_message
    assert (shown.code, shown.cause.values, shown.remedy) == (
        "no_fish",
        {"site": "St. Anne"},
        "Measure some.",
    )


def test_a_fault_stores_nothing_and_shows_users_no_internals():
    execute_job(submit("fault").pk)
    job = Job.objects.get()
    assert (job.state, results()) == ("failed", [])
    assert "secret" not in job.message
    assert job.shown_message.code == "internal_error"


@pytest.mark.parametrize(
    ("attempts", "silent", "state"),
    [(1, False, "running"), (1, True, "queued"), (3, True, "failed")],
)
def test_only_silent_jobs_are_taken_back_and_not_for_ever(attempts, silent, state):
    job = submit()
    Job.objects.update(state="running", attempts=attempts, heartbeat_at=timezone.now())
    if silent:
        silence(job)
    take_back_stale_jobs()
    job.refresh_from_db()
    assert (job.state, job.shown_message.code) == (state, "worker_stopped" * (state == "failed"))
