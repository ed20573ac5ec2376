"""Keep the stored figures and the drafts in step with the records."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from assessment.json_types import JsonObject
from assessment.messages import Message
from assessment.months import Month
from cedrs.estimates.reading import estimate_reservoir
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job
from cedrs.jobs.running import Progress
from cedrs.registry.models import District, Reservoir
from cedrs.reports.producing import latest_assessment_jobs, request_assessment
from cedrs.surveys.models import Source
from cedrs.surveys.sampled import sampled_days
from cedrs.yearbook.condensed import parts_of, totals_of, year_period
from cedrs.yearbook.models import Draft, YearFigures
from cedrs.yearbook.sampling import sampling_of
from cedrs.yearbook.shapes import YearSummaryJson
from cedrs.yearbook.staleness import check, look_again, save_check
from cedrs.yearbook.stored_figures import newest_drafts, stamp_of
from cedrs.yearbook.summary import Figures, year_summary
from cedrs.yearbook.write_counts import Writes, fold_writes

__all__ = [
    "produce_reports",
    "refresh_if_due",
    "request_refresh",
    "request_update",
    "update_jobs",
    "update_now",
]

_Store = Callable[[], None]
_MOST_TRIES_A_MONTH = 3
_logger = logging.getLogger(__name__)


def summary_with_update(year: int, district: District | None, figures: str) -> YearSummaryJson:
    """The year's summary as it is stored. If that is stale, a job is queued to renew it."""
    summary = year_summary(year, district=district, figures=figures)
    request_update(summary)
    return summary


def request_update(summary: YearSummaryJson) -> Job | None:
    """Queue the work that a summary with ``updating`` waits for."""
    if not summary["updating"]:
        return None
    district = summary["district"]
    return submit_job(
        kind="figures",
        arguments=_wanted(summary),
        subject=_subject(district["id"] if district else None),
    )


def update_now(summary: YearSummaryJson) -> None:
    """Do that work in this process. Then ask for the summary again."""
    _work_out(**_wanted(summary), progress=lambda share, step: None)()


def update_jobs(district_id: int | None) -> QuerySet[Job]:
    """The newest first."""
    return Job.objects.filter(kind="figures", subject=_subject(district_id))


def produce_reports(reservoirs: Sequence[Reservoir], year: int, *, user: Any = None) -> list[Job]:
    """Queue the year's report of each reservoir, unless it has one that is up to date."""
    period = year_period(year)
    drafts = newest_drafts([reservoir.pk for reservoir in reservoirs], [year], released=False)
    for draft in drafts:
        check(draft)
    current = {draft.reservoir_id for draft in drafts if _is_up_to_date(draft)}
    for pk, job in latest_assessment_jobs(reservoirs, period).items():
        if job.state == Job.State.FAILED:
            current.discard(pk)
    return [
        request_assessment(reservoir=reservoir, period=period, user=user)
        for reservoir in reservoirs
        if reservoir.pk not in current
    ]


def start_reports(district: District, year: int, only: Reservoir | None, user: Any) -> list[Job]:
    """Queue the district's reports that are due, or ``only`` one reservoir's, due or not."""
    if only:
        return [request_assessment(reservoir=only, period=year_period(year), user=user)]
    return produce_reports(list(district.reservoirs.all()), year, user=user)


def request_refresh() -> Job:
    """Queue the refresh of all estimates, and of the drafts whose records have changed."""
    month = Month.of(timezone.localdate())
    return submit_job(kind="refresh", arguments={"month": str(month)}, subject=f"month:{month}")


def refresh_if_due() -> Job | None:
    """Queue this month's refresh, unless it has been. A machine that was off thus catches up."""
    fold_writes()
    first_day = timezone.localtime().replace(day=1, hour=0, minute=0, second=0, microsecond=0)
    jobs = Job.objects.filter(kind="refresh", subject=f"month:{Month.of(first_day)}")
    states = list(jobs.values_list("state", flat=True))
    if set(states) - {Job.State.FAILED} or len(states) >= _MOST_TRIES_A_MONTH:
        return None
    # An installation that began this month has missed no first of a month.
    return request_refresh() if Source.objects.filter(created_at__lt=first_day).exists() else None


def _is_up_to_date(draft: Draft) -> bool:
    """Whether producing the report again would add nothing.

    A draft that was made before its last month began has no total. When that month is over, a new
    draft may have one, so the old one is then no longer up to date.
    """
    last = draft.period.last
    return not (draft.changed or Month.of(draft.read_on) < last < Month.of(timezone.localdate()))


