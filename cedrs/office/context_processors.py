from functools import partial
from typing import Any

from django.conf import settings
from django.http import HttpRequest

from cedrs import __version__
from cedrs.estimates.reading import SIMULATED
from cedrs.office.navigation import main_links


def installation(request: HttpRequest) -> dict[str, Any]:
    return {
        "is_demo": settings.CEDRS_DEMO,
        "main_links": partial(main_links, request),
        "simulated_notice": SIMULATED.message,
        "version": __version__,
    }
