"""The pages on which an officer types records from paper, or corrects a stored one."""

from __future__ import annotations

import uuid
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cedrs.accounts.access import user_of, user_who
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.field.storing import content_of
from cedrs.office.access import visible_head
from cedrs.office.forms.paper_entry import FORMS, CountForm, FrameForm, PaperForm, TripForm
from cedrs.office.paper_entry import add_record, correct_record, doubts_of, stored_head
from cedrs.office.record_kinds import url_of
from cedrs.office.record_text import title_of
from cedrs.office.stamps import stamp_of
from cedrs.office.tables import interviews_of
from cedrs.office.views.form_pages import form_page, render_form
from cedrs.registry.models import Species
from cedrs.surveys.groups import site_and_date
from cedrs.surveys.models import LandingDay

_CARRIED_OVER = ("site", "date", "gear", "method")


@form_page
def start(request: HttpRequest) -> HttpResponse:
    """The paper entry of a landing day starts with its site, date and count."""
    form = CountForm(request.POST or None, user_who("may_manage", request))
    form.fields["site"].widget.attrs["autofocus"] = True
    if form.is_valid():
        typed = form.cleaned_data
        if (typed["trips_landed"] is None and not typed["no_fishing"]) or _add(request, form):
            day = urlencode({"site": form.content["site"], "date": form.content["date"]})
            return redirect("sheets" if typed["no_fishing"] else f"{reverse('sheet-trip')}?{day}")
    context = {"title": _("Enter records")}
    return render_form(request, "office/paper_entry_start.html", form, context)


@form_page
def add_frame(request: HttpRequest) -> HttpResponse:
    form = FrameForm(request.POST or None, user_who("may_manage", request))
    form.fields["site"].widget.attrs["autofocus"] = True
    if form.is_valid() and _add(request, form):
        return redirect("sheet-frame")
    return _show(request, form, title=_("Frame survey from paper"))


@form_page
def add_trip(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    carried = {name: request.GET[name] for name in _CARRIED_OVER if name in request.GET}
    form = TripForm(request.POST or None, user, initial=carried)
    form.fields["craft"].widget.attrs["autofocus"] = True
    if form.is_valid() and _add(request, form):
        query = urlencode({name: form.content.get(name) or "" for name in _CARRIED_OVER})
        return redirect(f"{reverse('sheet-trip')}?{query}")
    place = CountForm({name: form[name].value() for name in ("site", "date")}, user)
    day = stored_head(place.content) if place.is_valid() else None
    trips = interviews_of(day) if isinstance(day, LandingDay) else []
    return _show(request, form, title=_("Trip from paper"), key=uuid.uuid4(), day=day, trips=trips)


@form_page
def correct(request: HttpRequest, kind: str, record_id: int) -> HttpResponse:
    user = user_who("may_manage", request)
    head = visible_head(user, kind, record_id)
    form = FORMS[kind](request.POST or None, user, correcting=content_of(head))
    if form.is_valid():
        try:
            correct_record(
                head=head,
                stamp=request.POST.get("stamp", ""),
                site=form.cleaned_data["site"],
                content=form.content,
                reason=form.cleaned_data["reason"],
                user=user,
            )
        except InputError as error:
            form.add_error(None, error.message)
        else:
            messages.success(request, _("Corrected. The old values stay in the history."))
            return redirect(url_of(head))
    return _show(
        request,
        form,
        title=_("Correct: %(record)s") % {"record": title_of(head)},
        reservoir=site_and_date(head)[0].reservoir,
        stamp=request.POST.get("stamp") or stamp_of(head),
        back=url_of(head),
    )


def _add(request: HttpRequest, form: PaperForm) -> bool:
    """Store a valid form's record and say so, or else give the form the reason why not."""
    site, user = form.cleaned_data["site"], user_of(request)
    try:
        head = add_record(site=site, content=form.content, reference=_reference(request), user=user)
    except InputError as error:
        form.add_error(None, error.message)
        return False
    day = date_format(form.cleaned_data["date"], "j F Y")
    saved = {"record": title_of(head), "site": site, "date": day}
    if doubts := doubts_of(head):
        flagged = _("%(record)s at %(site)s, %(date)s: saved, and flagged for review.")
        messages.warning(request, f"{flagged % saved} {in_words(doubts)}")
    else:
        messages.success(request, _("%(record)s at %(site)s, %(date)s: saved.") % saved)
    return True


def _reference(request: HttpRequest) -> str:
    """Each blank trip form has a key of its own, so that sending it twice stores one trip."""
    try:
        return f"paper-{uuid.UUID(request.POST.get('key', ''))}"
    except ValueError:
        return f"paper-{uuid.uuid4()}"


def _show(request: HttpRequest, form: PaperForm, **context: Any) -> HttpResponse:
    context["species"] = Species.objects.all()
    return render_form(request, "office/paper_entry.html", form, context)
