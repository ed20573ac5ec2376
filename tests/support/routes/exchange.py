from cedrs.exchange.files import read_bytes
from cedrs.exchange.importing import import_files
from cedrs.exchange.uploads.lifecycle import receive
from cedrs.jobs.models import Job
from tests.support.routes import MANAGERS, OWN_MANAGERS, form

_IMPORTERS = MANAGERS | {"scientist"}

RULES = {
    "upload/": form(_IMPORTERS),
    "upload/<upload_id>/": form({"officer"}),
    "upload/<upload_id>/faults.csv": {"GET": {"officer"}},
    "upload/jobs/<upload_job_id>/": {"GET": OWN_MANAGERS},
    "upload/matches/": form(_IMPORTERS),
    "imports/": {"GET": _IMPORTERS},
    "imports/<import_id>/": form(OWN_MANAGERS),
}


def ids(district):
    officer = district.officer
    file = ("Tissawewa.csv", b"reservoir,month,fishing_days\nTissawewa,2020-01,20")
    job = Job.objects.create(kind="upload", arguments={}, state="done", requested_by=officer)
    return {
        "<upload_id>": receive(officer, [file]).pk,
        "<upload_job_id>": job.pk,
        "<import_id>": import_files(read_bytes(*file), user=officer).import_id,
    }
