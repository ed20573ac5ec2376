"""Take in what devices send: once however often it comes, and never over a change they missed."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, TypedDict
from uuid import UUID

from django.db import IntegrityError, OperationalError, transaction
from rest_framework import exceptions

from assessment.messages import Message, phrase
from cedrs.accounts.models import User
from cedrs.common.api import ErrorJson, error_json
from cedrs.common.outages import is_deadlock, is_outage
from cedrs.common.wording import in_words
from cedrs.field.api.serializers.envelope import Envelope, EnvelopeSerializer
from cedrs.field.contents import digest_of
from cedrs.field.models import Entry, Installation, Kind, Submission
from cedrs.field.office_rulings import follow_up
from cedrs.field.sqlite_lock import turn_to_write
from cedrs.field.targets import EntryPlace, Target, place_of, target_of
from cedrs.field.versions import judge_version, take_version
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


_STATUS_OF_FATE: dict[str, Status] = {
    _Fate.TAKEN: Status.UNCHANGED,
    _Fate.CONFLICT: Status.CONFLICT,
    _Fate.OUTDATED: Status.OUTDATED,
    _Fate.DECLINED: Status.OUTDATED,
}


class ReceiptJson(TypedDict):
    status: str
    id: str | None
    error: ErrorJson | None


@dataclass(frozen=True)
class Receipt:
    status: Status
    id: UUID | None = None
    error: ErrorJson | None = None

    def to_json(self) -> ReceiptJson:
        key = str(self.id) if self.id else None
        return {"status": self.status.value, "id": key, "error": self.error}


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
        self._reservoirs_of_sites: dict[int, int] = {}
        self._allowed = {one.pk for one in user.visible_reservoirs()} if user else None

    def receive(self, record: Any) -> Receipt:
        try:
            serializer = EnvelopeSerializer(data=record, context=self._context)
            serializer.is_valid(raise_exception=True)
            envelope: Envelope = serializer.validated_data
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
            failure = exceptions.APIException(
                in_words(phrase("The server failed on this record. Send it again."))
            )
            return Receipt(Status.FAILED, _id_in(record), error_json(failure))

    def _store(self, envelope: Envelope) -> Status:
        place = place_of(envelope["content"], self._reservoirs_of_sites)
        digest = digest_of(envelope, self._device)
        reservoirs = {place["reservoir_id"]}
        self._require_own(reservoirs)
        # What is committed stays, so a resend needs no lock.
        if status := _status_of_resend(digest):
            return status
        while True:
            with turn_to_write(), transaction.atomic():
                lock_reservoirs(reservoirs)
                new = Entry(pk=envelope["id"], kind=envelope["kind"], **place)
                entry = Entry.objects.filter(pk=new.pk).first() or new
                before = target_of(entry)
                if before.reservoir_id in reservoirs:
                    _require_same_record(entry, new.kind, place)
                    resent = entry is not new and _status_of_resend(digest)
                    return resent or self._add_version(envelope, digest, place, entry, before)
            # It is stored elsewhere. Locks taken one after another could be a deadlock.
            reservoirs.add(before.reservoir_id)
            self._require_own(reservoirs)

    def _add_version(
        self, envelope: Envelope, digest: str, place: EntryPlace, entry: Entry, before: Target
    ) -> Status:
        submission = Submission(
            entry=entry,
            digest=digest,
            device=self._device,
            sender=self._user,
            recorded_by=envelope["recorded_by"] or (self._user.username if self._user else ""),
            content=envelope["content"],
            withdrawn=envelope["withdrawn"],
            comment=envelope["comment"],
            sequence=envelope["sequence"],
        )
        submission.fate = judge_version(submission, before, envelope["base"])
        if entry._state.adding:
            entry.recorded_by, entry.device = submission.recorded_by, self._device
        elif self._device:
            earlier = entry.submissions.filter(
                device=self._device, sequence__lt=submission.sequence
            )
            earlier.filter(fate=_Fate.CONFLICT).update(fate=_Fate.OUTDATED)
        # A new entry is saved after it, which the database allows within one transaction.
        submission.save()
        if submission.fate != _Fate.TAKEN:
            if entry._state.adding:
                entry.save(force_insert=True)
            return _STATUS_OF_FATE[submission.fate]

        overrules = before.content != entry.written
        name = submission.recorded_by or phrase("an unnamed enumerator")
        changed = take_version(
            submission,
            before,
            place=place,
            reason=Message("field_record", "Field record by %(name)s", name=name),
            user=self._user,
            screening=self.screening,
        )
        follow_up(entry, before, envelope["answers"], changed=changed, overrules=overrules)
        return Status.STORED if changed else Status.UNCHANGED

    def _require_own(self, reservoirs: set[int]) -> None:
        if self._allowed is not None and not reservoirs <= self._allowed:
            cause = Message("not_your_reservoir", "This is not one of your reservoirs.")
            raise _denial(cause.with_remedy(phrase("Ask your district officer.")))


def _require_same_record(entry: Entry, kind: str, place: EntryPlace) -> None:
    moved = any(getattr(entry, name) != value for name, value in place.items())
    if entry.kind != kind or (moved and kind != Kind.TRIP):
        cause = Message(
            "id_in_use", "This id belongs to another record (%(record)s).", record=entry
        )
        remedy = phrase(
            "Only a trip can move: withdraw that record if it is wrong, and send this one with a "
            "new id."
        )
        raise _denial(cause.with_remedy(remedy))


def _denial(message: Message) -> exceptions.PermissionDenied:
    return exceptions.PermissionDenied(in_words(message), message.code)


def _status_of_resend(digest: str) -> Status | None:
    fate = Submission.objects.filter(digest=digest).values_list("fate", flat=True).first()
    return _STATUS_OF_FATE[fate] if fate else None


def _id_in(record: Any) -> UUID | None:
    try:
        return UUID(record["id"])
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
