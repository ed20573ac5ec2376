"""Store the records that are typed in the office: new ones from paper, and corrections."""

from __future__ import annotations

from django.db import transaction

from assessment.messages import Message, joined, phrase
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.field.shapes import CountJson, FrameJson, TripJson
from cedrs.field.storing import content_of, store_count, store_frame, store_trip
from cedrs.office.stamps import locked_as_seen
from cedrs.registry.models import Site
from cedrs.surveys.groups import Head, parts_of
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import FrameSurvey, LandingDay, Source, State, Trip
from cedrs.surveys.review import SET_ASIDE

HeadJson = TripJson | CountJson | FrameJson

_FROM_PAPER = Message("paper_entry", "Paper sheet")
_TAKEN: dict[type[Head], Message] = {
    Trip: Message("form_used", "This form has already saved a trip.").with_remedy(
        phrase("If this is another trip, save it once more.")
    ),
    LandingDay: Message(
        "count_exists", "This day already has another count, or one under review."
    ).with_remedy(phrase("Leave the count empty to add trips, or correct it under Review.")),
    FrameSurvey: Message(
        "frame_exists", "This site and date already have another survey."
    ).with_remedy(phrase("Correct it under Review.")),
}


@transaction.atomic
def add_record(*, site: Site, content: HeadJson, reference: str, user: User) -> Head:
    """Store a new record of ``site``. Only a trip uses the ``reference``.

    The same record again is harmless. Another in its place raises ``InputError``.
    """
    lock_reservoirs([site.reservoir_id])
    head = stored_head(content, reference)
    known = None if head is None or _is_uncounted(head) else head
    if known:
        disputed = isinstance(known, LandingDay) and known.dispute
        if content_of(known) != content or disputed or known.state in SET_ASIDE:
            raise InputError(_TAKEN[type(known)])
    # Storing the same count again would end a ruling on it.
    if not (known and known.ruled_on):
        source = Source.objects.create(description=_FROM_PAPER, user=user, by_hand=True)
        _store(content, reference, source)
    head = stored_head(content, reference)
    assert head is not None
    return head


@transaction.atomic
def correct_record(
    *, head: Head, stamp: str, site: Site, content: HeadJson, reason: str, user: User
) -> None:
    """Make the record equal ``content``. For a trip, ``site`` may be another than it had."""
    head = locked_as_seen(head, stamp, site.reservoir_id)
    if content_of(head) == content:
        raise InputError(
            Message("nothing_changed", "Nothing was changed."),
            remedy=phrase("If the record is right, accept it on its page."),
        )
    source = Source.objects.create(description=reason, user=user, by_hand=True)
    _store(content, head.reference if isinstance(head, Trip) else "", source)


def stored_head(content: HeadJson, reference: str = "") -> Head | None:
    """The trip with this ``reference``, or the count or survey of the content's site and date."""
    if "catches" in content:
        return Trip.objects.exclude(state=State.WITHDRAWN).filter(reference=reference).first()
    model = LandingDay if "trips_landed" in content else FrameSurvey
    of_day = model.objects.filter(site=content["site"], date=content["date"])
    return of_day.exclude(state=State.WITHDRAWN).first()


def doubts_of(head: Head) -> Message:
    """What the checks doubt in a record and its parts, each doubt once. It may be empty."""
    flagged = (part for parts in parts_of(head) for part in parts.filter(state=State.FLAGGED))
    return joined(dict.fromkeys(record.doubts_message for record in (head, *flagged)))


def _store(content: HeadJson, reference: str, source: Source) -> None:
    if "catches" in content:
        store_trip(reference=reference, content=content, source=source)
    elif "trips_landed" in content:
        store_count(content=content, source=source)
    else:
        store_frame(content=content, source=source)


def _is_uncounted(head: Head) -> bool:
    return isinstance(head, LandingDay) and head.trips_landed is None and not head.no_fishing
