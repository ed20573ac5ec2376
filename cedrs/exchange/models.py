from __future__ import annotations

import uuid

from django.conf import settings
from django.db import models

from cedrs.jobs.models import Job
from cedrs.registry.models import District, Reservoir
from cedrs.surveys.models import Source

__all__ = ["Import", "RememberedMatch", "Upload", "UploadedFile"]


class Import(models.Model):
    """An import that stored something. Its number is that of its source."""

    source = models.OneToOneField(Source, models.PROTECT, primary_key=True, related_name="+")
    reservoirs = models.ManyToManyField(Reservoir, related_name="+")
    tables = models.JSONField(help_text="A tally for each table.")
    registry_changes = models.JSONField(
        help_text="By table, the ids of the history rows that it wrote outside the survey records."
    )
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    reason = models.TextField(blank=True, help_text="Why it was withdrawn.")
    withdrawal = models.JSONField(null=True, help_text="What the last withdrawal undid.")

    def __str__(self) -> str:
        return str(self.source)


class Upload(models.Model):
    """Files on their way in through the web, from their first check to their import."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.TextField()
    digest = models.CharField(max_length=64, help_text="Of the files' names and contents.")
    is_large = models.BooleanField(help_text="Whether a worker checks and imports it.")
    created_at = models.DateTimeField(auto_now_add=True)

    choices = models.JSONField(default=dict, help_text="What the user has said of the files.")
    matches = models.JSONField(default=list)
    remembers = models.BooleanField(default=True, help_text="Whether to remember the matches.")
    preview = models.JSONField(null=True, help_text="What the last check found.")

    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    progress = models.JSONField(null=True, help_text="The job's share done, and its step.")
    imported_at = models.DateTimeField(null=True)
    stored = models.ForeignKey(Import, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return self.name

    @property
    def is_busy(self) -> bool:
        return bool(self.job and self.job.active)


class UploadedFile(models.Model):
    """In the database, which is all that a worker shares with the site."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class RememberedMatch(models.Model):
    """What a name in a file means. It belongs to an officer's district, or else to its user."""

    district = models.ForeignKey(District, models.CASCADE, null=True, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20)
    written = models.TextField()
    meant = models.TextField()
    reservoir = models.TextField(blank=True, help_text="Where a site lies.")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.written} → {self.meant}"
