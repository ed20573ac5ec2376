"""Take in what devices send: once however often it comes, and never over a change they missed."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any
from uuid import UUID

from django.db import IntegrityError, OperationalError, transaction
from rest_framework import exceptions

from cedrs.accounts.models import User
from cedrs.common.api import error_json
from cedrs.common.outages import is_deadlock, is_outage
from cedrs.field._envelope import EnvelopeSerializer
from cedrs.field._following_up import follow_up
from cedrs.field._targets import (
    Target,
    place_of,
    target_of,
)
from cedrs.field._versions import judge_version, take_version
from cedrs.field.contents import digest_of
from cedrs.field.models import Entry, Installation, Kind, Submission
from cedrs.surveys.intake import Screening, lock_reservoirs

_logger = logging.getLogger(__name__)
_Fate = Submission.Fate
_ATTEMPTS = 3


class Status(StrEnum):
    """The server holds the version in every case but the last two."""

    STORED = "stored"
    UNCHANGED = "unchanged"
    OUTDATED = "outdated"
    CONFLICT = "conflict"
    REFUSED = "refused"
    FAILED = "failed"


@dataclass(frozen=True)
class Receipt:
    status: Status
    id: UUID | None = None
    error: dict[str, Any] | None = None


def receive(*, records: Sequence[Any], device: str, user: User | None) -> list[Receipt]:
    """One receipt for each record. Each is stored whole or not at all, apart from the others.

    With no ``user``, as from the command line, every reservoir is allowed. An outage of the
    database is raised, and all the records can then be sent again.
    """
    delivery = _Delivery(device, user)
    receipts = [delivery.receive(record) for record in records]
    delivery.screening.finish()
    return receipts


class _Delivery:
    def __init__(self, device: str, user: User | None) -> None:
        self.screening = Screening()
        self._device, self._user = device, user
        self._context = {"installation": Installation.own_key()}
        self._allowed = {one.pk for one in user.visible_reservoirs()} if user else None

    def receive(self, record: Any) -> Receipt:
        try:
            serializer = EnvelopeSerializer(data=record, context=self._context)
            serializer.is_valid(raise_exception=True)
            envelope = serializer.validated_data
            for _ in range(_ATTEMPTS - 1):
                try:
                    return Receipt(self._store(envelope), envelope["id"])
                except (IntegrityError, OperationalError) as error:
                    # An import or a deadlock got in the way; the next attempt sees its result.
                    if is_outage(error) and not is_deadlock(error):
                        raise
            return Receipt(self._store(envelope), envelope["id"])
        except exceptions.APIException as error:
            key = _id_in(record)
            # A device must be able to drop a record that was refused, and so was never stored.
            if key and record.get("withdrawn") is True and not Entry.objects.filter(pk=key):
                return Receipt(Status.UNCHANGED, key)
            return Receipt(Status.REFUSED, key, error_json(error))
        except Exception as error:
            if is_outage(error):
                raise
            _logger.exception("The record %s could not be stored", _id_in(record))
            failure = exceptions.APIException("The server failed on this record. Send it again.")
            return Receipt(Status.FAILED, _id_in(record), error_json(failure))

    @transaction.atomic
    def _store(self, envelope: dict[str, Any]) -> Status:
        entry, before = self._locked_entry(envelope)
        digest = digest_of(envelope, self._device)
        if fate := Submission.objects.filter(digest=digest).values_list("fate", flat=True).first():
            return Status.UNCHANGED if fate == _Fate.TAKEN else _status_of(fate)

        sent = ("content", "withdrawn", "comment", "sequence")
        submission = Submission(
            entry=entry,
            digest=digest,
            device=self._device,
            sender=self._user,
            recorded_by=envelope["recorded_by"] or (self._user.username if self._user else ""),
            **{name: envelope[name] for name in sent},
        )
        submission.fate = judge_version(submission, before, envelope["base"])
        if entry._state.adding:
            entry.recorded_by, entry.device = submission.recorded_by, self._device
            entry.save(force_insert=True)
        if self._device:
            earlier = entry.submissions.filter(
                device=self._device, sequence__lt=submission.sequence
            )
            earlier.filter(fate=_Fate.CONFLICT).update(fate=_Fate.OUTDATED)
        submission.save()
        if submission.fate != _Fate.TAKEN:
            return _status_of(submission.fate)

        overrules = before.content != entry.written
        reason = f"Field record by {submission.recorded_by or 'an unnamed enumerator'}"
        changed = take_version(submission, before, reason, self._user, self.screening)
        follow_up(entry, before, envelope["answers"], changed=changed, overrules=overrules)
        return Status.STORED if changed else Status.UNCHANGED

    def _locked_entry(self, envelope: dict[str, Any]) -> tuple[Entry, Target]:
        place = place_of(envelope["content"])
        entries = Entry.objects.filter(pk=envelope["id"])
        new = Entry(pk=envelope["id"], kind=envelope["kind"], **place)
        reservoirs = {place["reservoir_id"], target_of(entries.first() or new).reservoir_id}
        lock_reservoirs(reservoirs)
        before = target_of(entry := entries.first() or new)
        if self._allowed is not None and not reservoirs | {before.reservoir_id} <= self._allowed:
            message = "This is not one of your reservoirs. Ask your district officer."
            raise exceptions.PermissionDenied(message, "not_your_reservoir")
        moved = any(getattr(entry, name) != value for name, value in place.items())
        if entry.kind != new.kind or (moved and entry.kind != Kind.TRIP):
            message = (
                f"This id belongs to another record ({entry}). Only a trip can move: "
                "withdraw that record if it is wrong, and send this one with a new id."
            )
            raise exceptions.PermissionDenied(message, "id_in_use")
        return entry, before


def _status_of(fate: str) -> Status:
    return Status.CONFLICT if fate == _Fate.CONFLICT else Status.OUTDATED


def _id_in(record: Any) -> UUID | None:
    try:
        return UUID(record["id"])
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
