"""The list of imports, and the withdrawal of one."""

from __future__ import annotations

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who
from cedrs.common.wording import in_words
from cedrs.exchange.forms.imports import WithdrawalForm
from cedrs.exchange.tables import tally_table, undone_table
from cedrs.exchange.tallies import count_changes
from cedrs.exchange.views.uploads import form_page
from cedrs.exchange.withdrawing import (
    WithdrawalJson,
    imports_of,
    may_be_withdrawn,
    request_withdrawal,
    withdrawal_job_of,
)

_ON_A_PAGE = 50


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
    form = WithdrawalForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        request_withdrawal(record, form.cleaned_data["reason"], user)
        return redirect("import", record.pk)
    done: WithdrawalJson | None = record.withdrawal
    context = {
        "record": record,
        "description": in_words(record.source.description_message),
        "job": withdrawal_job_of(record),
        "form": form if may_be_withdrawn(record) else None,
        "reservoirs": record.reservoirs.order_by("name"),
        "tallies": tally_table(record.tables),
        "undone": done and done["tables"] and undone_table(done["tables"]),
        "warnings": done and done["warnings"],
    }
    return render(request, "exchange/import.html", context, status=400 if form.errors else 200)
