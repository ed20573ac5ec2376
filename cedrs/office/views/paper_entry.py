"""Records that reach the office on paper or in a tablet's file, and corrections."""

from __future__ import annotations

import uuid
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cedrs.accounts.access import user_who
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.common.recognising import translated
from cedrs.field.contents import Content
from cedrs.field.models import Kind
from cedrs.field.queue_file import import_queue
from cedrs.field.storing import content_of, store_count, store_frame, store_trip
from cedrs.office.access import form_page
from cedrs.office.forms.paper_entry import FORMS, CountForm, FrameForm, SheetForm, TripForm
from cedrs.office.heads import MODELS, locked_as_seen, stamp_of, title_of, url_of, visible_head
from cedrs.office.views.records import trips_of
from cedrs.registry.models import Species
from cedrs.surveys.groups import Head, parts_of, site_and_date
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import LandingDay, Source, State, Trip
from cedrs.surveys.review import SET_ASIDE

_CARRIED_OVER = ("site", "date", "gear", "method")
_ALREADY = {
    Kind.TRIP: gettext_lazy(
        "This form has already saved a trip. If this is another trip, save it once more."
    ),
    Kind.COUNT: gettext_lazy(
        "This day already has another count, or one under review. Leave the count "
        "empty to add trips, or correct it under Review."
    ),
    Kind.FRAME: gettext_lazy(
        "This site and date already have another survey. Correct it under Review."
    ),
}


@form_page
def start_sheet(request: HttpRequest) -> HttpResponse:
    """A landing sheet starts with its site, date and count."""
    user = user_who("may_manage", request)
    form = CountForm(request.POST or None, user)
    form.fields["site"].widget.attrs["autofocus"] = True
    if form.is_valid():
        count = form.content
        if (count["trips_landed"] is None and not count["no_fishing"]) or _add(form, request, user):
            day = {name: count[name] for name in ("site", "date")}
            return redirect(
                "sheets" if count["no_fishing"] else f"{reverse('sheet-trip')}?{urlencode(day)}"
            )
    return _show(request, "sheets", form, title=_("Enter records"))


@form_page
def add_frame(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    form = FrameForm(request.POST or None, user)
    form.fields["site"].widget.attrs["autofocus"] = True
    if form.is_valid() and _add(form, request, user):
        return redirect("sheet-frame")
    return _show(request, "sheet", form, title=_("Frame survey from paper"))


@form_page
def add_trip(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    carried = {name: request.GET[name] for name in _CARRIED_OVER if name in request.GET}
    form = TripForm(request.POST or None, user, carried)
    form.fields["craft"].widget.attrs["autofocus"] = True
    if form.is_valid() and _add(form, request, user):
        query = urlencode({name: form.content[name] or "" for name in _CARRIED_OVER})
        return redirect(f"{reverse('sheet-trip')}?{query}")
    place = CountForm({name: form[name].value() for name in ("site", "date")}, user)
    day = _stored(Kind.COUNT, place.content, "") if place.is_valid() else None
    trips = trips_of(day) if isinstance(day, LandingDay) else []
    return _show(
        request, "sheet", form, title=_("Trip from paper"), key=uuid.uuid4(), day=day, trips=trips
    )


@form_page
def correct(request: HttpRequest, kind: str, record_id: int) -> HttpResponse:
    user = user_who("may_manage", request)
    head = visible_head(user, kind, record_id)
    form = FORMS[kind](request.POST or None, user, content_of(head))
    form.fields["reason"] = forms.CharField(label=_("Why it is corrected"), max_length=1000)
    for name in () if kind == Kind.TRIP else ("site", "date"):
        form.fields[name].disabled = True
    if form.is_valid():
        try:
            _correct(head, form, request.POST.get("stamp", ""), user)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, _("Corrected. The old values stay in the history."))
            return redirect(url_of(head))
    stamp = request.POST.get("stamp") or stamp_of(head)
    context = {
        "title": _("Correct: %(record)s") % {"record": title_of(head)},
        "stamp": stamp,
        "back": url_of(head),
    }
    return _show(request, "sheet", form, reservoir=site_and_date(head)[0].reservoir, **context)


@form_page
def import_tablet_file(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    context: dict[str, Any] = {}
    if request.method == "POST":
        try:
            if not (file := request.FILES.get("file")):
                raise InputError(_("Choose the file that the tablet saved."))
            context["summary"] = import_queue(file=file, name=str(file.name), user=user)
        except InputError as error:
            context["error"] = error
    return render(
        request, "office/tablet_file.html", context, status=400 if "error" in context else 200
    )


@transaction.atomic
def _add(form: SheetForm, request: HttpRequest, user: User) -> bool:
    """Store a new record. The same one again is harmless, and another in its place is refused."""
    lock_reservoirs([form.cleaned_data["site"].reservoir_id])
    try:
        reference = f"paper-{uuid.UUID(request.POST.get('key', ''))}"
    except ValueError:
        reference = f"paper-{uuid.uuid4()}"
    head = _stored(form.kind, form.content, reference)
    known = None if head is None or _is_uncounted(head) else head
    if known:
        disputed = isinstance(known, LandingDay) and known.dispute
        if content_of(known) != form.content or disputed or known.state in SET_ASIDE:
            form.add_error(None, _ALREADY[form.kind])
            return False
    # Storing the same count again would end a ruling on it.
    if not (known and known.ruled_on):
        source = Source.objects.create(description="Paper sheet", user=user, by_hand=True)
        _store(form, reference, source)
    head = _stored(form.kind, form.content, reference)
    assert head is not None
    doubts = [
        head.doubts,
        *(p.doubts for parts in parts_of(head) for p in parts.filter(state=State.FLAGGED)),
    ]
    site, day = site_and_date(head)
    saved = {"record": title_of(head), "site": site, "date": date_format(day, "j F Y")}
    if text := " ".join(dict.fromkeys(filter(None, doubts))):
        flagged = _("%(record)s at %(site)s, %(date)s: saved, and flagged for review.")
        messages.warning(request, f"{flagged % saved} {translated(text)}")
    else:
        messages.success(request, _("%(record)s at %(site)s, %(date)s: saved.") % saved)
    return True


@transaction.atomic
def _correct(head: Head, form: SheetForm, stamp: str, user: User) -> None:
    head = locked_as_seen(head, stamp, form.cleaned_data["site"].reservoir_id)
    if content_of(head) == form.content:
        raise InputError(_("Nothing was changed. If the record is right, accept it on its page."))
    source = Source.objects.create(description=form.cleaned_data["reason"], user=user, by_hand=True)
    _store(form, head.reference if isinstance(head, Trip) else "", source)


def _store(form: SheetForm, reference: str, source: Source) -> None:
    if form.kind == Kind.TRIP:
        store_trip(reference=reference, content=form.content, source=source)
    else:
        (store_count if form.kind == Kind.COUNT else store_frame)(
            content=form.content, source=source
        )


def _stored(kind: str, content: Content, reference: str) -> Head | None:
    key = (
        {"reference": reference} if kind == Kind.TRIP else {n: content[n] for n in ("site", "date")}
    )
    return MODELS[kind].objects.exclude(state=State.WITHDRAWN).filter(**key).first()


def _is_uncounted(head: Head) -> bool:
    return isinstance(head, LandingDay) and head.trips_landed is None and not head.no_fishing


def _show(request: HttpRequest, template: str, form: SheetForm, **context: Any) -> HttpResponse:
    context |= {"form": form, "species": Species.objects.all()}
    return render(request, f"office/{template}.html", context, status=400 if form.errors else 200)
