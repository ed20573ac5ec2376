"""Release a report, find the released ones, and say which state a report is in."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field

from django.db import models, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from assessment.messages import Message, phrase
from assessment.months import Period
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.registry.models import Reservoir
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.surveys.intake import lock_reservoirs
from cedrs.yearbook.models import Draft, Release
from cedrs.yearbook.staleness import changes_in_words, check


class ReportState(models.TextChoices):
    DRAFT = "draft", _("Draft")
    OUTDATED = "outdated", _("Draft, out of date")
    SINGLE_SPECIES = "single_species", _("One species only")
    RELEASED = "released", _("Released")
    SUPERSEDED = "superseded", _("Superseded")
    REPLACED = "replaced", _("Replaced")


_CAUTIONS = {
    ReportState.OUTDATED: _("Records have changed since the draft was made."),
    ReportState.SINGLE_SPECIES: _("It is not the reservoir's report, and cannot be released."),
    ReportState.SUPERSEDED: _("Records were corrected after the report was released."),
    ReportState.REPLACED: _("A newer release has taken its place."),
}


@dataclass(frozen=True)
class Standing:
    """A report's state, with its ``release`` if it has one.

    ``changed`` names, in the reader's language, the records that have changed since it was made.
    ``others`` are the other releases of the same period.
    """

    state: ReportState
    release: Release | None = None
    changed: list[str] = field(default_factory=list)
    others: list[Release] = field(default_factory=list)

    @property
    def caution(self) -> str:
        """One sentence for a file that gives the run's figures, if they need one."""
        return str(_CAUTIONS.get(self.state, ""))


def releases_of(reservoir: Reservoir, period: Period | None = None) -> QuerySet[Release]:
    """The latest period first, and within a period the newest release."""
    releases = Release.objects.filter(draft__reservoir=reservoir)
    if period:
        releases = releases.filter(
            draft__first_month=period.first.first_day, draft__last_month=period.last.first_day
        )
    with_job = releases.annotate(job_id=models.F("draft__run__job"))
    return with_job.order_by("-draft__last_month", "draft__first_month", "-pk")


def released_run(reservoir: Reservoir, period: Period | None = None) -> Run | None:
    """The run of the period's newest release, superseded or not. Without a period, the latest."""
    return Run.objects.filter(
        pk__in=releases_of(reservoir, period).values("draft__run")[:1]
    ).first()


def standing_of(run: Run) -> Standing:
    """Exact as of now: if anything was written since the last check, the records are compared."""
    draft = Draft.objects.filter(run=run).select_related("reservoir").first()
    if draft is None:
        # A run of all stocks lacks a draft only if it is older than drafts are. Nothing says what
        # it rests on, so it counts as out of date.
        single = run.job.arguments.get("species")
        return Standing(ReportState.SINGLE_SPECIES if single else ReportState.OUTDATED)
    releases = list(releases_of(draft.reservoir, draft.period))
    own = next((release for release in releases if release.draft_id == draft.pk), None)
    others = [release for release in releases if release != own]
    if releases and releases[0].draft_id > draft.pk:
        return Standing(ReportState.REPLACED if own else ReportState.OUTDATED, own, [], others)
    check(draft)
    state = report_state(is_released=own is not None, has_changed=bool(draft.changed))
    return Standing(state, own, changes_in_words(draft), others)


def report_state(*, is_released: bool, has_changed: bool) -> ReportState:
    if is_released:
        return ReportState.SUPERSEDED if has_changed else ReportState.RELEASED
    return ReportState.OUTDATED if has_changed else ReportState.DRAFT


def release_run(*, run: Run, user: User) -> Release:
    """Freeze the run, and replace its watermarked PDF by one that names ``user``.

    Asking again returns the same release. ``InputError`` says why a run cannot be released.
    """
    # ReportLab is slow to load.
    from cedrs.reports.pdf import reservoir_pdf

    if release := _release_or_refusal(run):
        return release
    name, now = user.get_full_name() or user.username, timezone.now()
    draft = bytes(Report.objects.values_list("pdf", flat=True).get(run=run))
    pdf = reservoir_pdf(run, released_by=name, released_at=now, draft=draft)
    with transaction.atomic():
        lock_reservoirs([run.reservoir_id])
        # Records, or another release, may have come in while the PDF was written.
        if release := _release_or_refusal(run):
            return release
        report = Report.objects.defer("pdf").get(run=run)
        report.pdf = pdf
        report.save(update_fields=["pdf"])
        return Release.objects.create(
            draft=run.draft,
            report=report,
            user=user,
            released_by=name,
            released_at=now,
            pdf_sha256=hashlib.sha256(pdf).hexdigest(),
        )


def _release_or_refusal(run: Run) -> Release | None:
    standing = standing_of(run)
    if standing.state == ReportState.SINGLE_SPECIES:
        raise InputError(
            Message("single_species", "This run covers one species only."),
            remedy=phrase("Assess the whole reservoir, and release that."),
        )
    if standing.state == ReportState.OUTDATED:
        raise InputError(
            Message("outdated", "This draft is out of date."),
            remedy=phrase("Produce the report again, and release the new draft."),
        )
    return standing.release
