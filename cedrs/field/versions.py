"""Whether a version of an entry may replace the stored one, and replacing it."""

from __future__ import annotations

from cedrs.accounts.models import User
from cedrs.field.models import Entry, Submission
from cedrs.field.targets import SHARED_KINDS, UNREVIEWED_KINDS, EntryPlace, Target, write_target
from cedrs.surveys.intake import Screening
from cedrs.surveys.models import Source

_Fate = Submission.Fate


def judge_version(submission: Submission, before: Target, base: str) -> str:
    entry, device = submission.entry, submission.device
    later = Submission.objects.filter(
        entry=entry.pk, device=device, sequence__gt=submission.sequence
    )
    if device and not entry._state.adding and later.exists():
        return _Fate.OUTDATED
    if not _changes_records(submission, before) or (before.content is None and not entry.revision):
        return _Fate.TAKEN
    if entry.kind in UNREVIEWED_KINDS and before.content not in (None, entry.written):
        return _Fate.CONFLICT
    if base == before.version:
        return _Fate.TAKEN
    # A reply may have been lost, so a device can follow its own last version without its `base`.
    follows_own = device and device == entry.device and submission.sequence > entry.sequence
    return _Fate.TAKEN if follows_own and before.content == entry.content else _Fate.CONFLICT


def _changes_records(submission: Submission, before: Target) -> bool:
    if not submission.withdrawn:
        return bool(submission.content != before.content)
    entry = submission.entry
    if entry.kind not in SHARED_KINDS:
        return before.content is not None
    # An entry takes back only what it gave, and only if no other entry says the same.
    return bool(before.content and before.content == entry.written and not _seconder(entry))


def _seconder(entry: Entry) -> Entry | None:
    others = Entry.objects.exclude(pk=entry.pk).filter(
        kind=entry.kind, reservoir=entry.reservoir_id, site=entry.site_id, date=entry.date
    )
    return next((other for other in others if other.content == entry.written), None)


def take_version(
    submission: Submission,
    before: Target,
    *,
    place: EntryPlace,
    reason: str,
    user: User | None,
    screening: Screening | None = None,
) -> bool:
    """Save the entry as this version has it, and return whether the records changed."""
    entry, changed = submission.entry, _changes_records(submission, before)
    entry.content = None if submission.withdrawn else submission.content
    if submission.withdrawn and before.content == entry.written:
        if entry.kind in SHARED_KINDS and entry.written and (heir := _seconder(entry)):
            heir.written = entry.written
            heir.save()
        entry.written = None
    elif changed and not submission.withdrawn:
        entry.written = entry.content
    entry.device, entry.sequence = submission.device, submission.sequence
    entry.revision += changed
    for name, value in place.items():
        setattr(entry, name, value)
    entry.save(force_insert=entry._state.adding)
    if changed:
        source = Source.objects.create(description=reason, user=user, by_hand=True)
        write_target(entry, before, source, screening)
    return changed
