"""The run or the summary that a request asks for, if its user may see it."""

from __future__ import annotations

from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from cedrs.accounts.access import visible_reservoir
from cedrs.stocks.models import Run
from cedrs.yearbook.query_params import district_from, figures_from, year_or_latest
from cedrs.yearbook.refreshing import summary_with_update
from cedrs.yearbook.shapes import YearSummaryJson


def visible_run(request: HttpRequest, reservoir_id: int, job_id: UUID) -> Run:
    runs = visible_reservoir(request, reservoir_id).runs.defer("inputs", "diagnostics")
    return get_object_or_404(runs, job=job_id)


def visible_summary(request: HttpRequest) -> YearSummaryJson:
    """The one that ``district``, ``figures`` and ``year`` ask for. A stale one is renewed."""
    district, figures = district_from(request), figures_from(request.GET)
    return summary_with_update(year_or_latest(request.GET, district, figures), district, figures)
