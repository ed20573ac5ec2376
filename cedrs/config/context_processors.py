"""What the frame around every page shows. It links to all the apps, so it sits above them."""

from functools import partial
from typing import Any

from django.conf import settings
from django.http import HttpRequest

from cedrs import __version__
from cedrs.config.navigation import main_links
from cedrs.estimates.reading import SIMULATED


def installation(request: HttpRequest) -> dict[str, Any]:
    return {
        "is_demo": settings.CEDRS_DEMO,
        "main_links": partial(main_links, request),
        "simulated_notice": SIMULATED.message,
        "version": __version__,
    }
