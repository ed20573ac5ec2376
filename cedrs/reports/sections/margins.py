"""What stands at the head and foot of each page of a run's report or brief."""

from __future__ import annotations

from typing import Any

from django.utils import timezone
from django.utils.formats import date_format

from assessment.months import Month
from cedrs.common.recognising import translated
from cedrs.estimates.reading import SIMULATED
from cedrs.reports.markup import clipped
from cedrs.stocks.models import Run

_Json = dict[str, Any]
_LONGEST_FOOTER_NAME = 40


def marks(run: Run) -> dict[str, Any]:
    """The title, and what stands at the head and foot of each page."""
    estimate = run.estimate
    period = period_words(estimate)
    return {
        "title": f"{estimate['reservoir']}, {period}",
        "footer": [
            f"{clipped(estimate['reservoir'], _LONGEST_FOOTER_NAME)} · {period}",
            f"CEDRS {run.software_version} · {timezone.localdate(run.created_at)} · {run.job_id}",
        ],
        "stamp": translated(SIMULATED.message) if estimate["simulated"] else None,
    }


def period_words(estimate: _Json) -> str:
    first, last = (Month.parse(estimate[end]).first_day for end in ("from", "to"))
    start = date_format(first, "F" if first.year == last.year else "F Y")
    return f"{start} – " * (first != last) + date_format(last, "F Y")
