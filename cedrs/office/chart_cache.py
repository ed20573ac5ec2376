"""Keeps the figures of a reservoir's page a while, so that its charts need not estimate again."""

from __future__ import annotations

import hashlib
import json
import re

from django.core.cache import cache
from django.utils.translation import get_language

from cedrs import __version__
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.registry.models import Reservoir

_KEPT_SECONDS = 600


def keep_figures(reservoir: Reservoir, figures: ReservoirFiguresJson) -> str:
    """Returns a version for the charts' addresses, which changes whenever the charts would."""
    drawn: ReservoirFiguresJson = {**figures, "sites": []}
    content = json.dumps([__version__, get_language(), drawn])
    version = hashlib.sha256(content.encode()).hexdigest()[:24]
    cache.set(_key(reservoir, version), drawn, _KEPT_SECONDS)
    return version


def kept_figures(reservoir: Reservoir, version: str) -> ReservoirFiguresJson | None:
    return cache.get(_key(reservoir, version)) if re.fullmatch("[0-9a-f]{24}", version) else None


def _key(reservoir: Reservoir, version: str) -> str:
    return f"figures:{reservoir.pk}:{version}"
