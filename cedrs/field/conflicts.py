"""Versions that clash with the stored record, and an officer's choice between the two."""

from __future__ import annotations

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.messages import Message, phrase
from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.field.models import Submission
from cedrs.field.targets import Target, place_of, target_of
from cedrs.field.versions import take_version
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import State
from cedrs.surveys.review import hold_back

__all__ = ["Target", "open_conflicts", "settle_conflict", "target_of", "visible_conflict"]


def open_conflicts(user: User) -> QuerySet[Submission]:
    conflicts = Submission.objects.filter(fate=Submission.Fate.CONFLICT)
    return (
        conflicts.filter(entry__reservoir__in=user.visible_reservoirs())
        .select_related("entry__site", "entry__reservoir")
        .order_by("pk")
    )


def visible_conflict(user: User, conflict_id: int) -> Submission:
    conflict = get_object_or_404(open_conflicts(user), pk=conflict_id)
    both = _reservoirs_of(conflict)
    if user.visible_reservoirs().filter(pk__in=both).count() < len(both):
        raise Http404
    return conflict


@transaction.atomic
def settle_conflict(*, submission: Submission, take: bool, user: User, seen_version: str) -> None:
    """Take the version that was sent, or keep the stored one. Both stay on record."""
    lock_reservoirs(_reservoirs_of(submission))
    submission = Submission.objects.select_related("entry").get(pk=submission.pk)
    if submission.fate != Submission.Fate.CONFLICT:
        raise InputError(Message("already_settled", "This conflict has been settled already."))
    before = target_of(submission.entry)
    if before.version != seen_version:
        raise InputError(
            Message("changed_meanwhile", "The stored record has changed meanwhile."),
            remedy=phrase("Compare them again."),
        )
    if take:
        reason = Message(
            "conflict_settled",
            "Conflict settled in favour of %(name)s",
            name=submission.recorded_by,
        )
        take_version(
            submission, before, place=place_of(submission.content), reason=reason, user=user
        )
        # Choosing between two versions is no ruling on whether the record is true.
        head = target_of(submission.entry).head
        if (
            before.head
            and before.head.state == State.REJECTED
            and head
            and not submission.withdrawn
        ):
            reason = Message("stays_rejected", "It stays rejected")
            hold_back(record=head, state=State.REJECTED, reason=reason, user=user)
    submission.fate = Submission.Fate.TAKEN if take else Submission.Fate.DECLINED
    submission.settled_by, submission.settled_at = user, timezone.now()
    submission.save()


def _reservoirs_of(conflict: Submission) -> set[int]:
    """Its two versions may lie in two."""
    return {target_of(conflict.entry).reservoir_id, place_of(conflict.content)["reservoir_id"]}
