"""Which parts of an installation work."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Literal, TypedDict, get_args

from celery import current_app
from django.conf import settings
from django.db import Error
from django.db.models import Max
from django.utils import timezone

from cedrs.operations.models import Pulse
from cedrs.operations.pulses import PULSE_SECONDS

Part = Literal["database", "broker", "worker", "beat"]
State = Literal["ok", "down", "unused", "unknown"]
PARTS: tuple[Part, ...] = get_args(Part)
_LONGEST_SILENCE = timedelta(seconds=3 * PULSE_SECONDS)
_logger = logging.getLogger(__name__)


class HealthJson(TypedDict, total=False):
    """The state of each part that was asked about.

    The broker is "unused" in an installation that has none. The worker and beat are "unknown"
    while the database, which holds their pulses, is down.
    """

    database: State
    broker: State
    worker: State
    beat: State


def health_of(parts: Iterable[Part] = PARTS, *, machine: str | None = None) -> HealthJson:
    """With a ``machine``, only a worker or beat on that host counts."""
    known: dict[Part, State]
    try:
        seen = last_seen(machine)
    except Error as error:
        _logger.warning("The database is down: %s", error)
        known = {"database": "down", "worker": "unknown", "beat": "unknown"}
    else:
        alive = {part for part, at in seen.items() if at > timezone.now() - _LONGEST_SILENCE}
        known = {part: "ok" if part in {"database", *alive} else "down" for part in PARTS}
    states: HealthJson = {}
    for part in parts:
        states[part] = _broker() if part == "broker" else known[part]
    return states


def is_sound(states: HealthJson) -> bool:
    return set(states.values()) <= {"ok", "unused"}


def last_seen(machine: str | None = None) -> dict[str, datetime]:
    pulses = Pulse.objects.filter(machine=machine) if machine else Pulse.objects.all()
    return dict(pulses.values_list("part").annotate(Max("seen_at")))


def _broker() -> State:
    if not settings.CEDRS_HAS_BROKER:
        return "unused"
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception as error:  # Each kind of broker has errors of its own.
        _logger.warning("The broker is down: %s", error)
        return "down"
    return "ok"
