"""Without a broker, messages never leave the worker's process, so beat runs in it as a thread."""

from __future__ import annotations

from typing import Any

from celery import bootsteps


class OwnBeat(bootsteps.StartStopStep):
    requires = ("celery.worker.components:Pool",)

    def include_if(self, parent: Any) -> bool:
        from django.conf import settings

        return not settings.CEDRS_HAS_BROKER

    def create(self, parent: Any) -> Any:
        from celery.beat import EmbeddedService

        # It ignores the setting, and would write a schedule file into the current folder.
        scheduler = parent.app.conf.beat_scheduler
        return EmbeddedService(parent.app, thread=True, scheduler_cls=scheduler)
