"""From a submission's standing on the server to the review of its record here.

An export holds every submission so far, so each import meets the records of the last one.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from datetime import date
from enum import Enum, auto
from typing import Any

from assessment.messages import phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, fault_message
from cedrs.common.queries import chunked
from cedrs.surveys.models import FrameSurvey, LandingDay, Record, State, Trip

ID_PREFIX = "odk-"
Day = tuple[str, str, str]
"""The keys of a reservoir's and a site's names, and a date as text."""


class Standing(Enum):
    RECEIVED = auto()
    APPROVED = auto()
    HELD = auto()
    REJECTED = auto()


_STANDINGS = {
    **dict.fromkeys(["", "received", "edited", "nostatus"], Standing.RECEIVED),
    "approved": Standing.APPROVED,
    **dict.fromkeys(["hasissues", "onhold", "flaggedforremoval"], Standing.HELD),
    **dict.fromkeys(["rejected", "notapproved"], Standing.REJECTED),
}


def standing_of(status: str) -> Standing:
    """Central writes hasIssues. Kobo writes validation_status_on_hold, or the label On Hold."""
    key = re.sub(r"^validation_status|[\s_—-]", "", status.casefold())
    if key not in _STANDINGS:
        cause = f'"{status}" is not a known review state.'
        remedy = "In Kobo, export with XML values and headers."
        raise InputError(fault_message("unknown_review_state", cause, remedy))
    return _STANDINGS[key]


def review_for(standing: Standing, stored: Record | None) -> str:
    """Nothing leaves a ruling as it is. Only the server's rejection overrules an officer."""
    if standing == Standing.REJECTED:
        return State.REJECTED
    by_file = bool(stored and stored.ruled_on and _was_ruled_by_a_file(stored))
    if standing == Standing.HELD:
        return "" if stored and stored.ruled_on and not by_file else State.FLAGGED
    if not (stored and by_file) or stored.state == State.ACCEPTED:
        return ""
    # Accepting skips the checks. A trip's catches and fish keep theirs, but a count has no other.
    is_cleared = standing == Standing.APPROVED and isinstance(stored, Trip)
    return State.ACCEPTED if is_cleared else State.FLAGGED


def _was_ruled_by_a_file(record: Record) -> bool:
    """A file's change has a copy of its source's description as its reason, whatever that says."""
    last = record.history.order_by("-history_id").first()
    reason = last.history_change_reason if last else record.source.description
    return not record.source.by_hand and reason == record.source.description


def stored_trips(references: Collection[str]) -> dict[str, Trip]:
    current = Trip.objects.exclude(state=State.WITHDRAWN).select_related("landing_day__site")
    return {
        trip.reference: trip
        for chunk in chunked(references)
        for trip in current.filter(reference__in=chunk)
    }


def stored_days(model: type[LandingDay | FrameSurvey], days: Collection[Day]) -> dict[Day, Any]:
    records: Any = model.objects.exclude(state=State.WITHDRAWN).select_related("site__reservoir")
    named = records.filter(site__reservoir__name_key__in={day[0] for day in days})
    return {key: one for one in named if (key := _day_of(one)) in days}


def day_key(reservoir: str, site: str, day: date | str) -> Day:
    return name_key(reservoir), name_key(site), str(day)


def no_longer_listed(
    known: Collection[Trip], references: Collection[str], counted: Collection[Day]
) -> Iterator[str]:
    """What earlier exports of the same project gave, and this one lacks, though it still counts."""
    reservoirs = {trip.landing_day.site.reservoir_id for trip in known}
    ours = Trip.objects.filter(
        reference__startswith=ID_PREFIX, landing_day__site__reservoir__in=reservoirs
    )
    counting = ours.filter(state=State.ACCEPTED).order_by("landing_day__date", "pk")
    for reference, day in counting.values_list("reference", "landing_day__date"):
        if reference not in references:
            yield phrase("trip %(reference)s of %(day)s", reference=reference, day=day)
    place = {"site__reservoir__in": reservoirs, "state": State.ACCEPTED}
    source = {"source__in": ours.values("source"), "source__by_hand": False}
    for records in (LandingDay.objects.exclude(trips_landed=None), FrameSurvey.objects.all()):
        for record in records.filter(**place, **source).select_related("site__reservoir"):
            if _day_of(record) not in counted:
                yield str(record)


def _day_of(record: Any) -> Day:
    return day_key(record.site.reservoir.name, record.site.name, record.date)
