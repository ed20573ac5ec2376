"""One record's page, and an officer's ruling on it."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from cedrs.accounts.access import user_who
from cedrs.accounts.models import User
from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.estimates.reading import DOUBTED
from cedrs.field.contents import Content
from cedrs.field.models import Submission
from cedrs.field.returning import entries_for, return_record
from cedrs.field.storing import content_of
from cedrs.office.access import form_page
from cedrs.office.heads import (
    kind_of,
    locked_as_seen,
    loose_stamp,
    loose_title,
    stamp_of,
    title_of,
    url_of,
    visible_head,
)
from cedrs.office.history import record_history, values_of
from cedrs.office.record_labels import Words
from cedrs.surveys.groups import Head, parts_of, site_and_date
from cedrs.surveys.models import FrameNet, LandingDay, LengthSample, NoFishing, Record, State
from cedrs.surveys.review import record_label, rule_on

_LONGEST_REASON = 1000
_DONE = {
    "accept": gettext_lazy("Accepted"),
    "reject": gettext_lazy("Rejected"),
    "return": gettext_lazy("Returned to the tablet"),
}
_USUAL_REASONS = {"accept": "Accepted in review", "reject": "Rejected in review"}


@form_page
def record_page(request: HttpRequest, kind: str, record_id: int) -> HttpResponse:
    user = user_who("may_manage" if request.method == "POST" else "may_inspect", request)
    head = visible_head(user, kind, record_id)
    if request.method != "POST":
        return render(request, "office/record.html", _context(head))
    try:
        done = _rule(head, request.POST, user)
    except InputError as error:
        typed = {"error": error, "reason": request.POST.get("reason", "")}
        context = _context(visible_head(user, kind, record_id)) | typed
        return render(request, "office/record.html", context, status=400)
    messages.success(request, f"{title_of(head)}, {site_and_date(head)[1]}: {done.lower()}.")
    return _to_queue(request) if "from_queue" in request.POST else redirect(url_of(head))


@require_POST
def rule_on_mesh_count(request: HttpRequest, record_id: int) -> HttpResponse:
    """For a mesh count that was imported without a frame survey, and so has no page."""
    user = user_who("may_manage", request)
    nets = FrameNet.objects.filter(site__reservoir__in=user.visible_reservoirs())
    return _rule_on_loose(request, nets, record_id, user)


@require_POST
def rule_on_length_sample(request: HttpRequest, sample_id: int) -> HttpResponse:
    """For fish that were imported without a trip."""
    user = user_who("may_manage", request)
    samples = LengthSample.objects.filter(reservoir__in=user.visible_reservoirs())
    return _rule_on_loose(request, samples, sample_id, user)


@transaction.atomic
def _rule_on_loose(
    request: HttpRequest, records: QuerySet[Any], record_id: int, user: User
) -> HttpResponse:
    current = records.exclude(state=State.WITHDRAWN).select_for_update(of=["self"])
    record = get_object_or_404(current, pk=record_id)
    if request.POST.get("stamp") not in (None, loose_stamp(record)):
        messages.error(request, _("This record has changed meanwhile. Look at it again first."))
        return _to_queue(request)
    if (action := request.POST.get("action", "")) not in _USUAL_REASONS:
        messages.error(request, _("Choose accept or reject."))
        return _to_queue(request)
    accept = action == "accept"
    rule_on(label=record_label(record), accept=accept, reason="Ruled on in review", user=user)
    messages.success(request, f"{loose_title(record)}, {record.date}: {_DONE[action].lower()}.")
    return _to_queue(request)


def _to_queue(request: HttpRequest) -> HttpResponse:
    if "from_queue" not in request.POST:
        return redirect("review")
    return redirect(f"{reverse('review')}?{urlencode({'reservoir': request.POST['from_queue']})}")


@transaction.atomic
def _rule(head: Head, posted: QueryDict, user: User) -> str:
    head = locked_as_seen(head, posted.get("stamp", ""))
    action, _space, label = posted.get("action", "").partition(" ")
    reason = tidy(posted.get("reason", "").replace("\0", ""))
    if action not in _DONE:
        raise InputError(_("Choose accept, reject or return."))
    if len(reason) > _LONGEST_REASON:
        raise InputError(
            _("Shorten the note to %(most)s characters.") % {"most": f"{_LONGEST_REASON:,}"}
        )
    if action == "return":
        return_record(head=head, note=reason, user=user)
        return str(_DONE[action])
    if action == "reject" and not (reason or label):
        raise InputError(_("Write why you reject it, for the record's history."))
    parts = _doubted_parts(head)
    records: list[Record] = [part for part in parts if record_label(part) == label]
    if not label:
        # An accepted head is left to the checks, which may yet doubt it for another reason.
        ruled = [head] if action == "reject" or head.state != State.ACCEPTED else []
        flagged = [part for part in parts if part.state == State.FLAGGED and action == "accept"]
        records = [*flagged, *ruled]
    for record in records:
        accept, why = action == "accept", reason or _USUAL_REASONS[action]
        rule_on(label=record_label(record), accept=accept, reason=why, user=user)
    return str(_DONE[action])


def _doubted_parts(head: Head) -> list[Record]:
    return [part for parts in parts_of(head) for part in parts.filter(state__in=DOUBTED)]


def _context(head: Head) -> dict[str, Any]:
    words = Words()
    site, day = site_and_date(head)
    content = {k: v for k, v in content_of(head).items() if k not in ("site", "date", "shared_by")}
    entries = list(entries_for(head))
    sent = Submission.objects.filter(entry__in=entries).order_by("pk")
    parts = _doubted_parts(head)
    context: dict[str, Any] = {
        "head": head,
        "kind": kind_of(head),
        "title": title_of(head),
        "site": site,
        "reservoir": site.reservoir,
        "date": day,
        "stamp": stamp_of(head),
        "rows": words.rows(content),
        "parts": [(record_label(part), words.part(values_of(part)), part) for part in parts],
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
        context["tallies"] = [(e.recorded_by, _tally(e.content)) for e in entries if e.content]
        context["trips"] = trips_of(head)
    return context


def _tally(count: Content) -> str:
    if count["no_fishing"]:
        return _("No fishing: %(reason)s") % {
            "reason": NoFishing(count["no_fishing"]).label.lower()
        }
    if count["trips_landed"] is None:
        return _("Did not count")
    if count["shared_by"] > 1:
        return _("Counted %(trips_landed)s, as one of %(shared_by)s tablets") % count
    return _("Counted %(trips_landed)s") % count


def trips_of(day: LandingDay) -> Any:
    current = ~Q(catches__state=State.WITHDRAWN)
    trips = day.trips.annotate(catch_kg=Sum("catches__weight_kg", filter=current))
    doubted = set(day.trips.filter(catches__state__in=DOUBTED).values_list("pk", flat=True))
    return [(trip, trip.pk in doubted) for trip in trips.select_related("gear").order_by("pk")]
