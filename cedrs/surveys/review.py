"""Flagged records, and an officer's ruling on them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from assessment.messages import Message, as_message, joined, phrase
from assessment.months import Period
from cedrs.common.problems import InputError
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import (
    CURRENT,
    HELD_BACK,
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    LengthSample,
    Net,
    Record,
    State,
    Trip,
)
from cedrs.surveys.screening import screen_landing_days, screen_repeats, screen_trips

__all__ = [
    "HELD_FOR_AN_OFFICER",
    "SET_ASIDE",
    "count_held_back",
    "flagged_records",
    "hold_back",
    "record_label",
    "records_in",
    "records_on",
    "rule_on",
]

# Each kind of record, and the path from it to its site and date.
_DAY_PATHS: dict[type[Record], str] = {
    FrameSurvey: "",
    FrameNet: "",
    LandingDay: "",
    Trip: "landing_day__",
    Net: "trip__landing_day__",
    Catch: "trip__landing_day__",
    Length: "trip__landing_day__",
}
_MODELS: tuple[type[Record], ...] = (*_DAY_PATHS, LengthSample)
SET_ASIDE = (State.REJECTED, State.RETURNED)
HELD_FOR_AN_OFFICER = Message("held_for_officer", "Held for an officer")


def flagged_records(
    reservoir: Reservoir | None = None, period: Period | None = None
) -> Iterator[QuerySet[Any]]:
    """Those that await a ruling, in one query for each kind of record."""
    for records in _records(reservoir, period.dates if period else None):
        yield _waiting(records.filter(state=State.FLAGGED))


def records_in(
    state: State, reservoirs: QuerySet[Reservoir], period: Period | None = None
) -> Iterator[QuerySet[Any]]:
    """One query for each kind of record, less the parts of what is rejected or returned."""
    for records in _records(None, period.dates if period else None):
        place = {f"{_to_reservoir(records.model)}__in": reservoirs}
        yield _waiting(records.filter(state=state, **place))


def count_held_back(reservoirs: Sequence[Reservoir], period: Period) -> Counter[tuple[int, str]]:
    """The flagged and the returned records of catch and effort, by reservoir id and state."""
    counts: Counter[tuple[int, str]] = Counter()
    for model, path in _DAY_PATHS.items():
        if model is not Length:
            scope = {f"{path}date__range": period.dates, f"{_to_reservoir(model)}__in": reservoirs}
            held = model._default_manager.filter(HELD_BACK, **scope)
            counts.update(_waiting(held).values_list(_to_reservoir(model), "state"))
    return counts


def _waiting(records: QuerySet[Any]) -> QuerySet[Any]:
    """The parts of a trip or survey that is set aside stay out with it, and need no ruling."""
    if records.model is FrameNet:
        frame = FrameSurvey.objects.filter(site=OuterRef("site"), date=OuterRef("date"))
        return records.exclude(Exists(frame.filter(state__in=SET_ASIDE)))
    is_part = records.model in (Net, Catch, Length)
    return records.exclude(trip__state__in=SET_ASIDE) if is_part else records


def _to_reservoir(model: type[Record]) -> str:
    return "reservoir" if model is LengthSample else f"{_DAY_PATHS[model]}site__reservoir"


def records_on(day: date, reservoir: Reservoir | None = None) -> Iterator[QuerySet[Any]]:
    """A day's records in any state but withdrawn, so that a wrong one can be rejected."""
    return (records.filter(CURRENT) for records in _records(reservoir, (day, day)))


def _records(
    reservoir: Reservoir | None, dates: tuple[date, date] | None
) -> Iterator[QuerySet[Any]]:
    for model in _MODELS:
        path = _DAY_PATHS.get(model, "")
        place = "reservoir" if model is LengthSample else f"{path}site"
        lookups: dict[str, Any] = {}
        if reservoir:
            lookups[place if model is LengthSample else f"{place}__reservoir"] = reservoir
        if dates:
            lookups[f"{path}date__range"] = dates
        related = [place, *(["species"] if model in (Catch, Length, LengthSample) else [])]
        yield model._default_manager.filter(**lookups).select_related(*related).order_by("pk")


def record_label(record: Record) -> str:
    """Such as ``length:12``."""
    return f"{record._meta.model_name}:{record.pk}"


@transaction.atomic
def rule_on(*, label: str, accept: bool, reason: str, user: Any = None) -> Record:
    """Count a record in the figures or keep it out. The ruling holds until it is corrected."""
    match = re.fullmatch(r"([a-z]+):([0-9]{1,18})", label)
    model = next((m for m in _MODELS if match and m._meta.model_name == match[1]), None)
    record = None
    if match and model:
        # Locked, or saving the ruling would put back the values from before an edit under way.
        record = model._default_manager.select_for_update().filter(pk=match[2]).first()
    if not record or record.state == State.WITHDRAWN:
        raise InputError(
            Message("unknown_record", 'There is no record "%(label)s".', label=label),
            remedy=phrase("`cedrs review` lists the flagged ones."),
        )
    _set_state(record, State.ACCEPTED if accept else State.REJECTED, user, reason)
    return record


@transaction.atomic
def hold_back(
    *, record: Record, state: State, reason: str, doubt: str = "", user: Any = None
) -> None:
    """Keep a record out of the figures, flagged or returned, whatever the checks say of it."""
    # By its text, since neither the doubts that 0.1.0 stored nor a person's words have a code.
    if doubt not in record.doubts:
        record.doubts = joined([record.doubts_message, as_message(doubt)])
    _set_state(record, state, user, reason)


def _set_state(record: Record, state: State, user: Any, reason: str) -> None:
    record.state, record.ruled_on = state, True
    record.save_as(user, reason)
    if isinstance(record, Trip):
        screen_repeats([record.landing_day_id])
        screen_landing_days([record.landing_day_id])
    elif isinstance(record, Length):
        screen_trips([record.trip_id])
