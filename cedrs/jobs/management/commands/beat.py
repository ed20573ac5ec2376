import os
from typing import Any

from celery import current_app
from django.conf import settings

from cedrs.common.commands import CedrsCommand
from cedrs.common.problems import InputError


class Command(CedrsCommand):
    help = "Run Celery beat, which starts the monthly refresh. It needs a broker and a worker."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.CEDRS_HAS_BROKER:
            raise InputError(
                "CELERY_BROKER_URL is not set.",
                remedy="Without a broker, `cedrs serve` runs beat itself.",
            )
        # Django's checks would load every page and its libraries, and beat only sends messages.
        os.environ["CELERY_SKIP_CHECKS"] = "1"
        current_app.start(["beat", "--loglevel=INFO"])
