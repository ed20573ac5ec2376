"""An officer's note to the tablets that sent a record."""

from __future__ import annotations

from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet

from assessment.messages import Message, phrase
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.field.models import Entry, Kind
from cedrs.surveys.groups import Head, site_and_date
from cedrs.surveys.models import LandingDay, State, Trip
from cedrs.surveys.review import hold_back

__all__ = ["entries_for", "return_record"]


def entries_for(head: Head) -> QuerySet[Entry]:
    """The entries that speak of a record; none if it came from a file or the office."""
    if not isinstance(head, Trip):
        kind = Kind.COUNT if isinstance(head, LandingDay) else Kind.FRAME
        return Entry.objects.filter(kind=kind, site=head.site_id, date=head.date)
    try:
        key = UUID(head.reference)
    except ValueError:
        return Entry.objects.none()
    return Entry.objects.filter(kind=Kind.TRIP, pk__in=[key] if str(key) == head.reference else [])


@transaction.atomic
def return_record(*, head: Head, note: str, user: User) -> None:
    """Leave a record out of the figures, and ask the tablets that sent it to look again."""
    if not note.strip():
        raise InputError(
            Message("no_note", "Write a note that tells the enumerator what to check.")
        )
    # A trip that the office has moved elsewhere is out of its tablet's sight.
    reservoir = site_and_date(head)[0].reservoir_id
    entries = entries_for(head).filter(content__isnull=False, reservoir=reservoir)
    if not entries.update(note=note, note_number=F("note_number") + 1):
        raise InputError(
            Message("not_from_tablet", "No tablet sent this record from here."),
            remedy=phrase("Correct it here, or reject it."),
        )
    reason = Message("returned", "Returned: %(note)s", note=note)
    hold_back(record=head, state=State.RETURNED, reason=reason, user=user)
