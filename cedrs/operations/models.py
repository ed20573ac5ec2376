from __future__ import annotations

from django.db import models

__all__ = ["Pulse"]


class Pulse(models.Model):
    """When a worker or beat was last alive on a machine, or a backup was last made there."""

    part = models.CharField(max_length=20)
    machine = models.CharField(max_length=255)
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["part", "machine"], name="pulse_once")]

    def __str__(self) -> str:
        return f"{self.part} on {self.machine}"
