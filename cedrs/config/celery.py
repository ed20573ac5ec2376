"""The Celery application: `celery -A cedrs.config worker` and `cedrs worker` both run it."""

import os

from celery import Celery, signals

from cedrs.jobs.embedded_beat import OwnBeat
from cedrs.jobs.sweeper import Sweeper
from cedrs.operations.pulses import WorkerPulse, start_beat_pulse

__all__ = ["app"]

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cedrs.config.settings")

app = Celery("cedrs", include=["cedrs.jobs.tasks", "cedrs.exchange.tasks", "cedrs.yearbook.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.steps["worker"].update([OwnBeat, WorkerPulse])
signals.beat_init.connect(start_beat_pulse)
app.steps["consumer"].add(Sweeper)
app.set_default()
