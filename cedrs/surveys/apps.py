from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_save


class SurveysConfig(AppConfig):
    name = "cedrs.surveys"

    def ready(self) -> None:
        for sender in ("registry.Species", "registry.Gear"):
            post_save.connect(_limits_changed, sender=sender)


def _limits_changed(instance: Any, created: bool, **signal: object) -> None:
    if not created:
        # Models cannot be imported while the apps are loading.
        from cedrs.surveys.screening import rescreen_for_new_limits

        rescreen_for_new_limits(instance)
