import secrets
import tempfile
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError, CommandParser
from django.db import transaction

from assessment.months import Period
from assessment.scenario import Scenario
from cedrs.accounts.models import Role, User
from cedrs.common.commands import CedrsCommand
from cedrs.demo.country import PERIOD, WATERS
from cedrs.demo.records import reservoir_name, write_tables
from cedrs.exchange.importing import import_folder
from cedrs.jobs.models import Job
from cedrs.jobs.waiting import wait_for_job
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import request_assessment
from cedrs.yearbook.releases import release_run

_LOGINS = {
    "enumerator": Role.ENUMERATOR,
    "officer": Role.OFFICER,
    "scientist": Role.SCIENTIST,
    "ministry": Role.MINISTRY,
    "admin": Role.ADMINISTRATOR,
}


class Command(CedrsCommand):
    help = "Load a simulated country into a data folder of its own, write a report, and serve it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--no-serve", action="store_true", help="stop after the report")
        parser.add_argument("--port", type=int, default=8000, metavar="N")

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.CEDRS_DEMO:
            raise CommandError("Run `cedrs demo`, which keeps the demo apart from real records.")
        if not Reservoir.objects.exists():
            self.note("Simulating two years of records")
            _load_country()
        reservoir = Reservoir.objects.filter(simulated=True).earliest("pk")
        password = _password_for_logins(reservoir)
        path = self._write_report(reservoir)
        self.stdout.write(f"All records are simulated.\nReport: {path}")
        self.stdout.write(f"Logins: {', '.join(_LOGINS)}\nPassword: {password}")
        if not options["no_serve"]:
            call_command("serve", port=options["port"])

    def _write_report(self, reservoir: Reservoir) -> Path:
        if not (run := reservoir.runs.last()):
            self.note(f"Assessing {reservoir}")
            job = request_assessment(
                reservoir=reservoir, period=Period(PERIOD.last - 11, PERIOD.last)
            )
            if wait_for_job(job, self.note).state != Job.State.DONE:
                raise CommandError(job.message)
            # The ministry sees only what is released.
            release_run(run=job.run, user=User.objects.get(username="officer"))
            run = reservoir.runs.get(job=job)
        path = settings.CEDRS_DATA_DIR / run.report.file_name
        path.write_bytes(run.report.pdf)
        return path


@transaction.atomic
def _load_country() -> None:
    for water in WATERS:
        Reservoir.objects.create(name=reservoir_name(water), simulated=True)
    with tempfile.TemporaryDirectory() as folder:
        write_tables(Path(folder))
        import_folder(Path(folder))
    Reservoir.objects.get(name=reservoir_name(WATERS[0])).scenarios.create(
        name="The present law, and fewer trips",
        scenario=Scenario(min_mesh_mm=89, effort=0.75).to_json(),
    )


def _password_for_logins(reservoir: Reservoir) -> str:
    """A random password, made once and kept so that it can be shown again."""
    path = settings.CEDRS_DATA_DIR / "password.txt"
    if is_new := not path.exists():
        path.touch(mode=0o600)
        path.write_text(secrets.token_hex(5), encoding="utf-8")
    for name, role in _LOGINS.items():
        access = {"role": role, "is_superuser": role == Role.ADMINISTRATOR}
        user, created = User.objects.get_or_create(username=name, defaults=access)
        if created or is_new:
            user.district, user.first_name = reservoir.district, f"Demo {name}"
            user.set_password(path.read_text(encoding="utf-8"))
            user.save()
            if role == Role.ENUMERATOR:
                user.reservoirs.set(Reservoir.objects.filter(district=reservoir.district))
    return path.read_text(encoding="utf-8")
