from __future__ import annotations

from typing import Any

from django.conf import settings
from django.db import IntegrityError, models
from django.db.models.signals import pre_delete
from django.dispatch import receiver

from assessment.months import Month, Period
from cedrs.registry.models import Reservoir
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.shapes import FindingsJson, MonthSamplingJson, PartsJson, TotalsJson

__all__ = ["Change", "Draft", "Release", "YearFigures"]


class Change(models.Model):
    """Writes to the records, as database triggers count them. Only sums of ``writes`` matter."""

    reservoir_id = models.BigIntegerField(help_text="0 for all reservoirs.")
    year = models.IntegerField(help_text="0 for all years.")
    writes = models.BigIntegerField()
    is_running_total = models.BooleanField(
        null=True, help_text="Empty on rows that PostgreSQL appends, so that no writer waits."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["reservoir_id", "year", "is_running_total"], name="running_total_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.writes} writes"


class _Figures(models.Model):
    """The little of an estimate that totals over reservoirs need."""

    totals: models.JSONField[TotalsJson, TotalsJson] = models.JSONField()
    parts: models.JSONField[PartsJson, PartsJson] = models.JSONField(
        help_text="The catch by month and by species."
    )

    class Meta:
        abstract = True


class YearFigures(_Figures):
    """What a reservoir's records give for a calendar year. It can always be worked out again.

    If the estimate failed, ``totals``, ``parts`` and ``sampling`` are empty.
    """

    reservoir = models.ForeignKey(Reservoir, models.CASCADE, related_name="+")
    year = models.IntegerField()
    stamp = models.CharField(max_length=100, help_text="The state of the records that were read.")
    sampling: models.JSONField[list[MonthSamplingJson], list[MonthSamplingJson]] = models.JSONField(
        help_text="Each month's basis, days sampled and flagged records."
    )

    class Meta:
        verbose_name_plural = "year figures"
        constraints = [
            models.UniqueConstraint(fields=["reservoir", "year"], name="year_figures_once")
        ]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.year}"


class Draft(_Figures):
    """A run of all main stocks, which may be released, and what it rests on."""

    run = models.OneToOneField(Run, models.CASCADE, related_name="draft")
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="+")
    first_month = models.DateField()
    last_month = models.DateField()
    year = models.IntegerField(null=True, help_text="Empty unless the period is a calendar year.")
    findings: models.JSONField[FindingsJson, FindingsJson] = models.JSONField(
        help_text="The advice and each stock's status."
    )
    read_on = models.DateField()
    digests: models.JSONField[dict[str, str], dict[str, str]] = models.JSONField(
        help_text="Of the records that the run read, by table."
    )

    checked_at_writes = models.BigIntegerField(help_text="The count of writes at the last check.")
    changed: models.JSONField[list[str], list[str]] = models.JSONField(
        default=list, help_text="The tables that differed at that check."
    )

    class Meta:
        indexes = [models.Index(fields=["year", "reservoir"], name="draft_by_year")]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.period}"

    @property
    def period(self) -> Period:
        return Period(Month.of(self.first_month), Month.of(self.last_month))


class Release(models.Model):
    """The database refuses to change or delete it, or its run, its draft or its report."""

    draft = models.OneToOneField(Draft, models.PROTECT, related_name="release")
    report = models.OneToOneField(Report, models.PROTECT, related_name="release")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    released_by = models.CharField(max_length=400, help_text="The user's name at the time.")
    released_at = models.DateTimeField()
    pdf_sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Release of {self.draft}"


@receiver(pre_delete, sender=Release)
def _keep_release(**signal: Any) -> None:
    raise IntegrityError("A release cannot be deleted. Release a newer report instead.")
