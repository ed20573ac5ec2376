"""After a new version: a tablet must not undo, unseen, what the office has decided."""

from __future__ import annotations

from cedrs.field.models import Entry
from cedrs.field.returning import entries_for
from cedrs.field.targets import Target
from cedrs.surveys.groups import Head
from cedrs.surveys.models import State
from cedrs.surveys.review import hold_back


def follow_up(
    entry: Entry, before: Target, answers: int, *, changed: bool, overrules: bool
) -> None:
    """``answers`` is a note's number. It ``overrules`` if someone else wrote the last version."""
    if not (was := before.head):
        return
    head = type(was)._default_manager.get(pk=was.pk)
    if head.state == State.WITHDRAWN:
        return
    if was.state != State.RETURNED:
        if changed and (overrules or (was.ruled_on and was.state != State.ACCEPTED)):
            _flag(head, "A tablet changed this after someone else had corrected or ruled on it.")
    elif not (entry.note and (answers == entry.note_number or entry.content is None)):
        if head.state != State.RETURNED:
            hold_back(record=head, state=State.RETURNED, reason="The note is not answered yet")
    else:
        entries = entries_for(head)
        entries.filter(pk=entry.pk).update(note="")
        if head.state == State.RETURNED and not entries.exclude(note="").exists():
            _flag(head, "The enumerator sent this back unchanged.")


def _flag(head: Head, doubt: str) -> None:
    hold_back(record=head, state=State.FLAGGED, doubt=doubt, reason="Held for an officer")
