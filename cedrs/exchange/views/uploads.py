"""The pages of an upload, and of the remembered matches."""

from __future__ import annotations

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from cedrs.accounts.access import user_who
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import csv_bytes, download
from cedrs.exchange import limits
from cedrs.exchange.forms.uploads import ChoicesForm, contents_of, too_much
from cedrs.exchange.models import Upload
from cedrs.exchange.scope import is_unlimited
from cedrs.exchange.tables import fault_rows, shown_preview
from cedrs.exchange.uploads import lifecycle
from cedrs.exchange.uploads.labels import kind_in_words, step_in_words
from cedrs.exchange.uploads.progress import progress_of
from cedrs.exchange.uploads.remembered_matches import district_of, remembered_for
from cedrs.exchange.uploads.shapes import (
    PreviewJson,
)
from cedrs.jobs.models import Job

form_page = require_http_methods(["GET", "HEAD", "POST"])


@form_page
def new_upload(request: HttpRequest) -> HttpResponse:
    user, error = user_who("may_import", request), None
    if request.method == "POST":
        try:
            upload = lifecycle.receive(user, contents_of(request.FILES.getlist("files")))
            return redirect("upload-preview", upload.pk)
        except InputError as refusal:
            error = str(refusal)
    waiting = Upload.objects.filter(user=user, imported_at=None).only("name", "created_at")
    context = {
        "error": error,
        "waiting": waiting.order_by("-created_at"),
        "days_kept": lifecycle.DAYS_KEPT,
        "most_bytes": limits.MOST_UPLOAD_BYTES,
        "most_files": limits.MOST_UPLOAD_FILES,
        "too_much": too_much(),
    }
    return render(request, "exchange/upload.html", context, status=400 if error else 200)


@never_cache
@form_page
def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    upload = _own_upload(request, upload_id)
    context: dict[str, Any] = {"upload": upload, "job": upload.job}
    form = ChoicesForm(upload, request.POST if request.method == "POST" else None)
    if request.method == "POST":
        if request.POST.get("action") == "discard":
            lifecycle.discard(upload)
            return redirect("upload")
        if upload.is_busy or upload.imported_at or _acted(request, upload, form):
            return redirect("upload-preview", upload.pk)
    if upload.preview and not upload.is_busy:
        context |= shown_preview(upload.preview)
    template = "exchange/imported.html" if upload.imported_at else "exchange/preview.html"
    return render(request, template, context | {"form": form}, status=400 if form.errors else 200)


@require_safe
def faults(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    found: PreviewJson | None = _own_upload(request, upload_id).preview
    return download(csv_bytes(fault_rows(found["problems"] if found else [])), "faults.csv")


@never_cache
@require_safe
def job_progress(request: HttpRequest, upload_job_id: UUID) -> HttpResponse:
    user = user_who("may_import", request)
    job = get_object_or_404(Job, pk=upload_job_id, kind__in=["upload", "withdrawal"])
    if job.requested_by != user and not is_unlimited(user):
        raise Http404
    upload = Upload.objects.filter(job=job).only("progress").first()
    share, step = (upload and progress_of(upload)) or (0, "")
    words = step_in_words(step)
    if job.state == Job.State.QUEUED:
        share, words = 0, _("Waiting for a worker")
    return JsonResponse({"active": job.active, "progress": share, "message": words})


@form_page
def matches(request: HttpRequest) -> HttpResponse:
    user = user_who("may_import", request)
    remembered = remembered_for(user)
    if request.method == "POST":
        forgotten = [one.pk for one in remembered if str(one.pk) == request.POST.get("forget")]
        if remembered.filter(pk__in=forgotten).delete()[0]:
            messages.success(request, _("The match is forgotten. Stored records stay as they are."))
        return redirect("upload-matches")
    ordered = remembered.select_related("user").order_by("kind", "reservoir", "written")
    context = {
        "matches": [(kind_in_words(one), one) for one in ordered],
        "is_shared": bool(district_of(user)),
    }
    return render(request, "exchange/matches.html", context)


def _own_upload(request: HttpRequest, upload_id: UUID) -> Upload:
    uploads = Upload.objects.select_related("job", "user")
    return get_object_or_404(uploads, pk=upload_id, user=user_who("may_import", request))


def _acted(request: HttpRequest, upload: Upload, form: ChoicesForm) -> bool:
    """Only a preview that the user has seen, with the choices that they see, is ever imported."""
    seen: PreviewJson | None = upload.preview
    if not seen:
        lifecycle.check_again(upload)
        return True
    if (digest := request.POST.get("digest")) != seen["digest"]:
        messages.warning(
            request, _("That page was out of date, so nothing was done. Check this one.")
        )
        return True
    if not form.is_valid():
        return False
    choices, matched = form.choices(), form.matches()
    remembers = form.cleaned_data["remembers"]
    is_unchanged = (choices, matched) == (upload.choices, upload.matches)
    if request.POST.get("action") == "import":
        if is_unchanged:
            lifecycle.confirm(upload, str(digest), remembers=remembers)
            return True
        message = _("You changed a choice, so nothing was stored yet. Check what it now does.")
        messages.warning(request, message)
    lifecycle.check_again(upload, choices=choices, matches=matched, remembers=remembers)
    return True
