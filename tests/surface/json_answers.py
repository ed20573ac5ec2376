"""What the commands and the API answer, on a copy of the first release's database.

Stored surfaces name each answer by its key here, so add answers but rename none.
"""

import io
import json

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.management import call_command
from django.test import Client

from assessment.scenario import Scenario
from tests.support import DATA
from tests.support.stored_releases import unpack_database
from tests.surface import sample_records
from tests.surface.openapi import read_operations

_FIRST_RELEASE = DATA / "releases" / "0.1.0"
_RESERVOIR = ("--reservoir", "B")
_SCOPE = (*_RESERVOIR, "--from", "2024-01", "--to", "2024-12")
_YEAR = {"from": "2024-01", "to": "2024-12"}
_OF_RESERVOIR = "/api/v1/reservoirs/{reservoir_id}"
_YEARBOOK = "/api/v1/yearbook/"
_QUERIES = {
    f"{_OF_RESERVOIR}/estimate/": _YEAR,
    f"{_OF_RESERVOIR}/figures/": _YEAR,
    f"{_OF_RESERVOIR}/habitat/": _YEAR,
    f"{_OF_RESERVOIR}/water/": _YEAR,
    f"{_OF_RESERVOIR}/plan/": _YEAR | {"start": "2025-01"},
    _YEARBOOK: {"year": 2024, "figures": "records"},
    "/api/v1/districts/{district_id}/reports/": {"year": 2024},
}


def collect_answers():
    """It writes to the data folder, which must be a new one."""
    folder = settings.CEDRS_DATA_DIR
    unpack_database(_FIRST_RELEASE, folder)
    call_command("migrate", verbosity=0)
    settings.ALLOWED_HOSTS.append("testserver")
    client = Client()
    client.force_login(
        get_user_model().objects.get(username="administrator"),
        "django.contrib.auth.backends.ModelBackend",
    )
    return _of_stored_run(client) | _of_commands(folder) | _of_api(client)


def _of_stored_run(client):
    """Asked first, while the released report still stands."""
    run = _latest_run()
    job = f"{_OF_RESERVOIR}/assessments/{{job_id}}/"
    return {
        f"GET {job} (of 0.1.0)": _get(client, job, run),
        f"GET {job}release/ (of 0.1.0)": _get(client, f"{job}release/", run),
    }


def _of_commands(folder):
    (tables := folder / "tables").mkdir()
    sample_records.write_tables(tables)
    sample_records.write_length_table(lengths := folder / "lengths.csv")
    wider = Scenario(min_mesh_mm=102).to_json()
    _latest_run().reservoir.scenarios.create(name="Wider", scenario=wider)
    # Withdrawing all the tables would take as long as an assessment.
    small = _run("import_data", tables / "level_areas.csv")
    stock = ("--species", "TLM", "--meshes", "76:40,89:25", "--temperature", "28")
    return {
        "import_data --dry-run": _run("import_data", tables, "--dry-run"),
        "import_data": _run("import_data", tables),
        "import_queue": _run("import_queue", _FIRST_RELEASE / "queue.json"),
        "imports": _run("imports"),
        "imports --withdraw": _run("imports", "--withdraw", small["import_id"], "--dry-run"),
        "review": _run("review", "--date", "2024-02-10"),
        "export_data": _run("export_data", folder / "exported", "--reservoir", "Tissawewa"),
        "estimate": _run("estimate", *_SCOPE),
        "estimate --details": _run("estimate", *_SCOPE, "--details"),
        "assess": _run("assess", *_SCOPE),
        "assess_file --dry-run": _run("assess_file", lengths, "--dry-run"),
        "assess_file": _run("assess_file", lengths, *stock),
        "simulate": _run("simulate", *_RESERVOIR, "--min-mesh", "102", "--effort", "0.8"),
        "surplus": _run("surplus", *_RESERVOIR),
        "plan": _run("plan", *_SCOPE, "--start", "2025-01"),
    }


def _of_api(client):
    """Every GET operation, so that a new one is held from its first release."""
    run = _latest_run()
    # The first request only queues the work on its figures.
    _get(client, _YEARBOOK, run, _QUERIES[_YEARBOOK])
    _finish_jobs()
    drafts = _get(client, _YEARBOOK, run, {"year": 2024, "figures": "drafts"})
    operations = [name.split() for name, facts in read_operations().items() if "id" in facts]
    return {f"GET {_YEARBOOK} (drafts)": drafts} | {
        f"GET {path}": _get(client, path, run, _QUERIES.get(path))
        for method, path in operations
        if method == "GET"
    }


def _finish_jobs():
    from cedrs.jobs.models import Job
    from cedrs.jobs.running import execute_job

    for job in Job.objects.filter(state="queued"):
        execute_job(job.pk)


def _latest_run():
    from cedrs.stocks.models import Run

    return Run.objects.latest("created_at")


def _run(*arguments):
    printed = io.StringIO()
    call_command(*map(str, arguments), "--format", "json", stdout=printed, stderr=io.StringIO())
    return json.loads(printed.getvalue())


def _get(client, path, run, query=None):
    address = path.format(
        reservoir_id=run.reservoir_id, district_id=run.reservoir.district_id, job_id=run.job_id
    )
    response = client.get(address, query)
    assert response.status_code == 200, f"{path} answered {response.status_code}: {response.text}"
    return response.json()
