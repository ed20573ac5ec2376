"""Two versions of a record side by side, and the choice between them."""

from __future__ import annotations

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from cedrs.accounts.access import user_who
from cedrs.common.problems import InputError
from cedrs.field.conflicts import settle_conflict, target_of, visible_conflict
from cedrs.field.contents import SERIALIZERS
from cedrs.office.record_text import RecordText
from cedrs.office.views.form_pages import form_page


@form_page
def conflict_page(request: HttpRequest, conflict_id: int) -> HttpResponse:
    user = user_who("may_manage" if request.method == "POST" else "may_inspect", request)
    conflict = visible_conflict(user, conflict_id)
    error = None
    if (keep := request.POST.get("keep")) in ("sent", "stored"):
        try:
            version = request.POST.get("version", "")
            settle_conflict(
                submission=conflict, take=keep == "sent", user=user, seen_version=version
            )
        except InputError as stale:
            error = stale
        else:
            outcome = (
                _("%(record)s: the sent version stands.")
                if keep == "sent"
                else _("%(record)s: the stored version stands.")
            )
            messages.success(request, outcome % {"record": conflict.entry})
            return redirect("review")
    target, text = target_of(conflict.entry), RecordText()
    order = SERIALIZERS[conflict.entry.kind]().fields.keys()
    stored, sent = (
        text.rows(content, order)
        for content in (target.content, None if conflict.withdrawn else conflict.content)
    )
    context = {
        "conflict": conflict,
        "reservoir": conflict.entry.reservoir,
        "target": target,
        "rows": [(label, stored.get(label, "–"), sent.get(label, "–")) for label in stored | sent],
        "error": error,
    }
    return render(request, "office/conflict.html", context, status=409 if error else 200)
