"""What has been sampled in each month of a reservoir's year, and what awaits review."""

from __future__ import annotations

from collections import Counter

from django.db.models import Count
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from assessment.catch import Basis, EstimateJson, MonthEstimateJson
from assessment.months import Month, Period
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import State
from cedrs.surveys.review import records_in
from cedrs.yearbook.shapes import MonthSamplingJson
from cedrs.yearbook.watched_tables import watched_tables

SAMPLING_WORDS = {
    "sampled": _("Sampled"),
    "partial": _("Sampled, but a count, interviews or a landing site is missing"),
    "missing": _("Not sampled"),
    "closed": _("Closed to fishing"),
    "not_yet": _("The month is not over"),
}


def sampling_of(
    reservoir: Reservoir, period: Period, estimate: EstimateJson
) -> list[MonthSamplingJson]:
    flagged: Counter[str] = Counter()
    for records in records_in(State.FLAGGED, Reservoir.objects.filter(pk=reservoir.pk), period):
        dated = records.order_by().values_list(watched_tables()[records.model].date_lookup)
        for day, count in dated.annotate(Count("pk")):
            flagged[str(Month.of(day))] += count
    return [
        {
            "month": month["month"],
            "state": _state(month),
            "days_sampled": month["days_sampled"],
            "awaiting_review": flagged[month["month"]],
        }
        for month in estimate["months"]
    ]


def _state(month: MonthEstimateJson) -> str:
    if month["basis"] == Basis.CLOSED:
        return "closed"
    if month["days_sampled"]:
        return "sampled" if month["basis"] == Basis.SAMPLED else "partial"
    return "missing" if Month.parse(month["month"]) < Month.of(timezone.localdate()) else "not_yet"
