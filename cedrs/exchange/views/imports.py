"""The list of imports, and the withdrawal of one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who
from cedrs.exchange.forms.imports import WithdrawalForm
from cedrs.exchange.import_transaction import count_changes
from cedrs.exchange.models import Import
from cedrs.exchange.progress import Progress
from cedrs.exchange.tables import tally_table, undone_table
from cedrs.exchange.views.uploads import form_page
from cedrs.exchange.withdrawing import imports_of, withdraw_import
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job

_ON_A_PAGE = 50
_MOST_ROWS_WITHOUT_A_JOB = 5000


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    imports = imports_of(user_who("may_import", request)).defer("registry_changes")
    page = Paginator(imports, _ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [(one, f"{count_changes(one.tables):,}") for one in page]
    return render(request, "exchange/imports.html", {"page": page, "rows": rows})


@never_cache
@form_page
def one_import(request: HttpRequest, import_id: int) -> HttpResponse:
    user = user_who("may_import", request)
    record = get_object_or_404(imports_of(user), pk=import_id)
    job = Job.objects.filter(subject=f"import:{record.pk}").first()
    form = WithdrawalForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        arguments = {"import_id": record.pk, "reason": form.cleaned_data["reason"]}
        if _may_be_withdrawn(record) and not (job and job.active):
            if count_changes(record.tables) > _MOST_ROWS_WITHOUT_A_JOB:
                subject = f"import:{record.pk}"
                submit_job(kind="withdrawal", arguments=arguments, subject=subject, user=user)
            else:
                withdraw_import(**arguments, user=user)
        return redirect("import", record.pk)
    undone: dict[str, Any] = record.withdrawal or {"tables": {}, "warnings": []}
    context = {
        "record": record,
        "job": job,
        "form": form if _may_be_withdrawn(record) else None,
        "reservoirs": record.reservoirs.order_by("name"),
        "tallies": tally_table(record.tables),
        "undone": undone["tables"] and undone_table(undone["tables"]),
        "warnings": [warning["message"] for warning in undone["warnings"]],
    }
    return render(request, "exchange/import.html", context, status=400 if form.errors else 200)


def run_job(job: Job, progress: Progress) -> Callable[[], object]:
    return lambda: withdraw_import(**job.arguments, user=job.requested_by)


def _may_be_withdrawn(record: Import) -> bool:
    """Again too, while rows stay that were changed later."""
    return not record.withdrawal or any(one["kept"] for one in record.withdrawal["tables"].values())
