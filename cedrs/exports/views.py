"""The downloads page, and its files."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_of
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import download, download_file
from cedrs.exports import formats
from cedrs.exports.blanks import FILE_NAMES, blank_form
from cedrs.exports.forms import BlankForm, LengthsForm, RecordsForm, ReservoirForm
from cedrs.exports.length_export import export_lengths
from cedrs.exports.record_export import check_fits_a_sheet
from cedrs.exports.record_rows import Records
from cedrs.exports.snapshot import one_moment

_FORMS: dict[str, type[ReservoirForm]] = {
    "records": RecordsForm,
    "lengths": LengthsForm,
    "blank": BlankForm,
}


@require_safe
def downloads(request: HttpRequest) -> HttpResponse:
    return _page(request, {})


@require_safe
def records(request: HttpRequest) -> HttpResponseBase:
    def make(form: ReservoirForm) -> HttpResponseBase:
        file_type, reservoirs = form.cleaned_data["file_type"], form.reservoirs()
        if file_type == "xlsx":
            check_fits_a_sheet(reservoirs)
        write = formats.write_workbook if file_type == "xlsx" else formats.write_zip
        # Through a file, so that a slow line holds neither memory nor the database.
        with ExitStack() as closing, one_moment():
            file = closing.enter_context(TemporaryFile())
            write(Records(reservoirs, names=user_of(request).may_see_names), file)
            closing.pop_all()
        return download_file(file, _file_name(form, f"{timezone.localdate()}.{file_type}"))

    return _answer(request, "records", make)


@require_safe
def lengths(request: HttpRequest) -> HttpResponseBase:
    def make(form: ReservoirForm) -> HttpResponseBase:
        chosen = form.cleaned_data
        options = {name: chosen[name] for name in ("layout", "period", "class_width_cm")}
        table = export_lengths(chosen["reservoir"], chosen["species"], **options)
        ending = f"{chosen['species'].key}-{chosen['layout']}.csv"
        return download(table.content, _file_name(form, ending))

    return _answer(request, "lengths", make)


@require_safe
def blank(request: HttpRequest) -> HttpResponseBase:
    def make(form: ReservoirForm) -> HttpResponseBase:
        kind, language = form.cleaned_data["kind"], form.cleaned_data["language"] or "en"
        content = blank_form(kind, form.reservoirs(), language=language)
        return download(content, _file_name(form, FILE_NAMES[kind]))

    return _answer(request, "blank", make)


def _answer(
    request: HttpRequest, name: str, make: Callable[[ReservoirForm], HttpResponseBase]
) -> HttpResponseBase:
    form = _FORMS[name](request.GET, user_of(request).visible_reservoirs())
    if form.has_error("reservoir", "invalid_choice"):
        raise Http404
    if form.is_valid():
        try:
            return make(form)
        except InputError as error:
            form.add_error(None, str(error))
    return _page(request, {name: form})


def _page(request: HttpRequest, refused: dict[str, Any]) -> HttpResponse:
    visible = user_of(request).visible_reservoirs()
    context = {name: form(None, visible) for name, form in _FORMS.items()} | refused
    context["has_reservoirs"] = visible.exists()
    return render(request, "exports/downloads.html", context, status=400 if refused else 200)


def _file_name(form: ReservoirForm, ending: str) -> str:
    reservoir = form.cleaned_data["reservoir"]
    start = reservoir.name[:60] if reservoir else "cedrs"
    if form.reservoirs().filter(simulated=True).exists():
        start += "-simulated"
    return re.sub(r'[\s\\/:*?"<>|]+', "-", f"{start}-{ending}")
