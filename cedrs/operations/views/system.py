"""The administrator's page of health, backups and failed jobs."""

from __future__ import annotations

from datetime import timedelta
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from cedrs.accounts.access import user_who
from cedrs.jobs.models import Job
from cedrs.operations.failed_jobs import failed_jobs, may_be_retried, retry_job
from cedrs.operations.health import health_of, last_seen
from cedrs.registry.models import Reservoir

_PART_WORDS = {
    "database": (_("Database"), ""),
    "broker": (_("Broker"), _("Start Redis. Records and estimates work without it.")),
    "worker": (_("Worker"), _("Start a worker. Until then, reports and large uploads wait.")),
    "beat": (_("Scheduler"), _("Start beat. Until then, the monthly refresh waits.")),
}
_KIND_WORDS = {
    "assessment": _("Assessment"),
    "figures": _("District and national figures"),
    "refresh": _("Monthly refresh"),
    "upload": _("Upload"),
    "withdrawal": _("Withdrawal of an import"),
}
_BACKUP_DUE_AFTER = timedelta(days=7)
_JOBS_A_PAGE = 25


@require_safe
@never_cache
def system(request: HttpRequest) -> HttpResponse:
    user_who("may_administer", request)
    page = Paginator(failed_jobs(), _JOBS_A_PAGE).get_page(request.GET.get("page"))
    reservoirs = {f"reservoir:{one.pk}": one for one in Reservoir.objects.all()}
    backed_up_at = last_seen().get("backup")
    context = {
        "parts": [(*_PART_WORDS[part], state) for part, state in health_of().items()],
        "waiting": Job.objects.filter(state=Job.State.QUEUED).count(),
        "running": Job.objects.filter(state=Job.State.RUNNING).count(),
        "backed_up_at": backed_up_at,
        "backup_is_due": not backed_up_at or backed_up_at < timezone.now() - _BACKUP_DUE_AFTER,
        "failed": [
            {
                "job": job,
                "kind": _KIND_WORDS.get(job.kind, job.kind),
                "reservoir": reservoirs.get(job.subject),
                "may_be_retried": may_be_retried(job),
            }
            for job in page
        ],
        "list": {
            "page": page,
            "newer": page.has_previous() and f"?page={page.number - 1}",
            "older": page.has_next() and f"?page={page.number + 1}",
        },
    }
    return render(request, "operations/system.html", context)


@require_POST
def retry(request: HttpRequest, job_id: UUID) -> HttpResponse:
    user_who("may_administer", request)
    if retry_job(get_object_or_404(Job, pk=job_id)):
        messages.success(request, _("The job is in the queue again."))
    return redirect("system")
