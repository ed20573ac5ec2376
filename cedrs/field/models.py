"""What devices have sent, kept apart from the survey records that it became."""

from __future__ import annotations

import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from cedrs.registry.models import Reservoir, Site

__all__ = ["Entry", "Installation", "Kind", "Submission"]


class Installation(models.Model):
    """One row. Records name sites and species by number, which only holds within one database."""

    key = models.UUIDField(default=uuid.uuid4)

    def __str__(self) -> str:
        return str(self.key)

    @classmethod
    def own_key(cls) -> uuid.UUID:
        return cls.objects.get_or_create(pk=1)[0].key


class Kind(models.TextChoices):
    TRIP = "trip", _("Trip")
    COUNT = "count", _("Count of landings")
    FRAME = "frame", _("Frame survey")
    FISHING_DAYS = "fishing_days", _("Fishing days")
    WATER_LEVEL = "water_level", _("Water level")


class Entry(models.Model):
    """Something recorded on a device, under the id that the device gave it."""

    id = models.UUIDField(primary_key=True)
    kind = models.CharField(max_length=20, choices=Kind)
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="+")
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+")
    date = models.DateField(help_text="For fishing days, the first of the month.")
    recorded_by = models.CharField(max_length=150)
    device = models.CharField(max_length=100, blank=True)
    sequence = models.BigIntegerField(default=0)
    content = models.JSONField(null=True, help_text="As last taken; empty if never or withdrawn.")
    written = models.JSONField(null=True, help_text="What it last wrote, and not merely agreed to.")
    revision = models.IntegerField(default=0, help_text="How often it has changed the records.")
    note = models.TextField(blank=True, help_text="Why an officer returned it, until answered.")
    note_number = models.IntegerField(default=0)

    class Meta:
        verbose_name_plural = "entries"
        indexes = [models.Index(fields=["reservoir", "date"], name="entry_by_day")]

    def __str__(self) -> str:
        when = f"{self.date:%Y-%m}" if self.kind == Kind.FISHING_DAYS else self.date
        entry = {
            "record": self.get_kind_display(),
            "site": self.site or self.reservoir,
            "date": when,
        }
        return _("%(record)s at %(site)s, %(date)s") % entry


class Submission(models.Model):
    """One version of an entry as it arrived. It is kept whatever became of it."""

    class Fate(models.TextChoices):
        TAKEN = "taken"
        CONFLICT = "conflict"
        OUTDATED = "outdated", "Replaced by a later version"
        DECLINED = "declined"

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="submissions")
    digest = models.CharField(max_length=64, unique=True)
    content = models.JSONField()
    withdrawn = models.BooleanField()
    comment = models.TextField(blank=True)
    device = models.CharField(max_length=100, blank=True)
    sequence = models.BigIntegerField()
    recorded_by = models.CharField(max_length=150)
    sender = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    received_at = models.DateTimeField(auto_now_add=True)
    fate = models.CharField(max_length=10, choices=Fate, db_index=True)
    settled_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    settled_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return _("%(record)s, from %(name)s") % {"record": self.entry, "name": self.recorded_by}
