"""The Celery application: `celery -A cedrs.config worker` and `cedrs worker` both run it."""

import os

from celery import Celery

from cedrs.jobs.sweeper import Sweeper

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cedrs.config.settings")

app = Celery("cedrs", include=["cedrs.jobs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.steps["worker"].add(Sweeper)
app.set_default()
