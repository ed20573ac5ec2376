"""The page that imports the file of a tablet that cannot reach the server."""

from __future__ import annotations

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessment.messages import Message
from cedrs.accounts.access import user_who
from cedrs.common.problems import InputError
from cedrs.field.queue_file import import_queue
from cedrs.office.views.form_pages import form_page


@form_page
def import_tablet_file(request: HttpRequest) -> HttpResponse:
    user = user_who("may_manage", request)
    context: dict[str, Any] = {}
    if request.method == "POST":
        try:
            if not (file := request.FILES.get("file")):
                raise InputError(Message("no_file", "Choose the file that the tablet saved."))
            context["summary"] = import_queue(file=file, name=str(file.name), user=user)
        except InputError as error:
            context["error"] = error
    return render(
        request, "office/tablet_file.html", context, status=400 if "error" in context else 200
    )
