"""A hook that release 0.1.0 gave to other programs. CEDRS itself registers nothing here."""

from __future__ import annotations

from collections.abc import Callable

from django.utils.module_loading import import_string

from assessment.months import Period
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run

_dotted_paths: set[str] = set()


def register_witness(dotted_path: str) -> None:
    """Name a function that is called before a run of all main stocks reads any record.

    It takes ``(reservoir, period)`` and returns a function, which is given the saved run in the
    transaction that stores it.
    """
    _dotted_paths.add(dotted_path)


def call_witnesses(reservoir: Reservoir, period: Period) -> list[Callable[[Run], None]]:
    return [import_string(path)(reservoir, period) for path in _dotted_paths]
