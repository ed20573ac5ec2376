"""One record's page, and an officer's ruling on it."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from cedrs.accounts.access import user_who
from cedrs.accounts.models import User
from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.field.models import Submission
from cedrs.field.returning import entries_for
from cedrs.field.storing import content_of
from cedrs.office.access import visible_head
from cedrs.office.history import record_history, values_of
from cedrs.office.record_kinds import kind_of, url_of
from cedrs.office.record_text import RecordText, loose_title, tally_text, title_of
from cedrs.office.rulings import doubted_parts, rule_on_head, rule_on_loose
from cedrs.office.stamps import stamp_of
from cedrs.office.tables import interviews_of
from cedrs.office.views.form_pages import form_page
from cedrs.surveys.groups import Head, site_and_date
from cedrs.surveys.models import FrameNet, LandingDay, LengthSample, State
from cedrs.surveys.review import record_label

_DONE = {
    "accept": gettext_lazy("Accepted"),
    "reject": gettext_lazy("Rejected"),
    "return": gettext_lazy("Returned to the tablet"),
}
_UNLISTED_FIELDS = ("site", "date", "shared_by")


@form_page
def record_page(request: HttpRequest, kind: str, record_id: int) -> HttpResponse:
    user = user_who("may_manage" if request.method == "POST" else "may_inspect", request)
    head = visible_head(user, kind, record_id)
    if request.method != "POST":
        return render(request, "office/record.html", _context(head))
    action, _space, label = request.POST.get("action", "").partition(" ")
    stamp, note = request.POST.get("stamp", ""), request.POST.get("reason", "")
    try:
        rule_on_head(
            head=head,
            stamp=stamp,
            action=action,
            part_label=label,
            note=tidy(note.replace("\0", "")),
            user=user,
        )
    except InputError as error:
        context = _context(visible_head(user, kind, record_id)) | {"error": error, "reason": note}
        return render(request, "office/record.html", context, status=400)
    done = _DONE[action].lower()
    messages.success(request, f"{title_of(head)}, {site_and_date(head)[1]}: {done}.")
    return _to_queue(request) if "from_queue" in request.POST else redirect(url_of(head))


@require_POST
def rule_on_mesh_count(request: HttpRequest, record_id: int) -> HttpResponse:
    """For a mesh count that was imported without a frame survey, and so has no page."""
    user = user_who("may_manage", request)
    nets = FrameNet.objects.filter(site__reservoir__in=user.visible_reservoirs())
    return _rule_in_queue(request, nets, record_id, user)


@require_POST
def rule_on_length_sample(request: HttpRequest, sample_id: int) -> HttpResponse:
    """For fish that were imported without a trip."""
    user = user_who("may_manage", request)
    samples = LengthSample.objects.filter(reservoir__in=user.visible_reservoirs())
    return _rule_in_queue(request, samples, sample_id, user)


@transaction.atomic
def _rule_in_queue(
    request: HttpRequest, records: QuerySet[Any], record_id: int, user: User
) -> HttpResponse:
    current = records.exclude(state=State.WITHDRAWN).select_for_update(of=["self"])
    record = get_object_or_404(current, pk=record_id)
    stamp, action = request.POST.get("stamp"), request.POST.get("action", "")
    try:
        rule_on_loose(record=record, stamp=stamp, action=action, user=user)
    except InputError as error:
        messages.error(request, in_words(error))
    else:
        messages.success(request, f"{loose_title(record)}, {record.date}: {_DONE[action].lower()}.")
    return _to_queue(request)


def _to_queue(request: HttpRequest) -> HttpResponse:
    if "from_queue" not in request.POST:
        return redirect("review")
    return redirect(f"{reverse('review')}?{urlencode({'reservoir': request.POST['from_queue']})}")


def _context(head: Head) -> dict[str, Any]:
    text = RecordText()
    site, day = site_and_date(head)
    content = content_of(head)
    entries = list(entries_for(head))
    sent = Submission.objects.filter(entry__in=entries).order_by("pk")
    parts = doubted_parts(head)
    context: dict[str, Any] = {
        "head": head,
        "kind": kind_of(head),
        "title": title_of(head),
        "site": site,
        "reservoir": site.reservoir,
        "date": day,
        "stamp": stamp_of(head),
        "rows": text.rows(content, [field for field in content if field not in _UNLISTED_FIELDS]),
        "parts": [(record_label(part), text.part(values_of(part)), part) for part in parts],
        "may_accept": head.state != State.ACCEPTED or any(p.state == State.FLAGGED for p in parts),
        "from_tablet": any(entry.content for entry in entries),
        "notes": {entry.note for entry in entries if entry.note and head.state == State.RETURNED},
        "comments": {
            (one.recorded_by, one.comment): one for one in sent.exclude(comment="")
        }.values(),
        "conflicts": sent.filter(fate=Submission.Fate.CONFLICT),
        "history": record_history(head),
    }
    if isinstance(head, LandingDay):
        context["tallies"] = [
            (entry.recorded_by, tally_text(entry.content))
            for entry in entries
            if entry.content and "trips_landed" in entry.content
        ]
        context["trips"] = interviews_of(head)
    return context
