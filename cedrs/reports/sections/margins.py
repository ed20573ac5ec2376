"""What stands at the head and foot of each page of a run's report or brief."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django.utils import timezone
from django.utils.formats import date_format

from assessment.months import Month
from cedrs.common.wording import in_words
from cedrs.estimates.reading import SIMULATED
from cedrs.reports.markup import clipped
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from cedrs.estimates.shapes import ReservoirEstimateJson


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
        "stamp": in_words(SIMULATED.message) if estimate["simulated"] else None,
    }


def period_words(estimate: ReservoirEstimateJson) -> str:
    first, last = (Month.parse(end).first_day for end in (estimate["from"], estimate["to"]))
    start = date_format(first, "F" if first.year == last.year else "F Y")
    return f"{start} – " * (first != last) + date_format(last, "F Y")
