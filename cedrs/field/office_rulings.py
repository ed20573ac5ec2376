"""After a new version: a tablet must not undo, unseen, what the office has decided."""

from __future__ import annotations

from assessment.messages import Message
from cedrs.field.models import Entry
from cedrs.field.returning import entries_for
from cedrs.field.targets import Target
from cedrs.surveys.groups import Head
from cedrs.surveys.models import State
from cedrs.surveys.review import HELD_FOR_AN_OFFICER, hold_back

_OVERRULED = Message(
    "changed_after_ruling", "A tablet changed this after someone else had corrected or ruled on it."
)
_SENT_BACK = Message("sent_back_unchanged", "The enumerator sent this back unchanged.")
_UNANSWERED = Message("note_unanswered", "The note is not answered yet")


def follow_up(
    entry: Entry, before: Target, answers: int, *, changed: bool, overrules: bool
) -> None:
    """Flag the entry's record or keep it returned, where the office had spoken on it ``before``.

    ``answers`` is the number of the note that the new version answers. ``overrules`` says that
    someone else wrote the version which it replaces.
    """
    if not (was := before.head):
        return
    head = type(was)._default_manager.get(pk=was.pk)
    if head.state == State.WITHDRAWN:
        return
    if was.state != State.RETURNED:
        if changed and (overrules or (was.ruled_on and was.state != State.ACCEPTED)):
            _flag(head, _OVERRULED)
    elif not (entry.note and (answers == entry.note_number or entry.content is None)):
        if head.state != State.RETURNED:
            hold_back(record=head, state=State.RETURNED, reason=_UNANSWERED)
    else:
        entries = entries_for(head)
        entries.filter(pk=entry.pk).update(note="")
        if head.state == State.RETURNED and not entries.exclude(note="").exists():
            _flag(head, _SENT_BACK)


def _flag(head: Head, doubt: Message) -> None:
    hold_back(record=head, state=State.FLAGGED, doubt=doubt, reason=HELD_FOR_AN_OFFICER)
