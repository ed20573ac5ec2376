"""An officer's ruling on a record: accept it, reject it, or return it to its tablet."""

from __future__ import annotations

from django.db import transaction

from assessment.messages import Message
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.estimates.reading import DOUBTED
from cedrs.field.returning import return_record
from cedrs.office.record_kinds import LooseRecord
from cedrs.office.stamps import CHANGED_MEANWHILE, locked_as_seen, loose_stamp
from cedrs.surveys.groups import Head, parts_of
from cedrs.surveys.models import Record, State
from cedrs.surveys.review import record_label, rule_on

_LONGEST_NOTE = 1000
_USUAL_REASONS = {
    "accept": Message("accepted_in_review", "Accepted in review"),
    "reject": Message("rejected_in_review", "Rejected in review"),
}


@transaction.atomic
def rule_on_head(
    *, head: Head, stamp: str, action: str, part_label: str, note: str, user: User
) -> None:
    """``action`` is ``accept``, ``reject`` or ``return``.

    With a ``part_label``, only that part is accepted or rejected. Accepting the whole record
    accepts its flagged parts too.
    """
    head = locked_as_seen(head, stamp)
    if action not in (*_USUAL_REASONS, "return"):
        raise InputError(Message("unknown_ruling", "Choose accept, reject or return."))
    if len(note) > _LONGEST_NOTE:
        most = f"{_LONGEST_NOTE:,}"
        raise InputError(Message("too_long", "Shorten the note to %(most)s characters.", most=most))
    if action == "return":
        return_record(head=head, note=note, user=user)
        return
    if action == "reject" and not (note or part_label):
        raise InputError(
            Message("reason_needed", "Write why you reject it, for the record's history.")
        )
    accept, parts = action == "accept", doubted_parts(head)
    records: list[Record] = [part for part in parts if record_label(part) == part_label]
    if not part_label:
        # An accepted head is left to the checks, which may yet doubt it for another reason.
        ruled = [head] if not accept or head.state != State.ACCEPTED else []
        flagged = [part for part in parts if part.state == State.FLAGGED and accept]
        records = [*flagged, *ruled]
    reason = note or _USUAL_REASONS[action]
    for record in records:
        rule_on(label=record_label(record), accept=accept, reason=reason, user=user)


def rule_on_loose(*, record: LooseRecord, stamp: str | None, action: str, user: User) -> None:
    """``action`` is ``accept`` or ``reject``. The caller holds the lock on the record's row."""
    if stamp not in (None, loose_stamp(record)):
        raise InputError(CHANGED_MEANWHILE)
    if action not in _USUAL_REASONS:
        raise InputError(Message("unknown_ruling", "Choose accept or reject."))
    reason = Message("ruled_on_in_review", "Ruled on in review")
    rule_on(label=record_label(record), accept=action == "accept", reason=reason, user=user)


def doubted_parts(head: Head) -> list[Record]:
    return [part for parts in parts_of(head) for part in parts.filter(state__in=DOUBTED)]
