from __future__ import annotations

import uuid

from django.conf import settings
from django.db import models

from assessment.messages import Message
from cedrs.common.models import stored_message
from cedrs.common.wording_field import WordingField

__all__ = ["Job"]


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    ACTIVE_STATES = (State.QUEUED, State.RUNNING)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=50)
    arguments = models.JSONField()
    subject = models.CharField(max_length=100, db_index=True, help_text="Such as reservoir:12.")
    fingerprint = models.CharField(max_length=64, help_text="A hash of kind and arguments.")
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    worker = models.CharField(max_length=300, blank=True)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    message = models.TextField(blank=True, help_text="The current step, or why the job failed.")
    message_wording = WordingField(of="message")

    created_at = models.DateTimeField(auto_now_add=True)
    published_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["fingerprint"],
                condition=models.Q(state__in=["queued", "running"]),
                name="job_active_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE_STATES

    @property
    def shown_message(self) -> Message:
        return stored_message(self.message, self.message_wording)
