"""Which reports are released, and whether they still stand."""

from __future__ import annotations

from dataclasses import dataclass, field

from django.db import models
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from assessment.months import Period
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run
from cedrs.yearbook.digests import PRIOR_QUANTITIES, SURROUNDINGS
from cedrs.yearbook.drafts import check
from cedrs.yearbook.models import Draft, Release

__all__ = ["ReportState", "Standing", "released_run", "releases_of", "standing_of"]

_CHANGE_WORDS = {
    SURROUNDINGS: _("landing sites, or records of other months that the estimate draws on"),
    "registry.reservoir": _("the reservoir's details"),
    "registry.stockparameters": _("stock parameters"),
    "registry.fishingdays": _("fishing days"),
    "registry.waterlevel": _("water levels"),
    "registry.levelarea": _("the table of levels and areas"),
    "registry.species": _("what is known of the species"),
    "registry.speciesprior": _("what is known of the species"),
    PRIOR_QUANTITIES: _("what is known of the species"),
    "registry.gear": _("gears"),
    "registry.meshonsale": _("meshes on sale"),
    "experiments.panel": _("experimental nets"),
    "experiments.panelfish": _("experimental nets"),
    "surveys.framesurvey": _("frame surveys"),
    "surveys.framenet": _("mesh counts"),
    "surveys.landingday": _("counts of trips"),
    "surveys.trip": _("trips"),
    "surveys.net": _("nets"),
    "surveys.catch": _("catches"),
    "surveys.length": _("lengths"),
    "surveys.lengthsample": _("lengths"),
}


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
    """``changed`` names in words what differs; ``others`` are the period's other releases."""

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
        # Otherwise it was made before runs noted what they rest on, and cannot be vouched for.
        single = run.job.arguments.get("species")
        return Standing(ReportState.SINGLE_SPECIES if single else ReportState.OUTDATED)
    releases = list(releases_of(draft.reservoir, draft.period))
    own = next((release for release in releases if release.draft_id == draft.pk), None)
    others = [release for release in releases if release != own]
    if releases and releases[0].draft_id > draft.pk:
        return Standing(ReportState.REPLACED if own else ReportState.OUTDATED, own, [], others)
    check(draft)
    words = (str(_CHANGE_WORDS.get(table, _("other records"))) for table in draft.changed)
    state = _state(is_released=own is not None, has_changed=bool(draft.changed))
    return Standing(state, own, list(dict.fromkeys(words)), others)


def _state(*, is_released: bool, has_changed: bool) -> ReportState:
    if is_released:
        return ReportState.SUPERSEDED if has_changed else ReportState.RELEASED
    return ReportState.OUTDATED if has_changed else ReportState.DRAFT
