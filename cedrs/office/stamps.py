"""A stamp is a digest of a record as a page showed it.

The page's form sends it back, so that nobody rules on or corrects a record that has changed since.
"""

from __future__ import annotations

from collections.abc import Iterable

from assessment.messages import Message, phrase
from cedrs.common.problems import InputError
from cedrs.field.contents import digest_of
from cedrs.field.models import Kind
from cedrs.field.storing import TRIP_PARTS, content_of
from cedrs.office.record_kinds import LooseRecord
from cedrs.surveys.groups import Head, nets_of, site_and_date
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import FrameSurvey, Record, State, Trip

STAMPED_PARTS = {Kind.TRIP: [*TRIP_PARTS], Kind.COUNT: [], Kind.FRAME: ["site__frame_nets"]}
"""Prefetch these to stamp many records."""
CHANGED_MEANWHILE = Message("record_changed", "This record has changed meanwhile.").with_remedy(
    phrase("Look at it again first.")
)


def stamp_of(head: Head) -> str:
    """Changes with anything that a person who rules on the record has seen."""
    kinds: list[Iterable[Record]] = [nets_of(head)] if isinstance(head, FrameSurvey) else []
    if isinstance(head, Trip):
        kinds = [head.nets.all(), head.catches.all(), head.lengths.all()]
    states = [sorted((part.pk, part.state) for part in parts) for parts in kinds]
    return digest_of(content_of(head), head.state, head.doubts, states)[:20]


def loose_stamp(record: LooseRecord) -> str:
    """A record's values change only together with its source."""
    return digest_of(record.source_id, record.state, record.doubts)[:20]


def locked_as_seen(head: Head, stamp: str, *other_reservoirs: int) -> Head:
    """Lock the record's reservoir and read the record again. Call it inside a transaction.

    Raises ``InputError`` if the record no longer has this ``stamp``, or is withdrawn.
    """
    lock_reservoirs([site_and_date(head)[0].reservoir_id, *other_reservoirs])
    head = type(head)._default_manager.get(pk=head.pk)
    if stamp_of(head) != stamp:
        raise InputError(CHANGED_MEANWHILE)
    if head.state == State.WITHDRAWN:
        raise InputError(Message("record_withdrawn", "It was withdrawn."))
    return head
