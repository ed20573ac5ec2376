"""A report's own page, from which it is released."""

from __future__ import annotations

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from assessment.months import Month, Period
from cedrs.accounts.access import user_who
from cedrs.common.problems import InputError
from cedrs.estimates.tables import headlines, notes
from cedrs.stocks.tables import overview
from cedrs.yearbook.access import visible_run
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.releases import release_run


@require_http_methods(["GET", "HEAD", "POST"])
def release_page(request: HttpRequest, reservoir_id: int, job_id: UUID) -> HttpResponse:
    run, error = visible_run(request, reservoir_id, job_id), None
    if request.method == "POST":
        try:
            release_run(run=run, user=user_who("may_release", request))
        except InputError as refusal:
            error = refusal
        else:
            messages.success(request, _("The report is released."))
            return redirect(request.path)
    stocks = run.result["stocks"]
    period = Period(Month.of(run.first_month), Month.of(run.last_month))
    context = {
        "reservoir": run.reservoir,
        "run": run,
        "period": period,
        "is_year": period == year_period(period.first.year),
        "headlines": headlines(run.estimate),
        "warnings": notes(run.estimate),
        "stocks": stocks and overview(stocks),
        "error": error,
    }
    return render(request, "yearbook/release.html", context, status=409 if error else 200)
