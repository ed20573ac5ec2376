"""Where each role lands after logging in, and the district's and the ministry's home pages."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from assessment.messages import Message
from cedrs.accounts.access import user_of, user_who, visible_district
from cedrs.accounts.models import Role
from cedrs.common.display import value_and_limits
from cedrs.common.names import name_key
from cedrs.field.conflicts import open_conflicts
from cedrs.reports.producing import latest_assessment_jobs
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook import query_params
from cedrs.yearbook.access import visible_summary
from cedrs.yearbook.charts import summary_charts
from cedrs.yearbook.condensed import year_period
from cedrs.yearbook.decorators import refusing_bad_input
from cedrs.yearbook.refreshing import start_reports, summary_with_update
from cedrs.yearbook.sampling import SAMPLING_WORDS
from cedrs.yearbook.shapes import RankedReservoirJson, YearSummaryJson
from cedrs.yearbook.summary import Figures, reservoirs_matching
from cedrs.yearbook.tables import (
    change_words,
    reason_words,
    report_words,
    rule_words,
    summary_headlines,
    summary_tables,
)

# The banner above the page says that figures are simulated, and these have a box of their own.
_BOXED = ("drafts", "updating")
_NOT_LISTED = (*_BOXED, "simulated")
_RESERVOIRS_A_PAGE = 25


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    days = sampled_days().filter(site__reservoir__in=user.visible_reservoirs())
    if user.may_manage and not days.exists():
        return redirect("start")
    if user.role == Role.OFFICER and user.district_id:
        return redirect("district", user.district_id)
    if user.role == Role.MINISTRY or (user.may_manage and user.may_see_nation):
        return redirect("yearbook")
    return redirect("reservoirs")


@require_safe
@refusing_bad_input
def district_home(request: HttpRequest, district_id: int) -> HttpResponse:
    district = visible_district(request, district_id)
    user = user_who("may_inspect", request)
    year = query_params.year_or_latest(request.GET, district, Figures.RECORDS)
    summary, period = summary_with_update(year, district, Figures.RECORDS), year_period(year)
    jobs = latest_assessment_jobs(district.reservoirs.all(), period)
    entries = sorted(summary["reservoirs"], key=lambda entry: name_key(entry["name"]))
    context = {
        "rows": [
            _row(entry)
            | {
                "job": jobs.get(entry["id"]),
                "cells": [
                    {**cell, "words": SAMPLING_WORDS[cell["state"]]}
                    for cell in entry["sampling"] or []
                ],
            }
            for entry in entries
        ],
        "months": [month.first_day for month in period],
        "legend": SAMPLING_WORDS,
        "is_working": summary["updating"] or any(job.active for job in jobs.values()),
        "has_release": any(entry["release"] for entry in entries),
        "conflicts": open_conflicts(user).filter(entry__reservoir__district=district).count(),
        "released_query": query_params.query_of(summary, figures=Figures.RELEASED),
    }
    return render(request, "yearbook/district.html", _shared(summary) | context)


@require_POST
@refusing_bad_input
def produce(request: HttpRequest, district_id: int) -> HttpResponse:
    district, user = visible_district(request, district_id), user_who("may_assess", request)
    year = query_params.year_from(request.POST)
    only = query_params.reservoir_from(request.POST, district)
    count = len(start_reports(district, year, only, user))
    words = ngettext(
        "%(count)s report is on its way.", "%(count)s reports are on their way.", count
    )
    messages.success(request, words % {"count": count} if count else _("All are up to date."))
    page = reverse("district", args=[district_id])
    return redirect(f"{page}?year={year}{'#reports' if count else ''}")


@require_safe
@refusing_bad_input
def ministry_home(request: HttpRequest) -> HttpResponse:
    summary = visible_summary(request)
    words = request.GET.get("q", "").strip()
    pages = Paginator(reservoirs_matching(summary, words), _RESERVOIRS_A_PAGE)
    page = pages.get_page(request.GET.get("page"))
    context = _shared(summary)
    if districts := context["tables"].get("districts"):
        links = [
            f"?{query_params.query_of(summary, district=one['id'])}" if one["id"] else ""
            for one in summary["districts"]
        ]
        context["tables"]["districts"] = replace(districts, links=links)
    context |= {
        "rows": [_row(entry) for entry in page],
        "page": page,
        "search_query": query_params.query_of(summary, q=words),
        "words": words,
        "attention_rule": rule_words(summary),
        "has_reports": any(entry["report"] for entry in summary["reservoirs"]),
        "districts": user_of(request).visible_districts(),
        "kinds": [
            kind for kind in Figures if kind != Figures.RECORDS or kind == summary["figures"]
        ],
        "drafts_query": query_params.query_of(summary, figures=Figures.DRAFTS),
    }
    return render(request, "yearbook/ministry.html", context)


def _shared(summary: YearSummaryJson) -> dict[str, Any]:
    headlines = summary_headlines(summary)
    if summary["updating"] and summary["figures"] == Figures.RECORDS:
        headlines = [one._replace(detail=_("out of date")) for one in headlines]
    warnings = [Message.from_json(one) for one in summary["warnings"]]
    return {
        "yearbook": summary,
        "year": str(summary["year"]),
        "this_year": str(timezone.localdate().year),
        "query": query_params.query_of(summary),
        "headlines": headlines,
        "boxed": [one for one in warnings if one.code in _BOXED],
        "warnings": [one for one in warnings if one.code not in _NOT_LISTED],
        # The pages lay the reservoirs out themselves, with links and buttons.
        "tables": summary_tables(summary | {"reservoirs": []}),
        "charts": summary_charts(summary),
    }


def _row(entry: RankedReservoirJson) -> dict[str, Any]:
    return {
        **entry,
        "reason_words": reason_words(entry),
        "catch": value_and_limits(entry["catch_kg"]),
        "yield": value_and_limits(entry["yield_kg_per_ha"]),
        "change_words": change_words(entry["change"]),
        "report_words": report_words(entry["report"]),
        "release_words": report_words(entry["release"]),
    }