def _subject(district_id: int | None) -> str:
    return f"district:{district_id}" if district_id else "nation"


def _wanted(summary: YearSummaryJson) -> JsonObject:
    return {
        "ids": sorted(entry["id"] for entry in summary["reservoirs"] if entry["updating"]),
        "years": list(range(summary["first_year"], summary["year"] + 1)),
        "estimates": summary["figures"] == Figures.RECORDS,
    }


def update_figures(job: Job, progress: Progress) -> _Store:
    return _work_out(**job.arguments, progress=progress)


def _work_out(*, ids: list[int], years: list[int], estimates: bool, progress: Progress) -> _Store:
    figures, drafts = [], []
    for done, pk in enumerate(ids):
        progress(done / len(ids), Message("working_out_figures", "Working out the figures"))
        figures += _stale_figures(pk, years) if estimates else []
        drafts += [draft for draft in _drafts_shown(pk, years) if look_again(draft)]
    return lambda: _store(figures, drafts)


def refresh_everything(job: Job, progress: Progress) -> _Store:
    """A new draft is due for a year whose report is out of date, and for the last year sampled."""
    began = Month.parse(job.arguments["month"]).first_day
    reservoirs = list(Reservoir.objects.all())
    figures, checked, due = [], [], []
    for done, reservoir in enumerate(reservoirs):
        step = Message("checking_reservoir", "Checking %(reservoir)s", reservoir=reservoir)
        progress(done / len(reservoirs), step)
        days = sampled_days().filter(site__reservoir=reservoir, date__lt=began)
        sampled = [day.year for day in days.dates("date", "year")]
        figures += _stale_figures(reservoir.pk, sampled)
        reported = Draft.objects.filter(reservoir=reservoir).exclude(year=None)
        drafts = _drafts_shown(reservoir.pk, list(set(reported.values_list("year", flat=True))))
        checked += [draft for draft in drafts if look_again(draft)]
        is_current = dict.fromkeys(sampled[-1:], False)
        is_current |= {draft.period.first.year: _is_up_to_date(draft) for draft in drafts}
        due += [(reservoir, year) for year, current in is_current.items() if not current]

    def store() -> None:
        _store(figures, checked)
        for reservoir, year in due:
            request_assessment(reservoir=reservoir, period=year_period(year))

    return store


def _drafts_shown(reservoir_id: int, years: Sequence[Any]) -> list[Draft]:
    """Each year's newest release and newest report, the oldest first."""
    newest = [newest_drafts([reservoir_id], years, released=kind) for kind in (True, False)]
    return list((newest[0] | newest[1]).order_by("pk"))


def _stale_figures(reservoir_id: int, years: Iterable[int]) -> list[YearFigures]:
    writes = Writes([reservoir_id])
    reservoir = Reservoir.objects.filter(pk=reservoir_id).select_related("district").first()
    stored = dict(YearFigures.objects.filter(reservoir=reservoir_id).values_list("year", "stamp"))
    stamps = {year: stamp_of(writes, reservoir_id, year) for year in years}
    return [
        YearFigures(reservoir=reservoir, year=year, stamp=stamp, **_estimated(reservoir, year))
        for year, stamp in stamps.items()
        if reservoir and stored.get(year) != stamp
    ]


def _estimated(reservoir: Reservoir, year: int) -> dict[str, Any]:
    """The fields of its ``YearFigures``, which are empty if the estimate fails.

    A fault in one reservoir's arithmetic must not cost the district its figures.
    """
    try:
        estimate = estimate_reservoir(reservoir, year_period(year))
    except (ArithmeticError, ValueError):
        _logger.exception("The estimate of %s for %s failed", reservoir, year)
        return {"totals": {}, "parts": {}, "sampling": []}
    sampling = sampling_of(reservoir, year_period(year), estimate)
    return {"totals": totals_of(estimate), "parts": parts_of(estimate), "sampling": sampling}


@transaction.atomic
def _store(figures: list[YearFigures], drafts: list[Draft]) -> None:
    """A slow job may overwrite newer figures with older ones.

    That is safe, because each row holds the count of writes that it saw, and so shows as stale.
    """
    YearFigures.objects.bulk_create(
        sorted(figures, key=lambda one: (one.reservoir_id, one.year)),
        update_conflicts=True,
        unique_fields=["reservoir", "year"],
        update_fields=["stamp", "totals", "parts", "sampling"],
    )
    for draft in sorted(drafts, key=lambda one: one.pk):
        save_check(draft)
